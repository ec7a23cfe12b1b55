//! What unit tests share.

use std::io::Write;
use std::path::{Path, PathBuf};

use proptest::test_runner::{Config, RngSeed};

use crate::core::io::{NamedFile, open_recording};
use crate::lab::Subject;

pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

/// Where a real recording is; `None`, with a printed skip, where their folder is absent.
pub fn real_path(name: &str) -> Option<PathBuf> {
    let folder = std::env::var("DIPOLAB_RECORDINGS").unwrap_or_else(|_| "../shared/recordings".into());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    if !folder.is_dir() {
        // Written past the test harness, which hides what passing tests print.
        std::io::stderr().write_all(format!("skipped: no {name}; set DIPOLAB_RECORDINGS\n").as_bytes()).unwrap();
        return None;
    }
    Some(folder.join(name))
}

/// One that is opened from these files.
pub fn real_recording(names: &[&str]) -> Option<Subject> {
    let files = names.iter().map(|name| Some(NamedFile::at(real_path(name)?).unwrap())).collect::<Option<Vec<_>>>()?;
    Some(Subject::new(names, &open_recording(&files).unwrap()))
}
