//! Where sensors are: a table with headings (as in BIDS), ASA's .elc, or BESA's .sfp.

use super::lengths::{position_columns, scale, unit_named};
use super::numbers::DecimalMark;
use super::table::{self, Row, simplified};
use crate::error::{Error, Result, listed};
use crate::limits;
use crate::math::{Mat3, Vec3, stats, tangents};
use crate::recording::names::canonical;
use crate::recording::{Role, StoredChannel, StoredCoil};
use crate::sensors::ArrayName;

const FIDUCIALS: [&[&str]; 3] =
    [&["nz", "nas", "nasion", "fidnz"], &["lpa", "fidt9", "left"], &["rpa", "fidt10", "right"]];

/// One row, in the file's own unit and frame.
struct Entry {
    name: String,
    position: Vec3,
    /// The FIF coil type, and the coil's x, y and z axes.
    coil: Option<(i32, [Vec3; 3])>,
}

type Entries = (Vec<Entry>, [Option<f64>; 3]);

fn triple(row: &Row, columns: &[usize], mark: DecimalMark, header: &Row) -> Result<Vec3> {
    Ok(Vec3::from_vec(row.numbers(columns, mark, header)?))
}

fn coil_of(row: &Row, header: &Row, mark: DecimalMark) -> Result<Option<(i32, [Vec3; 3])>> {
    let axis = |names: &[[&str; 3]]| {
        names.iter().find_map(|parts| parts.iter().map(|part| header.column(&[part])).collect::<Option<Vec<_>>>())
    };
    let Some(normal) = axis(&[["nx", "ny", "nz"], ["ezx", "ezy", "ezz"]]) else { return Ok(None) };
    let wrong = |what: &str| Error::data(format!("Line {}: {what}.", row.line));
    let normal = triple(row, &normal, mark, header)?
        .try_normalize(1e-6)
        .ok_or_else(|| wrong("the coil's axis has no direction. Give it one"))?;
    let kind = header
        .column(&["coiltype", "coil", "kind", "type"])
        .map_or(String::new(), |column| simplified(row.cell(column).trim_end_matches(".0")));
    let coil_type = match kind.as_str() {
        "eeg" => return Ok(None),
        "" | "mag" | "megmag" | "magnetometer" => 2000,
        "axial" | "meggradaxial" | "axialgradiometer" => 5001,
        "planar" | "grad" | "meggradplanar" | "planargradiometer" => 3012,
        other => other.parse().map_err(|_| {
            wrong(&format!("\"{other}\" is no kind of coil. Use mag, axial, planar or a FIF coil type"))
        })?,
    };
    let across = match axis(&[["exx", "exy", "exz"]]) {
        Some(columns) => triple(row, &columns, mark, header)?.try_normalize(1e-6).unwrap_or(tangents(&normal)[0]),
        None if (3012..=3015).contains(&coil_type) => {
            return Err(wrong("a planar gradiometer needs its direction. Add the columns ex_x, ex_y and ex_z"));
        }
        None => tangents(&normal)[0],
    };
    Ok(Some((coil_type, [across, normal.cross(&across), normal])))
}

fn with_headings(rows: &[Row], notes: &mut Vec<String>) -> Result<Option<Entries>> {
    let Some((at, (columns, units))) =
        rows.iter().take(100).enumerate().find_map(|(at, row)| Some((at, position_columns(row)?)))
    else {
        return Ok(None);
    };
    let header = &rows[at];
    let name = header
        .column(&["name", "label", "labels", "channel", "electrode", "sensor", "chname"])
        .or((!columns.contains(&0)).then_some(0));
    let name = name.ok_or_else(|| Error::data("The table has positions but no names and no moments. Add a column \"name\" for sensors, or qx_nam, qy_nam and qz_nam for dipoles."))?;
    let is_missing =
        |row: &&Row| columns.iter().all(|&column| ["", "na", "nan"].contains(&simplified(row.cell(column)).as_str()));
    let (missing, present): (Vec<&Row>, Vec<&Row>) = rows[at + 1..].iter().partition(is_missing);
    if !missing.is_empty() {
        notes.push(format!(
            "The table has no position for {}.",
            listed(&missing.iter().map(|row| row.cell(name)).collect::<Vec<_>>())
        ));
    }
    let mark = DecimalMark::of(&rows[at + 1..], &columns)?;
    let entry = |row: &&Row| {
        Ok(Entry {
            name: row.cell(name).into(),
            position: triple(row, &columns, mark, header)?,
            coil: coil_of(row, header, mark)?,
        })
    };
    Ok(Some((present.iter().map(entry).collect::<Result<_>>()?, units)))
}

/// Rows of a name and three numbers, after any title.
fn sfp(rows: &[Row]) -> Result<Option<Entries>> {
    let is_number = |text: &str| [DecimalMark::Point, DecimalMark::Comma].iter().any(|mark| mark.parse(text).is_some());
    let Some(first) = rows
        .iter()
        .take(100)
        .position(|row| !is_number(row.cell(0)) && (1..4).all(|column| is_number(row.cell(column))))
    else {
        return Ok(None);
    };
    let body = &rows[first..];
    let mark = DecimalMark::of(&rows[first..], &[1, 2, 3])?;
    let entry = |row: &Row| {
        Ok(Entry { name: row.cell(0).into(), position: triple(row, &[1, 2, 3], mark, &body[0])?, coil: None })
    };
    Ok(Some((body.iter().map(entry).collect::<Result<_>>()?, [None; 3])))
}

/// `UnitPosition mm`, then `Positions` with `[name :] x y z` on each line, then `Labels`.
fn elc(text: &str) -> Result<Option<Entries>> {
    let rows: Vec<Row> =
        table::split(&text.replace([':', '=', ';'], " "), b' ').filter(|row| !row.cell(0).starts_with('#')).collect();
    let section = |name: &str| rows.iter().position(|row| simplified(row.cell(0)) == name);
    let Some(start) = section("positions") else { return Ok(None) };
    let is_keyword = |row: &&Row| {
        ["labels", "number", "unit", "headshape", "polygons"]
            .iter()
            .any(|word| simplified(row.cell(0)).starts_with(word))
    };
    let body = &rows[start + 1..][..rows[start + 1..].iter().take_while(|row| !is_keyword(row)).count()];
    let labels: Vec<&str> = section("labels").map_or(vec![], |at| {
        rows[at + 1..].iter().take_while(|row| !is_keyword(row)).flat_map(|row| &row.cells).collect()
    });
    let skip = body.first().map_or(0, |row| row.cells.len().saturating_sub(3));
    if skip == 0 && labels.len() != body.len() {
        return Err(Error::data(format!(
            "The .elc file has {} positions and {} labels. Give one label for each position.",
            body.len(),
            labels.len()
        )));
    }
    let columns = [skip, skip + 1, skip + 2];
    let unit = section("unitposition").and_then(|at| unit_named(rows[at].cell(1)));
    let mark = DecimalMark::of(body, &columns)?;
    let entry = |(at, row): (usize, &Row)| {
        let name = if skip > 0 { row.cells.iter().take(skip).collect::<Vec<_>>().join(" ") } else { labels[at].into() };
        Ok(Entry { name, position: triple(row, &columns, mark, &body[0])?, coil: None })
    };
    Ok(Some((body.iter().enumerate().map(entry).collect::<Result<_>>()?, [unit; 3])))
}

/// The rotation and the origin of the head frame, in the file's frame. Fiducials define it. Without them the file is
/// taken to be in it, unless its standard names show that it is turned.
fn head_frame(entries: &[Entry], notes: &mut Vec<String>) -> (Mat3, Vec3) {
    let find = |names: &[&str]| {
        entries.iter().find(|entry| names.contains(&canonical(&entry.name).as_str())).map(|entry| entry.position)
    };
    if let [Some(nasion), Some(left), Some(right)] = FIDUCIALS.map(find)
        && let Some(x) = (right - left).try_normalize(0.01)
        && let Some(y) = (nasion - left - x * x.dot(&(nasion - left))).try_normalize(0.01)
    {
        notes.push("The positions are put in the head frame by their nasion and ear points.".into());
        return (
            Mat3::from_rows(&[x, y, x.cross(&y)].map(|axis| axis.transpose())),
            left + x * x.dot(&(nasion - left)),
        );
    }
    let pairs: Vec<(Vec3, Vec3)> = ArrayName::Eeg1020
        .on_template()
        .channels
        .iter()
        .filter_map(|own| Some((find(&[&canonical(&own.name)])?, own.position)))
        .collect();
    let middle = pairs.iter().map(|(theirs, _)| theirs).sum::<Vec3>() / pairs.len().max(1) as f64;
    let match_of = |turn: usize| {
        let rotation = nalgebra::Rotation3::from_axis_angle(&Vec3::z_axis(), turn as f64 * std::f64::consts::FRAC_PI_2)
            .into_inner()
            .map(f64::round);
        (pairs.iter().map(|(theirs, own)| (rotation * (theirs - middle)).dot(own)).sum::<f64>(), rotation)
    };
    let turn = stats::best(0..if pairs.len() >= 8 { 4 } else { 1 }, |turn| match_of(turn).0).unwrap_or(0);
    if turn > 0 {
        notes.push(format!(
            "By their names the positions do not have y to the nose, so they are turned by {}°.",
            90 * turn
        ));
    }
    (match_of(turn).1, Vec3::zeros())
}

/// `None` if the text is none of these formats.
pub fn read(text: &str, rows: &[Row], notes: &mut Vec<String>) -> Result<Option<Vec<StoredChannel>>> {
    let found = if let Some(entries) = with_headings(rows, notes)? {
        Some(entries)
    } else {
        elc(text)?.map_or_else(|| sfp(rows), |entries| Ok(Some(entries)))?
    };
    let Some((mut entries, units)) = found else { return Ok(None) };
    entries.retain(|entry| simplified(&entry.name) != "headshape");
    if !(1..=limits::CHANNELS).contains(&entries.len()) {
        return Err(Error::data(format!("The file has {} positions. Give 1 to {}.", entries.len(), limits::CHANNELS)));
    }
    let middle = entries.iter().map(|entry| entry.position).sum::<Vec3>() / entries.len() as f64;
    let size = stats::median(&entries.iter().map(|entry| (entry.position - middle).norm()).collect::<Vec<_>>());
    let to_metres = if units == [None; 3] && entries.iter().all(|entry| (entry.position.norm() - 1.0).abs() < 0.05) {
        notes.push("The positions lie on a unit sphere, which is taken to be 95 mm in radius.".into());
        Vec3::repeat(0.095)
    } else {
        scale(units, size, [0.025, 0.22], notes)?
    };
    entries.iter_mut().for_each(|entry| entry.position.component_mul_assign(&to_metres));
    if let Some(far) = entries
        .iter()
        .find(|entry| entry.position.norm() > 0.6 || (entries.len() > 3 && size * to_metres.max() < 0.005))
    {
        return Err(Error::data(format!(
            "In the stated unit, {} is {:.1} mm from the origin, which is not on a head. Check the unit.",
            far.name,
            far.position.norm() * 1e3
        )));
    }

    let (rotation, origin) = head_frame(&entries, notes);
    entries.retain(|entry| !FIDUCIALS.concat().contains(&canonical(&entry.name).as_str()));
    let channel = |entry: Entry| {
        let position = rotation * (entry.position - origin);
        let coil = |(coil_type, [x, y, z]): (i32, [Vec3; 3])| {
            Role::Meg(StoredCoil { coil_type, pose: [position, rotation * x, rotation * y, rotation * z] })
        };
        StoredChannel { name: entry.name, role: entry.coil.map_or(Role::Eeg(Some(position)), coil), fif_record: None }
    };
    Ok(Some(entries.into_iter().map(channel).collect()))
}
