//! Numbers side by side, which the compiler turns into SIMD, and the means to use all of a processor.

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

/// Not in wasm, nor inside [`on_all_cores`].
pub(super) fn has_idle_cores() -> bool {
    #[cfg(not(target_arch = "wasm32"))]
    return rayon::current_thread_index().is_none();
    #[cfg(target_arch = "wasm32")]
    false
}

/// Enough items to keep [`on_all_cores`] busy. In wasm it is one, so that a cancel is heard after each.
pub const AT_ONCE: usize = if cfg!(target_arch = "wasm32") { 1 } else { 16 };

/// `work` on each of the `items`, with the results in their order. Natively they are shared among the cores.
pub fn on_all_cores<T: Send, R: Send>(items: impl IntoIterator<Item = T>, work: impl Fn(T) -> R + Sync) -> Vec<R> {
    let items: Vec<T> = items.into_iter().collect();
    #[cfg(not(target_arch = "wasm32"))]
    if items.len() > 1 {
        use rayon::iter::{IntoParallelIterator, ParallelIterator};
        return items.into_par_iter().map(&work).collect();
    }
    items.into_iter().map(work).collect()
}

/// The same for `items` that do not fit in memory together. This thread gets the next ones, and gives the results to
/// `take` in their order, while the cores work.
pub fn streamed<T: Send, R: Send, E: Send>(
    items: impl IntoIterator<Item = Result<T, E>>,
    work: impl Fn(T) -> Result<R, E> + Sync,
    mut take: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    #[cfg(not(target_arch = "wasm32"))]
    if has_idle_cores() {
        const HELD: usize = 4;
        return rayon::in_place_scope_fifo(|scope| {
            let (mut pending, work) = (std::collections::VecDeque::new(), &work);
            // No answer comes after a panic, which the scope passes on.
            let mut take_from = |answer: std::sync::mpsc::Receiver<_>| answer.recv().map_or(Ok(()), |own| take(own?));
            for item in items {
                let (item, (sender, answer)) = (item?, std::sync::mpsc::channel::<Result<R, E>>());
                scope.spawn_fifo(move |_| _ = sender.send(work(item)));
                pending.push_back(answer);
                pending.drain(..pending.len().saturating_sub(HELD)).try_for_each(&mut take_from)?;
            }
            pending.into_iter().try_for_each(take_from)
        });
    }
    items.into_iter().try_for_each(|item| take(work(item?)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stream_keeps_its_order_and_stops_at_an_error_on_any_thread() {
        let run = |spoilt: usize| {
            let mut taken = vec![];
            let work = |item: usize| if item == spoilt { Err(item) } else { Ok(2 * item) };
            let take = |result| {
                taken.push(result);
                Ok(())
            };
            (streamed((0..50).map(Ok), work, take), taken)
        };
        let expected = |count: usize| Vec::from_iter((0..count).map(|item| 2 * item));
        assert_eq!(run(50), (Ok(()), expected(50)));
        assert_eq!(run(20), (Err(20), expected(20)));
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
        assert_eq!(alone.install(|| run(20)), (Err(20), expected(20)));
    }
}
