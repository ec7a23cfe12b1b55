//! Work shared among the cores. In wasm there is one, and each of these is a plain loop.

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
            let mut take_from =
                |answer: std::sync::mpsc::Receiver<_>| answer.recv().map_or(Ok(()), |result| take(result?));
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
    use crate::testing::test;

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
        #[cfg(not(target_arch = "wasm32"))]
        {
            let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
            assert_eq!(alone.install(|| run(20)), (Err(20), expected(20)));
        }
    }
}
