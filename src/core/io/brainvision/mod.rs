//! BrainVision: a header (.vhdr) that names a file of samples and a file of markers.
//!
//! Brain Products, "Description of the BrainVision Core Data Format 1.0" (2019).

mod samples;
mod sections;

use self::sections::{Sections, damaged, fields, number};
use super::channel_units::Unit;
use super::siblings::{Siblings, samples_missing, stem_and_extension};
use super::{NamedFile, angles, flat, sensor_tables, table};
use crate::core::error::{Error, Result, listed};
use crate::core::limits;
use crate::core::notes::Notes;
use crate::core::notes::Topic;
use crate::core::recording::{Against, Condition, Content, Event, Info, Recording, Role, StoredChannel};
use crate::core::signal::Clock;
use crate::core::units::MM;

pub fn is_header(start: &[u8]) -> bool {
    let text = table::decode(&start[..start.len() & !1]).unwrap_or_default();
    let first = table::simplified(text.trim_start().lines().next().unwrap_or_default());
    first.starts_with("brainvision") && first.contains("header")
}

/// The channels, and each one's gain to SI.
fn channels(header: &Sections<'_>, info: &mut Info) -> Result<Vec<f64>> {
    let count = flat::require_channels(header.require("commoninfos", "NumberOfChannels")?)?;
    let mut gains = vec![];
    let mut other_units = vec![];
    for index in 1..=count {
        let line = header.get("channelinfos", &format!("Ch{index}"));
        let line = line.ok_or_else(|| damaged(format!("it does not describe channel {index}")))?;
        let [name, reference, resolution, unit] = fields(line);
        let name = if name.is_empty() { index.to_string() } else { name };
        let resolution = if resolution.is_empty() { Some(1.0) } else { number(&resolution) };
        let resolution = resolution.ok_or_else(|| damaged(format!("the resolution of {name} is not a number")))?;
        let known = Unit::or_microvolts(&unit).0;
        let is_micro = unit.starts_with(['µ', 'μ', 'u']);
        gains.push(resolution * known.map_or(if is_micro { 1e-6 } else { 1.0 }, Unit::size));
        let mut channel = StoredChannel::new(&name, Unit::role(known, &name));
        channel.against =
            channel.against.or((!reference.is_empty()).then_some(Against { name: reference, position: None }));
        other_units.extend(known.is_none().then_some(name));
        info.channels.push(channel);
    }
    if !other_units.is_empty() {
        let names: Vec<&str> = other_units.iter().map(String::as_str).collect();
        info.notes
            .push_on(Topic::Convention, format!("Not taken as EEG, as their unit is no voltage: {}.", listed(&names)));
    }
    Ok(gains)
}

/// Each line is a radius and two angles. A radius of 1 stands for any head, and one of 0 for a channel that is not on it.
fn place(header: &Sections<'_>, info: &mut Info) -> Result<()> {
    let mut placed = vec![];
    let mut off_head = vec![];
    for (at, channel) in info.channels.iter().enumerate() {
        let Some(line) = header.get("coordinates", &format!("Ch{}", at + 1)) else { continue };
        let [Some(radius), Some(theta), Some(phi)] = fields(line).map(|field| number(&field)) else {
            return Err(damaged(format!("the coordinates of {} are not three numbers", channel.name)));
        };
        match radius {
            0.0 => off_head.push(at),
            1.0 => placed.push((channel.name.clone(), angles::direction(theta, phi) * angles::USUAL_RADIUS / MM)),
            _ => placed.push((channel.name.clone(), angles::direction(theta, phi) * radius)),
        }
    }
    if placed.is_empty() {
        return Ok(());
    }
    for channel in off_head {
        let role = &mut info.channels[channel].role;
        *role = if matches!(role, Role::Eeg(_)) { Role::Other } else { role.clone() };
    }
    sensor_tables::place_from_header(info, placed, Some(MM));
    Ok(())
}

/// Each is named by its type and its description, as in "Stimulus/S  1". The one that only opens the file is left out.
fn markers(file: &NamedFile, total: usize, notes: &mut Notes) -> Result<Vec<Event>> {
    let text = file.text_noted(notes)?;
    notes.extend(text.trim().is_empty().then(|| "The file of markers is empty, so there are no events.".into()));
    let mut events = vec![];
    let mut outside = 0;
    for (key, line) in Sections::of(&text).entries("markerinfos") {
        let [kind, description, position, size] = fields(line);
        let Some(position) = number(&position) else {
            let message = format!("The marker {key} has no position. Correct or remove that line.");
            return Err(Error::data(message).in_file(&file.name));
        };
        if kind != "New Segment" || position > 1.0 {
            let event =
                Event::within(total, position - 1.0, number(&size).unwrap_or(0.0), format!("{kind}/{description}"));
            outside += usize::from(event.is_none());
            events.extend(event);
        }
    }
    if outside > 0 {
        notes.push_on(Topic::Convention, format!("Markers left out, as they lie outside the samples: {outside}."));
    }
    Ok(events)
}

pub fn read(bytes: &dyn super::Bytes, siblings: &Siblings<'_>) -> Result<Recording> {
    let text = table::decode(&bytes.read_all(limits::HEADER_BYTES)?)?;
    let header = Sections::of(&text);
    if !["", "TIMEDOMAIN"].contains(&header.word("commoninfos", "DataType").as_str()) {
        return Err(Error::data("The file holds spectra or complex values. Export the samples over time."));
    }
    let mut info = Info::default();
    // Analyzer writes $b for the header's own name.
    let (stem, extension) = stem_and_extension(&siblings.file.name);
    let named = |key: &str| header.get("commoninfos", key).map(|name| name.replace("$b", stem));
    let marker_name = named("MarkerFile");
    let marker_file =
        marker_name.as_ref().map(|name| siblings.named_in_header(name, &mut info.notes)).transpose()?.flatten();
    let data_name = named("DataFile").ok_or_else(|| damaged("it names no data file"))?;
    let data_file =
        siblings.named_in_header(&data_name, &mut info.notes)?.ok_or_else(|| samples_missing(&data_name))?;

    let mut gains = channels(&header, &mut info)?;
    // The samples of an .ahdr file have one more channel than it lists.
    gains.extend((extension == "ahdr").then_some(0.0));
    info.make_names_unique();
    place(&header, &mut info)?;
    let sfreq_hz = flat::require_rate(1e6 / header.require("commoninfos", "SamplingInterval")?)?;
    let (samples, n_samples) = samples::read(&header, &data_file, &gains, &mut info.notes)?;
    let annotations = marker_file.as_ref().map_or(Ok(vec![]), |file| markers(file, n_samples, &mut info.notes))?;
    if let (Some(name), None) = (marker_name, marker_file) {
        info.notes
            .push(format!("The markers are in {name}, which is not there. Open it with the header to have events."));
    }
    let clock = Clock { sfreq_hz, start: 0.0, n_samples };
    Ok(Recording::new(
        info,
        vec![Condition { onsets: vec![], name: None, clock, samples, content: Content::Continuous { annotations } }],
    ))
}
