//! Signal-space projection.

/// A field pattern to remove.
#[derive(Debug, Clone, Default)]
pub struct Projector {
    pub label: String,
    /// Whether it is the average reference of the EEG.
    pub is_average: bool,
    pub names: Vec<String>,
    pub pattern: Vec<f64>,
    /// Whether the stored samples are already without it.
    pub applied: bool,
}
