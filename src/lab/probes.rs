//! A problem's lead fields on a coarse grid, where tests look and fits start.

use super::Problem;
use crate::core::error::Result;
use crate::core::inverse::methods::pair::FittedPair;
use crate::core::inverse::{Probes, WhitenedLeadField};
use crate::core::math::Matrix;
use crate::core::signal::Whitener;
use crate::lab::cache::{Shared, Shelf};

impl Problem<'_> {
    pub fn probes(&self, whitener: &Shared<Whitener>) -> Result<Shared<WhitenedLeadField>> {
        let probes = self.cached(Shelf("probes", 2), &self.scanner.model, |model| Probes::new(model.plain()))?;
        self.cached(Shelf("whitened probes", 3), (probes, whitener), |(probes, whitener)| {
            Ok(probes.whitened(whitener.plain()))
        })
    }

    /// Channels x 1: the data at the cursor.
    pub fn at_cursor(&self) -> Matrix {
        self.recording.data.columns(self.times.cursor, 1).into_owned()
    }

    /// The best two dipoles at the cursor, for data that are whitened for a noise scale of 1.
    pub async fn best_pair(&self) -> Result<Shared<FittedPair>> {
        self.pattern()?;
        let inputs = (self.scanner.host, self.probes(&self.unscaled_whitener)?, &self.recording, self.at_cursor());
        let pair = self.scanner.cache.get_async(Shelf("pair", 4), inputs, |(host, probes, data, sample)| async move {
            let pattern = probes.whitener.apply(&sample).column(0).into_owned();
            FittedPair::new(&probes, &pattern, data.sensors.frame, host).await
        });
        pair.await
    }
}
