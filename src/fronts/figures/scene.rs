//! What the page's 3-D view draws. Positions are in mm.

use serde::Serialize;

use super::cortex::base_grey;
use crate::core::anatomy::Mesh;
use crate::core::units::to_mm;
use crate::fronts::plot::ColorScale;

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
    /// The map's strongest point.
    pub peak_mm: [f64; 3],
    /// Of each source that was found.
    pub doubts: Vec<Doubt>,
    pub color_bar: ColorBar,
}

#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct ColorBar {
    pub label: String,
    pub range: [f64; 2],
    /// As the cortex shows them.
    pub ramp: Vec<[u8; 3]>,
}

impl ColorBar {
    pub fn of(scale: &ColorScale) -> Self {
        let [low, high] = scale.range;
        let ramp = (0..=48).map(|step| scale.over(0.66, Some(low + (high - low) * f64::from(step) / 48.0))).collect();
        Self { label: scale.label.clone(), range: scale.range, ramp }
    }
}

/// One current's fields, around the head.
#[derive(Debug, Clone, Default, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Fields {
    /// At each vertex of the skin, over the largest.
    pub potentials: Vec<f32>,
    /// Of the magnetic field, each running from where it leaves the scalp to where it enters.
    pub lines: Vec<Vec<[f64; 3]>>,
    /// Red, green and blue for each vertex of the cortex, if a map is on it.
    #[serde(serialize_with = "raw_bytes")]
    #[cfg_attr(test, ts(type = "Uint8Array"))]
    pub colors: Vec<u8>,
    pub color_bar: Option<ColorBar>,
}

/// The template's surfaces, which are sent once. Points and triangles are flat lists, three numbers to each.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Meshes {
    pub skin: Vec<f32>,
    pub skin_triangles: Vec<usize>,
    pub cortex: Vec<f32>,
    /// Empty if there is no inflated one.
    pub inflated: Vec<f32>,
    pub cortex_triangles: Vec<usize>,
    /// For each vertex of the cortex, from 0 to 1.
    pub greys: Vec<f32>,
}

#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page draws in 3-D"))]
impl Meshes {
    /// `depth` is each vertex's in its sulcus.
    pub fn new(skin: &Mesh, cortex: &Mesh, inflated: Option<&Mesh>, depth: &[f64]) -> Self {
        let flat = |mesh: &Mesh| mesh.vertices.iter().flat_map(to_mm).map(|value| value as f32).collect();
        Self {
            skin: flat(skin),
            skin_triangles: skin.triangles.concat(),
            cortex: flat(cortex),
            inflated: inflated.map_or(vec![], flat),
            cortex_triangles: cortex.triangles.concat(),
            greys: depth.iter().map(|&depth| base_grey(depth) as f32).collect(),
        }
    }
}

pub(super) fn raw_bytes<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytes)
}

/// The ball that holds the true source 95 times in 100, and if that was asked for, places where it could be.
#[derive(Debug, Clone, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Doubt {
    pub center_mm: [f64; 3],
    pub radius_mm: f64,
    pub places_mm: Vec<[f64; 3]>,
}
