//! Where the coils and the head are, and what the reference coils add to each channel.

use std::collections::HashMap;
use std::f64::consts::FRAC_PI_4;

use super::resource::{CM, Resource, Sensor};
use crate::core::error::{Error, Result};
use crate::core::frames::{In, Stored, Transform};
use crate::core::io::numbers::DecimalMark;
use crate::core::math::{Matrix, Vec3};
use crate::core::recording::{Info, Role, StoredChannel, StoredCoil, StoredCompensation, names};

const REFERENCE_MAGNETOMETER: usize = 0;
const REFERENCE_GRADIOMETER: usize = 1;
const MEG: usize = 5;
const EEG: usize = 9;
const TRIGGER: usize = 11;
/// A parallel port, in later systems.
const PORT: usize = 20;

/// The dewar's x runs between nose and right ear, and its origin is 190 mm above the device's.
fn turned(direction: Vec3) -> Vec3 {
    nalgebra::Rotation3::from_axis_angle(&Vec3::z_axis(), FRAC_PI_4) * direction
}

fn in_device(point: Vec3) -> Vec3 {
    turned(point) + Vec3::z() * 0.19
}

/// FIF's types are 5001 for a channel, and 5002 to 5004 for the references.
fn coil(sensor: &Sensor) -> Option<StoredCoil> {
    let [first, second] = sensor.positions;
    let axis = (sensor.normal * -sensor.proper_gain.signum()).try_normalize(1e-3).filter(|_| first.norm() > 1e-3)?;
    let side_by_side = (first - second).try_normalize(0.0).filter(|apart| apart.dot(&axis).abs() < 1e-3);
    // A round coil has no x of its own. This is the one that MNE-Python takes, so that both integrate alike.
    let upright = axis.z.abs() > 1.0 - 1e-5;
    let helper = Vec3::ith(if upright { 0 } else { axis.imin() }, 1.0);
    let any = (helper - axis * axis.dot(&helper)).normalize();
    let (coil_type, position, across) = match (sensor.kind, side_by_side) {
        (REFERENCE_MAGNETOMETER, _) => (5002, first, any),
        (REFERENCE_GRADIOMETER, Some(apart)) => (5004, (first + second) / 2.0, apart),
        (REFERENCE_GRADIOMETER, None) => (5003, first, any),
        _ => (5001, first, any),
    };
    Some(StoredCoil {
        coil_type,
        pose: [in_device(position), turned(across), turned(axis.cross(&across)), turned(axis)],
    })
}

/// The measured nasion and ear coils in the .hc file, relative to the "dewar" or the "head".
fn head_coils(text: &str, frame: &str) -> Option<[Vec3; 3]> {
    let lines: Vec<String> =
        text.lines().map(|line| line.trim().to_lowercase()).filter(|line| !line.is_empty()).collect();
    let find = |names: [&str; 2]| {
        let is_it = |line: &String| {
            line.starts_with("measured") && line.contains(frame) && names.iter().any(|name| line.contains(name))
        };
        let title = lines.iter().position(is_it)?;
        let number =
            |axis: usize| lines.get(title + axis)?.split_once('=')?.1.trim().replace(',', ".").parse::<f64>().ok();
        Some(Vec3::new(number(1)?, number(2)?, number(3)?) * CM).filter(|point| point.norm() < 1.0)
    };
    Some([find(["nasion", " nas"])?, find(["left", " lpa"])?, find(["right", " rpa"])?])
}

/// The points of a .pos file: each line ends with x, y and z in cm.
fn digitised(text: &str) -> Vec<Vec3> {
    let point = |line: &str| {
        let cells: Vec<&str> = line.split_whitespace().collect();
        let ([x, y, z], true) = (cells.last_chunk()?.map(|cell| DecimalMark::Point.parse(cell)), cells.len() > 3)
        else {
            return None;
        };
        // Fiducials and coils have a name in place of a number.
        cells[0].parse::<u32>().ok()?;
        Some(Vec3::new(x?, y?, z?) * CM).filter(|point| (0.01..0.5).contains(&point.norm()))
    };
    text.lines().filter_map(point).collect()
}

fn compensation(resource: &Resource, grade: i32) -> Result<Option<StoredCompensation>> {
    let by_name: HashMap<&str, &Sensor> = resource.sensors.iter().map(|sensor| (&*sensor.name, sensor)).collect();
    let rows: Vec<_> = resource.weights.iter().filter(|row| row.code == StoredCompensation::code(grade)).collect();
    let is_used = |sensor: &&Sensor| rows.iter().flat_map(|row| &row.references).any(|(name, _)| *name == sensor.name);
    let references: Vec<&Sensor> =
        resource.sensors.iter().filter(|sensor| sensor.kind <= REFERENCE_GRADIOMETER).filter(is_used).collect();
    let rows: Vec<_> = rows.iter().filter_map(|row| Some((*by_name.get(&*row.channel)?, &row.references))).collect();
    if rows.is_empty() || rows.len() > resource.sensors.len() {
        return Ok(None);
    }
    let mut weights = Matrix::zeros(rows.len(), references.len());
    for (row, (channel, of_channel)) in rows.iter().enumerate() {
        for (name, weight) in *of_channel {
            let lacking = || {
                Error::data(format!(
                    "The compensation needs the reference coil {name}, which the dataset lacks. Save it again with its reference channels."
                ))
            };
            let column = references.iter().position(|reference| reference.name == *name).ok_or_else(lacking)?;
            weights[(row, column)] = weight * references[column].proper_gain / channel.proper_gain;
        }
    }
    let channels = rows.iter().map(|(channel, _)| channel.name.clone()).collect();
    let references = references.iter().map(|sensor| sensor.name.clone()).collect();
    Ok(weights.iter().all(|weight| weight.is_finite()).then_some(StoredCompensation {
        grade,
        channels,
        references,
        weights,
    }))
}

/// `coils` and `shape` are the texts of the .hc and the .pos file, or empty.
pub fn describe(resource: &Resource, coils: &str, shape: &str) -> Result<Info> {
    let fiducials = head_coils(coils, "dewar").map(|points| points.map(in_device));
    let device = fiducials.and_then(Transform::of_fiducials);
    // CTF's own head frame has x to the nose.
    let to_head = head_coils(coils, "head").and_then(Transform::<Stored>::of_fiducials);
    let in_head = |point: Vec3| Some(to_head?.point(In::new(point)));
    let channel = |sensor: &Sensor| {
        let role = match sensor.kind {
            MEG => coil(sensor).map_or(Role::Coil, Role::Meg),
            REFERENCE_MAGNETOMETER | REFERENCE_GRADIOMETER => coil(sensor).map_or(Role::Other, Role::Reference),
            EEG => match names::role_by_label(&sensor.name) {
                Role::Eeg(_) => Role::Eeg(
                    in_head(sensor.positions[0]).filter(|_| (1e-3..0.5).contains(&sensor.positions[0].norm())),
                ),
                other => other,
            },
            TRIGGER => Role::Trigger,
            PORT if sensor.name.starts_with("UPPT") => Role::Trigger,
            _ => Role::Other,
        };
        StoredChannel::new(&sensor.name, role)
    };

    let mut grades = resource.sensors.iter().filter(|sensor| sensor.kind == MEG).map(|sensor| sensor.grade);
    let grade = grades.next().unwrap_or(0);
    let compensation_tables: Vec<_> =
        (1..=3).filter_map(|order| compensation(resource, order).transpose()).collect::<Result<_>>()?;
    let compensation = compensation_tables.iter().find(|table| table.grade == grade).cloned();
    if grades.any(|other| other != grade) || (grade > 0 && compensation.is_none()) {
        return Err(Error::data(
            "The channels are compensated at mixed grades, or with weights that the dataset lacks. Save it again at one grade, with its reference channels.",
        ));
    }
    Ok(Info {
        channels: resource.sensors.iter().map(channel).collect(),
        device,
        fiducials: fiducials.zip(device).map(|(points, device)| points.map(|point| device.point(In::new(point)))),
        head_shape: digitised(shape).into_iter().filter_map(in_head).collect(),
        compensation,
        compensation_tables,
        band_hz: resource.band_hz,
        ..Info::default()
    })
}
