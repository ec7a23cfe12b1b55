//! CTF's .ds folder: a header (.res4), trials of 32-bit samples (.meg4), and text files for the head and the marks.

mod geometry;
mod resource;

use std::sync::Arc;

use self::resource::Resource;
use super::flat::{self, Encoding, Flat, Number};
use super::siblings::{Siblings, samples_missing, stem_and_extension};
use super::{Bytes, NamedFile};
use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::notes::Topic;
use crate::core::recording::{Condition, Content, Event, Joined, Recording, Samples};
use crate::core::signal::Clock;

/// Each file of samples starts with the name of its format.
const PREAMBLE: u64 = 8;
const MOST_FILES: usize = 100;

pub fn is_header(start: &[u8]) -> bool {
    start.starts_with(b"MEG4") && start.get(5..7) == Some(b"RS")
}

/// The trials of x.meg4, x.1_meg4 and so on, end to end, and their number of samples.
fn samples(resource: &Resource, siblings: &Siblings<'_>) -> Result<(Arc<dyn Samples>, usize)> {
    let open = |file: NamedFile| {
        let flat = Flat {
            file: file.bytes.clone(),
            start: PREAMBLE,
            encoding: Encoding { number: Number::Signed(4), big_endian: true },
            gains: resource.sensors.iter().map(|sensor| sensor.gain).collect(),
            block: resource.n_samples,
        };
        let count = flat.count_up_to(file.bytes.size()).map_err(|error| error.in_file(&file.name))?;
        Ok::<(Arc<dyn Samples>, _), Error>((Arc::new(flat), count))
    };
    let missing = || samples_missing(&format!("{}.meg4", stem_and_extension(&siblings.file.name).0));
    let (mut first, mut length) = open(siblings.namesake("meg4")?.ok_or_else(missing)?)?;
    for number in 1..MOST_FILES {
        let Some(file) = siblings.namesake(&format!("{number}_meg4"))? else { break };
        let (second, more) = open(file)?;
        first = Arc::new(Joined { first, length, second });
        length = flat::require_length((length + more) as f64)?;
    }
    Ok((first, length))
}

/// A run that was stopped early is filled up with zeros, which the system's clock shows.
fn recorded_length(resource: &Resource, samples: &dyn Samples, total: usize) -> Result<usize> {
    let Some(clock) = resource.sensors.iter().position(|sensor| sensor.name.starts_with("SCLK01")) else {
        return Ok(total);
    };
    let is_running = |sample: usize| Ok::<_, Error>(samples.read(&[clock], sample..sample + 1)?[0] != 0.0);
    let mut stop = total.min(1)..total;
    if total < 2 || !is_running(1)? {
        return Ok(total);
    }
    while !stop.is_empty() {
        let middle = stop.start.midpoint(stop.end);
        if is_running(middle)? { stop.start = middle + 1 } else { stop.end = middle }
    }
    Ok(stop.start)
}

/// Both files give a trial, and times in seconds from its zero. `markers` counts trials from 0, and `segments` from 1.
fn annotations(resource: &Resource, markers: &str, segments: &str, total: usize) -> Vec<Event> {
    let numbers = |line: &str| {
        line.split_whitespace().map(|cell| cell.parse().ok()).collect::<Option<Vec<f64>>>().unwrap_or_default()
    };
    let sample =
        |trial: f64, time: f64| trial * resource.n_samples as f64 + resource.n_before + time * resource.sfreq_hz;
    let mut events = vec![];
    let mut name = "";
    let mut before = "";
    for line in markers.lines().map(str::trim).filter(|line| !line.is_empty()) {
        match (before, &numbers(line)[..]) {
            ("NAME:", _) => name = line,
            ("COMMENT:", _) => {}
            (_, &[trial, time]) => events.extend(Event::within(total, sample(trial, time), 0.0, name)),
            _ => {}
        }
        before = line;
    }
    for line in segments.lines() {
        if let [trial, from, to] = numbers(line)[..] {
            events.extend(Event::within(
                total,
                sample(trial - 1.0, from),
                (to - from) * resource.sfreq_hz,
                format!("bad_{trial}"),
            ));
        }
    }
    // Trials with a time before their trigger do not follow each other.
    if resource.n_before > 0.0 {
        events.extend(
            (0..total)
                .step_by(resource.n_samples)
                .skip(1)
                .take(100_000)
                .map(|sample| Event::new(sample, 0, "EDGE trial")),
        );
    }
    events
}

pub fn read(header: &dyn Bytes, siblings: &Siblings<'_>) -> Result<Recording> {
    let resource = resource::read(&header.read_all(limits::HEADER_BYTES)?)?;
    let text = |file: Option<NamedFile>| file.map_or(Ok(String::new()), |file| file.text());
    let others = siblings.list(0);
    let shape =
        others.iter().find(|other| stem_and_extension(&other.name).1 == "pos").map(|other| siblings.open(other));
    let mut info = geometry::describe(&resource, &text(siblings.namesake("hc")?)?, &text(shape.transpose()?)?)?;

    // The list of bad channels leaves out the system's number, which ends each name.
    let listed = text(siblings.find("BadChannels")?)?;
    let is_listed =
        |name: &&String| listed.split_whitespace().any(|word| word == *name || Some(word) == name.split('-').next());
    info.bads = info.channels.iter().map(|channel| &channel.name).filter(is_listed).cloned().collect();

    let (samples, present) = samples(&resource, siblings)?;
    flat::usable(resource.n_trials, present / resource.n_samples, "trials", &mut info.notes);
    let n_samples = recorded_length(&resource, &*samples, present)?;
    if resource.n_before > 0.0 {
        info.trigger_ms = Some(1000.0 * resource.n_before / resource.sfreq_hz);
        info.notes.push_on(Topic::Convention, format!(
            "The dataset's trials, of which there are {}, are read end to end from 0 ms. The first one's trigger is at {:.1} ms.",
            present / resource.n_samples,
            1000.0 * resource.n_before / resource.sfreq_hz
        ));
    }
    let annotations = annotations(
        &resource,
        &text(siblings.find("MarkerFile.mrk")?)?,
        &text(siblings.find("bad.segments")?)?,
        n_samples,
    );
    // The folder's other files say nothing that is needed, and are no recordings of their own.
    let is_kept_here = |name: &str| {
        let (stem, extension) = stem_and_extension(name);
        ["acq", "hist", "infods", "newds", "cfg", "cls", "de", "bak", "eeg", "xml", "dsc"].contains(&&*extension)
            || stem == "VirtualChannels"
    };
    others.iter().filter(|other| is_kept_here(&other.name)).for_each(|other| _ = siblings.open(other));
    let clock = Clock { sfreq_hz: resource.sfreq_hz, start: 0.0, n_samples };
    Ok(Recording::new(
        info,
        vec![Condition { onsets: vec![], name: None, clock, samples, content: Content::Continuous { annotations } }],
    ))
}
