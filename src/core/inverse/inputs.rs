//! What a method makes its filter from. Everything is whitened, so the noise is 1 in every direction.

use std::ops::Range;
use std::sync::Arc;

use super::{Axis, Method, WhitenedLeadField};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vector, stats};
use crate::core::progress::Progress;
use crate::core::recording::Prepared;
use crate::core::signal::{Clock, Covariance, Products, Whitener};

/// Which samples are looked at.
#[derive(Debug, Clone)]
pub struct Times {
    /// Those that covariances and mean maps are taken over.
    pub window: Range<usize>,
    /// The one at the time cursor. Only a map of an instant may depend on it.
    pub cursor: usize,
    /// Whether maps show the cursor's sample instead of the window's mean.
    pub instant: bool,
}

impl Times {
    /// Where in the window the whitened data are strongest.
    pub fn strongest(data: &Prepared, whitener: &Whitener, window: &Range<usize>) -> Result<usize> {
        let powers = whitener.powers(data.window("window_ms", window)?.view());
        let place = stats::best(0..powers.len(), |at| powers[at]).unwrap_or(0);
        Ok(data.usable(window).nth(place).unwrap_or(window.start))
    }

    /// The samples that a map shows.
    pub fn shown(&self) -> Range<usize> {
        if self.instant { self.cursor..self.cursor + 1 } else { self.window.clone() }
    }

    pub fn axis(&self, clock: &Clock) -> Axis {
        Axis::TimesMs(vec![clock.part(&self.shown()).span_ms()])
    }

    /// The whitened data at the cursor.
    pub fn pattern(&self, data: &Prepared, whitener: &Whitener) -> Result<Vector> {
        let pattern = whitener.apply(data.window("time_ms", &(self.cursor..self.cursor + 1))?.view());
        if pattern.norm() < 1e-15 {
            let message = "The data are zero at this time, so no dipole fits. Move the time cursor.";
            return Err(Error::setting("time_ms", message));
        }
        Ok(pattern.column(0).into_owned())
    }

    /// The samples of a control state that the window is compared with.
    pub fn control(&self, clock: &Clock, control_ms: [f64; 2]) -> Result<Range<usize>> {
        let control = clock.samples_in("control_ms", "control window", Some(control_ms))?;
        if control == self.window || control.len() < 4 {
            let message =
                "The control window must differ from the active one, and hold at least 4 samples. Move or widen it.";
            return Err(Error::setting("control_ms", message));
        }
        Ok(control)
    }
}

pub struct Inputs {
    pub leads: Arc<WhitenedLeadField>,
    pub data: Prepared,
    pub times: Times,
    /// `C = X Xᵀ / n` in the window, or for a rhythm its cross-spectrum's real part: rank x rank.
    pub covariance: Matrix,
    /// The same in the control state, for a method that has one.
    pub control: Option<Matrix>,
    /// Those two before whitening.
    pub products: Products,
    pub of_control: Option<Products>,
    /// For a rhythm, the same at the frequencies beside it.
    pub flanks: Option<Products>,
}

impl Inputs {
    /// With the covariances that `method` asks for.
    pub async fn new(
        leads: Arc<WhitenedLeadField>,
        data: Prepared,
        times: Times,
        method: &Method,
        progress: &dyn Progress,
    ) -> Result<Arc<Self>> {
        let quiet = method.control_ms(&data).map(|span| times.control(&data.clock, span)).transpose()?;
        let meter =
            method.rhythm().map(|rhythm| data.band_meter(&rhythm, &times.window, quiet.as_ref())).transpose()?;
        let products_in = async |field: &str, window: &Range<usize>| match &meter {
            Some(meter) => data.band_products(meter, window, progress).await,
            None if method.abilities().uses_trials => Ok((data.products(field, window, progress).await?, None)),
            None => Ok((data.average_products(field, window)?, None)),
        };
        let mut of_control = None;
        if let Some(quiet) = &quiet {
            of_control = Some(products_in("control_ms", quiet).await?.0);
        }
        let (products, flanks) = products_in("window_ms", &times.window).await?;
        let covariance = leads.whitener.covariance(&products);
        let control = of_control.as_ref().map(|products| leads.whitener.covariance(products));
        Ok(Arc::new(Self { covariance, control, products, of_control, flanks, leads, data, times }))
    }

    /// The eigenvalues and eigenvectors of `covariance`.
    pub fn spectrum(&self) -> Result<Covariance> {
        Covariance::new(&self.products, &self.leads.whitener)
    }

    /// Rank x samples: the data, or their average, at these samples.
    pub fn samples(&self, samples: &Range<usize>) -> Result<Matrix> {
        Ok(self.leads.whitener.apply(self.data.window("window_ms", samples)?.view()))
    }

    pub fn pattern(&self) -> Result<Vector> {
        self.times.pattern(&self.data, &self.leads.whitener)
    }
}
