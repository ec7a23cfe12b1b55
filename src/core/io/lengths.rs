//! Positions in tables: which columns hold them, and in what unit.

use super::table::Row;
use crate::core::error::{Error, Result};
use crate::core::math::Vec3;
use crate::core::notes::Notes;

const UNITS: [(&str, f64); 3] = [("mm", 1e-3), ("cm", 1e-2), ("m", 1.0)];

/// Metres to a unit called "mm", "cm" or "m".
pub fn unit_named(name: &str) -> Option<f64> {
    UNITS.iter().find(|(unit, _)| name.eq_ignore_ascii_case(unit)).map(|(_, size)| *size)
}

/// The columns x, y and z, and each one's unit if its heading has one.
pub fn position_columns(header: &Row) -> Option<([usize; 3], [Option<f64>; 3])> {
    let find = |axis: &str| {
        let with_unit =
            UNITS.iter().find_map(|(unit, size)| Some((header.column(&[&format!("{axis}{unit}")])?, Some(*size))));
        with_unit.or_else(|| Some((header.column(&[axis])?, None)))
    };
    let all = |[x, y, z]: [&str; 3]| Some([find(x)?, find(y)?, find(z)?]);
    let [x, y, z] = all(["x", "y", "z"]).or_else(|| all(["px", "py", "pz"]))?;
    Some(([x.0, y.0, z.0], [x.1, y.1, z.1]))
}

/// Metres to each axis's unit: as stated, or else the one unit in which `size`, a length in the file's numbers, falls
/// within `plausible` metres. An inferred unit gets a note.
pub fn scale(stated: [Option<f64>; 3], size: f64, plausible: [f64; 2], notes: &mut Notes) -> Result<Vec3> {
    if let Some(any) = stated.into_iter().flatten().next() {
        return Ok(Vec3::from(stated.map(|unit| unit.unwrap_or(any))));
    }
    match UNITS.iter().filter(|(_, unit)| (plausible[0]..=plausible[1]).contains(&(size * unit))).collect::<Vec<_>>()[..]
    {
        [&(name, unit)] => {
            notes.push(format!("The positions have no unit; by the size of a head they are in {name}."));
            Ok(Vec3::repeat(unit))
        }
        _ => Err(Error::data(format!(
            "The positions have no unit, and their size ({size:.3}) does not tell m, cm and mm apart. Name the columns x_mm, y_mm and z_mm."
        ))),
    }
}
