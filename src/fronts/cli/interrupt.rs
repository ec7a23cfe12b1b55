//! Holds back Ctrl-C and `kill` while a file is half written.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

use crate::core::error::{Error, Result};

struct Flags {
    ends_at_once: Arc<AtomicBool>,
    /// The signal that is waiting, or 0.
    pending: Arc<AtomicUsize>,
}

static FLAGS: LazyLock<Flags> = LazyLock::new(|| {
    let flags = Flags { ends_at_once: Arc::new(true.into()), pending: Arc::default() };
    for signal in [SIGINT, SIGTERM] {
        // Without a handler, the signal ends the process as it would have.
        _ = flag::register_conditional_default(signal, flags.ends_at_once.clone());
        _ = flag::register_usize(signal, flags.pending.clone(), signal as usize);
    }
    flags
});

/// A signal that comes while this lives ends the process when it is dropped.
pub struct Interrupts(());

impl Interrupts {
    pub fn defer() -> Self {
        FLAGS.ends_at_once.store(false, SeqCst);
        Self(())
    }

    pub fn check(&self) -> Result<()> {
        if FLAGS.pending.load(SeqCst) == 0 { Ok(()) } else { Err(Error::Cancelled) }
    }
}

impl Drop for Interrupts {
    fn drop(&mut self) {
        FLAGS.ends_at_once.store(true, SeqCst);
        if let signal @ 1.. = FLAGS.pending.load(SeqCst) {
            _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}
