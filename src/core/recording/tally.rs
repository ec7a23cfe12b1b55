//! What one pass over the samples tells of each channel. The samples lie side by side, so it takes all channels at once.

use super::trials::is_broken;
use crate::core::math::{Matrix, stats};

pub struct Tally {
    /// If so, the rest means nothing.
    pub is_broken: bool,
    pub is_flat: bool,
    pub mean: f64,
    /// The sample standard deviation.
    pub deviation: f64,
}

impl Tally {
    /// Of each row of `data`, at these `samples`, which start with the first.
    pub fn of_samples(data: &Matrix, samples: impl Iterator<Item = usize>) -> Vec<Self> {
        let sample = |at: usize| &data.as_slice()[at * data.nrows()..][..data.nrows()];
        let first = sample(0);
        // Sums of the steps from the first sample, since an offset would swamp the squares.
        let [mut sums, mut squares, mut faults] = [(); 3].map(|()| vec![0.0; first.len()]);
        let mut count = 0.0;
        for values in samples.map(sample) {
            let totals = sums.iter_mut().zip(&mut squares).zip(&mut faults);
            for (((sum, square), faults), (value, first)) in totals.zip(values.iter().zip(first)) {
                *sum += value - first;
                *square += (value - first) * (value - first);
                *faults += f64::from(is_broken(value));
            }
            count += 1.0;
        }
        let tally = |at: usize| Self {
            is_broken: faults[at] > 0.0,
            is_flat: squares[at] == 0.0,
            mean: first[at] + sums[at] / count,
            deviation: stats::ratio(squares[at] - sums[at] * sums[at] / count, count - 1.0).max(0.0).sqrt(),
        };
        (0..first.len()).map(tally).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream};

    #[test]
    fn it_agrees_with_each_row_taken_alone_despite_an_offset() {
        let mut data = Random::new(1, Stream::Trial).normal_matrix(5, 300) * 1e-13;
        data.row_mut(1).add_scalar_mut(1e-5);
        data.row_mut(2).fill(3e-12);
        (data[(3, 299)], data[(4, 0)]) = (f64::NAN, -1e31);
        let tallies = Tally::of_samples(&data, 0..300);
        let kinds: Vec<_> = tallies.iter().map(|tally| (tally.is_broken, tally.is_flat)).collect();
        assert_eq!(kinds, [(false, false), (false, false), (false, true), (true, false), (true, false)]);
        for (tally, row) in tallies.iter().zip(data.row_iter()).take(2) {
            let row: Vec<f64> = row.iter().copied().collect();
            assert!((tally.mean / stats::mean(&row) - 1.0).abs() < 1e-10);
            assert!((tally.deviation / stats::deviation(&row) - 1.0).abs() < 1e-10);
        }
    }
}
