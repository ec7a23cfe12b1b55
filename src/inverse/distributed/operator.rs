//! Makes the linear inverse, and applies it to data.

use serde::{Deserialize, Serialize};

use super::MinimumNorm;
use super::leads::Columns;
use crate::cache::Shared;
use crate::error::Result;
use crate::forward::Model;
use crate::head::SourceSpace;
use crate::inverse::{Filter, Problem};
use crate::math::{Eigen, Mat3, Matrix, product, small, stats};
use crate::progress::Progress;
use crate::signal::Whitener;
use crate::units::NAM;

/// How each point's estimate is scaled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Standardization {
    None,
    /// By the noise that it lets through. Dale et al., Neuron 26 (2000) 55.
    Dspm,
    /// By its resolution, `(LᵀKL)^(−1/2) LᵀK`, with `K = (LRLᵀ + λI)⁻¹`. Pascual-Marqui, Methods Find. Exp. Clin.
    /// Pharmacol. 24 (2002) 5.
    Sloreta,
    /// The prior is replaced by the one that makes that scaling unnecessary. Pascual-Marqui, arXiv:0710.3341.
    Eloreta,
}

pub struct Operator {
    /// `Wᵀ`, standardised: from data whitened for a noise scale of 1 to the map's values.
    weights: Columns,
    /// For each point, what turns those values into moments in nA·m.
    to_moments: Vec<Mat3>,
    /// Whether the values are in units of the noise.
    over_noise: bool,
    model: Shared<Model>,
    space: Shared<SourceSpace>,
    whitener: Shared<Whitener>,
}

/// `(L R Lᵀ + λI)⁻¹`.
async fn loaded_inverse(leads: &Columns, weighted: &Columns, reg: f64, progress: &dyn Progress) -> Result<Matrix> {
    let eigen = Eigen::of(weighted.outer(leads, progress).await?)?;
    let loading = reg * eigen.values.mean();
    Ok(product(&eigen.vectors, &eigen.scaled_rows(eigen.values.len(), |value| (value.max(0.0) + loading).recip())))
}

/// `(LᵀKL)^(−1/2)` at each point, from `L` and `KL`.
fn resolution_scales(leads: &Columns, filtered: &Columns) -> Vec<Mat3> {
    let scale = |point| small::inverse_root(&leads.inner(leads.point(point), filtered.point(point)).symmetric_part());
    (0..leads.n_points()).map(scale).collect()
}

/// eLORETA's `K L` and prior: the fixed point of `R_j = (L_jᵀ K L_j)^(−1/2)`.
async fn exact_prior(leads: &Columns, reg: f64, progress: &dyn Progress) -> Result<(Columns, Vec<Mat3>)> {
    let mut prior = resolution_scales(leads, leads);
    let mut steps_left = 30;
    loop {
        let filtered =
            leads.multiplied(&loaded_inverse(leads, &leads.mixed(&prior), reg, progress).await?, progress).await?;
        let next = resolution_scales(leads, &filtered);
        // Only the prior's shape has to settle: its size drops out of the estimate.
        let growth = stats::ratio(next.iter().map(Mat3::trace).sum(), prior.iter().map(Mat3::trace).sum());
        let change = next
            .iter()
            .zip(&prior)
            .map(|(next, last)| stats::ratio((next - last * growth).norm(), next.norm()))
            .fold(0.0, f64::max);
        if change < 1e-3 || steps_left == 0 {
            return Ok((filtered, next.iter().map(|own| own / growth).collect()));
        }
        (prior, steps_left) = (next, steps_left - 1);
    }
}

impl Operator {
    pub async fn new(problem: &Problem<'_>, settings: &MinimumNorm) -> Result<Self> {
        let (scanner, leads) = (&problem.scanner, Columns::whitened_leads(problem).await?);
        let (progress, unchanged) = (scanner.host as &dyn Progress, || vec![Mat3::identity(); leads.n_points()]);
        let (weights, to_moments) = if settings.standardization == Standardization::Eloreta {
            let (filtered, prior) = exact_prior(&leads, settings.reg, progress).await?;
            (filtered.mixed(&prior), unchanged())
        } else {
            let weighted = settings.prior.apply(&leads, &scanner.space, progress).await?;
            let plain = weighted
                .multiplied(&loaded_inverse(&leads, &weighted, settings.reg, progress).await?, progress)
                .await?;
            let noise_scale = |point| {
                Mat3::identity() * stats::ratio(1.0, plain.inner(plain.point(point), plain.point(point)).trace().sqrt())
            };
            let scales: Option<Vec<Mat3>> = match settings.standardization {
                Standardization::Dspm => Some((0..leads.n_points()).map(noise_scale).collect()),
                Standardization::Sloreta => Some(resolution_scales(&weighted, &plain)),
                _ => None,
            };
            match scales {
                Some(scales) => (plain.mixed(&scales), scales.iter().map(small::inverse).collect()),
                None => (plain, unchanged()),
            }
        };
        let (model, space, whitener) =
            (scanner.model.clone(), scanner.space.clone(), problem.unscaled_whitener.clone());
        Ok(Self {
            weights,
            to_moments,
            over_noise: settings.standardization == Standardization::Dspm,
            model,
            space,
            whitener,
        })
    }

    /// Each point's mean square, or mean magnitude, over the window or at the cursor.
    pub async fn map(&self, problem: &Problem<'_>, magnitude: bool) -> Result<Vec<f64>> {
        let samples = if problem.instant { problem.cursor..problem.cursor + 1 } else { problem.window.clone() };
        let count = samples.len() as f64;
        let rows = if magnitude || samples.len() <= self.whitener.rank() {
            problem.whitener.apply(problem.recording.data.columns_range(samples)).transpose()
        } else {
            // A square root of the covariance gives the same mean square from fewer rows.
            let eigen = &problem.covariance()?.eigen;
            eigen.scaled_rows(eigen.rank(1e-14), |value| (value * count).sqrt())
        };
        let rows = if self.over_noise { rows } else { rows * problem.recording.noise_scale };
        self.map_of(&rows, magnitude, problem.scanner.host)
            .await
            .map(|sums| sums.iter().map(|sum| sum / count).collect())
    }

    /// Each point's sum of squares, or of magnitudes, over `rows` (any x rank) of whitened data.
    pub async fn map_of(&self, rows: &Matrix, magnitude: bool, progress: &dyn Progress) -> Result<Vec<f64>> {
        // Bounds the memory of a long window.
        const ROWS_AT_ONCE: usize = 2048;
        let mut sums = vec![0.0; self.weights.n_points()];
        for start in (0..rows.nrows()).step_by(ROWS_AT_ONCE) {
            let part = rows.rows(start, ROWS_AT_ONCE.min(rows.nrows() - start)).into_owned();
            let (mut squares, mut totals) = (vec![0f32; part.nrows()], sums.iter_mut());
            let add = |outputs: &[f32]| {
                squares.fill(0.0);
                for direction in outputs.chunks_exact(part.nrows()) {
                    squares.iter_mut().zip(direction).for_each(|(square, value)| *square += value * value);
                }
                if magnitude {
                    squares.iter_mut().for_each(|square| *square = square.sqrt());
                }
                if let Some(total) = totals.next() {
                    *total += nalgebra::DVectorView::from(&squares[..]).sum() as f64;
                }
            };
            self.weights.visit_product(&part, progress, "Applying the inverse", add).await?;
        }
        Ok(sums)
    }

    pub fn filter(&self, point: usize) -> Filter {
        let columns = self.weights.point(point).iter().map(|&weight| f64::from(weight) * NAM);
        let weights = Matrix::from_iterator(self.whitener.rank(), self.weights.n_directions, columns);
        let to_moments = small::corner(&self.to_moments[point], weights.ncols());
        Filter::from_local(&self.model.site_in(&self.space, point), &self.whitener.rows_for(&(weights * to_moments)))
    }
}
