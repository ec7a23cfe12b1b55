//! EEGLAB's .set: a MATLAB structure, with its samples in µV inside it or in an .fdt file.
//!
//! Delorme and Makeig, J. Neurosci. Methods 134 (2004) 9.

mod matlab;

use std::sync::Arc;

use self::matlab::{Record, damaged};
use super::flat::{self, Encoding, Flat, Number};
use super::siblings::{Siblings, samples_missing, stem_and_extension};
use super::{Bytes, angles, sensor_tables, unread};
use crate::core::error::{Error, Result};
use crate::core::math::Vec3;
use crate::core::notes::Notes;
use crate::core::recording::{Against, Condition, Event, Info, Onset, Recording, Samples, StoredChannel, names};
use crate::core::signal::Clock;
use crate::core::units::UV;

const MOST_CONDITIONS: usize = 1000;

pub fn is_matlab(start: &[u8]) -> bool {
    start.starts_with(b"MATLAB ")
}

/// With x to the right, where EEGLAB has X to the nose.
fn position(entry: &Record) -> Result<Option<Vec3>> {
    let [x, y, z] = ["X", "Y", "Z"].map(|axis| entry.number(axis));
    Ok(x?.zip(y?).zip(z?).map(|((x, y), z)| Vec3::new(-y, x, z)))
}

fn place(set: &Record, entries: &[Record], info: &mut Info) -> Result<()> {
    let mut placed = vec![];
    let mut by_angles = vec![];
    for (entry, channel) in entries.iter().zip(&info.channels) {
        placed.extend(position(entry)?.map(|position| (channel.name.clone(), position)));
        let angles = entry.number("theta")?.zip(entry.number("radius")?);
        by_angles.extend(
            angles.map(|(angle, radius)| {
                (channel.name.clone(), angles::from_above(angle, radius) * angles::USUAL_RADIUS)
            }),
        );
    }
    let mut placed = if placed.is_empty() { by_angles } else { placed };
    let nose = set.records("chaninfo")?.first().map(|record| record.text("nosedir")).transpose()?.flatten();
    let quarters =
        ["+X", "-Y", "-X", "+Y"].iter().position(|direction| Some(*direction) == nose.as_deref()).unwrap_or(0);
    for (_, position) in &mut placed {
        (0..quarters).for_each(|_| *position = Vec3::new(-position.y, position.x, position.z));
    }
    // The file has no unit. A head's radius is near 0.1 m in only one power of ten.
    let radius = placed.iter().map(|(_, position)| position.norm()).sum::<f64>() / placed.len() as f64;
    if let Some(unit) = [1.0, 0.1, 0.01, 0.001].into_iter().find(|unit| radius * unit < 0.25) {
        placed.iter_mut().for_each(|(_, position)| *position *= unit);
    }
    sensor_tables::place_from_header(info, placed, Some(1.0));
    Ok(())
}

fn describe(set: &Record, count: usize) -> Result<Info> {
    let entries = set.records("chanlocs")?;
    if !entries.is_empty() && entries.len() != count {
        return Err(damaged(format!("it has {count} channels, and describes {}", entries.len())));
    }
    let unnamed = Record::default();
    let channel = |index: usize| {
        let entry = entries.get(index).unwrap_or(&unnamed);
        let name = entry.text("labels")?.unwrap_or(format!("EEG {index:03}"));
        // Many files call every channel EEG, so a label such as "EOG1" counts for more than that.
        let typed = entry
            .text("type")?
            .filter(|stated| !stated.eq_ignore_ascii_case("eeg"))
            .and_then(|stated| names::role_by_type(&stated));
        let channel = StoredChannel::new(&name, typed.unwrap_or(names::role_by_label(&name)));
        let stated = entry.text("ref")?.map(|name| Against { name, position: None });
        Ok(StoredChannel { against: channel.against.clone().or(stated), ..channel })
    };
    let mut info = Info { channels: (0..count).map(channel).collect::<Result<_>>()?, ..Info::default() };
    info.make_names_unique();
    place(set, &entries, &mut info)?;
    Ok(info)
}

/// The samples, and where they end in their file.
fn samples(set: &Record, count: usize, siblings: &Siblings<'_>, notes: &mut Notes) -> Result<(Flat, u64)> {
    let flat = |file, start, encoding| Flat { file, start, encoding, gains: vec![UV; count].into(), block: 1 };
    let data = set.get("data").ok_or_else(|| damaged("it has no samples"))?;
    if let Some(inside) = data.elements()? {
        return Ok((flat(inside.file.clone(), inside.bytes.start, inside.encoding()?), inside.bytes.end));
    }
    let name = data.text()?.ok_or_else(|| damaged("it has no samples"))?;
    if stem_and_extension(&name).1 != "fdt" {
        return Err(Error::data(format!(
            "The samples are in \"{name}\", which is no .fdt file. Save the dataset again with a recent EEGLAB."
        )));
    }
    let file = siblings.named_in_header(&name, notes)?.ok_or_else(|| samples_missing(&name))?.bytes;
    Ok((flat(file.clone(), 0, Encoding { number: Number::Single, big_endian: false }), file.size()))
}

/// EEGLAB counts samples from 1, through all trials.
fn events(set: &Record, total: usize) -> Result<Vec<Event>> {
    let mut events = vec![];
    for entry in set.records("event")? {
        let (Some(latency), Some(name)) = (entry.number("latency")?, entry.text("type")?) else { continue };
        events.extend(Event::within(total, latency - 1.0, entry.number("duration")?.unwrap_or(0.0), name));
    }
    Ok(events)
}

/// Each trial goes under the name of the event at its time zero.
fn conditions(flat: &Flat, clock: Clock, count: usize, events: &[Event]) -> Result<Vec<Condition>> {
    let zero = -clock.start * clock.sfreq_hz;
    let mut names = vec![vec![]; count];
    for event in events.iter().filter(|event| ((event.sample % clock.n_samples) as f64 - zero).abs() < 1.01) {
        names[event.sample / clock.n_samples].push(event.name.as_str());
    }
    let lead_in = clock.sample_at("", 0.0).unwrap_or(0);
    let mut groups: Vec<(String, Vec<_>)> = vec![];
    for (index, names) in names.iter().enumerate() {
        let name = if names.is_empty() { "No event".into() } else { names.join("/") };
        let start = flat.start + (index * clock.n_samples) as u64 * flat.sample_bytes() as u64;
        let trial: Arc<dyn Samples> = Arc::new(Flat { start, ..flat.clone() });
        let group = groups.iter().position(|(known, _)| *known == name).unwrap_or(groups.len());
        if group == groups.len() {
            groups.push((name, vec![]));
        }
        let onset = Onset { order: index, sample: (index * clock.n_samples + lead_in) as i32, code: group as i32 + 1 };
        groups[group].1.push((trial, onset));
        if groups.len() > MOST_CONDITIONS {
            return Err(Error::data(format!(
                "The trials are of over {MOST_CONDITIONS} kinds. Give their events fewer types."
            )));
        }
    }
    let condition = |(name, members): (String, Vec<_>)| {
        let (trials, onsets) = members.into_iter().unzip();
        Condition { onsets, ..Condition::trials(name, clock, trials) }
    };
    Ok(groups.into_iter().map(condition).collect())
}

pub fn read(file: Arc<dyn Bytes>, siblings: &Siblings<'_>) -> Result<Recording> {
    let other_kind = || unread::refusal(&siblings.file.name, &[]);
    if file.read(0, 10)? == b"MATLAB 7.3" {
        return Err(other_kind().unwrap_or_else(|| Error::data(
            "This EEGLAB file is of the HDF5 kind (MATLAB 7.3), which Dipolab does not read. In EEGLAB, switch off the 7.3 format in the preferences and save it again; or convert it with mne.io.read_raw_eeglab(FILE).save(\"x_raw.fif\").",
        )));
    }
    // Since 2021 the structure's fields are saved as variables of their own.
    let variables = matlab::variables(file)?;
    let set = variables.records("EEG")?.into_iter().next().unwrap_or(variables);
    let Some(count) = set.number("nbchan")? else {
        return Err(other_kind().unwrap_or_else(|| damaged("it holds no single dataset")));
    };
    let count = flat::require_channels(count)?;
    let require = |name: &str| set.number(name)?.ok_or_else(|| damaged(format!("it lacks {name}")));
    let mut info = describe(&set, count)?;
    let (flat, end) = samples(&set, count, siblings, &mut info.notes)?;
    let present = flat.count_up_to(end)?;
    let length = flat::require_length(require("pnts")?)?;
    let trials = flat::require_length(set.number("trials")?.unwrap_or(1.0))?;
    let clock = Clock { sfreq_hz: flat::require_rate(require("srate")?)?, start: 0.0, n_samples: length };
    if present as u64 > length as u64 * trials as u64 {
        return Err(damaged("there are more samples than it describes, so they may be another dataset's"));
    }

    let start = set.number("xmin")?.filter(|start| start.abs() < 1e6).unwrap_or(0.0);
    let conditions = if trials == 1 && start >= 0.0 {
        let n_samples = flat::usable(length, present, "samples", &mut info.notes);
        vec![Condition::continuous(Clock { n_samples, ..clock }, flat, events(&set, n_samples)?)]
    } else {
        let trials = flat::require_length(flat::usable(trials, present / length, "trials", &mut info.notes) as f64)?;
        if trials > 100_000 {
            return Err(Error::data("The file has over 100,000 trials. Save it again with fewer."));
        }
        conditions(&flat, Clock { start, ..clock }, trials, &events(&set, trials * length)?)?
    };
    Ok(Recording::new(info, conditions))
}
