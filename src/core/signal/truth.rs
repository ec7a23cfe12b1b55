//! The sources of a simulation.

use crate::core::forward::Model;
use crate::core::math::{Matrix, Vec3};

/// What a simulation knows and a measurement does not.
#[derive(Clone)]
pub struct TrueSource {
    pub position: Vec3,
    /// A unit vector.
    pub direction: Vec3,
    /// The `(position, share of a unit moment)` of each dipole: one, or its cells, or a patch.
    pub dipoles: Vec<(Vec3, Vec3)>,
    /// The moment at each sample, in A·m.
    pub moment: Vec<f64>,
}

impl TrueSource {
    /// Channels x sources: each one's reading at 1 A·m.
    pub fn fields(sources: &[Self], model: &Model) -> Matrix {
        let mut fields = Matrix::zeros(model.n_channels(), sources.len());
        fields
            .column_iter_mut()
            .zip(sources)
            .for_each(|(mut field, source)| field.copy_from(&model.fields(&source.dipoles).column_sum()));
        fields
    }
}
