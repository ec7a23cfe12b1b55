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
pub use report::{Figure, Output, Report, Target};
pub use scene::{ColorBar, Fields, Meshes, Scene};

/// Three significant digits, for summaries.
pub fn rounded(value: f64) -> String {
    format!("{value:.2e}").parse::<f64>().map_or_else(|_| value.to_string(), |value| (value + 0.0).to_string())
}
