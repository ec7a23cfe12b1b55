//! The scan's f32 product in wasm. nalgebra's kernel there holds more sums than x86 has registers; this one holds eight.

use nalgebra::DMatrix;
use wide::f32x8;

/// Rows of `left` that are multiplied together. Their copy stays in the first-level cache.
const TILE: usize = 16;

/// `left · right`, where `left` has a multiple of 16 rows.
pub fn product(left: &DMatrix<f32>, right: &DMatrix<f32>) -> DMatrix<f32> {
    let ((height, depth), width) = (left.shape(), right.ncols());
    let column = |index: usize| &right.as_slice()[index * depth..][..depth];
    let mut values = vec![0.0; height * width];
    for top in (0..height).step_by(TILE) {
        let tile: Vec<[f32x8; 2]> = left
            .as_slice()
            .chunks_exact(height)
            .map(|whole| {
                let (halves, _) = whole[top..top + TILE].as_chunks::<8>();
                [halves[0].into(), halves[1].into()]
            })
            .collect();
        for first in (0..width).step_by(2) {
            // An odd last column is done twice.
            let pair = [first, (first + 1).min(width - 1)];
            for (index, sums) in pair.into_iter().zip(sums_of(&tile, pair.map(column))) {
                values[index * height + top..][..TILE].copy_from_slice(sums.map(f32x8::to_array).as_flattened());
            }
        }
    }
    DMatrix::from_vec(height, width, values)
}

#[inline(never)]
fn sums_of(tile: &[[f32x8; 2]], [first, second]: [&[f32]; 2]) -> [[f32x8; 2]; 2] {
    let mut sums = [[f32x8::ZERO; 2]; 2];
    for ((&[upper, lower], &a), &b) in tile.iter().zip(first).zip(second) {
        let (a, b) = (f32x8::splat(a), f32x8::splat(b));
        sums = [[sums[0][0] + upper * a, sums[0][1] + lower * a], [sums[1][0] + upper * b, sums[1][1] + lower * b]];
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};

    #[test]
    fn it_agrees_with_nalgebra_for_odd_even_and_empty_shapes() {
        let mut random = Random::new(1, Stream::Trial);
        for (height, depth, width) in [(16, 1, 1), (128, 37, 36), (256, 306, 7), (32, 5, 0)] {
            let [left, right] = [(height, depth), (depth, width)]
                .map(|(rows, columns)| random.normal_matrix(rows, columns).cast::<f32>());
            assert!((product(&left, &right) - &left * &right).iter().all(|error| error.abs() < 1e-4));
        }
    }
}
