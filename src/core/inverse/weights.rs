//! Reads the waveform at one place.

use crate::core::forward::Site;
use crate::core::math::{Mat3, Matrix, Vec3, product, small};
use crate::core::recording::Prepared;
use crate::core::units::NAM;

/// The weights that read the moment at one place from the data.
pub struct Weights {
    /// 3 x channels: from SI data, before the recording's operator, to the moment's x, y and z in A·m.
    pub matrix: Matrix,
    /// From that moment to what the map measures the size of. Unless the method scales it, that is the moment in nA·m.
    pub to_output: Mat3,
}

impl Weights {
    pub fn new(matrix: Matrix) -> Self {
        Self { matrix, to_output: Mat3::identity() / NAM }
    }

    /// `local` acts on the moments along the site's directions, in A·m.
    pub fn with_output(self, site: &Site, local: &Mat3) -> Self {
        let axes = Mat3::from_fn(|axis, direction| site.directions().get(direction).map_or(0.0, |along| along[axis]));
        // Only the size counts, so the output is turned to lie along the moment.
        Self { to_output: axes * small::root(&local.tr_mul(local)) * axes.transpose(), ..self }
    }

    /// `local` (directions x channels) gives the moments along the site's directions.
    pub fn from_local(site: &Site, local: &Matrix) -> Self {
        let directions = site.directions();
        Self::new(Matrix::from_fn(3, local.nrows(), |axis, direction| directions[direction][axis]) * local)
    }

    /// The moment along `direction` at each sample, in A·m.
    pub fn series_along(&self, direction: &Vec3, recording: &Prepared) -> Vec<f64> {
        let row = self.matrix.tr_mul(direction);
        recording.data.tr_mul(&row).data.into()
    }

    /// The direction of greatest output, signed so that its largest component is positive.
    pub fn principal_direction(&self, recording: &Prepared) -> Vec3 {
        let direction = small::main_direction(&product(&self.matrix, &*recording.data));
        direction * direction[direction.iamax()].signum()
    }

    pub fn principal_series(&self, recording: &Prepared) -> Vec<f64> {
        self.series_along(&self.principal_direction(recording), recording)
    }
}
