//! Large matrix products, a tile of sums in registers at a time. nalgebra's own kernel holds more sums than wasm has
//! registers for on x86, uses one core, and cannot skip the empty half of a triangle.

use std::ops::Range;

use fearless_simd::{Level, Simd, SimdBase, SimdFloat, SimdFloatElement, dispatch};
use nalgebra::{DMatrix, DMatrixView, RealField};

use super::pack::has_idle_cores;
use super::{Matrix, on_all_cores};

/// Terms summed at once, so that a tile of `left` stays in the cache.
const DEPTH: usize = 320;
/// Columns of `right` that stay in the cache while every tile passes them.
const BAND: usize = 384;
/// Multiply-adds under which other cores are not worth waking.
const SHARED_FROM: usize = 8_000_000;

pub trait Real: RealField + SimdFloatElement {
    /// As many as fill a register.
    type Register<S: Simd>: SimdFloat<S, Element = Self>;
}

impl Real for f32 {
    type Register<S: Simd> = S::f32s;
}

impl Real for f64 {
    type Register<S: Simd> = S::f64s;
}

/// `left · right`. If `left` is a triangle, it takes about half the time.
pub fn product<'a, T: Real>(left: impl Into<DMatrixView<'a, T>>, right: impl Into<DMatrixView<'a, T>>) -> DMatrix<T> {
    let (left, right) = (left.into(), right.into());
    let mut sum = DMatrix::zeros(left.nrows(), right.ncols());
    add(&mut sum, [0, 0], left, right, false);
    sum
}

/// Adds `left · right` to the part of `sum` that starts at the row and column `corner`.
pub fn add_product(sum: &mut Matrix, corner: [usize; 2], left: DMatrixView<'_, f64>, right: DMatrixView<'_, f64>) {
    add(sum, corner, left, right, false);
}

/// `A Aᵀ`.
pub fn gram<'a>(rows: impl Into<DMatrixView<'a, f64>>) -> Matrix {
    let rows = rows.into();
    symmetric_product(rows, rows)
}

/// `left · rightᵀ`, which must be symmetric: only its lower triangle is multiplied out.
pub fn symmetric_product<T: Real>(left: DMatrixView<'_, T>, right: DMatrixView<'_, T>) -> DMatrix<T> {
    let mut sum = DMatrix::zeros(left.nrows(), left.nrows());
    for terms in spans(left.ncols(), DEPTH) {
        let transposed = right.columns_range(terms.clone()).transpose();
        add(&mut sum, [0, 0], left.columns_range(terms), transposed.as_view(), true);
    }
    sum.fill_upper_triangle_with_lower_triangle();
    sum
}

fn spans(count: usize, length: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(length).map(move |start| start..count.min(start + length))
}

/// Some columns of a product.
struct Band<'a, T: Real> {
    left: DMatrixView<'a, T>,
    right: DMatrixView<'a, T>,
    /// From the first entry to add to, with `stride` entries from one column to the next.
    sum: &'a mut [T],
    stride: usize,
    /// If only the lower triangle is wanted: the band's first column.
    diagonal: Option<usize>,
}

/// Each sum is made by one core and in one order, so the number of cores cannot change it.
fn add<T: Real>(
    sum: &mut DMatrix<T>,
    [top, first]: [usize; 2],
    left: DMatrixView<T>,
    right: DMatrixView<T>,
    lower: bool,
) {
    assert!(left.ncols() == right.nrows() && top + left.nrows() <= sum.nrows() && first + right.ncols() <= sum.ncols());
    if left.is_empty() || right.is_empty() {
        return;
    }
    let is_shared = has_idle_cores() && left.len().saturating_mul(right.ncols()) > SHARED_FROM;
    let width = if is_shared && right.ncols() < 4 * BAND { BAND / 8 } else { BAND };
    let stride = sum.nrows();
    let parts = sum.as_mut_slice()[first * stride + top..].chunks_mut(width * stride);
    let bands = spans(right.ncols(), width).zip(parts).map(|(columns, sum)| {
        let diagonal = lower.then_some(columns.start);
        Band { left, right: right.columns_range(columns), sum, stride, diagonal }
    });
    if is_shared { drop(on_all_cores(bands, add_band)) } else { bands.for_each(add_band) }
}

fn add_band<T: Real>(band: Band<'_, T>) {
    dispatch!(Level::new(), simd => band.add(simd));
}

impl<T: Real> Band<'_, T> {
    /// A tile's sums fill most of the registers: there are 32 with AVX-512 and on ARM, and else 16.
    #[inline(always)]
    fn add<S: Simd>(self, simd: S) {
        if self.right.ncols() <= 2 && self.diagonal.is_none() {
            self.add_columns();
        } else if const { S::f32s::LEN == 16 || cfg!(target_arch = "aarch64") } {
            self.add_tiles::<S, 4, 6>(simd);
        } else if const { S::f32s::LEN == 8 } {
            self.add_tiles::<S, 2, 6>(simd);
        } else {
            self.add_tiles::<S, 4, 2>(simd);
        }
    }

    /// For so few columns, making tiles would cost more than the sums.
    #[inline(always)]
    fn add_columns(self) {
        for (column, factors) in self.right.column_iter().enumerate() {
            let sums = &mut self.sum[column * self.stride..];
            for (values, &factor) in self.left.column_iter().zip(factors.as_slice()) {
                sums.iter_mut().zip(values.as_slice()).for_each(|(sum, &value)| *sum += value * factor);
            }
        }
    }

    /// A tile is `TALL` registers by `WIDE` columns.
    #[inline(always)]
    fn add_tiles<S: Simd, const TALL: usize, const WIDE: usize>(self, simd: S) {
        let Self { left, right, sum, stride, diagonal } = self;
        let (lanes, zeros) = (T::Register::<S>::LEN, [T::Register::<S>::splat(simd, T::zero()); TALL]);
        let mut room = vec![zeros; left.ncols().min(DEPTH)];
        for terms in spans(left.ncols(), DEPTH) {
            for rows in spans(left.nrows(), TALL * lanes) {
                let width = diagonal.map_or(right.ncols(), |first| rows.end.saturating_sub(first).min(right.ncols()));
                let is_filled =
                    |&term: &usize| left.column(term).as_slice()[rows.clone()].iter().any(|own| !own.is_zero());
                let filled = terms.clone().find(is_filled).zip(terms.clone().rfind(is_filled));
                let Some((from, to)) = filled.filter(|_| width > 0) else { continue };

                // In the last tile, the lanes past its rows keep old numbers, whose sums are not used.
                let tile = &mut room[..=to - from];
                for (registers, term) in tile.iter_mut().zip(from..) {
                    let column = left.column(term);
                    for (register, values) in registers.iter_mut().zip(column.as_slice()[rows.clone()].chunks(lanes)) {
                        if values.len() == lanes {
                            *register = SimdBase::from_slice(simd, values);
                        } else {
                            register.as_mut_slice()[..values.len()].copy_from_slice(values);
                        }
                    }
                }
                for first in (0..width).step_by(WIDE) {
                    // Past the last column, that one is done again.
                    let columns: [_; WIDE] = std::array::from_fn(|at| right.column((first + at).min(width - 1)));
                    let sums =
                        sums_of(simd, tile, std::array::from_fn(|at| &columns[at].as_slice()[from..]), [zeros; WIDE]);
                    for (column, sums) in (first..width).zip(&sums) {
                        let targets = sum[column * stride + rows.start..][..rows.len()].chunks_mut(lanes);
                        for (target, &sums) in targets.zip(sums) {
                            if target.len() == lanes {
                                (sums + T::Register::<S>::from_slice(simd, target)).store_slice(target);
                            } else {
                                target.iter_mut().zip(sums.as_slice()).for_each(|(target, &sum)| *target += sum);
                            }
                        }
                    }
                }
            }
        }
    }
}

/// Inlined in wasm, it would lose registers to its caller.
#[cfg_attr(target_arch = "wasm32", inline(never))]
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
fn sums_of<S: Simd, R: SimdFloat<S>, const TALL: usize, const WIDE: usize>(
    simd: S,
    tile: &[[R; TALL]],
    mut factors: [&[R::Element]; WIDE],
    mut sums: [[R; TALL]; WIDE],
) -> [[R; TALL]; WIDE] {
    for own in &mut factors {
        *own = &own[..tile.len()];
    }
    for (term, values) in tile.iter().enumerate() {
        for column in 0..WIDE {
            let factor = R::splat(simd, factors[column][term]);
            for row in 0..TALL {
                sums[column][row] = values[row].mul_add(factor, sums[column][row]);
            }
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Random, Stream};

    const SHAPES: [(usize, usize, usize); 8] = [
        (1, 1, 1),
        (70, 9, 2),
        (128, 37, 36),
        (75, 2 * DEPTH + 3, 7),
        (200, 210, 2 * BAND + 1),
        (32, 5, 0),
        (9, 0, 3),
        (0, 4, 2),
    ];

    #[test]
    fn products_agree_with_nalgebra_for_odd_even_deep_wide_triangular_and_empty_shapes() {
        let mut random = Random::new(1, Stream::Trial);
        for (height, depth, width) in SHAPES {
            let (full, right) = (random.normal_matrix(height, depth), random.normal_matrix(depth, width));
            let part =
                |keeps: fn(usize, usize) -> bool| full.map_with_location(|a, b, own| own * f64::from(keeps(a, b)));
            for left in [part(|a, b| a <= b), part(|a, b| a >= b), part(|a, _| a > 70), full.clone()] {
                let expected = &left * &right;
                let narrow = product(&left.clone().cast::<f32>(), &right.clone().cast::<f32>());
                assert!((narrow.cast::<f64>() - &expected).amax() < 1e-3);
                assert!((product(&left, &right) - &expected).amax() < 1e-11);
                assert!((gram(&left) - &left * left.transpose()).amax() < 1e-10);

                let mut frame = Matrix::from_element(height + 3, width + 2, 1.0);
                add_product(&mut frame, [2, 1], left.as_view(), right.as_view());
                let mut inside = frame.view_mut((2, 1), (height, width));
                inside -= expected;
                assert!(frame.add_scalar(-1.0).amax() < 1e-11);
            }
        }
    }

    #[test]
    fn the_tiles_of_other_processors_agree_too() {
        let mut random = Random::new(2, Stream::Trial);
        let (left, right) = (random.normal_matrix(75, DEPTH + 3), random.normal_matrix(DEPTH + 3, 7));
        let tiles: [fn(Band<'_, f64>); 3] = [
            |own| dispatch!(Level::baseline(), simd => own.add_tiles::<_, 4, 6>(simd)),
            |own| dispatch!(Level::baseline(), simd => own.add_tiles::<_, 2, 6>(simd)),
            |own| dispatch!(Level::baseline(), simd => own.add_tiles::<_, 4, 2>(simd)),
        ];
        for add in tiles {
            let mut sum = Matrix::zeros(75, 7);
            add(Band {
                left: left.as_view(),
                right: right.as_view(),
                sum: sum.as_mut_slice(),
                stride: 75,
                diagonal: None,
            });
            assert!((sum - &left * &right).amax() < 1e-11);
        }
    }

    #[test]
    fn the_number_of_cores_changes_no_bit() {
        let left = Random::new(3, Stream::Trial).normal_matrix(250, 400);
        let both = || (gram(&left), product(&left, &left.transpose()));
        // Inside a pool, a product stays on its own thread.
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(both);
        assert!(alone == both());
    }
}
