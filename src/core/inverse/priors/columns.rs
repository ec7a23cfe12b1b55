//! Matrices with a column for each direction of each point, in f32.

use std::ops::Range;

use nalgebra::{DMatrix, DMatrixView};

use crate::core::error::Result;
use crate::core::math::lanewise::dot;
use crate::core::math::{AT_ONCE, Mat3, Matrix, on_all_cores, product, symmetric_product};
use crate::core::progress::Progress;

/// Points between two reports of progress. Sums over more than this are carried in f64.
const BATCH: usize = 512;

/// Rank x (points · directions); a point's columns are side by side.
#[derive(Clone)]
pub struct Columns {
    pub matrix: DMatrix<f32>,
    pub n_directions: usize,
}

pub fn narrow(matrix: &Matrix) -> DMatrix<f32> {
    matrix.map(|value| value as f32)
}

impl Columns {
    pub fn n_points(&self) -> usize {
        self.matrix.ncols() / self.n_directions
    }

    pub fn point(&self, index: usize) -> &[f32] {
        let length = self.matrix.nrows() * self.n_directions;
        &self.matrix.as_slice()[index * length..][..length]
    }

    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut [f32]> {
        let length = self.matrix.nrows() * self.n_directions;
        self.matrix.as_mut_slice().chunks_exact_mut(length)
    }

    fn part(&self, points: &Range<usize>) -> DMatrixView<'_, f32> {
        self.matrix.columns(points.start * self.n_directions, points.len() * self.n_directions)
    }

    /// `take` gets each batch's result, in order.
    async fn in_batches<R: Send>(
        &self,
        progress: &dyn Progress,
        stage: &str,
        work: impl Fn(&Range<usize>) -> R + Sync,
        mut take: impl FnMut(R),
    ) -> Result<()> {
        let count = self.n_points();
        let batches: Vec<_> = (0..count).step_by(BATCH).map(|start| start..count.min(start + BATCH)).collect();
        for some in batches.chunks(AT_ONCE) {
            progress.reached(stage, some[0].start as f64 / count as f64).await?;
            on_all_cores(some, &work).into_iter().for_each(&mut take);
        }
        Ok(())
    }

    /// `self · otherᵀ`, which must be symmetric.
    pub async fn outer(&self, other: &Self, progress: &dyn Progress) -> Result<Matrix> {
        self.summed(progress, |points| symmetric_product(self.part(points), other.part(points))).await
    }

    /// The same of `self.mixed(mixes)` and `self`, never holding all of the former.
    pub async fn mixed_outer(&self, mixes: &[Mat3], progress: &dyn Progress) -> Result<Matrix> {
        let multiply = |points: &Range<usize>| {
            symmetric_product(self.mixed_part(points.clone(), mixes).matrix.as_view(), self.part(points))
        };
        self.summed(progress, multiply).await
    }

    async fn summed(
        &self,
        progress: &dyn Progress,
        multiply: impl Fn(&Range<usize>) -> DMatrix<f32> + Sync,
    ) -> Result<Matrix> {
        let mut sum = Matrix::zeros(self.matrix.nrows(), self.matrix.nrows());
        let add = |part: DMatrix<f32>| sum.zip_apply(&part, |sum, value| *sum += f64::from(value));
        self.in_batches(progress, "Building the inverse", multiply, add).await?;
        Ok(sum)
    }

    /// Calls `visit` with each point's columns of `left · self`, never holding all of them.
    pub async fn visit_product(
        &self,
        left: &Matrix,
        progress: &dyn Progress,
        stage: &str,
        mut visit: impl FnMut(&[f32]),
    ) -> Result<()> {
        let (left, length) = (narrow(left), left.nrows() * self.n_directions);
        let each = |part: DMatrix<f32>| part.as_slice().chunks_exact(length).for_each(&mut visit);
        self.in_batches(progress, stage, |points| product(&left, self.part(points)), each).await
    }

    /// `function` of `AᵀA`, for each point's columns `A` of `left · self`.
    pub async fn of_squares(
        &self,
        left: &Matrix,
        function: fn(&Mat3) -> Mat3,
        progress: &dyn Progress,
    ) -> Result<Vec<Mat3>> {
        let (left, length) = (narrow(left), left.nrows() * self.n_directions);
        let each = |points: &Range<usize>| -> Vec<Mat3> {
            let columns = product(&left, self.part(points));
            columns.as_slice().chunks_exact(length).map(|column| function(&self.inner(column, column))).collect()
        };
        let mut results = Vec::with_capacity(self.n_points());
        self.in_batches(progress, "Building the inverse", each, |some| results.extend(some)).await?;
        Ok(results)
    }

    pub async fn multiplied(&self, left: &Matrix, progress: &dyn Progress) -> Result<Self> {
        let mut values = Vec::with_capacity(left.nrows() * self.matrix.ncols());
        self.visit_product(left, progress, "Building the inverse", |columns| values.extend_from_slice(columns)).await?;
        Ok(Self {
            matrix: DMatrix::from_vec(left.nrows(), self.matrix.ncols(), values),
            n_directions: self.n_directions,
        })
    }

    /// `AᵀB` for two points' columns.
    pub fn inner(&self, a: &[f32], b: &[f32]) -> Mat3 {
        let mut inner = Mat3::zeros();
        let length = a.len() / self.n_directions;
        for (row, a) in a.chunks_exact(length).enumerate() {
            for (column, b) in b.chunks_exact(length).enumerate() {
                inner[(row, column)] = dot(a, b).into();
            }
        }
        inner
    }

    /// The root of the sum of all squares.
    pub fn norm(&self) -> f64 {
        self.matrix.as_slice().iter().map(|&value| f64::from(value).powi(2)).sum::<f64>().sqrt()
    }

    pub fn zeros(&self) -> Self {
        Self { matrix: DMatrix::zeros(self.matrix.nrows(), self.matrix.ncols()), n_directions: self.n_directions }
    }

    /// Adds `source · mix` to a point's columns.
    pub fn add_mixed(&mut self, point: usize, source: &[f32], mix: &Mat3) {
        let length = source.len() / self.n_directions;
        let target = &mut self.matrix.as_mut_slice()[point * source.len()..][..source.len()];
        for (to, target) in target.chunks_exact_mut(length).enumerate() {
            for (from, source) in source.chunks_exact(length).enumerate() {
                let weight = mix[(from, to)] as f32;
                if weight != 0.0 {
                    target.iter_mut().zip(source).for_each(|(target, source)| *target += weight * source);
                }
            }
        }
    }

    /// Each point's columns times its own matrix.
    pub fn mixed(&self, mixes: &[Mat3]) -> Self {
        self.mixed_part(0..self.n_points(), mixes)
    }

    fn mixed_part(&self, points: Range<usize>, mixes: &[Mat3]) -> Self {
        let matrix = DMatrix::zeros(self.matrix.nrows(), points.len() * self.n_directions);
        let mut result = Self { matrix, n_directions: self.n_directions };
        points.enumerate().for_each(|(at, point)| result.add_mixed(at, self.point(point), &mixes[point]));
        result
    }
}
