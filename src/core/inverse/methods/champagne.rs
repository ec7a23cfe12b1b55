//! Champagne: each point has a source covariance `Γ` of its own, learnt from the data `B`, and nearly all go to zero.
//! With `Σ = I + ΣᵢLᵢΓᵢLᵢᵀ`, each step lowers `tr(BᵀΣ⁻¹B) + log |Σ|`:
//!
//! `X = ΓLᵀΣ⁻¹B`, `Z = LᵀΣ⁻¹L`, `Γ ← Z^(−1/2) (Z^(1/2) XXᵀ Z^(1/2))^(1/2) Z^(−1/2)`.
//!
//! `X` is the moment, and the map is the power of its field, which does not favour any depth. `working_set` chooses the
//! points that take part. Wipf, Owen, Attias, Sekihara and Nagarajan, NeuroImage 49 (2010) 641.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::forward::Model;
use crate::core::inverse::working_set::{self, Survey};
use crate::core::inverse::{
    Abilities, DIMENSION, Filter, Inputs, PointFilter, Preset, Quantity, Solver, Subspace, Times, WhitenedLeadField,
};
use crate::core::math::fit::solve_in_blocks;
use crate::core::math::{Mat3, Matrix, product, small, stats, symmetric_product};
use crate::core::progress::unwatched;
use crate::core::settings::Setting;
use crate::core::signal::{Clock, Covariance};
use crate::core::units::{MM, MS};

pub const QUANTITY: Quantity = Quantity::new("Power at the sensors", "noise = 1");
/// A source between points is shared among them, so a waveform is the current within this distance.
pub const SHARED_WITHIN: f64 = 10.0 * MM;
/// An eigenvector from `n` samples holds `1/n` of the noise's power in each direction, and the best of all lead fields
/// finds up to this many times that.
const CHANCE_FIT: f64 = 30.0;
const AROUND_INSTANT: f64 = 20.0 * MS;
const REG: Setting = Setting::new("reg", "Regularisation", "", [1e-3, 100.0]).step(0.01).slider([0.01, 1.0]);

/// A few sources, whose number and correlations need not be known.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Champagne {
    /// Added to the noise, for errors of the model, as a share of the mean eigenvalue.
    pub reg: f64,
    /// Of the signal subspace; estimated from the eigenvalues if not given.
    pub dimension: Option<u32>,
}

impl Default for Champagne {
    fn default() -> Self {
        Self { reg: 0.05, dimension: None }
    }
}

impl Champagne {
    /// The samples to learn from. A brief source would be lost in a long window, so an instant has those around it.
    pub fn learnt_from(times: &Times, clock: &Clock) -> Range<usize> {
        let reach = ((AROUND_INSTANT * clock.sfreq_hz).round() as usize).clamp(3, 200);
        if times.instant {
            times.cursor.saturating_sub(reach)..clock.n_samples.min(times.cursor + reach + 1)
        } else {
            times.window.clone()
        }
    }

    /// `B` (rank x dimension): the signal's eigenvectors times their amplitudes, over the noise that is left in them.
    pub fn signal(&self, covariance: &Covariance) -> Result<Matrix> {
        let values = covariance.eigen.values.as_slice();
        let dimension = Subspace { dimension: self.dimension }.dimension(covariance)?;
        let averaged = (CHANCE_FIT / covariance.n_samples as f64).min(1.0);
        let noise = averaged * stats::mean(&values[dimension..]) + self.reg * stats::mean(values);
        Ok(covariance.eigen.scaled_rows(dimension, |value| (value / noise).sqrt()).transpose())
    }
}

/// The points whose `Γ` is not zero.
#[derive(Clone)]
pub struct Belief {
    pub points: Vec<usize>,
    pub variances: Vec<Mat3>,
    /// Their lead fields, side by side.
    pub leads: Matrix,
}

impl Belief {
    pub fn n_directions(&self) -> usize {
        self.leads.ncols() / self.points.len()
    }

    /// `AᵀB` for the columns of one point, in matrices that are laid out as the lead fields are.
    pub fn inner(&self, a: &Matrix, b: &Matrix, slot: usize) -> Mat3 {
        let size = self.n_directions();
        let entry = |row: usize, column: usize| a.column(slot * size + row).dot(&b.column(slot * size + column));
        Mat3::from_fn(|row, column| if row.max(column) < size { entry(row, column) } else { 0.0 })
    }

    /// Each point's columns times its `Γ`.
    fn weighted(&self, columns: &Matrix) -> Matrix {
        let size = self.n_directions();
        let mut weighted = Matrix::zeros(columns.nrows(), columns.ncols());
        for (to, mut sum) in weighted.column_iter_mut().enumerate() {
            let slot = to / size;
            (0..size).for_each(|from| {
                sum.axpy(self.variances[slot][(from, to % size)], &columns.column(slot * size + from), 1.0)
            });
        }
        weighted
    }

    /// `Σ`.
    pub fn covariance(&self) -> Matrix {
        let rank = self.leads.nrows();
        symmetric_product(self.weighted(&self.leads).as_view(), self.leads.as_view()) + Matrix::identity(rank, rank)
    }

    /// `Σ⁻¹L`.
    fn filtered(&self) -> Result<Matrix> {
        unwatched(async |_| solve_in_blocks(self.covariance(), &self.leads, async |_| Ok(())).await)
    }

    pub fn step(&mut self, signal: &Matrix) -> Result<()> {
        let filtered = self.filtered()?;
        let moments = self.weighted(&product(&signal.transpose(), &filtered));
        let updated = |slot: usize| {
            let gain = self.inner(&self.leads, &filtered, slot).symmetric_part();
            let (root, inverse_root) = (small::root(&gain), small::inverse_root(&gain));
            inverse_root * small::root(&(root * self.inner(&moments, &moments, slot) * root)) * inverse_root
        };
        self.variances = (0..self.points.len()).map(updated).collect();
        Ok(())
    }

    pub fn posterior(&self) -> Result<Posterior> {
        Ok(Posterior { weights: self.weighted(&self.filtered()?), belief: self.clone() })
    }
}

pub struct Posterior {
    pub belief: Belief,
    /// `Σ⁻¹LΓ`: from whitened data to each point's moments in nA·m.
    weights: Matrix,
}

impl Posterior {
    fn weights_in(&self, slot: usize) -> Matrix {
        let size = self.belief.n_directions();
        self.weights.columns(slot * size, size).into_owned()
    }

    /// Rank x directions: weights whose output has the power of that point's field.
    pub fn output(&self, slot: usize) -> Matrix {
        let belief = &self.belief;
        let size = small::root(&belief.inner(&belief.leads, &belief.leads, slot));
        self.weights_in(slot) * small::corner(&size, belief.n_directions())
    }

    /// Rank x 3: weights for the current around any point.
    pub fn moment(&self, model: &Model, space: &SourceSpace, point: usize) -> Matrix {
        let mut sum = Matrix::zeros(self.weights.nrows(), 3);
        for (slot, &active) in self.belief.points.iter().enumerate() {
            if (space.points[active] - space.points[point]).norm() <= SHARED_WITHIN + 1e-9 {
                let site = model.site_in(space, active);
                let axes = Matrix::from_fn(site.directions().len(), 3, |along, axis| site.directions()[along][axis]);
                sum += self.weights_in(slot) * axes;
            }
        }
        sum
    }
}

impl Survey for WhitenedLeadField {
    fn space(&self) -> &SourceSpace {
        &self.space
    }

    fn leads(&self, points: &[usize]) -> Matrix {
        let columns = points.iter().flat_map(|point| point * self.n_directions..(point + 1) * self.n_directions);
        self.matrix.select_columns(&columns.collect::<Vec<_>>())
    }

    async fn grams(&self, rows: [Matrix; 2]) -> Result<Vec<[Mat3; 2]>> {
        let passed = rows.map(|rows| product(&rows, &self.matrix));
        let gram = |all: &Matrix, point: usize| {
            let columns = self.columns_of(all, point);
            small::padded(&columns.tr_mul(&columns))
        };
        Ok((0..self.n_points()).map(|point| passed.each_ref().map(|all| gram(all, point))).collect())
    }
}

impl Solver for Champagne {
    const SETTINGS: &'static [Setting] = &[REG, DIMENSION];

    fn presets() -> Vec<Preset<Self>> {
        let help = "Sparse Bayesian learning: a few sources, correlated or not";
        vec![Preset { name: "champagne", label: "Champagne", help, settings: Self::default() }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, maps_instant: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        REG.check(self.reg)
    }

    fn subspace(&self) -> Option<Subspace> {
        Some(Subspace { dimension: self.dimension })
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let products =
            inputs.data.average_products("window_ms", &Self::learnt_from(&inputs.times, &inputs.data.clock))?;
        let signal = self.signal(&Covariance::new(&products, &inputs.leads.whitener)?)?;
        let posterior =
            unwatched(async |progress| working_set::learn(&*inputs.leads, &signal, progress).await)?.posterior()?;
        let at = move |leads: &WhitenedLeadField, point: usize| {
            let slot = posterior.belief.points.iter().position(|&active| active == point);
            let output = slot.map_or(Matrix::zeros(leads.matrix.nrows(), 1), |slot| posterior.output(slot));
            PointFilter::free(posterior.moment(&leads.model, &leads.space, point)).mapped_by(output)
        };
        Ok(Filter::new(inputs, QUANTITY, at))
    }
}
