//! The grid of a volume estimate, as the source space that MNE-Python needs beside its .stc file.

use super::codes::{block, frame, kind};
use super::encode::Tags;
use crate::core::anatomy::Lattice;
use crate::core::io::map_frame::{MapFrame, Target};
use crate::core::math::{Mat3, Vec3};

const VOLUME: i32 = 2;

/// Its points are all the lattice's cells, with x running fastest.
pub fn write(lattice: &Lattice, map_frame: &MapFrame) -> Vec<u8> {
    let [width, depth, height] = lattice.shape;
    let cell =
        |number: usize| [number % width, number / width % depth, number / (width * depth)].map(|index| index as i64);
    let cells = || (0..width * depth * height).map(cell);
    let (linear, corner) = map_frame.placing(lattice);
    let places =
        cells().flat_map(|cell| <[f64; 3]>::from(corner + linear * Vec3::from(cell.map(|index| index as f64))));
    let in_use: Vec<i32> = cells().map(|cell| lattice.point_at(cell).is_some().into()).collect();
    let own_frame = if matches!(map_frame.target, Target::Own(_)) { frame::HEAD } else { frame::MRI };

    let mut tags = Tags::of_new_file();
    tags.start(block::MNE);
    tags.block(block::SOURCE_SPACE, |tags| {
        tags.ints(kind::SPACE_TYPE, &[VOLUME]);
        if map_frame.target == Target::Mni {
            tags.text(kind::SUBJECT, "fsaverage");
        }
        tags.ints(kind::FRAME, &[own_frame]);
        tags.ints(kind::SPACE_SIZE, &[in_use.len() as i32]);
        tags.matrix(kind::SPACE_POINTS, in_use.len(), 3, places);
        tags.matrix(kind::SPACE_NORMALS, in_use.len(), 3, cells().flat_map(|_| [0.0, 0.0, 1.0]));
        tags.ints(kind::SPACE_SELECTION, &in_use);
        tags.ints(kind::SPACE_USED, &[in_use.iter().sum()]);
        tags.transform([frame::VOXEL, frame::MRI], &linear, &corner);
        tags.ints(kind::SPACE_SHAPE, &lattice.shape.map(|size| size as i32));
        // No image comes with it, so the grid stands for one.
        tags.block(block::PARENT_MRI, |tags| {
            tags.transform([frame::MRI, frame::SCANNER], &Mat3::identity(), &Vec3::zeros());
            tags.transform([frame::VOXEL, frame::MRI], &linear, &corner);
            kind::MRI_SHAPE.iter().zip(lattice.shape).for_each(|(&kind, size)| tags.ints(kind, &[size as i32]));
        });
    });
    tags.end(block::MNE);
    tags.finish()
}
