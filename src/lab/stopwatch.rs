//! Where a run's time goes, for the benchmark. Each moment counts towards the innermost stage that is open.

use std::cell::RefCell;
use std::collections::BTreeMap;

/// For the time outside every stage.
const REST: &str = "the rest";

#[derive(Default)]
pub struct Stopwatch(RefCell<Option<Running>>);

struct Running {
    now_ms: fn() -> f64,
    since_ms: f64,
    stage: &'static str,
    /// A map would add to the front door's download.
    spent_ms: Vec<(&'static str, f64)>,
}

/// Ends a stage when it is dropped.
pub struct Timed<'a> {
    stopwatch: &'a Stopwatch,
    outer: &'static str,
}

impl Stopwatch {
    /// Until it is started, it costs nothing.
    pub fn start(&self, now_ms: fn() -> f64) {
        self.0.replace(Some(Running { now_ms, since_ms: now_ms(), stage: REST, spent_ms: vec![] }));
    }

    /// The milliseconds in each stage since the start.
    pub fn stop(&self) -> BTreeMap<&'static str, f64> {
        self.switch(REST);
        self.0.take().into_iter().flat_map(|running| running.spent_ms).collect()
    }

    pub fn stage(&self, name: &'static str) -> Timed<'_> {
        Timed { stopwatch: self, outer: self.switch(name) }
    }

    /// Gives the stage before.
    fn switch(&self, stage: &'static str) -> &'static str {
        let Some(running) = &mut *self.0.borrow_mut() else { return REST };
        let now = (running.now_ms)();
        match running.spent_ms.iter_mut().find(|(name, _)| *name == running.stage) {
            Some((_, spent)) => *spent += now - running.since_ms,
            None => running.spent_ms.push((running.stage, now - running.since_ms)),
        }
        running.since_ms = now;
        std::mem::replace(&mut running.stage, stage)
    }
}

impl Drop for Timed<'_> {
    fn drop(&mut self) {
        self.stopwatch.switch(self.outer);
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(static NOW: Cell<f64> = const { Cell::new(0.0) });

    #[test]
    fn an_inner_stage_is_not_counted_in_the_outer_one() {
        let (stopwatch, wait) = (Stopwatch::default(), |ms: f64| NOW.set(NOW.get() + ms));
        stopwatch.start(|| NOW.get());
        wait(1.0);
        let outer = stopwatch.stage("outer");
        for _ in 0..2 {
            wait(10.0);
            let _inner = stopwatch.stage("inner");
            wait(100.0);
        }
        drop(outer);
        wait(2.0);
        assert_eq!(stopwatch.stop(), [(REST, 3.0), ("outer", 20.0), ("inner", 200.0)].into());
        assert!(stopwatch.stop().is_empty());
    }
}
