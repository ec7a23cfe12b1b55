//! Samples as a table: `time_s`, then a column for each channel, in SI.

use std::fmt::Write;
use std::ops::Range;

use super::table;
use crate::error::Result;
use crate::math::Matrix;
use crate::signal::Clock;

const ROWS_AT_ONCE: usize = 1000;

/// `samples` gives channels x a range of samples. `put` takes the text in order.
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
