//! Charts as plain data, and one renderer for canvas and SVG. Nothing here knows what the numbers mean.

mod axis;
mod bitmap;
mod chart;
mod colors;
mod contour;
mod export;
mod image;
mod marks;
mod png;
mod render;
mod values;

pub use axis::Axis;
pub use chart::{Anchor, Chart, Layer, Mark, Point, Shape};
pub use colors::{ColorScale, Ink, Theme};
pub use contour::contours;
pub use image::Image;
#[cfg(target_arch = "wasm32")]
pub use render::{Frame, Rect, Sheet, render};
pub use values::Values;
