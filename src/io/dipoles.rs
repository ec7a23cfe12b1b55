//! Tables of dipoles: `x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam`.

use super::numbers::DecimalMark;
use super::table::{self, Row};
use crate::error::{Error, Result};
use crate::math::Vec3;
use crate::units::{MM, NAM};

pub struct StoredDipole {
    pub line: u64,
    pub position: Vec3,
    /// In A·m.
    pub moment: Vec3,
}

fn columns(row: &Row) -> Option<Vec<usize>> {
    ["xmm", "ymm", "zmm", "qxnam", "qynam", "qznam"].iter().map(|name| row.column(&[name])).collect()
}

pub fn read(bytes: &[u8]) -> Result<Vec<StoredDipole>> {
    let rows = table::rows(bytes)?;
    let (header, columns) =
        rows.iter().enumerate().find_map(|(at, row)| Some((at, columns(row)?))).ok_or_else(|| {
            Error::data(
                "No row names the columns of the dipoles. Start the table with x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam.",
            )
        })?;
    let body = &rows[header + 1..];
    if body.is_empty() {
        return Err(Error::data("The table has no dipoles. Add a row for each below the headings."));
    }
    let mark = DecimalMark::of(body, &columns)?;
    let dipole = |row: &Row| {
        let values = columns.iter().map(|&column| row.number(column, mark)).collect::<Result<Vec<_>>>()?;
        let (position, moment) = (Vec3::from_row_slice(&values[..3]) * MM, Vec3::from_row_slice(&values[3..]) * NAM);
        Ok(StoredDipole { line: row.line, position, moment })
    };
    body.iter().map(dipole).collect()
}
