//! Large matrix products, a tile of sums in registers at a time. nalgebra's own kernel holds more sums than wasm has
//! registers for on x86, uses one core, and cannot skip the empty half of a triangle.

use std::ops::Range;

use fearless_simd::{Level, Simd, SimdBase, SimdFloat, SimdFloatElement, dispatch};
use nalgebra::{DMatrix, DMatrixView, RealField};

use super::cores::has_idle_cores;
use super::{Matrix, on_all_cores};

/// Terms summed at once, so that a few columns of `right` stay in the first cache.
const DEPTH: usize = 320;
/// As much of `left` as stays in the second cache.
const PACKED_BYTES: usize = 240 << 10;
/// Columns of `right` in one core's share of a wide product.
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

/// `left · right`. If either is a triangle, it takes about half the time.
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
        let turned = transposed(right.columns_range(terms.clone()));
        add(&mut sum, [0, 0], left.columns_range(terms), turned.as_view(), true);
    }
    sum.fill_upper_triangle_with_lower_triangle();
    sum
}

/// A few columns at a time, so that they stay in the cache.
pub fn transposed<'a, T: Real>(matrix: impl Into<DMatrixView<'a, T>>) -> DMatrix<T> {
    let matrix = matrix.into();
    let columns: Vec<&[T]> = matrix.column_iter().map(|column| column.data.into_slice()).collect();
    let mut rows = DMatrix::zeros(matrix.ncols(), matrix.nrows());
    for (some, first) in columns.chunks(16).zip((0..).step_by(16)) {
        for (at, row) in rows.as_mut_slice().chunks_exact_mut(columns.len()).enumerate() {
            row[first..].iter_mut().zip(some).for_each(|(target, column)| *target = column[at]);
        }
    }
    rows
}

/// The numbers below `count`, `length` at a time.
pub fn spans(count: usize, length: usize) -> impl Iterator<Item = Range<usize>> {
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
    let width = match right.ncols() {
        all if !is_shared => all,
        all if all < 4 * BAND => BAND / 8,
        _ => BAND,
    };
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

    /// A tile is `TALL` registers by `WIDE` columns. Some rows of `left` are packed into tiles, and then each few
    /// columns pass all of those, so that memory is read and written down its columns.
    #[inline(always)]
    fn add_tiles<S: Simd, const TALL: usize, const WIDE: usize>(self, simd: S) {
        let Self { left, right, sum, stride, diagonal } = self;
        let zeros = [T::Register::<S>::splat(simd, T::zero()); TALL];
        let (height, depth) = (TALL * T::Register::<S>::LEN, left.ncols().min(DEPTH));
        let n_tiles = (PACKED_BYTES / size_of_val(&zeros) / depth).min(left.nrows().div_ceil(height));
        let mut packed = vec![zeros; n_tiles * depth];
        let columns: Vec<&[T]> = right.column_iter().map(|column| column.data.into_slice()).collect();
        for terms in spans(left.ncols(), DEPTH) {
            for rows in spans(left.nrows(), n_tiles * height) {
                let tiles = pack(simd, left.view_range(rows.clone(), terms.clone()), &mut packed);
                for (some, first) in columns.chunks(WIDE).zip((0..).step_by(WIDE)) {
                    let each =
                        some.iter().filter_map(|column| filled(&column[terms.clone()], |value| !value.is_zero()));
                    let Some(needed) = each.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)) else { continue };
                    for tile in &tiles {
                        let (top, bottom) = (rows.start + tile.top, rows.end.min(rows.start + tile.top + height));
                        let (from, to) = (tile.filled.start.max(needed.start), tile.filled.end.min(needed.end));
                        if from >= to || diagonal.is_some_and(|start| bottom <= start + first) {
                            continue;
                        }
                        // Past the last column, that one is done again.
                        let mut factors = [some[0]; WIDE];
                        for (at, factor) in factors.iter_mut().enumerate() {
                            *factor = &some[at.min(some.len() - 1)][terms.start + from..];
                        }
                        let sums = sums_of(simd, &tile.registers[from..to], factors, [zeros; WIDE]);
                        for (column, sums) in (first..first + some.len()).zip(&sums) {
                            add_registers(simd, &mut sum[column * stride..][top..bottom], sums);
                        }
                    }
                }
            }
        }
    }
}

/// Some rows of `left`, from `top` on: for each term, as many as fill `TALL` registers.
struct Tile<'a, R, const TALL: usize> {
    top: usize,
    registers: &'a [[R; TALL]],
    /// The other terms are zero.
    filled: Range<usize>,
}

/// From the first of the `terms` that is filled to the last.
fn filled<T>(terms: &[T], is_filled: impl Fn(&T) -> bool) -> Option<Range<usize>> {
    Some(terms.iter().position(&is_filled)?..terms.iter().rposition(&is_filled)? + 1)
}

/// The tiles that hold anything but zeros.
#[inline(always)]
fn pack<'a, S: Simd, T: Real, const TALL: usize>(
    simd: S,
    left: DMatrixView<'_, T>,
    room: &'a mut [[T::Register<S>; TALL]],
) -> Vec<Tile<'a, T::Register<S>, TALL>> {
    let (lanes, depth) = (T::Register::<S>::LEN, left.ncols());
    for (term, column) in left.column_iter().enumerate() {
        for (tile, values) in column.as_slice().chunks(TALL * lanes).enumerate() {
            let registers = &mut room[tile * depth + term];
            if values.len() == TALL * lanes {
                for (at, register) in registers.iter_mut().enumerate() {
                    *register = SimdBase::from_slice(simd, &values[at * lanes..][..lanes]);
                }
            } else {
                *registers = [SimdBase::splat(simd, T::zero()); TALL];
                values.iter().enumerate().for_each(|(at, &value)| registers[at / lanes][at % lanes] = value);
            }
        }
    }
    let is_filled =
        |term: &[T::Register<S>; TALL]| term.iter().flat_map(SimdBase::as_slice).any(|value| !value.is_zero());
    let trimmed = |(top, registers)| Some(Tile { top, registers, filled: filled(registers, is_filled)? });
    (0..left.nrows()).step_by(TALL * lanes).zip(room.chunks_exact(depth)).filter_map(trimmed).collect()
}

/// `targets` may be fewer than the registers hold.
#[inline(always)]
fn add_registers<S: Simd, T: Real, const TALL: usize>(simd: S, targets: &mut [T], sums: &[T::Register<S>; TALL]) {
    let lanes = T::Register::<S>::LEN;
    if targets.len() == TALL * lanes {
        for (at, &sums) in sums.iter().enumerate() {
            let target = &mut targets[at * lanes..][..lanes];
            (sums + T::Register::<S>::from_slice(simd, target)).store_slice(target);
        }
    } else {
        targets.iter_mut().enumerate().for_each(|(at, target)| *target += sums[at / lanes][at % lanes]);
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
    for factor in &mut factors {
        *factor = &factor[..tile.len()];
    }
    for (term, values) in tile.iter().enumerate() {
        // Whichever side is shorter stays in registers while the other passes.
        for step in 0..TALL * WIDE {
            let (row, column) = if TALL > WIDE { (step / WIDE, step % WIDE) } else { (step % TALL, step / TALL) };
            sums[column][row] = values[row].mul_add(R::splat(simd, factors[column][term]), sums[column][row]);
        }
    }
    sums
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::math::{Random, Stream};
    use crate::testing::test;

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
                |keeps: fn(usize, usize) -> bool| full.map_with_location(|a, b, value| value * f64::from(keeps(a, b)));
            for left in [part(|a, b| a <= b), part(|a, b| a >= b), part(|a, _| a > 70), full.clone()] {
                let expected = &left * &right;
                let narrow = product(&left.clone().cast::<f32>(), &right.clone().cast::<f32>());
                assert!((narrow.cast::<f64>() - &expected).amax() < 1e-3);
                assert!((product(&left, &right) - &expected).amax() < 1e-11);
                assert!((product(&transposed(&right), &transposed(&left)) - expected.transpose()).amax() < 1e-11);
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
            |job| dispatch!(Level::baseline(), simd => job.add_tiles::<_, 4, 6>(simd)),
            |job| dispatch!(Level::baseline(), simd => job.add_tiles::<_, 2, 6>(simd)),
            |job| dispatch!(Level::baseline(), simd => job.add_tiles::<_, 4, 2>(simd)),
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

    #[cfg(not(target_arch = "wasm32"))]
    #[test]
    fn the_number_of_cores_changes_no_bit() {
        let left = Random::new(3, Stream::Trial).normal_matrix(250, 400);
        let both = || (gram(&left), product(&left, &left.transpose()));
        // Inside a pool, a product stays on its own thread.
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(both);
        assert!(alone == both());
    }
}
