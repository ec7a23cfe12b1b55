//! Tables of dipoles: `x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam`, or the same in other units.

use super::lengths::{position_columns, scale};
use super::numbers::DecimalMark;
use super::table::Row;
use crate::core::error::{Error, Result};
use crate::core::math::Vec3;
use crate::core::notes::Notes;
use crate::core::units::NAM;

pub struct StoredDipole {
    pub line: u64,
    pub position: Vec3,
    /// In A·m.
    pub moment: Vec3,
}

/// The columns qx, qy and qz, and their unit if the headings have one.
fn moment_columns(header: &Row) -> Option<([usize; 3], Option<f64>)> {
    [("nam", Some(NAM)), ("am", Some(1.0)), ("", None)].into_iter().find_map(|(unit, size)| {
        let [x, y, z] = ["x", "y", "z"].map(|axis| header.column(&[&format!("q{axis}{unit}")]));
        Some(([x?, y?, z?], size))
    })
}

/// `None` if no row names the columns of dipoles.
pub fn read(rows: &[Row], notes: &mut Notes) -> Result<Option<Vec<StoredDipole>>> {
    let header = rows
        .iter()
        .take(100)
        .enumerate()
        .find_map(|(at, row)| Some((at, position_columns(row)?, moment_columns(row)?)));
    let Some((header, (positions, units), (moments, moment_unit))) = header else { return Ok(None) };
    let (body, columns) = (&rows[header + 1..], [positions, moments].concat());
    if body.is_empty() {
        return Err(Error::data("The table has no dipoles. Add a row for each below the headings."));
    }
    let mark = DecimalMark::of(body, &columns)?;
    let dipole = |row: &Row| {
        let values = row.numbers(&columns, mark, &rows[header])?;
        Ok(StoredDipole {
            line: row.line,
            position: Vec3::from_row_slice(&values[..3]),
            moment: Vec3::from_row_slice(&values[3..]),
        })
    };
    let mut dipoles = body.iter().map(dipole).collect::<Result<Vec<_>>>()?;

    let largest =
        |part: fn(&StoredDipole) -> Vec3| dipoles.iter().map(|dipole| part(dipole).norm()).fold(0.0, f64::max);
    let to_metres = scale(units, largest(|dipole| dipole.position), [0.016, 0.15], notes)?;
    let strongest = largest(|dipole| dipole.moment);
    let to_si = moment_unit.unwrap_or_else(|| {
        notes.push(format!(
            "The moments have no unit; by their size they are in {}.",
            if strongest < 1e-4 { "A·m" } else { "nA·m" }
        ));
        if strongest < 1e-4 { 1.0 } else { NAM }
    });
    if strongest * to_si > 1.0 {
        return Err(Error::data(
            "A moment is over 1 A·m, far more than a brain makes. Check the unit of qx, qy and qz.",
        ));
    }
    for dipole in &mut dipoles {
        (dipole.position, dipole.moment) = (dipole.position.component_mul(&to_metres), dipole.moment * to_si);
    }
    Ok(Some(dipoles))
}
