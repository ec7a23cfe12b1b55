//! Inverse methods: from a whitened recording to a map, and to the waveform at any point of it.

mod auto_suppression;
mod beamformer;
mod dipole_scan;
mod distributed;
mod estimate;
mod lcmv;
mod method;
mod problem;
mod subspace;
mod suppression;

pub use auto_suppression::SearchStep;
pub use beamformer::{Normalization, Orientation};
pub use distributed::{MinimumNorm, Prior};
pub use estimate::{Estimate, Filter};
pub use lcmv::{Lcmv, LcmvFilters};
pub use method::Method;
pub use problem::Problem;
pub use subspace::{Subspace, estimated_dimension};
pub use suppression::Suppression;
