//! What unit tests share.

use std::io::Write;

use proptest::test_runner::{Config, RngSeed};

use crate::cache::Shared;
use crate::io::{NamedFile, open_recording};
use crate::recording::Recording;

pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

/// A real recording, opened from these files; `None`, with a printed skip, where their folder is absent.
pub fn real_recording(names: &[&str]) -> Option<Shared<Recording>> {
    let folder = std::env::var("DIPOLAB_RECORDINGS").unwrap_or_else(|_| "../shared/recordings".into());
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    if !folder.is_dir() {
        // Written past the test harness, which hides what passing tests print.
        std::io::stderr().write_all(format!("skipped: no {}; set DIPOLAB_RECORDINGS\n", names[0]).as_bytes()).unwrap();
        return None;
    }
    let files: Vec<_> = names.iter().map(|name| NamedFile::at(folder.join(name)).unwrap()).collect();
    Some(Shared::new(names, open_recording(&files).unwrap()))
}
