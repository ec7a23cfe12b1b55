//! Maps as NIfTI-1 volumes and as MNE's .stc files.

use super::fif::source_space;
use super::map_frame::{MapFrame, Target};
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

/// Single-file NIfTI of f32, with world coordinates in mm.
pub fn nifti(estimate: &Estimate, frame: &MapFrame) -> Result<Vec<u8>> {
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
    let [width, depth, height] = lattice.shape;
    let step = lattice.step * frame.motion.scaling() / MM;
    let (linear, corner) = frame.placing(lattice);
    put(0, &348i32.to_le_bytes());
    put(40, &shorts(&[3, width, depth, height, 1, 1, 1, 1]));
    // Type 16 is f32, of 32 bits.
    put(70, &shorts(&[16, 32]));
    // The steps, where the data start, and their scale.
    put(76, &reals(&[1.0, step, step, step, 0.0, 0.0, 0.0, 0.0, HEADER as f64, 1.0, 0.0]));
    // Lengths are in mm.
    put(123, &[2]);
    put(148, format!("Dipolab map in {}", frame.name()).as_bytes());
    // Both ways to state the orientation, each with its frame's code: a quaternion, and the rows of a matrix.
    let code = match frame.target {
        Target::Own(_) => 1,
        Target::SubjectMri => 2,
        Target::Mni => 4,
    };
    put(252, &shorts(&[code, code]));
    let turn = frame.motion.isometry.rotation;
    put(256, &reals((turn.imag() * turn.w.signum()).as_slice()));
    put(268, &reals(&to_mm(&corner)));
    let mut affine = linear.insert_column(3, 0.0);
    affine.set_column(3, &corner);
    put(280, &reals((affine / MM).transpose().as_slice()));
    put(344, b"n+1\0");
    for (point, &value) in estimate.values.iter().enumerate() {
        put(HEADER + 4 * voxel_number(lattice, estimate, point), &reals(&[value]));
    }
    Ok(file)
}

/// The endings and contents of a map's .stc files, each with one time point: for a grid one and its source
/// space, and for the cortex
/// one for each hemisphere of fsaverage.
pub fn stc(estimate: &Estimate, time_ms: f64, frame: &MapFrame) -> Vec<(&'static str, Vec<u8>)> {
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
        Layout::Grid(lattice) => vec![
            ("-vl.stc", numbered(&|point| Some(voxel_number(lattice, estimate, point)))),
            ("-src.fif", source_space::write(lattice, frame)),
        ],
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
