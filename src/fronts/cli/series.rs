//! `dipolab series`.

use super::arguments::Series;
use super::scan;
use crate::core::error::{Error, Result};
use crate::core::io;
use crate::core::math::Matrix;
use crate::lab::Lab;
use crate::lab::explore::{Labels, Table};
use crate::lab::scenario::{Explore, Place};

pub async fn run(lab: &Lab, arguments: &Series) -> Result<String> {
    let places = arguments.at.iter().map(|&position_mm| Place::Position { position_mm }).collect();
    let (subject, plan, findings) = scan::map(lab, &arguments.mapping, Some(Explore::Series { places })).await?;
    let Some(Table { rows: Labels::Names(names), values, unit: Some(unit), .. }) = findings.tables.get("series") else {
        return Err(Error::data("There are no time courses to print. Give --regions or --at."));
    };
    let to_si = unit.in_si();
    let mut text = vec![];
    io::series::write(
        &names.iter().map(String::as_str).collect::<Vec<_>>(),
        &lab.planned_problem(&subject, &plan).await?.recording.clock,
        &|samples| {
            Ok(Matrix::from_fn(names.len(), samples.len(), |place, at| values[place][samples.start + at] * to_si))
        },
        &mut |part| {
            text.extend(part);
            Ok(())
        },
    )?;
    Ok(String::from_utf8_lossy(&text).into())
}
