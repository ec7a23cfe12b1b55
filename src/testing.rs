//! What unit tests share.

use std::io::Write;
use std::path::{Path, PathBuf};

#[cfg(not(target_arch = "wasm32"))]
use proptest::test_runner::{Config, RngSeed};
// A module that imports this `test` has its tests run in wasm too.
#[cfg(not(target_arch = "wasm32"))]
pub use std::prelude::v1::test;
#[cfg(target_arch = "wasm32")]
pub use wasm_bindgen_test::wasm_bindgen_test as test;

use crate::core::io::{NamedFile, open_recording};
use crate::lab::Subject;

#[cfg(not(target_arch = "wasm32"))]
pub fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn fixture(name: &str) -> Vec<u8> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name);
    #[cfg(not(target_arch = "wasm32"))]
    return std::fs::read(path).unwrap();
    #[cfg(target_arch = "wasm32")]
    {
        let read =
            js_sys::Function::new_with_args("path", "return process.getBuiltinModule('node:fs').readFileSync(path)");
        js_sys::Uint8Array::new(&read.call1(&js_sys::global(), &path.to_str().into()).unwrap()).to_vec()
    }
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
