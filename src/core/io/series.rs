//! Samples as a table: `time_s`, then a column for each channel.

use std::fmt::Write;
use std::ops::Range;

use super::channel_units::Unit;
use super::numbers::DecimalMark;
use super::table::{self, Row, simplified};
use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::math::{Matrix, Vector, stats};
use crate::core::notes::Notes;
use crate::core::recording::{Condition, Info, Recording, Role, StoredChannel};
use crate::core::signal::Clock;

const ROWS_AT_ONCE: usize = 1000;

/// `samples` gives channels x a range of samples, in SI. `put` takes the text in order.
pub fn write(
    names: &[&str],
    clock: &Clock,
    samples: &dyn Fn(Range<usize>) -> Result<Matrix>,
    put: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let header = ["time_s"].iter().chain(names).map(|name| table::inert(name));
    put(table::write::<Vec<String>>(header, []).as_bytes())?;
    for start in (0..clock.n_samples).step_by(ROWS_AT_ONCE) {
        let mut text = String::new();
        for (sample, values) in (start..).zip(samples(start..clock.n_samples.min(start + ROWS_AT_ONCE))?.column_iter())
        {
            // Writing to a string cannot fail.
            _ = write!(text, "{}", (clock.time_ms(sample) * 1e6).round() / 1e9 + 0.0);
            values.iter().for_each(|&value| _ = write!(text, ",{:e}", value as f32));
            text.push('\n');
        }
        put(text.as_bytes())?;
    }
    Ok(())
}

/// A heading's channel, and the unit after it, as in "Cz (µV)" or "Cz_uV".
fn split_unit(heading: &str) -> (&str, Option<Unit>) {
    let known = |(name, unit): (_, &str)| {
        let unit = unit.trim_end_matches([')', ']']);
        Some((name, Unit::or_microvolts(unit).0.filter(|_| !unit.is_empty())?))
    };
    let found = heading.rsplit_once(['(', '[']).or_else(|| heading.rsplit_once(['_', ' '])).and_then(known);
    found.map_or((heading, None), |(name, unit): (&str, Unit)| (name.trim_end(), Some(unit)))
}

/// The clock that `times` (in the file's unit) follow.
fn clock_of(times: &[f64], unit: Option<f64>, body: &[Row], notes: &mut Notes) -> Result<Clock> {
    let step = (times[times.len() - 1] - times[0]) / (times.len() - 1) as f64;
    // Times may be rounded, but none may be nearer to another sample's place than to its own.
    if let Some(at) =
        (0..times.len()).find(|&at| step <= 0.0 || (times[at] - times[0] - step * at as f64).abs() > 0.4 * step)
    {
        return Err(Error::data(format!(
            "The times do not rise in even steps near line {}. Fill the gap, or write them with more digits.",
            body[at].line
        )));
    }
    let seconds = unit.unwrap_or_else(|| {
        notes.push(format!(
            "The times have no unit; by their step they are in {}.",
            if step < 0.05 { "s" } else { "ms" }
        ));
        if step < 0.05 { 1.0 } else { 1e-3 }
    });
    // The last time is rounded too, so a rate that is within that of a whole number is one.
    let rate = (step * seconds).recip();
    let sfreq_hz =
        if (rate.round() / rate - 1.0).abs() < (0.01 / times.len() as f64).min(1e-5) { rate.round() } else { rate };
    if !(1e-3..1e7).contains(&sfreq_hz) || times[0].abs() * seconds > 1e7 {
        return Err(Error::data(
            "The times are not those of a recording. Give them in seconds from its start, under the heading time_s.",
        ));
    }
    Ok(Clock { sfreq_hz, start: times[0] * seconds, n_samples: times.len() })
}

/// The unit of the channels whose headings have none, from how much they vary.
fn inferred_unit(data: &Matrix, rows: &[usize], notes: &mut Notes) -> Result<f64> {
    let spread = |&row: &usize| {
        stats::deviation(&data.row(row).iter().copied().filter(|value| value.is_finite()).collect::<Vec<_>>())
    };
    let typical = stats::median(&rows.iter().map(spread).collect::<Vec<_>>());
    if (1e-3..0.3).contains(&typical) {
        return Err(Error::data(format!(
            "The samples have no unit, and their size ({typical:.3}) could be mV or µV. Add it to each heading, as in \"Cz (µV)\"."
        )));
    }
    if !rows.is_empty() {
        notes.push(format!(
            "The samples have no unit; by their size they are in {}.",
            if typical < 1e-3 { "SI units" } else { "µV" }
        ));
    }
    Ok(if typical < 1e-3 { 1.0 } else { 1e-6 })
}

fn is_gap(cell: &str) -> bool {
    ["", "nan", "na", "inf"].contains(&simplified(cell).as_str())
}

/// `None` if no row has a heading for time.
pub fn read(rows: &[Row]) -> Result<Option<Recording>> {
    let headings = [
        (&["times", "timesec", "timeseconds", "ts", "seconds"][..], Some(1.0)),
        (&["timems", "tms", "ms"], Some(1e-3)),
        (&["time", "t"], None),
    ];
    let in_row = |(at, row): (usize, &Row)| {
        headings.iter().find_map(|(names, unit)| Some((at, row.column(names).filter(|_| row.cells.len() > 2)?, *unit)))
    };
    let Some((at, time_column, time_unit)) = rows.iter().take(100).enumerate().find_map(in_row) else {
        return Ok(None);
    };
    let header = &rows[at];
    let body = &rows[at + 1..];
    let holds_words = |&column: &usize| {
        let cells = || body.iter().map(|row| row.cell(column));
        cells().all(|cell| !cell.contains(|letter: char| letter.is_numeric())) && !cells().all(is_gap)
    };
    let (remarks, columns): (Vec<usize>, Vec<usize>) = (0..header.cells.len())
        .filter(|&column| column != time_column && !header.cell(column).is_empty())
        .partition(holds_words);
    if body.len() < 2
        || !(1..=limits::CHANNELS).contains(&columns.len())
        || body.len() > limits::VALUES_IN_MEMORY / columns.len()
    {
        let channels = limits::CHANNELS;
        let values = limits::VALUES_IN_MEMORY / 1_000_000;
        return Err(Error::data(format!(
            "The table has {} samples of {} channels. Give at least 2 samples, 1 to {channels} channels, and at most {values} million values.",
            body.len(),
            columns.len()
        )));
    }
    let mark = DecimalMark::of(body, &[&[time_column][..], &columns].concat())?;
    let mut data = Matrix::zeros(columns.len(), body.len());
    for (row, mut sample) in body.iter().zip(data.column_iter_mut()) {
        row.require_no_wider_than(header)?;
        for (value, &column) in sample.iter_mut().zip(&columns) {
            // A gap leaves its channel out; a line that ends early has lost its end.
            let is_gap = || column < row.cells.len() && is_gap(row.cell(column));
            *value = row.number(column, mark).or_else(|error| if is_gap() { Ok(f64::NAN) } else { Err(error) })?;
        }
    }

    let (labels, units): (Vec<&str>, Vec<Option<Unit>>) =
        columns.iter().map(|&column| split_unit(header.cell(column).trim_start_matches('\''))).unzip();
    let role = |label: &str, unit: Option<Unit>| Unit::role(unit.or(Some(Unit::Potential(1.0))), label);
    let channels =
        labels.iter().zip(&units).map(|(&label, &unit)| StoredChannel::new(label, role(label, unit))).collect();
    let mut info = Info { channels, ..Info::default() };
    info.notes.extend(
        remarks
            .iter()
            .map(|&column| format!("The column \"{}\" holds no numbers, and is left out.", header.cell(column))),
    );
    let times = body.iter().map(|row| row.number(time_column, mark)).collect::<Result<Vec<_>>>()?;
    let clock = clock_of(&times, time_unit, body, &mut info.notes)?;
    let unitless: Vec<usize> = (0..units.len())
        .filter(|&row| units[row].is_none() && matches!(info.channels[row].role, Role::Eeg(_) | Role::Eog | Role::Ecg))
        .collect();
    let inferred = inferred_unit(&data, &unitless, &mut info.notes)?;
    let gains = Vector::from_fn(units.len(), |row, _| {
        units[row].map_or(if unitless.contains(&row) { inferred } else { 1.0 }, Unit::size)
    });
    data.column_iter_mut().for_each(|mut sample| sample.component_mul_assign(&gains));
    // A table that starts before zero is an average.
    let condition = if clock.start < 0.0 {
        Condition::average("Table".into(), clock, data, 1)
    } else {
        Condition::continuous(clock, data, vec![])
    };
    Ok(Some(Recording::new(info, vec![condition])))
}
