//! The distributed estimates of `inverse/methods/minimum_norm.rs`, in f32 and in batches. The inverse depends on the
//! noise but not on the data, so it is kept.

use nalgebra::DMatrix;

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::forward::Model;
use crate::core::inverse::methods::minimum_norm::{MOST_STEPS, SETTLED, kernel};
use crate::core::inverse::priors::{Columns, narrow};
use crate::core::inverse::{MinimumNorm, Prior, Standardization, Weights};
use crate::core::limits;
use crate::core::math::lanewise::{dot, total};
use crate::core::math::{AT_ONCE, Eigen, Mat3, Matrix, gram, inverse_factor, on_all_cores, product, small, stats};
use crate::core::progress::Progress;
use crate::core::signal::{Covariance, Whitener};
use crate::core::units::NAM;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scan::{BLOCK, Scanner};
use crate::lab::{Problem, Solution};

/// The lead field for moments in nA·m, whitened for a noise scale of 1.
pub async fn whitened_leads(scanner: &Scanner<'_>, whitener: &Shared<Whitener>) -> Result<Shared<Columns>> {
    let leads =
        scanner.cache.get_async(Shelf("whitened leads", 1), (scanner, whitener), |(scanner, whitener)| async move {
            let geometry = scanner.geometry()?;
            let points = scanner.space.len();
            let n_directions = geometry.n_directions();
            limits::require_room(points, n_directions * whitener.rank())?;
            let whiten = narrow(&(&whitener.matrix * NAM));
            let geometry = &*geometry;
            let whitened = |block: usize| {
                // A block has all its voxels for one direction, then for the next. Here a point's directions are together.
                let columns = 0..BLOCK.min(points - block * BLOCK) * n_directions;
                let rows: Vec<usize> =
                    columns.map(|column| column % n_directions * BLOCK + column / n_directions).collect();
                let leads = geometry.compute_leads(block);
                product(&whiten, &DMatrix::from_fn(leads.ncols(), rows.len(), |channel, at| leads[(rows[at], channel)]))
            };
            let mut values = Vec::with_capacity(whitener.rank() * points * n_directions);
            for blocks in Vec::from_iter(0..points.div_ceil(BLOCK)).chunks(AT_ONCE) {
                scanner.host.reached("Lead fields", (blocks[0] * BLOCK) as f64 / points as f64).await?;
                on_all_cores(blocks, |&block| whitened(block)).iter().for_each(|part| values.extend(part.as_slice()));
            }
            let matrix = DMatrix::from_vec(whitener.rank(), points * n_directions, values);
            Ok(Columns { matrix, n_directions })
        });
    leads.await
}

pub async fn operator(problem: &Problem<'_>, settings: &MinimumNorm) -> Result<Shared<Operator>> {
    let scanner = &problem.scanner;
    // The same inverse serves for power and for magnitude.
    let inputs = (scanner, &problem.unscaled_whitener, MinimumNorm { magnitude: false, ..*settings });
    let kept = if scanner.space.len() * problem.whitener.rank() < 4_000_000 { 10 } else { 2 };
    scanner
        .cache
        .get_async(Shelf("distributed operator", kept), inputs, |(scanner, whitener, settings)| {
            Operator::new(scanner, whitener, settings)
        })
        .await
}

pub async fn scan(problem: &Problem<'_>, settings: &MinimumNorm) -> Result<Solution> {
    let operator = operator(problem, settings).await?;
    let values = operator.map(problem, settings.magnitude).await?;
    let noise_scale = problem.recording.noise.scale;
    Solution::new(problem, settings.quantity(), values, move |point| operator.weights_at(point, noise_scale))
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

/// `L R`.
async fn weighted_leads((scanner, leads, prior): (&Scanner<'_>, &Shared<Columns>, Prior)) -> Result<Columns> {
    prior.apply(leads, &scanner.space, scanner.host).await
}

/// `(L R Lᵀ + λI)⁻¹`.
async fn loaded_inverse(leads: &Columns, weighted: &Columns, reg: f64, progress: &dyn Progress) -> Result<Matrix> {
    kernel(weighted.outer(leads, progress).await?, reg)
}

/// An `X` with `XᵀX = K`, from an `L R Lᵀ` that is positive but for rounding.
fn kernel_factor(outer: Matrix, reg: f64) -> Result<Matrix> {
    let (size, loading) = (outer.nrows(), reg * outer.diagonal().mean());
    match inverse_factor(&(&outer + Matrix::identity(size, size) * loading)) {
        Some(factor) => Ok(factor),
        None => Ok(Eigen::of(outer)?.scaled_rows(size, |value| (value.max(0.0) + loading).sqrt().recip())),
    }
}

/// `R` with `RᵀR` the window's whitened covariance. A triangle halves the work of a product.
fn covariance_root(problem: &Problem<'_>) -> Result<Shared<Matrix>> {
    let inputs = (&problem.recording, &problem.times.window, &problem.whitener);
    problem.cached(Shelf("covariance root", 2), inputs, |(data, window, whitener)| {
        let products = data.average_products("window_ms", window)?;
        if let Some(factor) = whitener.covariance(&products).cholesky() {
            return Ok(factor.unpack().transpose());
        }
        let eigen = Covariance::new(&products, whitener)?.eigen;
        Ok(eigen.scaled_rows(eigen.rank(1e-14), f64::sqrt))
    })
}

/// `(LᵀKL)^(−1/2)` at each point, from `L` and `KL`.
fn resolution_scales(leads: &Columns, filtered: &Columns) -> Vec<Mat3> {
    let scale = |point| small::inverse_root(&leads.inner(leads.point(point), filtered.point(point)).symmetric_part());
    (0..leads.n_points()).map(scale).collect()
}

/// eLORETA's `K L` and prior: the fixed point of `R_j = (L_jᵀ K L_j)^(−1/2)`.
async fn exact_prior(leads: &Columns, reg: f64, progress: &dyn Progress) -> Result<(Columns, Vec<Mat3>)> {
    let mut prior = resolution_scales(leads, leads);
    let mut steps_left = MOST_STEPS;
    loop {
        // With K = XᵀX, a point's LᵀKL is the square of XL, and X is a triangle.
        let factor = kernel_factor(leads.mixed_outer(&prior, progress).await?, reg)?;
        let next = leads.of_squares(&factor, small::inverse_root, progress).await?;
        // Only the prior's shape has to settle: its size drops out of the estimate.
        let growth = stats::ratio(next.iter().map(Mat3::trace).sum(), prior.iter().map(Mat3::trace).sum());
        let change = next
            .iter()
            .zip(&prior)
            .map(|(next, last)| stats::ratio((next - last * growth).norm(), next.norm()))
            .fold(0.0, f64::max);
        if change < SETTLED || steps_left == 0 {
            let filtered = leads.multiplied(&gram(&factor.transpose()), progress).await?;
            return Ok((filtered, next.iter().map(|variance| variance / growth).collect()));
        }
        prior = next;
        steps_left -= 1;
    }
}

impl Operator {
    async fn new(scanner: &Scanner<'_>, whitener: &Shared<Whitener>, settings: MinimumNorm) -> Result<Self> {
        let leads = whitened_leads(scanner, whitener).await?;
        let progress: &dyn Progress = scanner.host;
        let unchanged = || vec![Mat3::identity(); leads.n_points()];
        let (weights, to_moments) = if settings.standardization == Standardization::Eloreta {
            let (filtered, prior) = exact_prior(&leads, settings.reg, progress).await?;
            (filtered.mixed(&prior), unchanged())
        } else {
            // A small prior is kept, so that another regularisation is quick.
            let inputs = (scanner, &leads, settings.prior);
            let weighted = match leads.matrix.len() < 2_000_000 {
                true => scanner.cache.get_async(Shelf("weighted leads", 7), inputs, weighted_leads).await?,
                false => Shared::new(inputs, weighted_leads(inputs).await?),
            };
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

        Ok(Self {
            weights,
            to_moments,
            over_noise: settings.standardization == Standardization::Dspm,
            model: scanner.model.clone(),
            space: scanner.space.clone(),
            whitener: whitener.clone(),
        })
    }

    /// Each point's mean square, or mean magnitude, over the window or at the cursor.
    async fn map(&self, problem: &Problem<'_>, magnitude: bool) -> Result<Vec<f64>> {
        let field = if problem.times.instant { "time_ms" } else { "window_ms" };
        let window = problem.recording.window(field, &problem.times.shown())?;
        let samples = window.view();
        let count = samples.ncols() as f64;
        let rows = if magnitude || samples.ncols() <= self.whitener.rank() {
            problem.whitener.apply(samples).transpose()
        } else {
            // A square root of the covariance gives the same mean square from fewer rows.
            &*covariance_root(problem)? * count.sqrt()
        };
        let rows = if self.over_noise { rows } else { rows * problem.recording.noise.scale };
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
            let mut squares = vec![0f32; part.nrows()];
            let mut totals = sums.iter_mut();
            let mut total_of = |outputs: &[f32]| {
                if !magnitude {
                    return dot(outputs, outputs);
                }
                squares.fill(0.0);
                for direction in outputs.chunks_exact(part.nrows()) {
                    squares.iter_mut().zip(direction).for_each(|(square, value)| *square += value * value);
                }
                squares.iter_mut().for_each(|square| *square = square.sqrt());
                total(&squares)
            };
            let add = |outputs: &[f32]| totals.next().into_iter().for_each(|sum| *sum += f64::from(total_of(outputs)));
            self.weights.visit_product(&part, progress, "Applying the inverse", add).await?;
        }
        Ok(sums)
    }

    fn weights_at(&self, point: usize, noise_scale: f64) -> Weights {
        let columns = self.weights.point(point).iter().map(|&weight| f64::from(weight) * NAM);
        let weights = Matrix::from_iterator(self.whitener.rank(), self.weights.n_directions, columns);
        let to_moments = small::corner(&self.to_moments[point], weights.ncols());
        let site = self.model.site_in(&self.space, point);
        let to_output = small::inverse(&self.to_moments[point]) / NAM / if self.over_noise { noise_scale } else { 1.0 };
        Weights::from_local(&site, &self.whitener.rows_for(&(weights * to_moments))).with_output(&site, &to_output)
    }
}
