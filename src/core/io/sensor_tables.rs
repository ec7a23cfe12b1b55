//! Where sensors are: a table with headings (as in BIDS), ASA's .elc, BESA's .sfp, or a list of angles.

use super::angles::{self, Placed};
use super::axes::{self, Axes};
use super::lengths::{position_columns, scale, unit_named};
use super::numbers::DecimalMark;
use super::table::{self, Row, simplified};
use crate::core::error::{Error, Result, listed};
use crate::core::frames::In;
use crate::core::limits;
use crate::core::math::{Vec3, stats, tangents};
use crate::core::notes::Notes;
use crate::core::notes::Topic;
use crate::core::recording::{Info, Role, StoredChannel, StoredCoil};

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
    let Some(normal) = axis(&[["nx", "ny", "nz"], ["ezx", "ezy", "ezz"], ["ox", "oy", "oz"]]) else { return Ok(None) };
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

fn with_headings(rows: &[Row], notes: &mut Notes) -> Result<Option<Entries>> {
    let Some((at, (columns, units))) =
        rows.iter().take(100).enumerate().find_map(|(at, row)| Some((at, position_columns(row)?)))
    else {
        return Ok(None);
    };
    let header = &rows[at];
    let name = header.column(&table::NAME_HEADINGS).or((!columns.contains(&0)).then_some(0));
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
    let is_number = DecimalMark::could_be_number;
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

fn entries(text: &str, rows: &[Row], axes: &mut Axes, notes: &mut Notes) -> Result<Option<Entries>> {
    if let Some(found) = with_headings(rows, notes)? {
        // EEGLAB's own table has its angles beside x, y and z.
        if rows.iter().take(100).any(|row| row.column(&["sphtheta"]).is_some()) {
            *axes = Axes::NoseFirst;
        }
        return Ok(Some(found));
    }
    if let Some(placed) = angles::read(text, rows)? {
        *axes = Axes::RightFirst;
        let entries = placed.into_iter().map(|(name, position)| Entry { name, position, coil: None });
        return Ok(Some((entries.collect(), [None; 3])));
    }
    elc(text)?.map_or_else(|| sfp(rows), |entries| Ok(Some(entries)))
}

/// Scales the positions, whose axes may state their `units`.
fn to_metres(entries: &mut [Entry], units: [Option<f64>; 3], notes: &mut Notes) -> Result<()> {
    let middle = entries.iter().map(|entry| entry.position).sum::<Vec3>() / entries.len() as f64;
    let size = stats::median(&entries.iter().map(|entry| (entry.position - middle).norm()).collect::<Vec<_>>());
    let on_unit_sphere = entries.iter().all(|entry| (entry.position.norm() - 1.0).abs() < 0.05);
    let factor = if on_unit_sphere && (units == [None; 3] || entries.len() > 3) {
        notes.push_on(Topic::UnitSphere, "The positions lie on a unit sphere, which is taken to be 95 mm in radius.");
        Vec3::repeat(angles::USUAL_RADIUS)
    } else {
        scale(units, size, [0.025, 0.22], notes)?
    };
    entries.iter_mut().for_each(|entry| entry.position.component_mul_assign(&factor));
    let is_tiny = entries.len() > 3 && size * factor.max() < 0.005;
    match entries.iter().find(|entry| entry.position.norm() > 0.6 || is_tiny) {
        None => Ok(()),
        Some(far) => Err(Error::data(format!(
            "In the stated unit, {} is {:.1} mm from the origin, which is not on a head of any size. Check the unit, and that row.",
            far.name,
            far.position.norm() * 1e3
        ))),
    }
}

/// What a table's name and its sidecar say of it.
#[derive(Default)]
pub struct Stated {
    pub axes: Axes,
    /// In metres.
    pub unit: Option<f64>,
    /// By name, in that unit.
    pub fiducials: Vec<(String, Vec3)>,
}

/// In the head frame. `None` if the text is none of these formats.
pub fn read(
    text: &str,
    rows: &[Row],
    stated: &dyn Fn() -> Result<Stated>,
    notes: &mut Notes,
) -> Result<Option<Vec<StoredChannel>>> {
    let mut own_axes = Axes::Unknown;
    let Some((mut entries, units)) = entries(text, rows, &mut own_axes, notes)? else { return Ok(None) };
    entries.retain(|entry| simplified(&entry.name) != "headshape");
    if !(1..=limits::CHANNELS).contains(&entries.len()) {
        return Err(Error::data(format!("The file has {} positions. Give 1 to {}.", entries.len(), limits::CHANNELS)));
    }
    let is_doubled =
        |entry: &&Entry| entries.iter().any(|other| other.name == entry.name && other.position != entry.position);
    if let Some(entry) = entries.iter().filter(|entry| !axes::is_fiducial(&entry.name)).find(is_doubled) {
        return Err(Error::data(format!(
            "{} has two rows with different positions. Remove the wrong one.",
            entry.name
        )));
    }
    let Stated { axes, unit, fiducials } = stated()?;
    entries.extend(fiducials.into_iter().map(|(name, position)| Entry { name, position, coil: None }));
    let axes = if own_axes == Axes::Unknown { axes } else { own_axes };
    in_head_frame(entries, units.map(|stated| stated.or(unit)), axes, notes).map(Some)
}

/// Places a recording's electrodes as its own header says, as if that were a table. Positions that make no sense are
/// passed over with a note, so that a table can take their place.
pub fn place_from_header(info: &mut Info, placed: Placed, unit: Option<f64>) {
    let entries = placed.into_iter().map(|(name, position)| Entry { name, position, coil: None });
    match in_head_frame(entries.collect(), [unit; 3], Axes::RightFirst, &mut info.notes) {
        Ok(electrodes) => _ = info.place_by_name(&electrodes),
        Err(error) => info.notes.push(format!("The file's own positions are not used. {error}")),
    }
}

fn in_head_frame(
    entries: Vec<Entry>,
    units: [Option<f64>; 3],
    axes: Axes,
    notes: &mut Notes,
) -> Result<Vec<StoredChannel>> {
    // Programs write zeros for a position that they do not know.
    let (unknown, mut entries): (Vec<_>, Vec<_>) =
        entries.into_iter().partition(|entry| entry.position == Vec3::zeros());
    if !unknown.is_empty() {
        let names: Vec<&str> = unknown.iter().map(|entry| &*entry.name).collect();
        notes.push(format!("A position of zero is taken as none: {}.", listed(&names)));
    }
    if entries.is_empty() {
        return Ok(vec![]);
    }
    to_metres(&mut entries, units, notes)?;
    // Coils with no fiducials stay in their own frame, whatever that is.
    let has_coils = entries.iter().any(|entry| entry.coil.is_some());
    let axes = if has_coils && axes == Axes::Unknown { Axes::RightFirst } else { axes };
    let points: Vec<_> = entries.iter().map(|entry| (&*entry.name, entry.position)).collect();
    let to_head = axes::to_head(&points, axes, notes)?;
    entries.retain(|entry| !axes::is_fiducial(&entry.name));
    let channel = |entry: Entry| {
        let position = to_head.point(In::new(entry.position));
        let coil = |(coil_type, axes): (i32, [Vec3; 3])| {
            let [x, y, z] = axes.map(|axis| to_head.direction(In::new(axis)));
            Role::Meg(StoredCoil { coil_type, pose: [position, x, y, z] })
        };
        StoredChannel::new(entry.name, entry.coil.map_or(Role::Eeg(Some(position)), coil))
    };
    Ok(entries.into_iter().map(channel).collect())
}
