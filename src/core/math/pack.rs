//! Numbers side by side, which the compiler turns into SIMD.

use std::array::from_fn;
use std::ops::{Add, Div, Mul, Sub};

/// As many f32 as fill a few of the processor's registers.
pub type Narrow = Pack<f32, NARROW_LANES>;
/// The same of f64.
pub type Wide = Pack<f64, WIDE_LANES>;
pub const NARROW_LANES: usize = if cfg!(target_arch = "wasm32") { 8 } else { 16 };
pub const WIDE_LANES: usize = NARROW_LANES / 2;

#[derive(Clone, Copy)]
pub struct Pack<T, const N: usize>(pub [T; N]);

impl<T: Copy, const N: usize> Pack<T, N> {
    #[inline(always)]
    pub fn zip(self, other: Self, join: impl Fn(T, T) -> T) -> Self {
        Self(from_fn(|lane| join(self.0[lane], other.0[lane])))
    }
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Copy + $operator<Output = T>, const N: usize> $operator for Pack<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, T::$method)
            }
        }
    )*};
}
lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

/// For a loop over packs. Left alone, the compiler may put several turns of the loop side by side in place of a pack's
/// lanes, which is several times slower.
#[inline(always)]
pub fn one_by_one<T>(items: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    items.into_iter().inspect(|_| std::hint::black_box(()))
}

/// Runs `work` with the widest SIMD that this processor has; the result is the same to the last bit. Only what is
/// inlined gains, so mark the closure `#[inline(always)]`.
pub fn widest<R>(work: impl FnOnce() -> R) -> R {
    fearless_simd::dispatch!(fearless_simd::Level::new(), _ => work())
}
