//! File formats. Readers take bytes, so they work the same natively and in the browser.

mod bytes;
mod dataset;
pub mod dipoles;
mod fif;
mod maps;
mod numbers;
mod selection;
pub mod series;
pub mod table;

use std::rc::Rc;

pub use bytes::Bytes;
#[cfg(any(test, target_arch = "wasm32"))]
pub use dataset::Summary;
pub use dataset::{Condition, Dataset, Info, SssRecord};
pub use fif::write as write_fif;
pub use maps::MapFormat;
pub use selection::Selection;

use crate::error::{Error, Result};
use crate::signal::NamedCovariance;

/// What a file holds.
#[derive(Default)]
pub struct Contents {
    pub dataset: Option<Dataset>,
    pub covariance: Option<NamedCovariance>,
}

impl Contents {
    pub fn into_dataset(self) -> Result<Dataset> {
        self.dataset
            .ok_or_else(|| Error::data("This is a covariance, not a recording. Give a raw or evoked file here."))
    }

    pub fn into_covariance(self) -> Result<NamedCovariance> {
        self.covariance.ok_or_else(|| Error::data("This is a recording, not a covariance. Give a -cov.fif file here."))
    }
}

/// Tells the format from the first bytes, not from the name.
pub fn open(bytes: Rc<dyn Bytes>) -> Result<Contents> {
    fif::read(bytes::unpacked(bytes)?)
}
