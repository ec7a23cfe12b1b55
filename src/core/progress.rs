//! Lets the core's long loops say how far they are.
//!
//! Such a loop is `async` only so that it can pause there: a browser worker hears a cancel no other way. With nobody
//! watching it never pauses, and [`unwatched`] makes it a plain call.

use std::pin::Pin;

use crate::core::error::Result;

pub type Pending<'a, T> = Pin<Box<dyn Future<Output = Result<T>> + 'a>>;

pub trait Progress {
    /// Hears that `stage` is `fraction` done. Fails with `Cancelled` if the work should stop.
    fn reached(&self, stage: &str, fraction: f64) -> Pending<'_, ()>;
}

pub struct Unwatched;

impl Progress for Unwatched {
    fn reached(&self, _stage: &str, _fraction: f64) -> Pending<'_, ()> {
        Box::pin(async { Ok(()) })
    }
}

/// Runs `work` straight through.
pub fn unwatched<T>(work: impl AsyncFnOnce(&dyn Progress) -> T) -> T {
    pollster::block_on(work(&Unwatched))
}
