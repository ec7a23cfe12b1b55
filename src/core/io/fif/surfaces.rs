//! Boundary-element surfaces, in the MRI frame or the head frame.

use super::codes::{block, frame, kind};
use super::damage::damaged;
use super::tree::Block;
use crate::core::anatomy::Mesh;
use crate::core::error::{Error, Result};
use crate::core::io::StoredSurfaces;
use crate::core::limits;
use crate::core::math::Vec3;

/// Inner skull, outer skull and scalp.
const IDS: [i32; 3] = [1, 3, 4];

pub fn read(root: &Block) -> Result<Option<StoredSurfaces>> {
    let blocks = root.find_all(block::SURFACE);
    let with_id =
        |id: i32| blocks.iter().find(|block| block.int(kind::SURFACE_ID).is_ok_and(|stated| stated == Some(id)));
    let found: Vec<_> = IDS.into_iter().map_while(with_id).collect();
    let Some(inner) = found.first() else {
        let message =
            "The file has surfaces, but no inner skull. Open a -bem.fif file, such as mne.make_bem_model makes.";
        return if blocks.is_empty() { Ok(None) } else { Err(Error::data(message)) };
    };
    let shells =
        found.iter().take(if found.len() == 3 { 3 } else { 1 }).map(|block| mesh(block)).collect::<Result<_>>()?;
    // They are stored as f32, which has no 0.3.
    let conductivity = |block: &&Block| (block.tag(kind::CONDUCTIVITY)?.number().ok()? as f32).to_string().parse().ok();
    let conductivities =
        found.iter().filter_map(|block| conductivity(block)).filter(|&value: &f64| value > 0.0).collect::<Vec<_>>();
    Ok(Some(StoredSurfaces {
        shells,
        conductivities: conductivities.try_into().ok(),
        in_head_frame: inner.int(kind::FRAME)? == Some(frame::HEAD),
    }))
}

fn mesh(block: &Block) -> Result<Mesh> {
    let nodes = block.require(kind::VERTICES, "a surface's vertices")?.matrix(3)?;
    let corners = block.require(kind::TRIANGLES, "a surface's triangles")?.matrix(3)?;
    if corners.nrows() > limits::TRIANGLES {
        return Err(Error::data(format!(
            "A surface has {} triangles; the limit is {}. Use a coarser one.",
            corners.nrows(),
            limits::TRIANGLES
        )));
    }
    // Vertices are counted from 1.
    if corners.iter().any(|&corner| corner < 1.0 || corner > nodes.nrows() as f64) {
        return Err(damaged("a triangle names a vertex that is not there"));
    }
    Ok(Mesh {
        vertices: nodes.row_iter().map(|row| Vec3::new(row[0], row[1], row[2])).collect(),
        triangles: corners.row_iter().map(|row| [0, 1, 2].map(|at| row[at] as usize - 1)).collect(),
    })
}
