//! The few field patterns that sources in the brain make. The other dimensions hold only noise, so a test is stronger
//! without them, and far quicker.

use std::sync::Arc;

use crate::core::error::Result;
use crate::core::inverse::WhitenedLeadField;
use crate::core::math::{Eigen, Matrix, gram, local, orthonormal_span, product};
use crate::core::signal::Products;

/// Of the average place's whitened field, they hold this share.
const SHARE: f64 = 0.99;
const MOST: usize = 64;

pub struct BrainPatterns {
    probes: Arc<WhitenedLeadField>,
    /// Rank x patterns, orthonormal.
    basis: Matrix,
    /// Patterns x channels: from samples to their whitened amplitudes.
    pub rows: Matrix,
    /// The whitened lead fields in those amplitudes, with each place's columns made orthonormal first.
    pub(super) leads: Matrix,
}

impl BrainPatterns {
    /// `is_wide` keeps the faint ones too, for a test whose filters cancel the background with them.
    pub fn new(probes: Arc<WhitenedLeadField>, is_wide: bool) -> Result<Self> {
        let orthonormal = |point: usize| {
            let lead = probes.at(point);
            Vec::from((&lead * local::inverse_root(&lead.tr_mul(&lead))).data)
        };
        let columns = (0..probes.n_points()).flat_map(orthonormal);
        let spans = Matrix::from_iterator(probes.matrix.nrows(), probes.matrix.ncols(), columns);
        let eigen = Eigen::of(gram(&spans))?;
        let basis = eigen.leading(if is_wide { eigen.rank(1e-9) } else { eigen.count_holding(SHARE) }.clamp(4, MOST));
        Ok(Self { rows: probes.whitener.rows_for(&basis), leads: product(&basis.transpose(), &spans), basis, probes })
    }

    pub fn len(&self) -> usize {
        self.rows.nrows()
    }

    pub(super) fn n_directions(&self) -> usize {
        self.probes.n_directions
    }

    /// Patterns x patterns.
    pub fn covariance(&self, products: &Products) -> Matrix {
        product(&product(&self.rows, &products.mean), &self.rows.transpose())
    }

    /// The most that one dipole explains of a field that goes with these `readings` (any x patterns) of the data.
    pub(super) fn dipolarity(&self, products: &Products, readings: &Matrix) -> Result<f64> {
        let fields = self.probes.whitener.apply(&(&products.mean * (readings * &self.rows).transpose()));
        let inside = self.basis.tr_mul(&orthonormal_span(&fields, 1e-6)?).tr_mul(&self.leads);
        let width = self.n_directions();
        let share = |point: usize| {
            let shared = self.probes.columns_of(&inside, point);
            local::top_ratio(&shared.tr_mul(&shared), &Matrix::identity(width, width)).0
        };
        Ok((0..self.probes.n_points()).map(share).fold(0.0, f64::max))
    }
}
