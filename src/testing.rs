//! What unit tests share.

use std::io::Write;
use std::rc::Rc;

use proptest::test_runner::{Config, RngSeed};

use crate::cache::Shared;
use crate::io::{Contents, open};

pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

/// Real recordings, opened; `None`, with a printed skip, where their folder is absent.
pub fn recordings<const N: usize>(names: [&str; N]) -> Option<[Shared<Contents>; N]> {
    let folder = std::env::var("DIPOLAB_RECORDINGS").unwrap_or_else(|_| "../shared/recordings".into());
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    if !folder.is_dir() {
        // Written past the test harness, which hides what passing tests print.
        std::io::stderr().write_all(format!("skipped: no {}; set DIPOLAB_RECORDINGS\n", names[0]).as_bytes()).unwrap();
        return None;
    }
    Some(names.map(|name| Shared::new(name, open(Rc::new(std::fs::read(folder.join(name)).unwrap())).unwrap())))
}
