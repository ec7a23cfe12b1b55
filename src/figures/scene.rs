//! What the page's 3-D view draws. Positions are in mm.

use serde::Serialize;

use crate::head::{Cortex, Mesh};
use crate::units::to_mm;

/// The parts that change from run to run.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Scene {
    /// Red, green and blue for each vertex of the cortex.
    #[serde(serialize_with = "raw_bytes")]
    #[cfg_attr(test, ts(type = "Uint8Array"))]
    pub colors: Vec<u8>,
    /// Position and axis; an electrode's axis is zero.
    pub sensors: Vec<[[f64; 3]; 2]>,
    /// Position, direction and nearest vertex.
    pub sources: Vec<([f64; 3], [f64; 3], usize)>,
    /// The 4 x 4 matrix, column by column, that takes the template's meshes to this head.
    pub to_head: Vec<f64>,
    /// The colour bar.
    pub label: String,
    pub range: [f64; 2],
    pub ramp: Vec<[u8; 3]>,
}

/// The template's surfaces, which are sent once. All are flat lists, three numbers to a vertex or a triangle.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Meshes {
    pub skin: Vec<f32>,
    pub skin_triangles: Vec<usize>,
    pub white: Vec<f32>,
    pub inflated: Vec<f32>,
    pub cortex_triangles: Vec<usize>,
}

#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page draws in 3-D"))]
impl Meshes {
    pub fn new(skin: &Mesh, cortex: &Cortex) -> Self {
        let flat = |mesh: &Mesh| mesh.vertices.iter().flat_map(to_mm).map(|value| value as f32).collect();
        Self {
            skin: flat(skin),
            skin_triangles: skin.triangles.concat(),
            white: flat(&cortex.white),
            inflated: flat(&cortex.inflated),
            cortex_triangles: cortex.white.triangles.concat(),
        }
    }
}

pub(super) fn raw_bytes<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}
