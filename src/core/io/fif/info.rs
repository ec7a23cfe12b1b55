//! The measurement's description: channels, head position, projectors, bad channels and compensation.

use std::collections::HashMap;

use super::codes::{AVERAGE_PROJECTOR, block, channel, coil, frame, kind};
use super::damage::damaged;
use super::encode::Tags;
use super::history;
use super::tag::{Tag, Words};
use super::tree::Block;
use crate::core::error::{Error, Result};
use crate::core::frames::Transform;
use crate::core::io::table::decode_label;
use crate::core::limits;
use crate::core::math::{Mat3, Matrix, Vec3};
use crate::core::notes::Topic;
use crate::core::recording::{Against, Info, Role, StoredChannel, StoredCoil, StoredCompensation, names};
use crate::core::signal::Projector;
use crate::core::units::describe_mm;

/// How the description of a simulated recording starts.
const SIMULATED: &str = "Simulated by Dipolab";

impl Info {
    /// With a description that says so, which stays with every copy.
    pub fn simulated(self, seed: u32) -> Self {
        let mut tags = Tags::default();
        tags.text(kind::COMMENT, &format!("{SIMULATED} with seed {seed}."));
        Self { fif_extras: tags.0, ..self }
    }
}

/// How a channel's stored numbers become SI.
#[derive(Clone, Copy)]
pub struct Calibration {
    /// For averages and epochs.
    pub processed: f64,
    /// For continuous data, which also carry the amplifier's range.
    pub raw: f64,
}

impl Calibration {
    pub fn of(channel: &Words<24>) -> Self {
        Self { processed: channel.float(4), raw: channel.float(3) * channel.float(4) }
    }
}

pub struct Header {
    pub info: Info,
    pub sfreq_hz: f64,
    pub calibrations: Vec<Calibration>,
}

pub fn read(measurement: &Block, described: &Block) -> Result<Header> {
    let count = described.tags(kind::CHANNEL).count();
    if count == 0 {
        return Err(damaged("it lists no channels"));
    }
    if count > limits::CHANNELS {
        return Err(Error::data(format!(
            "The file has {count} channels; the limit is {}. Drop some first.",
            limits::CHANNELS
        )));
    }
    let mut channels = vec![];
    let mut calibrations = vec![];
    let mut grade = 0;
    for tag in described.tags(kind::CHANNEL) {
        let (channel, calibration, own_grade) = read_channel(tag)?;
        channels.push(channel);
        calibrations.push(calibration);
        grade = grade.max(own_grade);
    }
    let mut extras = Tags::default();
    extras.copy(described, |tag| kind::CARRIED.contains(&tag), |inner| block::CARRIED.contains(&inner))?;
    // The head position is written from what is read of it.
    for tag in described.tags(kind::TRANSFORM) {
        let frames = Words::<2>::new(&tag.bytes()?)?;
        if [frames.int(0), frames.int(1)].iter().any(|code| ![frame::DEVICE, frame::HEAD].contains(code)) {
            extras.raw(tag.kind, tag.encoding, &tag.bytes()?);
        }
    }
    let hertz = |kind| described.tag(kind).and_then(|tag| tag.number().ok());
    let mut info = Info {
        fif_extras: extras.0,
        mains_hz: hertz(kind::MAINS),
        has_custom_reference: described.int(kind::CUSTOM_REFERENCE)?.is_some_and(|flag| flag != 0),
        band_hz: [kind::HIGH_PASS, kind::LOW_PASS].map(hertz),
        is_shielded: [block::SHIELDED_RAW, block::SHIELDED_ASPECT].iter().any(|&kind| measurement.find(kind).is_some()),
        date: described.tag(kind::DATE).and_then(|tag| tag.matrix(1).ok()?.as_slice().try_into().ok()),
        channels,
        bads: bad_channels(described)?,
        projectors: projectors(described)?,
        device: transform(described, frame::DEVICE)?,
        ..Info::default()
    };
    if info.device.is_none() {
        info.device =
            measurement.find(block::HPI_RESULT).map(|fit| transform(fit, frame::DEVICE)).transpose()?.flatten();
    }
    if grade > 0 {
        info.compensation = Some(compensation(described, grade, &info, &calibrations)?);
    }
    info.sss = history::sss(measurement)?;
    let mut records = Tags::default();
    measurement.find(block::HISTORY).map(|history| records.copy(history, |_| false, |_| true)).transpose()?;
    info.fif_history = records.0;
    if info.is_shielded {
        info.notes.push_on(
            Topic::Shielding,
            "Active shielding was on, and its coils distort the fields. Apply SSS before you trust a map.",
        );
    }
    let description = described.tag(kind::COMMENT).and_then(|tag| tag.text().ok());
    if description.is_some_and(|text| text.starts_with(SIMULATED)) {
        info.notes.push("This recording is simulated: it was not measured on anyone.".into());
    }
    history::digitised(described, &mut info)?;
    use_long_names(described, &mut info)?;
    find_references(&mut info)?;
    Ok(Header { info, sfreq_hz: sampling_rate(described.require(kind::SFREQ, "a sampling rate")?)?, calibrations })
}

pub fn sampling_rate(tag: &Tag) -> Result<f64> {
    Some(tag.number()?)
        .filter(|rate| (1e-3..1e7).contains(rate))
        .ok_or_else(|| damaged("its sampling rate is not plausible"))
}

/// A channel, its calibration and its grade of compensation.
pub fn read_channel(tag: &Tag) -> Result<(StoredChannel, Calibration, i32)> {
    let bytes = tag.bytes()?;
    let words = Words::<24>::new(&bytes)?;
    let pose = [6, 9, 12, 15].map(|first| Vec3::from_fn(|axis, _| words.float(first + axis)));
    // CTF files keep the grade in the high half of the coil type.
    let coil = StoredCoil { coil_type: words.int(5) & 0xffff, pose };
    let grade = words.int(5) >> 16;
    let role = match words.int(2) {
        channel::MEG => Role::Meg(coil),
        channel::REFERENCE => Role::Reference(coil),
        channel::EEG if coil.coil_type == coil::LAPLACIAN => Role::Laplacian,
        channel::EOG => Role::Eog,
        channel::ECG => Role::Ecg,
        channel::EEG => Role::Eeg(Some(pose[0]).filter(|position| (1e-3..1.0).contains(&position.norm()))),
        channel::TRIGGER => Role::Trigger,
        _ => Role::Other,
    };
    let grade = if matches!(role, Role::Meg(_)) { grade } else { 0 };
    let fif_record = Some(bytes[..96].to_vec());
    Ok((
        StoredChannel { fif_record, ..StoredChannel::new(decode_label(&bytes[80..96]), role) },
        Calibration::of(&words),
        grade,
    ))
}

/// An electrode's record may hold its reference's position. Where that is the same for all, only the names can tell pairs.
fn find_references(info: &mut Info) -> Result<()> {
    let mut electrodes: Vec<_> =
        info.channels.iter_mut().filter(|channel| matches!(channel.role, Role::Eeg(_))).collect();
    let place = |channel: &&mut StoredChannel| {
        let words = Words::<12>::new(channel.fif_record.as_deref().unwrap_or_default())?;
        Ok(Some(Vec3::from_fn(|axis, _| words.float(9 + axis))).filter(|place| (0.02..0.3).contains(&place.norm())))
    };
    let places = electrodes.iter().map(place).collect::<Result<Vec<_>>>()?;
    let known = || places.iter().flatten();
    let differ = known().any(|place| Some(place) != known().next());
    for (channel, position) in electrodes.iter_mut().zip(&places) {
        let position = position.filter(|_| differ);
        let name = names::reference_in(&channel.name).or(position.as_ref().map(describe_mm));
        channel.against = name.map(|name| Against { name, position });
    }
    Ok(())
}

/// The channel record has room for 15 letters; longer names follow in blocks of their own.
fn use_long_names(described: &Block, info: &mut Info) -> Result<()> {
    let mut long = HashMap::new();
    for (channel, extras) in info.channels.iter_mut().zip(described.find_all(block::CHANNEL_EXTRAS)) {
        if let Some(tag) = extras.tag(kind::LONG_CHANNEL_NAME) {
            long.insert(std::mem::replace(&mut channel.name, tag.text()?), channel.name.clone());
        }
    }
    let compensated =
        info.compensation.iter_mut().flat_map(|stored| stored.channels.iter_mut().chain(&mut stored.references));
    let projected = info.projectors.iter_mut().flat_map(|projector| &mut projector.names);
    for name in info.bads.iter_mut().chain(projected).chain(compensated) {
        if let Some(full) = long.get(name) {
            name.clone_from(full);
        }
    }
    Ok(())
}

pub fn bad_channels(parent: &Block) -> Result<Vec<String>> {
    let list = parent.find(block::BAD_CHANNELS).and_then(|bads| bads.tag(kind::CHANNEL_NAMES));
    list.map_or(Ok(vec![]), Tag::names)
}

pub fn projectors(parent: &Block) -> Result<Vec<Projector>> {
    let mut projectors = vec![];
    for item in parent.find_all(block::PROJECTOR) {
        let names = item.require(kind::PROJECTOR_CHANNELS, "a projector's channels")?.names()?;
        let vectors = item.require(kind::PROJECTOR_VECTORS, "a projector's vectors")?.matrix(names.len())?;
        if projectors.len() + vectors.nrows() > limits::CHANNELS {
            return Err(damaged("it has too many projectors"));
        }
        let applied = item.int(kind::PROJECTOR_APPLIED)?.is_some_and(|flag| flag != 0);
        let label = item.tag(kind::NAME).or(item.tag(kind::COMMENT)).map(Tag::text).transpose()?.unwrap_or_default();
        let is_average = item.int(kind::PROJECTOR_KIND)? == Some(AVERAGE_PROJECTOR);
        let rows = vectors.row_iter();
        projectors.extend(rows.map(|row| Projector {
            label: label.clone(),
            is_average,
            names: names.clone(),
            pattern: row.iter().copied().collect(),
            applied,
        }));
    }
    Ok(projectors)
}

/// The transform between the frame `from` and the head frame, whichever way it is stored.
pub fn transform<F>(parent: &Block, from: i32) -> Result<Option<Transform<F>>> {
    for tag in parent.tags(kind::TRANSFORM) {
        let words = Words::<14>::new(&tag.bytes()?)?;
        let rotation = Mat3::from_fn(|row, column| words.float(2 + 3 * row + column));
        let shift = Vec3::from_fn(|axis, _| words.float(11 + axis));
        let found = match (words.int(0), words.int(1)) {
            frames if frames == (from, frame::HEAD) => Transform::new(rotation, shift),
            frames if frames == (frame::HEAD, from) => Transform::new(rotation.transpose(), -rotation.tr_mul(&shift)),
            _ => continue,
        };
        let rigid = (rotation.tr_mul(&rotation) - Mat3::identity()).norm() < 0.05 && shift.norm() < 2.0;
        return if rigid { Ok(Some(found)) } else { Err(damaged("a coordinate transform is not a rigid motion")) };
    }
    Ok(None)
}

fn compensation(
    described: &Block,
    grade: i32,
    info: &Info,
    calibrations: &[Calibration],
) -> Result<StoredCompensation> {
    let code = StoredCompensation::code(grade);
    for table in described.find_all(block::COMPENSATION) {
        if !table.int(kind::COMPENSATION_KIND)?.is_some_and(|stated| stated == grade || stated == code) {
            continue;
        }
        let named = table.find(block::NAMED_MATRIX).unwrap_or(table);
        let channels = named.require(kind::ROW_NAMES, "the compensated channels")?.names()?;
        let references = named.require(kind::COLUMN_NAMES, "the reference coils")?.names()?;
        let stored = named.require(kind::COMPENSATION_WEIGHTS, "the compensation weights")?.matrix(references.len())?;
        if stored.nrows() != channels.len() {
            return Err(damaged("its compensation table has the wrong size"));
        }
        let in_si = table.int(kind::COMPENSATION_CALIBRATED)?.is_some_and(|flag| flag != 0);
        let gains = |names: &[String]| -> Vec<f64> {
            names.iter().map(|name| info.find(name).filter(|_| !in_si).map_or(1.0, |at| calibrations[at].raw)).collect()
        };
        let (of_channels, theirs) = (gains(&channels), gains(&references));
        let weights = Matrix::from_fn(of_channels.len(), theirs.len(), |row, column| {
            stored[(row, column)] * of_channels[row] / theirs[column]
        });
        if weights.iter().any(|weight| !weight.is_finite()) {
            return Err(damaged("a reference coil has no calibration"));
        }
        return Ok(StoredCompensation { grade, channels, references, weights });
    }
    Err(Error::data(format!(
        "The data are compensated at grade {grade}, but the file lacks the weights. Save it again with its reference channels."
    )))
}
