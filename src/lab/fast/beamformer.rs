//! The beamformer of `inverse/methods/lcmv.rs`, rewritten for the scan. Its weights at a voxel are `P L T`, where the
//! small matrix `T` sets orientation and scale. Everything is in the coordinates of the eigenvectors of `C`, where `R`
//! is diagonal, so `T` and the output follow from two weighted sums over the rows of the one product `P L`.

use crate::core::error::Result;
use crate::core::inverse::methods::lcmv::loading;
use crate::core::inverse::{Normalization, Orientation, suppression};
use crate::core::math::{Mat3, Matrix, Vec3, orthonormal_span, product, small, stats};
use crate::core::signal::Covariance;
use crate::core::units::NAM;
use crate::lab::cache::Shared;
use crate::lab::scan::Forms;

/// A voxel's `LᵀPCPL` (output), `LᵀP²L` (noise) and `LᵀL`. Only array gain reads the last.
pub type VoxelForms = [Mat3; 3];

pub struct Beamformer {
    /// Orthonormal, rank x nulls.
    pub nulls: Matrix,
    /// Output and noise. Their rows are `P Eᵀ W` (rank x channels).
    pub forms: Shared<Forms>,
    loading: f64,
}

impl Beamformer {
    /// `reg` is `ε` over the mean eigenvalue. `nulls` (rank x any) are whitened fields that the filters must not pass.
    pub fn new(covariance: &Shared<Covariance>, reg: f64, nulls: Option<&Shared<Matrix>>) -> Result<Self> {
        let key = (covariance, reg, nulls);

        // 1. Load the covariance.
        let power = &covariance.eigen.values;
        let loading = loading(covariance, reg)?;
        let gains = power.map(|value| (value + loading).sqrt().recip());
        let scaled = |mut matrix: Matrix| {
            matrix.column_iter_mut().for_each(|mut column| column.component_mul_assign(&gains));
            matrix
        };

        // 2. P = S (I − QQᵀ) S, where S = R^(−1/2) and Q spans S N.
        let rotated = nulls.map_or(Matrix::zeros(power.len(), 0), |nulls| covariance.eigen.vectors.tr_mul(nulls));
        let nulls = suppression::span_of(&rotated)?;
        let blocked = orthonormal_span(&scaled(nulls.clone()), 1e-7)?;
        let mut half = scaled(covariance.basis.clone());
        half -= product(&blocked, &product(&blocked.transpose(), &half));
        let forms = Forms::new(scaled(half), |row| [power[row], 1.0]);
        Ok(Self { forms: Shared::new(key, forms), nulls, loading })
    }

    /// `T`: one column for each filter. For unit gain the output is in nA·m.
    pub fn steering(&self, forms: &VoxelForms, orientation: Orientation, normalization: Normalization) -> Mat3 {
        let [output, noise, gram] = forms;
        // LᵀPL, because P R P = P.
        let gain = output + noise * self.loading;
        match orientation {
            Orientation::Scalar => {
                let (_, direction) = small::top_ratio(output, noise);
                let along = |form: &Mat3| direction.dot(&(form * direction)).max(0.0);
                let scale = match normalization {
                    Normalization::UnitGain => stats::ratio(direction.norm() / NAM, along(&gain)),
                    Normalization::ArrayGain => stats::ratio(along(gram).sqrt(), along(&gain)),
                    Normalization::UnitNoiseGain => 1.0,
                };
                Mat3::from_columns(&[direction * scale, Vec3::zeros(), Vec3::zeros()])
            }
            // These three do not depend on the choice of axes.
            Orientation::Vector => match normalization {
                Normalization::UnitGain => small::inverse(&gain) / NAM,
                Normalization::ArrayGain => small::inverse(&gain) * small::root(gram),
                Normalization::UnitNoiseGain => small::inverse_root(noise),
            },
        }
    }

    /// Orthonormal columns that span the leading `dimension` eigenvectors and the null vectors. Projecting onto the
    /// eigenvectors alone would lose the nulls. Sekihara et al., IEEE TBME 48 (2001) 760.
    pub fn eigenspace(&self, dimension: usize) -> Result<Matrix> {
        let mut beyond = self.nulls.clone();
        beyond.rows_mut(0, dimension).fill(0.0);
        let beyond =
            if beyond.norm() > 1e-9 { orthonormal_span(&beyond, 1e-7)? } else { Matrix::zeros(beyond.nrows(), 0) };
        let mut span = beyond.insert_columns(0, dimension, 0.0);
        span.view_mut((0, 0), (dimension, dimension)).fill_with_identity();
        Ok(span)
    }

    /// Rank x directions: unit-gain weights for the moment along each column of `lead`, in A·m. With them comes what turns
    /// that moment into the normalised output. `gram` is the whitened `LᵀL`.
    pub fn weights(
        &self,
        lead: &Matrix,
        gram: Mat3,
        orientation: Orientation,
        normalization: Normalization,
    ) -> (Matrix, Mat3) {
        let passed = product(self.forms.rows(), lead);
        let [output, noise] = self.forms.of_product(&passed);
        let forms = [output, noise, gram];
        let mut steering = self.steering(&forms, orientation, Normalization::UnitGain) * NAM;
        if orientation == Orientation::Scalar {
            let filter = steering.column(0).into_owned();
            steering = filter * filter.try_normalize(0.0).unwrap_or(filter).transpose();
        }
        let to_output = self.steering(&forms, orientation, normalization).tr_mul(&small::inverse(&steering));
        (passed * small::corner(&steering, lead.ncols()), to_output)
    }
}
