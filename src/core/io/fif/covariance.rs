//! Noise covariances: a packed lower triangle, or a diagonal.

use super::codes::kind;
use super::damage::damaged;
use super::info;
use super::tag::Tag;
use super::tree::Block;
use crate::core::error::Result;
use crate::core::limits;
use crate::core::math::Matrix;
use crate::core::signal::NamedCovariance;

pub fn read(block: &Block) -> Result<NamedCovariance> {
    let names = block.require(kind::ROW_NAMES, "the covariance's channel names")?.names()?;
    let size = names.len();
    if size > limits::CHANNELS {
        return Err(damaged("its covariance has too many channels"));
    }
    let matrix = match block.tag(kind::COVARIANCE) {
        Some(tag) => {
            let packed = tag.matrix(size * (size + 1) / 2)?;
            let packed = packed.row_iter().next().ok_or_else(|| damaged("its covariance is empty"))?;
            Matrix::from_fn(size, size, |a, b| packed[a.max(b) * (a.max(b) + 1) / 2 + a.min(b)])
        }
        None => {
            let diagonal = block.require(kind::COVARIANCE_DIAGONAL, "the covariance's values")?.matrix(size)?;
            let diagonal = diagonal.row_iter().next().ok_or_else(|| damaged("its covariance is empty"))?;
            Matrix::from_diagonal(&diagonal.transpose())
        }
    };
    let count = block.tag(kind::DEGREES_OF_FREEDOM).map(Tag::int).transpose()?;
    let degrees_of_freedom = count.and_then(|count| usize::try_from(count).ok()).filter(|&count| count > 1);
    Ok(NamedCovariance {
        names,
        matrix,
        degrees_of_freedom,
        bads: info::bad_channels(block)?,
        projectors: info::projectors(block)?,
    })
}
