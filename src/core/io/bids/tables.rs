//! The tables of channels and of events.

use std::collections::BTreeSet;

use crate::core::error::{Error, Result, listed};
use crate::core::io::numbers::DecimalMark;
use crate::core::io::table::{self, Row};
use crate::core::recording::{Against, Content, Event, Info, Recording, Role, names};

/// The cell under a heading, unless BIDS's "n/a" says that there is none.
fn cell<'a>(row: &'a Row, header: &Row, heading: &str) -> Option<&'a str> {
    header
        .column(&[heading])
        .map(|column| row.cell(column))
        .filter(|text| !text.is_empty() && !text.eq_ignore_ascii_case("n/a"))
}

/// The row that has `heading`, and those after it.
fn under<'a>(rows: &'a [Row], heading: &str) -> Result<(&'a Row, &'a [Row])> {
    let at = rows.iter().take(100).position(|row| row.column(&[heading]).is_some());
    let at = at.ok_or_else(|| Error::data(format!("The table has no column \"{heading}\". Add it, as BIDS asks.")))?;
    Ok((&rows[at], &rows[at + 1..]))
}

/// Each channel's type, state and reference.
pub fn apply_channels(text: &str, info: &mut Info) -> Result<()> {
    let rows = table::rows(text);
    let (header, body) = under(&rows, "name")?;
    let mut unknown = vec![];
    for row in body {
        let name = cell(row, header, "name").unwrap_or_default();
        // Converters drop the system's number from a CTF channel's name.
        let without_number = || {
            info.channels
                .iter()
                .position(|channel| channel.modality().is_some() && channel.name.split('-').next() == Some(name))
        };
        let Some(at) = info.find(name).or_else(without_number) else {
            unknown.push(name);
            continue;
        };
        let channel = &mut info.channels[at];
        match (&channel.role, cell(row, header, "type").and_then(names::role_by_type)) {
            (Role::Meg(_) | Role::Reference(_) | Role::Laplacian, _)
            | (Role::Eeg(_), Some(Role::Eeg(_)))
            | (_, None) => {}
            (stored, Some(role)) if std::mem::discriminant(stored) == std::mem::discriminant(&role) => {}
            (_, Some(role)) => {
                channel.role = role;
                channel.fif_record = None;
            }
        }
        if let (None, Some(name)) = (&channel.against, cell(row, header, "reference")) {
            channel.against = Some(Against { name: name.into(), position: None });
        }
        if cell(row, header, "status").is_some_and(|status| status.eq_ignore_ascii_case("bad"))
            && !info.bads.contains(&channel.name)
        {
            info.bads.push(channel.name.clone());
        }
    }
    info.notes.extend(
        (!unknown.is_empty())
            .then(|| format!("In the table of channels, but not in the recording: {}.", listed(&unknown))),
    );
    Ok(())
}

/// Each is named by its `trial_type`, or else its `value`. They take the place of the file's own of the same names.
pub fn apply_events(text: &str, recording: &mut Recording) -> Result<()> {
    let Some(raw) = recording.conditions.iter_mut().find(|condition| condition.name.is_none()) else { return Ok(()) };
    let rows = table::rows(text);
    let (header, body) = under(&rows, "onset")?;
    let columns: Vec<usize> = ["onset", "duration"].iter().filter_map(|heading| header.column(&[heading])).collect();
    let mark = DecimalMark::of(body, &columns)?;
    let mut events = vec![];
    for row in body.iter().filter(|row| cell(row, header, "onset").is_some()) {
        row.require_no_wider_than(header)?;
        let duration = cell(row, header, "duration").map_or(Ok(0.0), |_| row.number(columns[1], mark))?;
        let name =
            ["trialtype", "value", "stimtype"].iter().find_map(|heading| cell(row, header, heading)).unwrap_or("Event");
        let rate = raw.clock.sfreq_hz;
        events.extend(Event::within(raw.clock.n_samples, row.number(columns[0], mark)? * rate, duration * rate, name));
    }
    let lost = body.len() - events.len();
    recording
        .info
        .notes
        .extend((lost > 0).then(|| format!("Events of the table left out, with no onset inside the samples: {lost}.")));
    let names: BTreeSet<String> =
        events.iter().filter(|event| event.is_counted()).map(|event| event.name.clone()).collect();
    if let Content::Continuous { annotations } = &mut raw.content {
        annotations.retain(|event| !names.contains(&event.name) && !events.contains(event));
        annotations.extend(events);
    }
    recording.listed_events = names;
    Ok(())
}
