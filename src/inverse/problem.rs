//! What every inverse method starts from.

use std::fmt::Debug;
use std::ops::Range;

use crate::cache::{Shared, Shelf};
use crate::error::Result;
use crate::math::{Matrix, stats};
use crate::scan::Scanner;
use crate::signal::{Covariance, Recording, Whitener};

pub struct Problem<'a> {
    pub scanner: Scanner<'a>,
    pub recording: Shared<Recording>,
    pub whitener: Shared<Whitener>,
    /// The samples that covariances and mean maps are taken over.
    pub window: Range<usize>,
    /// The sample at the time cursor.
    pub cursor: usize,
    /// Whether maps show the cursor's sample instead of the window's mean.
    pub instant: bool,
}

impl<'a> Problem<'a> {
    /// Without a `cursor`, it rests where the whitened data in the window are strongest.
    pub fn new(
        scanner: Scanner<'a>,
        recording: Shared<Recording>,
        window: Range<usize>,
        cursor: Option<usize>,
        instant: bool,
    ) -> Result<Self> {
        let cache = scanner.cache;
        let key = (&recording.sensors, &recording.noise, &recording.operator, &recording.noise_operator);
        let whitener = cache.get(Shelf("whitener", 3), key, || Whitener::new(&recording))?;
        let strongest = || {
            let whitened = whitener.apply(&recording.data.columns_range(window.clone()).into_owned());
            Ok(window.start + stats::best(0..window.len(), |at| whitened.column(at).norm_squared()).unwrap_or(0))
        };
        let cursor = match cursor {
            Some(sample) => sample,
            None => *cache.get(Shelf("strongest sample", 3), (&recording, &window), strongest)?,
        };
        Ok(Self { scanner, recording, whitener, window, cursor, instant })
    }

    pub fn cached<T: 'static>(
        &self,
        shelf: Shelf,
        key: impl Debug,
        make: impl FnOnce() -> Result<T>,
    ) -> Result<Shared<T>> {
        self.scanner.cache.get(shelf, key, make)
    }

    pub fn covariance(&self) -> Result<Shared<Covariance>> {
        let make = || Covariance::new(&self.recording, &self.whitener, self.window.clone());
        self.cached(Shelf("covariance", 4), (&self.recording, &self.window), make)
    }

    /// Channels x 1: the data at the cursor, not whitened.
    pub fn sample(&self) -> Matrix {
        self.recording.data.columns(self.cursor, 1).into_owned()
    }
}
