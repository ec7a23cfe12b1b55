//! The moments of dipoles at given places, and how well the data fix those places.
//!
//! Near the fit, moving a dipole changes the field by `J δ`. What other moments could make up for does not count, so the
//! places have the covariance `(Jᵀ P J)⁻¹`, where `P` projects away from the lead fields. Sarvas, Phys. Med. Biol. 32
//! (1987) 11, section 6.

use super::{FittedDipole, Fitter};
use crate::core::error::Result;
use crate::core::math::{Eigen, Mat3, Matrix, Vec3, stats};

/// χ² with three degrees of freedom stays under this 95 times in 100.
const LIMIT: f64 = 7.814_727_9;
/// A residual this many times the stated noise says that the noise is more, or the model wrong.
const MISFIT: f64 = 1.5;
/// For differences, in metres.
const STEP: f64 = 1e-5;

/// Dipoles that are fitted to some whitened samples together.
pub struct JointFit<'a> {
    fitter: &'a Fitter<'a>,
    positions: Vec<Vec3>,
    /// Orthonormal columns that span their whitened lead fields.
    span: Matrix,
    /// Each one's x, y and z x samples, in A·m.
    pub moments: Vec<Matrix>,
    residual: Matrix,
    gof_percent: f64,
}

impl<'a> JointFit<'a> {
    pub fn new(fitter: &'a Fitter<'a>, positions: &[Vec3], samples: &Matrix) -> Result<Self> {
        let lead = fitter.whitener.apply(&fitter.model.leads(positions));
        let eigen = Eigen::of(lead.tr_mul(&lead))?;
        let to_span = eigen.scaled_rows(eigen.rank(1e-12), |value| value.sqrt().recip()).transpose();
        let span = &lead * &to_span;
        let along = span.tr_mul(samples);
        let (residual, local) = (samples - &span * &along, to_span * along);
        let width = lead.ncols() / positions.len().max(1);
        let moment = |(index, position): (usize, &Vec3)| {
            let site = fitter.model.site(position);
            let visible = fitter.visible(position);
            Matrix::from_fn(3, width, |axis, direction| (visible * site.directions()[direction])[axis])
                * local.rows(index * width, width)
        };
        Ok(Self {
            fitter,
            positions: positions.to_vec(),
            moments: positions.iter().enumerate().map(moment).collect(),
            gof_percent: 100.0 * (1.0 - stats::ratio(residual.norm_squared(), samples.norm_squared())),
            span,
            residual,
        })
    }

    /// Each has the goodness of fit of all together, over all samples.
    pub fn dipoles_at(&self, sample: usize) -> Vec<FittedDipole> {
        let dipole = |(&position, moments): (&Vec3, &Matrix)| FittedDipole {
            position,
            moment: Vec3::from_fn(|axis, _| moments[(axis, sample)]),
            gof_percent: self.gof_percent,
        };
        self.positions.iter().zip(&self.moments).map(dipole).collect()
    }

    /// The residual's mean square for each degree of freedom: 1 if it is only the stated noise.
    fn misfit(&self) -> f64 {
        let free = (self.residual.nrows() - self.span.ncols()) * self.residual.ncols();
        self.residual.norm_squared() / free.saturating_sub(3 * self.positions.len()).max(1) as f64
    }

    /// The same, if it is more than chance makes it.
    pub fn excess(&self) -> Option<f64> {
        let chance = 3.0 * (2.0 * self.memory() / self.residual.len() as f64).sqrt();
        Some(self.misfit()).filter(|&misfit| misfit > MISFIT.max(1.0 + chance))
    }

    /// How many samples of the residual it takes to make an independent one: `1 + 2 Σ ρ` over the lags.
    fn memory(&self) -> f64 {
        let values = self.residual.as_slice();
        let alike =
            |lag: usize| values.iter().zip(&values[lag * self.residual.nrows()..]).map(|(a, b)| a * b).sum::<f64>();
        let correlations = (1..self.residual.ncols()).map(|lag| stats::ratio(alike(lag), alike(0)));
        1.0 + 2.0 * correlations.take_while(|&correlation| correlation > 0.1).sum::<f64>()
    }

    /// The variance of the noise, for each independent sample.
    fn variance(&self, is_noise_assumed: bool) -> f64 {
        self.memory() * if is_noise_assumed { self.misfit() } else { self.excess().unwrap_or(1.0) }
    }

    /// Whether it explains more than `fewer` dipoles do, beyond what one more gains on noise alone.
    pub fn improves_on(&self, fewer: &Self, is_noise_assumed: bool) -> bool {
        let gain = fewer.residual.norm_squared() - self.residual.norm_squared();
        let moments = self.span.ncols().saturating_sub(fewer.span.ncols()).max(1) * self.residual.ncols();
        let chance = 0.01 / (3 * self.residual.nrows()) as f64;
        gain > self.variance(is_noise_assumed) * stats::chi_squared_bound(moments as f64 / self.memory(), chance)
    }

    /// `P J` for one coordinate of one dipole: rank x samples.
    fn slope(&self, index: usize, axis: usize) -> Matrix {
        let fields = |sign: f64| {
            let position = self.positions[index] + Vec3::ith(axis, sign * STEP);
            self.fitter.model.fields(&[Vec3::x(), Vec3::y(), Vec3::z()].map(|moment| (position, moment)))
        };
        let change = self.fitter.whitener.apply(&((fields(1.0) - fields(-1.0)) / (2.0 * STEP)));
        (&change - &self.span * self.span.tr_mul(&change)) * &self.moments[index]
    }

    /// For each dipole, the half-axes of the ellipsoid that holds its true place 95 times in 100, the longest first, in
    /// metres. `None` if the data do not fix the places at all. A `mirrored` pair moves as one.
    pub fn ellipsoids(&self, mirrored: bool, is_noise_assumed: bool) -> Option<Vec<[Vec3; 3]>> {
        let flip = Vec3::new(-1.0, 1.0, 1.0);
        let slopes: Vec<Matrix> = match mirrored {
            true => (0..3).map(|axis| self.slope(0, axis) + self.slope(1, axis) * flip[axis]).collect(),
            false => (0..3 * self.positions.len()).map(|at| self.slope(at / 3, at % 3)).collect(),
        };
        let information =
            Eigen::of(Matrix::from_fn(slopes.len(), slopes.len(), |a, b| slopes[a].dot(&slopes[b]))).ok()?;
        let covariance = (information.rank(1e-14) == slopes.len()).then(|| information.loaded_inverse(0.0))?;
        let scale = LIMIT * self.variance(is_noise_assumed);
        let ellipsoid = |index: usize| {
            let (start, turn) =
                if mirrored && index == 1 { (0, Mat3::from_diagonal(&flip)) } else { (3 * index, Mat3::identity()) };
            let spread = Eigen::of(covariance.view((start, start), (3, 3)).into_owned()).ok()?;
            let half_axis = |at: usize| {
                turn * Vec3::from_fn(|axis, _| spread.vectors[(axis, at)]) * (scale * spread.values[at].max(0.0)).sqrt()
            };
            Some([0, 1, 2].map(half_axis))
        };
        (0..self.positions.len()).map(ellipsoid).collect()
    }
}
