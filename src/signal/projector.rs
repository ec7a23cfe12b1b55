//! Signal-space projection.

/// A field pattern to remove.
#[derive(Debug, Clone)]
pub struct Projector {
    pub names: Vec<String>,
    pub pattern: Vec<f64>,
    /// Whether the stored samples are already without it.
    pub applied: bool,
}
