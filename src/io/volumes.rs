//! Maps as NIfTI-1 volumes and as MNE's .stc files.

use crate::error::{Error, Result};
use crate::head::{Cortex, Lattice, Layout};
use crate::inverse::Estimate;
use crate::units::{MM, to_mm};

/// A point's place in a volume with x running fastest, as both formats count.
fn voxel_number(lattice: &Lattice, estimate: &Estimate, point: usize) -> usize {
    let ([x, y, z], [width, depth, _]) =
        (lattice.cell_of(&estimate.space.points[point]).map(|index| index as usize), lattice.shape);
    x + width * (y + depth * z)
}

/// Single-file NIfTI of f32. World coordinates are the head frame in mm, which runs right, front and up, as NIfTI's does.
pub fn nifti(estimate: &Estimate) -> Result<Vec<u8>> {
    const HEADER: usize = 352;
    let lattice =
        estimate.space.lattice().filter(|lattice| lattice.shape.iter().all(|&size| size <= i16::MAX as usize));
    let lattice = lattice.ok_or_else(|| {
        Error::setting(
            "space",
            "NIfTI holds a grid, and this map is on the cortex. Save it as .stc or CSV, or choose a grid.",
        )
    })?;
    let mut file = vec![0; HEADER + 4 * lattice.shape.iter().product::<usize>()];
    let mut put = |offset: usize, bytes: &[u8]| file[offset..offset + bytes.len()].copy_from_slice(bytes);
    let shorts = |values: &[usize]| values.iter().flat_map(|&value| (value as i16).to_le_bytes()).collect::<Vec<u8>>();
    let reals = |values: &[f64]| values.iter().flat_map(|&value| (value as f32).to_le_bytes()).collect::<Vec<u8>>();
    let ([width, depth, height], step, [x, y, z]) = (lattice.shape, lattice.step / MM, to_mm(&lattice.corner));
    put(0, &348i32.to_le_bytes());
    put(40, &shorts(&[3, width, depth, height, 1, 1, 1, 1]));
    // Type 16 is f32, of 32 bits.
    put(70, &shorts(&[16, 32]));
    // The steps, where the data start, and their scale.
    put(76, &reals(&[1.0, step, step, step, 0.0, 0.0, 0.0, 0.0, HEADER as f64, 1.0, 0.0]));
    // Lengths are in mm.
    put(123, &[2]);
    put(148, b"Dipolab source map, head frame");
    // Both ways to state the orientation, each with code 1: the subject's own frame.
    put(252, &shorts(&[1, 1]));
    put(256, &reals(&[0.0, 0.0, 0.0, x, y, z, step, 0.0, 0.0, x, 0.0, step, 0.0, y, 0.0, 0.0, step, z]));
    put(344, b"n+1\0");
    for (point, &value) in estimate.values.iter().enumerate() {
        put(HEADER + 4 * voxel_number(lattice, estimate, point), &reals(&[value]));
    }
    Ok(file)
}

/// The endings and contents of a map's .stc files, each with one time point: one file for a grid, and for the cortex
/// one for each hemisphere of fsaverage.
pub fn stc(estimate: &Estimate, time_ms: f64) -> Vec<(&'static str, Vec<u8>)> {
    let file = |mut entries: Vec<(usize, f64)>| {
        entries.sort_by_key(|&(number, _)| number);
        let (numbers, values) = (
            entries.iter().map(|&(number, _)| number as u32),
            entries.iter().map(|&(_, value)| (value as f32).to_bits()),
        );
        let start = [(time_ms as f32).to_bits(), 1f32.to_bits(), entries.len() as u32];
        start.into_iter().chain(numbers).chain([1]).chain(values).flat_map(u32::to_be_bytes).collect()
    };
    let numbered = |number: &dyn Fn(usize) -> Option<usize>| {
        file(estimate.values.iter().enumerate().filter_map(|(point, &value)| Some((number(point)?, value))).collect())
    };
    match &estimate.space.layout {
        Layout::Grid(lattice) => vec![("-vl.stc", numbered(&|point| Some(voxel_number(lattice, estimate, point))))],
        Layout::Cortex(_, vertices) => {
            let hemisphere = |left: bool| {
                numbered(&|point| {
                    (Cortex::is_left(vertices[point]) == left).then(|| Cortex::within_hemisphere(vertices[point]))
                })
            };
            vec![("-lh.stc", hemisphere(true)), ("-rh.stc", hemisphere(false))]
        }
        Layout::Scattered => vec![("-vl.stc", numbered(&Some))],
    }
}
