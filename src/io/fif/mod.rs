//! The FIF format of Neuromag and MNE: a run of tagged, big-endian values, nested in blocks.
//!
//! The `fiff` crate is not used: it allocates whatever size a tag claims, and lacks averages and covariances.

mod codes;
mod covariance;
mod evoked;
mod info;
mod raw;
mod tag;
mod tree;
mod write;
#[cfg(test)]
mod tests;

use std::rc::Rc;

pub use self::write::write;

use self::codes::block;
use super::{Bytes, Contents, Dataset};
use crate::error::{Error, Result};

pub fn read(bytes: Rc<dyn Bytes>) -> Result<Contents> {
    let root = tree::parse(&bytes)?;
    let covariance = root.find(block::COVARIANCE).map(covariance::read).transpose()?;
    let dataset = match (root.find(block::MEASUREMENT), root.find(block::MEASUREMENT_INFO)) {
        (Some(measurement), Some(info)) => {
            let mut header = info::read(measurement, info)?;
            let mut conditions = evoked::read(measurement, &header)?;
            conditions.extend(raw::read(measurement, &mut header)?);
            (!conditions.is_empty()).then_some(Dataset { info: header.info, conditions })
        }
        _ => None,
    };
    if dataset.is_none() && covariance.is_none() {
        return Err(Error::data(
            "This FIF file holds no recording and no covariance. Open a raw, evoked or covariance file.",
        ));
    }
    Ok(Contents { dataset, covariance })
}

fn damaged(what: impl std::fmt::Display) -> Error {
    Error::data(format!("The FIF file is damaged: {what}. Copy it again, or save it again from its source."))
}
