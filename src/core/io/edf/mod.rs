//! EDF, EDF+ and BDF: a text header, then records that hold a fixed number of samples of each signal in turn.
//!
//! Kemp et al., Electroenceph. Clin. Neurophysiol. 82 (1992) 391; Kemp and Olivan, Clin. Neurophysiol. 114 (2003) 1755.

mod header;
mod records;

use std::sync::Arc;

use self::header::{classify, damaged, number, read_signals};
use self::records::Records;
use super::Bytes;
use super::channel_units::Unit;
use crate::core::error::{Error, Result, listed};
use crate::core::limits;
use crate::core::math::stats;
use crate::core::recording::{Condition, Info, Recording, Role, StoredChannel};
use crate::core::signal::Clock;

const FIXED_HEADER: usize = 256;

pub fn is_edf(start: &[u8]) -> bool {
    start.starts_with(b"0       ") || start.starts_with(b"\xffBIOSEMI")
}

pub fn read(file: Arc<dyn Bytes>) -> Result<Recording> {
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
    let roles: Vec<Role> = signals.iter_mut().map(|signal| classify(signal, width)).collect();

    // Signals may have different rates. The one that most electrodes have is kept.
    let rates: Vec<usize> = signals
        .iter()
        .zip(&roles)
        .filter(|(_, role)| matches!(role, Role::Eeg(_) | Role::Coil | Role::Laplacian))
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
        channels: kept.iter().map(|(signal, role)| StoredChannel::new(&signal.label, role.clone())).collect(),
        ..Info::default()
    };
    if !dropped.is_empty() {
        info.notes.push(format!(
            "Left out, with another sampling rate: {}.",
            listed(&dropped.iter().map(|(signal, _)| signal.label.as_str()).collect::<Vec<_>>())
        ));
    }
    let unitless = kept.iter().filter(|(signal, role)| signal.unit.is_empty() && matches!(role, Role::Eeg(_)));
    let unitless: Vec<&str> = unitless.map(|(signal, _)| signal.label.as_str()).collect();
    if !unitless.is_empty() {
        info.notes.push(format!("Taken to be in µV, as they have no unit: {}.", listed(&unitless)));
    }
    if let Some((signal, _)) = kept.iter().find(|(signal, _)| Unit::has_lost_micro(&signal.unit)) {
        info.notes.push(format!("The unit \"{}\" is taken to be µV, with its micro sign lost.", signal.unit));
    }
    let is_rare = |unit: &str| !["V", "mV", "uV", "µV"].contains(&unit);
    info.has_rare_unit = kept.iter().any(|(signal, role)| matches!(role, Role::Eeg(_)) && is_rare(&signal.unit));
    let has_gaps = fixed[192..197].ends_with(b"DF+D");
    if has_gaps {
        info.notes.push(
            "The recording may have gaps (EDF+D). Its parts are joined end to end, and no trial reaches across a join."
                .into(),
        );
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
        n_records: n_records as usize,
        has_gaps,
        sfreq_hz,
    };
    Ok(Recording::new(info, vec![Condition::continuous(clock, records, vec![])]))
}
