//! Results go to standard output; progress and warnings to standard error.

use std::cell::Cell;
use std::io::{ErrorKind, IsTerminal, Write};
use std::sync::LazyLock;
use std::time::Instant;

use crate::core::error::{Error, Result};
use crate::core::progress::{Pending, Progress};
use crate::lab::host::Host;

const CLEAR_LINE: &str = "\r\x1b[K";
const BAR_WIDTH: usize = 20;

/// One line that rewrites itself, shown only on a terminal.
#[derive(Default)]
pub struct ProgressLine {
    shown: Cell<bool>,
}

fn bar(stage: &str, fraction: f64) -> String {
    let fraction = fraction.clamp(0.0, 1.0);
    format!("[{:BAR_WIDTH$}] {:3.0} % {stage}", "#".repeat((fraction * BAR_WIDTH as f64) as usize), 100.0 * fraction)
}

impl Host for ProgressLine {}

impl Progress for ProgressLine {
    fn reached(&self, stage: &str, fraction: f64) -> Pending<'_, ()> {
        if std::io::stderr().is_terminal() {
            _ = write!(std::io::stderr(), "{CLEAR_LINE}{}\r", bar(stage, fraction));
            self.shown.set(true);
        }
        Box::pin(async { Ok(()) })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.shown.get() {
            _ = write!(std::io::stderr(), "{CLEAR_LINE}");
        }
    }
}

pub fn now_ms() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    1000.0 * START.elapsed().as_secs_f64()
}

/// A line on standard error. The work goes on if nobody reads it.
pub fn say(line: impl std::fmt::Display) {
    _ = writeln!(std::io::stderr(), "{line}");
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_bar_keeps_its_width() {
        assert_eq!(super::bar("Scanning", 0.25), "[#####               ]  25 % Scanning");
        assert_eq!(super::bar("Scanning", 1.5), "[####################] 100 % Scanning");
    }
}
