//! Forward models: what each channel reads for a unit dipole.

mod berg;
mod bem;
mod collocation;
mod conductor;
mod construction;
mod lead_field;
mod head_errors;
mod local_spheres;
mod model;
pub mod reference;
mod sarvas;
mod shells;
mod spaces;
#[cfg(test)]
mod tests;

pub use bem::Bem;
pub use berg::{Layers, validate_conductivities};
pub use conductor::{Head, Tissues};
pub use head_errors::HeadErrors;
pub use lead_field::LeadField;
pub use local_spheres::{MEG_FALLOFF, eeg_sphere, meg_origins};
pub use model::{Formula, Model, Site};
pub use sarvas::{Sarvas, magnetic_field};
pub use shells::{ShellSet, Shells};
pub use spaces::Space;
