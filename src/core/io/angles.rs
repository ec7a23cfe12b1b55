//! Electrodes that are given as angles on a sphere.

use super::numbers::DecimalMark;
use super::table::{self, Row};
use crate::core::error::Result;
use crate::core::math::Vec3;

/// The radius of a head whose file gives none, in metres.
pub const USUAL_RADIUS: f64 = 0.095;

/// As BESA and BrainVision count, in degrees: `theta` from the vertex, and `phi` from the right ear towards the nose.
pub fn direction(theta: f64, phi: f64) -> Vec3 {
    let ((down, up), (forward, right)) = (theta.to_radians().sin_cos(), phi.to_radians().sin_cos());
    Vec3::new(down * right, down * forward, up)
}

/// As EEGLAB draws a head from above: `angle` in degrees clockwise from the nose, and `radius` 0.5 at the equator.
pub fn from_above(angle: f64, radius: f64) -> Vec3 {
    direction(180.0 * radius, 90.0 - angle)
}

pub type Placed = Vec<(String, Vec3)>;
type ToDirection = fn(f64, f64) -> Vec3;

/// A table with the headings theta and phi, and any radius; or with EEGLAB's theta and radius.
fn with_headings(rows: &[Row]) -> Result<Option<Placed>> {
    let in_row = |(at, row): (usize, &Row)| Some((at, row.column(&["theta", "thetadeg"])?));
    let Some((at, theta)) = rows.iter().take(100).enumerate().find_map(in_row) else { return Ok(None) };
    let (header, body) = (&rows[at], &rows[at + 1..]);
    let phi = header.column(&["phi", "phideg"]);
    let radius = header.column(&["radius", "r", "radiusmm"]);
    let columns: Vec<usize> = [Some(theta), phi, radius].into_iter().flatten().collect();
    if columns.len() < 2 {
        return Ok(None);
    }
    let name = header.column(&table::NAME_HEADINGS).unwrap_or(0);
    let mark = DecimalMark::of(body, &columns)?;
    let place = |row: &Row| {
        let numbers = row.numbers(&columns, mark, header)?;
        let position = match phi {
            Some(_) => direction(numbers[0], numbers[1]) * numbers.get(2).unwrap_or(&1.0).abs(),
            None => from_above(numbers[0], numbers[1]),
        };
        Ok((row.cell(name).into(), position))
    };
    body.iter().map(place).collect::<Result<_>>().map(Some)
}

/// EEGLAB's .locs: a number, the angle, the radius and the name. Or BESA's .elp: a type, the name, theta and phi.
fn without_headings(text: &str) -> Result<Option<Placed>> {
    let rows: Vec<Row> = table::split(text, b' ').filter(|row| !row.cell(0).starts_with(['#', '%'])).collect();
    let numbers_in = |row: &Row| [0, 1, 2, 3].map(|column| DecimalMark::could_be_number(row.cell(column)));
    let (columns, name, to_direction): (_, _, ToDirection) = match rows.first() {
        Some(row) if row.cell(0) == "1" && numbers_in(row)[..3] == [true; 3] && row.cells.len() == 4 => {
            // A radius is below 1, which tells these from a numbered row of x, y and z.
            if rows.iter().any(|row| DecimalMark::Point.parse(row.cell(2)).is_some_and(|radius| radius.abs() > 1.5)) {
                return Ok(None);
            }
            ([1, 2], 3, from_above)
        }
        Some(row) if numbers_in(row) == [false, false, true, true] && ["EEG", "FID"].contains(&row.cell(0)) => {
            ([2, 3], 1, direction)
        }
        _ => return Ok(None),
    };
    let mark = DecimalMark::of(&rows, &columns)?;
    let place = |row: &Row| {
        let position = to_direction(row.number(columns[0], mark)?, row.number(columns[1], mark)?);
        Ok((row.cell(name).trim_end_matches('.').into(), position))
    };
    rows.iter().map(place).collect::<Result<_>>().map(Some)
}

/// Each electrode's name and its place, on a unit sphere or in the file's unit. `None` if the text is no such list.
pub fn read(text: &str, rows: &[Row]) -> Result<Option<Placed>> {
    with_headings(rows)?.map_or_else(|| without_headings(text), |placed| Ok(Some(placed)))
}
