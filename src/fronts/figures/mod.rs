//! Turns recordings and estimates into charts, and gathers them with metrics into reports.

pub mod backdrop;
pub mod cortex;
pub mod field;
pub mod head_fit;
pub mod helmet;
pub mod layout;
mod report;
mod scene;
pub mod slice;
pub mod strips;
pub mod tables;
pub mod traces;

#[cfg(target_arch = "wasm32")]
pub use report::SavedFile;
pub use report::{Figure, Output, Report, Target, Verdict};
pub use scene::{ColorBar, Doubt, Fields, Meshes, Scene};

use crate::fronts::plot::{Ink, Layer};

/// A line with a head whose sides are `head` long, for charts whose axes have the same unit.
pub fn arrow([from, to]: [[f64; 2]; 2], head: f64, ink: Ink) -> Layer {
    let back = (from[1] - to[1]).atan2(from[0] - to[0]);
    let barb = |turn: f64| [to[0] + head * (back + turn).cos(), to[1] + head * (back + turn).sin()];
    Layer::line([from, to, barb(0.5), to, barb(-0.5)], ink).standing_for([from, to])
}

/// Three significant digits, for summaries.
pub fn rounded(value: f64) -> String {
    format!("{value:.2e}").parse::<f64>().map_or_else(|_| value.to_string(), |value| (value + 0.0).to_string())
}
