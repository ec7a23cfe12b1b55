//! Results go to standard output; progress and warnings to standard error.

use std::io::{ErrorKind, Write};
use std::sync::LazyLock;
use std::time::Instant;

use indicatif::{ProgressBar, ProgressStyle};

use crate::core::error::{Error, Result};
use crate::core::progress::{Pending, Progress};
use crate::lab::host::Host;

const STEPS: u64 = 100;

/// It shows only on a terminal.
static BAR: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style = ProgressStyle::with_template("[{bar:20}] {percent:>3} % {msg}");
    ProgressBar::new(STEPS).with_style(style.unwrap_or(ProgressStyle::default_bar()).progress_chars("# "))
});

pub struct ProgressLine;

impl Host for ProgressLine {}

impl Progress for ProgressLine {
    fn reached(&self, stage: &str, fraction: f64) -> Pending<'_, ()> {
        BAR.set_message(stage.to_string());
        BAR.set_position((fraction * STEPS as f64) as u64);
        Box::pin(async { Ok(()) })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        BAR.finish_and_clear();
    }
}

pub fn now_ms() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    1000.0 * START.elapsed().as_secs_f64()
}

/// A line on standard error. The work goes on if nobody reads it.
pub fn say(line: impl std::fmt::Display) {
    _ = BAR.suspend(|| writeln!(std::io::stderr(), "{line}"));
}

pub fn warn<'a>(notes: impl IntoIterator<Item = &'a String>) {
    notes.into_iter().for_each(|note| say(format_args!("warning: {note}")));
}

/// A reader that stops early, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    if text.is_empty() {
        return Ok(());
    }
    match writeln!(std::io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::data(format!("The result cannot be printed: {error}.")))
        }
        _ => Ok(()),
    }
}

/// Those of the `notes` that are no `warnings` only say what was done.
pub fn tell(notes: &[String], warnings: &[String]) {
    notes.iter().filter(|note| !warnings.contains(note)).for_each(|note| say(format_args!("note: {note}")));
    warn(warnings);
}
