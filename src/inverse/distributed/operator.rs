//! Makes the linear inverse, and applies it to data.

use super::Prior;
use super::leads::Columns;
use crate::cache::Shared;
use crate::error::Result;
use crate::forward::Model;
use crate::head::SourceSpace;
use crate::host::Host;
use crate::inverse::{Filter, Problem};
use crate::math::{Eigen, Matrix};
use crate::signal::Whitener;
use crate::units::NAM;

pub struct Operator {
    /// `Wᵀ`: from whitened data to moments in nA·m.
    weights: Columns,
    model: Shared<Model>,
    space: Shared<SourceSpace>,
    whitener: Shared<Whitener>,
}

/// `(L R Lᵀ + λI)⁻¹`.
async fn loaded_inverse(leads: &Columns, weighted: &Columns, reg: f64, host: &dyn Host) -> Result<Matrix> {
    let eigen = Eigen::of(weighted.outer(leads, host).await?)?;
    let loading = reg * eigen.values.mean();
    Ok(&eigen.vectors * eigen.scaled_rows(eigen.values.len(), |value| (value.max(0.0) + loading).recip()))
}

impl Operator {
    pub async fn new(problem: &Problem<'_>, prior: Prior, reg: f64) -> Result<Self> {
        let (scanner, leads) = (&problem.scanner, Columns::whitened_leads(problem).await?);
        let weighted = prior.apply(&leads);
        let inverse = loaded_inverse(&leads, &weighted, reg, scanner.host).await?;
        let mut values = Vec::with_capacity(leads.matrix.len());
        weighted
            .visit_product(&inverse, scanner.host, "Building the inverse", |columns| values.extend_from_slice(columns))
            .await?;
        let matrix = nalgebra::DMatrix::from_vec(leads.matrix.nrows(), leads.matrix.ncols(), values);
        let weights = Columns { matrix, n_directions: leads.n_directions };
        Ok(Self {
            weights,
            model: scanner.model.clone(),
            space: scanner.space.clone(),
            whitener: problem.whitener.clone(),
        })
    }

    /// Each point's mean square, or mean magnitude, over the window or at the cursor.
    pub async fn map(&self, problem: &Problem<'_>, magnitude: bool) -> Result<Vec<f64>> {
        let samples = if problem.instant { problem.cursor..problem.cursor + 1 } else { problem.window.clone() };
        let count = samples.len() as f64;
        let rows = if magnitude || samples.len() <= self.whitener.rank() {
            self.whitener.apply(&problem.recording.data.columns_range(samples).into_owned()).transpose()
        } else {
            // A square root of the covariance gives the same mean square from fewer rows.
            let eigen = &problem.covariance()?.eigen;
            eigen.scaled_rows(eigen.rank(1e-14), |value| (value * count).sqrt())
        };
        self.map_of(&rows, magnitude, problem.scanner.host)
            .await
            .map(|sums| sums.iter().map(|sum| sum / count).collect())
    }

    /// Each point's sum of squares, or of magnitudes, over `rows` (any x rank) of whitened data.
    pub async fn map_of(&self, rows: &Matrix, magnitude: bool, host: &dyn Host) -> Result<Vec<f64>> {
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
            self.weights.visit_product(&part, host, "Applying the inverse", add).await?;
        }
        Ok(sums)
    }

    pub fn filter(&self, point: usize) -> Filter {
        let columns = self.weights.point(point).iter().map(|&weight| f64::from(weight) * NAM);
        let weights = Matrix::from_iterator(self.whitener.rank(), self.weights.n_directions, columns);
        Filter::from_local(&self.model, &self.space.points[point], &self.whitener.rows_for(&weights))
    }
}
