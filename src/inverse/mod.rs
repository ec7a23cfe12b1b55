//! Inverse methods: from a whitened recording to a map, and to the waveform at any point of it.

mod auto_suppression;
mod beamformer;
mod dipole_scan;
mod estimate;
mod lcmv;
mod method;
mod problem;
mod suppression;

pub use auto_suppression::SearchStep;
pub use beamformer::{Normalization, Orientation};
pub use estimate::{Estimate, Filter};
pub use lcmv::{Lcmv, LcmvFilters};
pub use method::Method;
pub use problem::Problem;
pub use suppression::Suppression;
