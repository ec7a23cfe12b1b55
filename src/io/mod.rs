//! File formats. Readers take bytes, so they work the same natively and in the browser.

mod bytes;
mod contents;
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
pub use contents::{Contents, Files, StoredSurfaces};
#[cfg(any(test, target_arch = "wasm32"))]
pub use dataset::Summary;
pub use dataset::{Condition, Dataset, Info, SssRecord};
pub use fif::write as write_fif;
pub use maps::MapFormat;
pub use selection::Selection;

use crate::error::Result;

/// Tells the format from the first bytes, not from the name.
pub fn open(bytes: Rc<dyn Bytes>) -> Result<Contents> {
    fif::read(bytes::unpacked(bytes)?)
}
