//! Results go to standard output; progress and warnings to standard error.

use std::cell::Cell;
use std::io::{ErrorKind, IsTerminal, Write};

use crate::error::{Error, Result};
use crate::host::Host;
use crate::progress::{Pending, Progress};

const CLEAR_LINE: &str = "\r\x1b[K";

/// One line that rewrites itself, shown only on a terminal.
#[derive(Default)]
pub struct ProgressLine {
    shown: Cell<bool>,
}

impl Host for ProgressLine {}

impl Progress for ProgressLine {
    fn reached(&self, stage: &str, fraction: f64) -> Pending<'_, ()> {
        if std::io::stderr().is_terminal() {
            eprint!("{CLEAR_LINE}{stage}: {:.0} %\r", 100.0 * fraction);
            self.shown.set(true);
        }
        Box::pin(async { Ok(()) })
    }
}

impl Drop for ProgressLine {
    fn drop(&mut self) {
        if self.shown.get() {
            eprint!("{CLEAR_LINE}");
        }
    }
}

pub fn warn<'a>(notes: impl IntoIterator<Item = &'a String>) {
    notes.into_iter().for_each(|note| eprintln!("warning: {note}"));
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
