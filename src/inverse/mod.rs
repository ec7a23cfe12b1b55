//! Inverse methods: from a whitened recording to a map, and to the waveform at any point of it.

mod auto_suppression;
mod beamformer;
mod contrast;
pub mod dipole_fit;
mod dipole_scan;
mod distributed;
mod estimate;
mod ica;
mod lcmv;
mod method;
mod problem;
mod search;
mod subspace;
mod suppression;

pub use auto_suppression::SearchStep;
pub use beamformer::{Normalization, Orientation};
pub use contrast::MaxContrast;
pub use dipole_fit::FittedDipole;
pub use distributed::{MinimumNorm, Prior, Standardization};
pub use estimate::{Estimate, Filter};
pub use lcmv::{Lcmv, LcmvFilters};
pub use method::Method;
pub use problem::Problem;
pub use search::{Search, SearchLevel};
pub use subspace::{Subspace, estimated_dimension};
pub use suppression::Suppression;
