//! EDF, EDF+ and BDF: a text header, then records that hold a fixed number of samples of each signal in turn.
//!
//! Kemp et al., Electroenceph. Clin. Neurophysiol. 82 (1992) 391; Kemp and Olivan, Clin. Neurophysiol. 114 (2003) 1755.

use std::ops::Range;
use std::rc::Rc;

use super::Bytes;
use super::table::{decode_label, simplified};
use crate::error::{Error, Result, listed};
use crate::limits;
use crate::math::{Matrix, stats};
use crate::recording::{Condition, Event, Info, Recording, Role, Samples, StoredChannel, names};
use crate::signal::Clock;

const FIXED_HEADER: usize = 256;
const BYTES_AT_ONCE: usize = 4 << 20;

struct Signal {
    label: String,
    unit: String,
    /// Where it starts in a record, in bytes, and its samples in each.
    offset: usize,
    count: usize,
    /// From stored numbers to its own unit: `gain · stored + shift`.
    gain: f64,
    shift: f64,
}

struct Records {
    file: Rc<dyn Bytes>,
    start: u64,
    record_bytes: usize,
    /// Two bytes a sample in EDF, three in BDF.
    width: usize,
    signals: Vec<Signal>,
    annotations: Vec<Signal>,
    per_record: usize,
    sfreq_hz: f64,
}

pub fn is_edf(start: &[u8]) -> bool {
    start.starts_with(b"0       ") || start.starts_with(b"\xffBIOSEMI")
}

fn damaged(what: impl std::fmt::Display) -> Error {
    Error::data(format!("The EDF or BDF header is damaged: {what}. Export the file again from its source."))
}

fn number(field: &[u8], what: &str) -> Result<f64> {
    let text = decode_label(field);
    text.trim()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| damaged(format!("{what} is \"{}\"", text.trim())))
}

fn read_signals(header: &[u8], count: usize, width: usize) -> Result<Vec<Signal>> {
    // Each field is given for all signals before the next field starts.
    let field = |start: usize, length: usize, signal: usize| &header[start * count + length * signal..][..length];
    let mut signals = vec![];
    let mut offset = 0;
    for at in 0..count {
        let label = decode_label(field(0, 16, at)).trim().to_string();
        let [low, high, stored_low, stored_high] =
            [104, 112, 120, 128].map(|start| number(field(start, 8, at), &format!("the range of \"{label}\"")));
        let low = low?;
        let stored_low = stored_low?;
        let gain = stats::ratio(high? - low, stored_high? - stored_low);
        let samples = number(field(216, 8, at), "a number of samples")?;
        if samples < 0.0 || samples.fract() != 0.0 || offset as f64 + samples * width as f64 > 2e8 {
            return Err(damaged(format!("\"{label}\" has {samples} samples in a record")));
        }
        signals.push(Signal {
            label,
            unit: simplified(&decode_label(field(96, 8, at))),
            offset,
            count: samples as usize,
            gain,
            shift: low - gain * stored_low,
        });
        offset += samples as usize * width;
    }
    Ok(signals)
}

/// Sets the signal's gain to SI, and says what it is.
fn classify(signal: &mut Signal) -> Role {
    let volts = match signal.unit.as_str() {
        "v" => Some(1.0),
        "mv" => Some(1e-3),
        // A missing unit, or a µ in a code page that is not known, is nearly always microvolts.
        "uv" | "" | "êv" | "æv" | "microvolt" | "microvolts" => Some(1e-6),
        "nv" => Some(1e-9),
        _ => None,
    };
    match (names::role_by_label(&signal.label), volts) {
        (Role::Trigger, _) => {
            (signal.gain, signal.shift) =
                if signal.label.eq_ignore_ascii_case("status") { (1.0, 0.0) } else { (signal.gain, signal.shift) };
            Role::Trigger
        }
        (role, Some(volts)) => {
            (signal.gain, signal.shift) = (signal.gain * volts, signal.shift * volts);
            role
        }
        (_, None) => Role::Other,
    }
}

pub fn read(file: Rc<dyn Bytes>) -> Result<Recording> {
    let fixed = file.read(0, FIXED_HEADER)?;
    let width = if fixed[0] == 0xff { 3 } else { 2 };
    let count = number(&fixed[252..256], "the number of signals")?;
    let seconds = number(&fixed[244..252], "a record's length")?;
    if !(1.0..=limits::CHANNELS as f64).contains(&count) {
        return Err(Error::data(format!(
            "The file claims {count} signals; Dipolab reads 1 to {}. Export it again with fewer.",
            limits::CHANNELS
        )));
    }
    let all = read_signals(&file.read(FIXED_HEADER as u64, FIXED_HEADER * count as usize)?, count as usize, width)?;
    let start = (FIXED_HEADER * (all.len() + 1)) as u64;
    let record_bytes = all.iter().map(|signal| signal.count * width).sum::<usize>();
    let (annotations, mut signals): (Vec<_>, Vec<_>) =
        all.into_iter().partition(|signal| signal.label.ends_with("DF Annotations"));
    let roles: Vec<Role> = signals.iter_mut().map(classify).collect();

    // Signals may have different rates. The one that most electrodes have is kept.
    let rates: Vec<usize> = signals
        .iter()
        .zip(&roles)
        .filter(|(_, role)| matches!(role, Role::Eeg(_)))
        .map(|(signal, _)| signal.count)
        .collect();
    let per_record = stats::best(0..rates.len(), |at| rates.iter().filter(|&&rate| rate == rates[at]).count() as f64)
        .map_or(0, |at| rates[at]);
    let sfreq_hz = per_record as f64 / seconds;
    if !(1e-3..1e7).contains(&sfreq_hz) {
        return Err(Error::data(
            "The file has no EEG signal in volts with a sampling rate. Open the recording itself, not its annotations.",
        ));
    }
    let (kept, dropped): (Vec<_>, Vec<_>) =
        signals.into_iter().zip(roles).partition(|(signal, _)| signal.count == per_record);
    let mut info = Info {
        channels: kept
            .iter()
            .map(|(signal, role)| StoredChannel { name: signal.label.clone(), role: role.clone(), fif_record: None })
            .collect(),
        ..Info::default()
    };
    if !dropped.is_empty() {
        info.notes.push(format!(
            "Left out, with another sampling rate: {}.",
            listed(&dropped.iter().map(|(signal, _)| signal.label.as_str()).collect::<Vec<_>>())
        ));
    }
    if fixed[192..197].ends_with(b"DF+D") {
        info.notes.push("The recording may have gaps (EDF+D). Its parts are joined end to end.".into());
    }

    // -1 records means that the recorder never wrote their number.
    let stated = number(&fixed[236..244], "the number of records")?;
    let present = ((file.size() - start) / record_bytes as u64) as f64;
    let n_records = if stated > 0.0 { stated.min(present) } else { present }.floor();
    if n_records < 1.0 || n_records * per_record as f64 > f64::from(i32::MAX) {
        return Err(if n_records < 1.0 { super::bytes::cut_short() } else { damaged("it claims too many samples") });
    }
    if stated > present {
        info.notes.push(format!("The file is cut short: it has {present} of its {stated} records. Those are used."));
    }
    let clock = Clock { sfreq_hz, start: 0.0, n_samples: n_records as usize * per_record };
    let records = Records {
        file,
        start,
        record_bytes,
        width,
        signals: kept.into_iter().map(|(signal, _)| signal).collect(),
        annotations,
        per_record,
        sfreq_hz,
    };
    Ok(Recording::new(info, vec![Condition::continuous(clock, records, vec![])]))
}

impl Records {
    /// Calls `visit` with the first sample and the bytes of each of these records.
    fn visit(&self, records: Range<usize>, mut visit: impl FnMut(usize, &[u8])) -> Result<()> {
        let at_once = BYTES_AT_ONCE.div_ceil(self.record_bytes);
        for first in records.clone().step_by(at_once) {
            let bytes = self.file.read(
                self.start + first as u64 * self.record_bytes as u64,
                at_once.min(records.end - first) * self.record_bytes,
            )?;
            (first..)
                .zip(bytes.chunks_exact(self.record_bytes))
                .for_each(|(record, bytes)| visit(record * self.per_record, bytes));
        }
        Ok(())
    }
}

impl Samples for Records {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let mut data = Matrix::zeros(channels.len(), samples.len());
        self.visit(samples.start / self.per_record..samples.end.div_ceil(self.per_record), |first, record| {
            for (row, signal) in channels.iter().map(|&channel| &self.signals[channel]).enumerate() {
                for sample in first.max(samples.start)..samples.end.min(first + self.per_record) {
                    let stored = match record[signal.offset + (sample - first) * self.width..][..self.width] {
                        [low, middle, high] => i32::from_le_bytes([0, low, middle, high]) >> 8,
                        [low, high] => i16::from_le_bytes([low, high]).into(),
                        _ => 0,
                    };
                    data[(row, sample - samples.start)] = signal.gain * f64::from(stored) + signal.shift;
                }
            }
        })?;
        Ok(data)
    }

    /// Each list is `onset[\x15duration]\x14text\x14…\x00`. A record's first list gives the record's own time.
    fn annotations(&self, samples: Range<usize>) -> Result<Vec<Event>> {
        let mut events = vec![];
        let records = if self.annotations.is_empty() {
            0..0
        } else {
            samples.start.div_ceil(self.per_record)..samples.end.div_ceil(self.per_record)
        };
        self.visit(records, |first, record| {
            let mut record_time = None;
            for list in self
                .annotations
                .iter()
                .flat_map(|signal| record[signal.offset..][..signal.count * self.width].split(|&byte| byte == 0))
            {
                let mut parts = list.split(|&byte| byte == 0x14);
                let Some(onset) =
                    parts.next().and_then(|times| number(times.split(|&byte| byte == 0x15).next()?, "").ok())
                else {
                    continue;
                };
                let sample = (first as f64 + (onset - *record_time.get_or_insert(onset)) * self.sfreq_hz).round();
                let texts = parts.filter(|text| !text.is_empty() && (0.0..=f64::from(i32::MAX)).contains(&sample));
                events.extend(
                    texts.map(|text| Event { sample: sample as usize, name: decode_label(text).trim().into() }),
                );
            }
        })?;
        Ok(events)
    }
}
