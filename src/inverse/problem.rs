//! What every inverse method starts from.

use std::fmt::Debug;
use std::ops::Range;

use super::Search;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::head::SourceSpace;
use crate::keyed::Keyed;
use crate::math::{Matrix, Vector, stats};
use crate::scan::Scanner;
use crate::signal::{Covariance, Whitener};

#[derive(Clone)]
pub struct Problem<'a> {
    pub scanner: Scanner<'a>,
    pub recording: Shared<Keyed>,
    pub whitener: Shared<Whitener>,
    /// The whitener for a `noise_scale` of 1.
    pub unscaled_whitener: Shared<Whitener>,
    /// What regions are measured on. It is the scanner's space, except inside a search.
    pub whole_space: Shared<SourceSpace>,
    pub search: Option<Search>,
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
        recording: Shared<Keyed>,
        window: Range<usize>,
        cursor: Option<usize>,
    ) -> Result<Self> {
        let cache = scanner.cache;
        let key = (recording.noise_key, recording.mixing_key);
        let unscaled_whitener = cache.get(Shelf("whitener", 4), key, || recording.unscaled_whitener())?;
        let scale = recording.noise_scale;
        let whitener = cache
            .get(Shelf("scaled whitener", 2), (&unscaled_whitener, scale), || Ok(unscaled_whitener.for_scale(scale)))?;
        let strongest = || {
            let whitened = whitener.apply(recording.data.columns_range(window.clone()));
            Ok(window.start + stats::best(0..window.len(), |at| whitened.column(at).norm_squared()).unwrap_or(0))
        };
        let cursor = match cursor {
            Some(sample) => sample,
            None => *cache.get(Shelf("strongest sample", 3), (&recording, &window), strongest)?,
        };
        Ok(Self {
            whole_space: scanner.space.clone(),
            scanner,
            recording,
            whitener,
            unscaled_whitener,
            search: None,
            window,
            cursor,
            instant: false,
        })
    }

    /// The same problem on a part of its space.
    pub fn restricted(&self, space: Shared<SourceSpace>) -> Self {
        Self { scanner: Scanner { space, ..self.scanner.clone() }, search: None, ..self.clone() }
    }

    /// The whitened data at the cursor.
    pub fn pattern(&self) -> Result<Vector> {
        let pattern = self.whitener.apply(&self.sample()).column(0).into_owned();
        if pattern.norm() < 1e-15 {
            return Err(Error::setting(
                "time_ms",
                "The data are zero at this time, so no dipole fits. Move the time cursor.",
            ));
        }
        Ok(pattern)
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
        let make = || Covariance::new(&self.recording.average_products("window_ms", &self.window)?, &self.whitener);
        self.cached(Shelf("covariance", 4), (&self.recording, &self.window), make)
    }

    /// Channels x 1: the data at the cursor, not whitened.
    pub fn sample(&self) -> Matrix {
        self.recording.data.columns(self.cursor, 1).into_owned()
    }
}
