//! The FIF format of Neuromag and MNE: a run of tagged, big-endian values, nested in blocks.
//!
//! The `fiff` crate is not used: it allocates whatever size a tag claims, and lacks averages and covariances.

mod annotations;
mod codes;
mod covariance;
mod damage;
mod encode;
mod epochs;
mod evoked;
mod history;
mod info;
mod raw;
pub mod source_space;
mod split;
mod surfaces;
mod tag;
mod tree;
mod write;
mod write_info;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use self::tree::is_fif;
pub use self::write::FifCopy;

use self::codes::{block, frame};
use super::siblings::Siblings;
use super::{Bytes, Contents};
use crate::core::error::{Error, Result};
use crate::core::frames::{Mri, Transform};
use crate::core::recording::Recording;

fn recording(root: &tree::Block) -> Result<Option<Recording>> {
    let (Some(measurement), Some(info)) = (root.find(block::MEASUREMENT), root.find(block::MEASUREMENT_INFO)) else {
        return Ok(None);
    };
    let mut header = info::read(measurement, info)?;
    let mut conditions = evoked::read(measurement, &header)?;
    conditions.extend(epochs::read(measurement, &header)?);
    conditions.extend(raw::read(measurement, &mut header)?);
    Ok((!conditions.is_empty()).then(|| Recording::new(header.info, conditions)))
}

pub fn read(bytes: Arc<dyn Bytes>, siblings: &Siblings<'_>) -> Result<Contents> {
    let root = tree::parse(&bytes)?;
    let covariance = root.find(block::COVARIANCE).map(covariance::read).transpose()?;
    let recording = recording(&root)?.map(|first| split::with_later_parts(first, &root, siblings)).transpose()?;
    let contents = Contents {
        recording,
        covariance,
        surfaces: surfaces::read(&root)?,
        transform: mri_transform(&root)?,
        ..Contents::default()
    };
    let message = "This FIF file holds nothing that Dipolab uses. Open a raw, evoked, epochs, covariance, surface or transform file.";
    if contents.kind().is_some() { Ok(contents) } else { Err(Error::data(message)) }
}

/// Writers differ in how deep they put it.
fn mri_transform(block: &tree::Block) -> Result<Option<Transform<Mri>>> {
    let deeper = || block.children.iter().find_map(|child| mri_transform(child).transpose()).transpose();
    info::transform(block, frame::MRI)?.map_or_else(deeper, |found| Ok(Some(found)))
}
