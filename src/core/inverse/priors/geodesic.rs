//! A prior from distances along the source space. A kernel `S` of such distances need not be a covariance, so `R` is
//! `S Sᵀ`, which is one. `S` reaches `1/√2` as far, which gives `R` the width of the distance prior.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::FRAC_1_SQRT_2;

use super::Columns;
use super::prior::nearness;
use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::math::{Mat3, stats};
use crate::core::progress::Progress;

struct Kernel<'a> {
    space: &'a SourceSpace,
    neighbours: Vec<Vec<usize>>,
    reach: f64,
}

impl<'a> Kernel<'a> {
    fn new(space: &'a SourceSpace, reach: f64) -> Self {
        let neighbours = (0..space.len()).map(|point| space.closest_neighbours(point)).collect();
        Self { space, neighbours, reach: reach * FRAC_1_SQRT_2 }
    }

    /// The entries of a point's row of `S` that are not zero, by Dijkstra's search.
    fn row(&self, start: usize) -> Vec<(usize, f64)> {
        let points = &self.space.points;
        let mut is_reached = vec![false; points.len()];
        let mut row = vec![];
        // Positive numbers are in the same order as their bits.
        let mut open = BinaryHeap::from([Reverse((0u64, start))]);
        while let Some(Reverse((bits, point))) = open.pop() {
            if std::mem::replace(&mut is_reached[point], true) {
                continue;
            }
            let distance = f64::from_bits(bits);
            row.push((point, nearness(distance, self.reach)));
            for &next in &self.neighbours[point] {
                let further = distance + (points[next] - points[point]).norm();
                if further < self.reach && !is_reached[next] {
                    open.push(Reverse((further.to_bits(), next)));
                }
            }
        }
        row
    }
}

/// `L R`, which is the sum over the rows `s` of `(L sᵀ) s`.
pub async fn apply(leads: &Columns, space: &SourceSpace, reach: f64, progress: &dyn Progress) -> Result<Columns> {
    let kernel = Kernel::new(space, reach);
    let mut result = leads.zeros();
    for point in 0..space.len() {
        progress.reached("Building the prior", point as f64 / space.len() as f64).await?;
        let row = kernel.row(point);
        let mut blend = vec![0.0; leads.point(point).len()];
        for &(other, weight) in &row {
            blend.iter_mut().zip(leads.point(other)).for_each(|(sum, value)| *sum += weight as f32 * value);
        }
        row.iter().for_each(|&(other, weight)| result.add_mixed(other, &blend, &(Mat3::identity() * weight)));
    }
    Ok(result)
}

/// A point's row of `R`, over its own entry.
pub fn row(space: &SourceSpace, reach: f64, point: usize) -> Vec<f64> {
    let kernel = Kernel::new(space, reach);
    let mut sums = vec![0.0; space.len()];
    for (between, first) in kernel.row(point) {
        kernel.row(between).into_iter().for_each(|(other, second)| sums[other] += first * second);
    }
    sums.iter().map(|&sum| stats::ratio(sum, sums[point])).collect()
}
