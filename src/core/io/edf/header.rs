//! What the header says of each signal.

use crate::core::error::{Error, Result};
use crate::core::io::channel_units::Unit;
use crate::core::io::table::decode_label;
use crate::core::math::stats;
use crate::core::recording::Role;

pub struct Signal {
    pub label: String,
    pub unit: String,
    /// Where it starts in a record, in bytes, and its samples in each.
    pub offset: usize,
    pub count: usize,
    /// From stored numbers to its own unit: `gain · stored + shift`.
    pub gain: f64,
    pub shift: f64,
    /// BioSemi's channel: its lower 16 bits are the triggers, whatever its scale says, and the rest the amplifier's status.
    pub is_status: bool,
}

pub fn damaged(what: impl std::fmt::Display) -> Error {
    Error::data(format!("The EDF or BDF header is damaged: {what}. Export the file again from its source."))
}

pub fn number(field: &[u8], what: &str) -> Result<f64> {
    let text = decode_label(field);
    text.trim()
        .replace(',', ".")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| damaged(format!("{what} is \"{}\"", text.trim())))
}

pub fn read_signals(header: &[u8], count: usize, width: usize) -> Result<Vec<Signal>> {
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
            unit: decode_label(field(96, 8, at)).trim().into(),
            offset,
            count: samples as usize,
            gain,
            shift: low - gain * stored_low,
            is_status: false,
        });
        offset += samples as usize * width;
    }
    Ok(signals)
}

/// Sets the signal's gain to SI, and says what it is.
pub fn classify(signal: &mut Signal, width: usize) -> Role {
    let (unit, _) = Unit::or_microvolts(&signal.unit);
    let role = Unit::role(unit, &signal.label);
    if matches!(role, Role::Trigger) {
        signal.is_status = width == 3 && signal.label.eq_ignore_ascii_case("status");
    } else if let Some(unit) = unit {
        (signal.gain, signal.shift) = (signal.gain * unit.size(), signal.shift * unit.size());
    }
    role
}
