//! Large matrix products. Natively they are nalgebra's. In wasm its kernel holds more sums than x86 has registers, so
//! the one here, which holds eight, takes its place.

use nalgebra::{DMatrix, DMatrixView, RealField};
use wide::{f32x8, f64x4};

use super::Matrix;

/// Terms summed at once, so that a tile of `left` stays in the first-level cache.
const DEPTH: usize = 320;

/// A number, and 32 bytes of them side by side.
pub trait Real: RealField + Copy {
    type Pack: Copy + std::ops::Add<Output = Self::Pack> + std::ops::Mul<Output = Self::Pack> + Default;
    const WIDTH: usize;
    fn splat(self) -> Self::Pack;
    fn lanes(packs: &mut [Self::Pack]) -> &mut [Self];
}

macro_rules! real {
    ($number:ty, $pack:ty, $lanes:literal) => {
        impl Real for $number {
            type Pack = $pack;
            const WIDTH: usize = $lanes;
            #[inline(always)]
            fn splat(self) -> $pack {
                <$pack>::splat(self)
            }
            #[inline(always)]
            fn lanes(packs: &mut [$pack]) -> &mut [Self] {
                wide::bytemuck::cast_slice_mut(packs)
            }
        }
    };
}
real!(f32, f32x8, 8);
real!(f64, f64x4, 4);

/// `left · right`.
pub fn product<'a, T: Real>(left: impl Into<DMatrixView<'a, T>>, right: impl Into<DMatrixView<'a, T>>) -> DMatrix<T> {
    let (left, right) = (left.into(), right.into());
    if cfg!(target_arch = "wasm32") { tiled_product(left, right) } else { left * right }
}

/// `A Aᵀ`. Only the lower triangle is multiplied out.
pub fn gram<'a>(rows: impl Into<DMatrixView<'a, f64>>) -> Matrix {
    let rows = rows.into();
    let mut lower = if cfg!(target_arch = "wasm32") { tiled_gram(rows) } else { banded_gram(rows) };
    lower.fill_upper_triangle_with_lower_triangle();
    lower
}

fn banded_gram(rows: DMatrixView<'_, f64>) -> Matrix {
    const BAND: usize = 64;
    let (size, transposed) = (rows.nrows(), rows.transpose());
    let mut lower = Matrix::zeros(size, size);
    for start in (0..size).step_by(BAND) {
        let (height, width) = (size - start, BAND.min(size - start));
        let mut band = lower.view_mut((start, start), (height, width));
        band.gemm(1.0, &rows.rows(start, height), &transposed.columns(start, width), 0.0);
    }
    lower
}

fn tiled_gram(rows: DMatrixView<'_, f64>) -> Matrix {
    let mut lower = Matrix::zeros(rows.nrows(), rows.nrows());
    for start in (0..rows.ncols()).step_by(DEPTH) {
        let part = rows.columns(start, DEPTH.min(rows.ncols() - start));
        add_product(&mut lower, part, part.transpose().as_view(), true);
    }
    lower
}

fn tiled_product<T: Real>(left: DMatrixView<'_, T>, right: DMatrixView<'_, T>) -> DMatrix<T> {
    assert_eq!(left.ncols(), right.nrows());
    let mut sum = DMatrix::zeros(left.nrows(), right.ncols());
    for start in (0..left.ncols()).step_by(DEPTH) {
        let depth = DEPTH.min(left.ncols() - start);
        add_product(&mut sum, left.columns(start, depth), right.rows(start, depth), false);
    }
    sum
}

/// Adds `left · right`. If `lower`, tiles above the diagonal are skipped.
fn add_product<T: Real>(sum: &mut DMatrix<T>, left: DMatrixView<'_, T>, right: DMatrixView<'_, T>, lower: bool) {
    let (height, depth) = left.shape();
    let mut tile = vec![[T::Pack::default(); 2]; depth];
    for top in (0..height).step_by(2 * T::WIDTH) {
        // In the last tile, the lanes past `rows` keep old numbers, whose sums are not used.
        let rows = (2 * T::WIDTH).min(height - top);
        for (packs, whole) in tile.iter_mut().zip(left.column_iter()) {
            copy(T::lanes(packs), &whole.as_slice()[top..top + rows]);
        }
        let width = if lower { top + rows } else { right.ncols() };
        for first in (0..width).step_by(2) {
            // An odd last column is done twice.
            let pair = [right.column(first), right.column((first + 1).min(width - 1))];
            for (index, mut packs) in (first..width).zip(sums_of::<T>(&tile, [pair[0].as_slice(), pair[1].as_slice()]))
            {
                let target = &mut sum.as_mut_slice()[index * height + top..][..rows];
                let mut before = [T::Pack::default(); 2];
                copy(T::lanes(&mut before), target);
                packs = [packs[0] + before[0], packs[1] + before[1]];
                copy(target, T::lanes(&mut packs));
            }
        }
    }
}

/// Copies what fits. A whole tile has a known length, which spares a call.
#[inline(always)]
fn copy<T: Real>(to: &mut [T], from: &[T]) {
    match to.len().min(from.len()) {
        whole if whole == 2 * T::WIDTH => to[..2 * T::WIDTH].copy_from_slice(&from[..2 * T::WIDTH]),
        part => to[..part].copy_from_slice(&from[..part]),
    }
}

#[inline(never)]
fn sums_of<T: Real>(tile: &[[T::Pack; 2]], [first, second]: [&[T]; 2]) -> [[T::Pack; 2]; 2] {
    let mut sums = [[T::Pack::default(); 2]; 2];
    for ((&[upper, lower], &a), &b) in tile.iter().zip(first).zip(second) {
        let (a, b) = (Real::splat(a), Real::splat(b));
        sums = [[sums[0][0] + upper * a, sums[0][1] + lower * a], [sums[1][0] + upper * b, sums[1][1] + lower * b]];
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};

    #[test]
    fn tiles_agree_with_nalgebra_for_odd_even_deep_and_empty_shapes() {
        let mut random = Random::new(1, Stream::Trial);
        for (height, depth, width) in
            [(1, 1, 1), (128, 37, 36), (75, 2 * DEPTH + 3, 7), (32, 5, 0), (9, 0, 3), (0, 4, 2)]
        {
            let (left, right) = (random.normal_matrix(height, depth), random.normal_matrix(depth, width));
            let (expected, square) = (&left * &right, &left * left.transpose());
            let narrow = tiled_product(left.clone().cast::<f32>().as_view(), right.clone().cast::<f32>().as_view());
            assert!((narrow.cast::<f64>() - &expected).amax() < 1e-3);
            assert!((tiled_product(left.as_view(), right.as_view()) - expected).amax() < 1e-11);
            for lower in [tiled_gram(left.as_view()), banded_gram(left.as_view())] {
                assert!((lower - &square).lower_triangle().amax() < 1e-10);
            }
        }
    }
}
