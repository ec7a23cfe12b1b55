//! The source covariances of distributed estimates. They are large and sparse, so they are applied in f32.

mod columns;
mod geodesic;
mod prior;
mod smoothness;

pub use columns::{Columns, narrow};
pub use prior::{EXPONENT, Prior, REACH};
