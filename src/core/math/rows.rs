//! Some rows of a matrix. Channels mostly come in long runs, and a run is copied many times faster than its values.

use std::ops::Range;

use super::Matrix;

pub struct Rows {
    /// Neighbouring rows, each with the place of its first among the chosen.
    runs: Vec<(Range<usize>, usize)>,
    count: usize,
}

impl Rows {
    pub fn new(chosen: &[usize]) -> Self {
        let mut runs = vec![];
        let mut count = 0;
        for run in chosen.chunk_by(|row, next| row + 1 == *next) {
            runs.push((run[0]..run[0] + run.len(), count));
            count += run.len();
        }
        Self { runs, count }
    }

    pub fn of(&self, whole: &Matrix) -> Matrix {
        let mut values = Vec::with_capacity(self.count * whole.ncols());
        for column in whole.column_iter() {
            self.runs.iter().for_each(|(rows, _)| values.extend_from_slice(&column.as_slice()[rows.clone()]));
        }
        Matrix::from_vec(self.count, whole.ncols(), values)
    }

    /// Those of one `column`, each times its row's gain.
    pub fn scale_into(&self, target: &mut [f64], column: &[f64], gains: &[f64]) {
        for (rows, place) in &self.runs {
            let stored = column[rows.clone()].iter().zip(&gains[rows.clone()]);
            target[*place..].iter_mut().zip(stored).for_each(|(target, (value, gain))| *target = value * gain);
        }
    }

    pub fn replace_in(&self, whole: &mut Matrix, part: &Matrix) {
        for (mut column, part) in whole.column_iter_mut().zip(part.column_iter()) {
            for (rows, place) in &self.runs {
                column.as_mut_slice()[rows.clone()].copy_from_slice(&part.as_slice()[*place..][..rows.len()]);
            }
        }
    }
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::core::math::{Random, Stream};

    proptest! {
        #![proptest_config(crate::testing::config(64))]
        #[test]
        fn rows_in_any_order_agree_with_those_taken_one_by_one(chosen in prop::collection::vec(0..5usize, 0..12)) {
            let mut random = Random::new(1, Stream::Trial);
            let (whole, other) = (random.normal_matrix(5, 3), random.normal_matrix(5, 3));
            let rows = Rows::new(&chosen);
            prop_assert_eq!(rows.of(&whole), whole.select_rows(&chosen));

            let mut scaled = vec![0.0; chosen.len()];
            rows.scale_into(&mut scaled, whole.as_slice(), other.as_slice());
            prop_assert_eq!(scaled, Vec::from_iter(chosen.iter().map(|&row| whole[row] * other[row])));

            let mut mixed = whole.clone();
            rows.replace_in(&mut mixed, &other.select_rows(&chosen));
            let source = |row| if chosen.contains(&row) { &other } else { &whole };
            prop_assert_eq!(mixed, Matrix::from_fn(5, 3, |row, column| source(row)[(row, column)]));
        }
    }
}
