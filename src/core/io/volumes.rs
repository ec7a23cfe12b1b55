//! Maps as NIfTI-1 volumes and as MNE's .stc files.

use super::fif::source_space;
use super::map_frame::{MapFrame, Target};
use crate::core::anatomy::{Cortex, Lattice, Layout};
use crate::core::error::{Error, Result};
use crate::core::inverse::Estimate;
use crate::core::units::{MM, MS, to_mm};

/// A point's place in a volume with x running fastest, as both formats count.
fn voxel_number(lattice: &Lattice, estimate: &Estimate, point: usize) -> usize {
    let ([x, y, z], [width, depth, _]) =
        (lattice.cell_of(&estimate.space.points[point]).map(|index| index as usize), lattice.shape);
    x + width * (y + depth * z)
}

/// A film's first time and its step, in ms; `None` for one map.
fn timing(estimate: &Estimate) -> Option<[f64; 2]> {
    let starts = estimate.starts();
    starts.get(1).map(|second| [starts[0], second - starts[0]])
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
    let (volume, n_maps) = (lattice.shape.iter().product::<usize>(), estimate.axis.n_maps());
    let mut file = vec![0; HEADER + 4 * volume * n_maps];
    let mut put = |offset: usize, bytes: &[u8]| file[offset..offset + bytes.len()].copy_from_slice(bytes);
    let shorts = |values: &[usize]| values.iter().flat_map(|&value| (value as i16).to_le_bytes()).collect::<Vec<u8>>();
    let reals = |values: &[f64]| values.iter().flat_map(|&value| (value as f32).to_le_bytes()).collect::<Vec<u8>>();
    let [width, depth, height] = lattice.shape;
    let step = lattice.step * frame.motion.scaling() / MM;
    let (linear, corner) = frame.placing(lattice);
    put(0, &348i32.to_le_bytes());
    put(40, &shorts(&[if n_maps > 1 { 4 } else { 3 }, width, depth, height, n_maps, 1, 1, 1]));
    // Type 16 is f32, of 32 bits.
    put(70, &shorts(&[16, 32]));
    // The steps, where the data start, and their scale.
    put(76, &reals(&[1.0, step, step, step, 0.0, 0.0, 0.0, 0.0, HEADER as f64, 1.0, 0.0]));
    // Lengths are in mm, and a film's times in s.
    put(123, &[2]);
    if let Some([first_ms, step_ms]) = timing(estimate) {
        put(92, &reals(&[step_ms * MS]));
        put(123, &[2 | 8]);
        put(136, &reals(&[first_ms * MS]));
    }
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
    let voxels: Vec<usize> = (0..estimate.space.len()).map(|point| voxel_number(lattice, estimate, point)).collect();
    for (index, map) in estimate.maps().enumerate() {
        voxels
            .iter()
            .zip(map)
            .for_each(|(voxel, &value)| put(HEADER + 4 * (index * volume + voxel), &(value as f32).to_le_bytes()));
    }
    Ok(file)
}

/// The endings and contents of .stc files: for a grid one and its source space, and for the cortex one for each
/// hemisphere of fsaverage. A single map is put at `time_ms`.
pub fn stc(estimate: &Estimate, time_ms: f64, frame: &MapFrame) -> Vec<(&'static str, Vec<u8>)> {
    let times = timing(estimate).unwrap_or([time_ms, 1.0]).map(|time| (time as f32).to_bits());
    let numbered = |number: &dyn Fn(usize) -> Option<usize>| {
        let mut entries: Vec<(usize, usize)> =
            (0..estimate.space.len()).filter_map(|point| Some((number(point)?, point))).collect();
        entries.sort_unstable();
        let numbers = entries.iter().map(|&(number, _)| number as u32);
        let values = estimate.maps().flat_map(|map| entries.iter().map(|&(_, point)| (map[point] as f32).to_bits()));
        let start = times.into_iter().chain([entries.len() as u32]);
        start.chain(numbers).chain([estimate.axis.n_maps() as u32]).chain(values).flat_map(u32::to_be_bytes).collect()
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
