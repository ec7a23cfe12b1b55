//! Where sources can be.

mod region;
mod space;

pub use region::{Region, Side};
pub use space::SourceSpace;
