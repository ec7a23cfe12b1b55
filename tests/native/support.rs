use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

/// Words split at spaces; each `{}` stands for the next of `values`, whole.
pub fn command(words: &str, values: &[&str]) -> Command {
    let mut values = values.iter();
    let arguments = words.split_whitespace().map(|word| if word == "{}" { values.next().unwrap() } else { word });
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let mut command = Command::new(env!("CARGO_BIN_EXE_dipolab"));
    command.args(arguments).current_dir(fixtures);
    command
}

fn execute(words: &str, values: &[&str]) -> Output {
    command(words, values).output().unwrap()
}

/// Runs `dipolab` in the folder of fixtures, and gives standard output and standard error.
pub fn run_with_warnings(words: &str, values: &[&str]) -> (String, String) {
    let output = execute(words, values);
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{words}: {warnings}");
    (String::from_utf8(output.stdout).unwrap(), warnings)
}

pub fn run(words: &str, values: &[&str]) -> String {
    run_with_warnings(words, values).0
}

pub fn json(words: &str, values: &[&str]) -> Value {
    serde_json::from_str(&run(words, values)).unwrap()
}

/// Checks that the command exits with 2, prints no result, and says `expected`.
pub fn assert_refused(words: &str, values: &[&str], expected: &str) {
    let output = execute(words, values);
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2), "{words}: {message}");
    assert!(output.stdout.is_empty() && message.contains(expected), "{words}: {message}");
}

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)).unwrap()
}

/// The path of a real recording; `None`, with a printed skip, where their folder is absent.
pub fn recording(name: &str) -> Option<String> {
    let folder = std::env::var_os("DIPOLAB_RECORDINGS").map_or(PathBuf::from("../shared/recordings"), PathBuf::from);
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder);
    if !folder.is_dir() {
        // Written past the test harness, which hides what passing tests print.
        std::io::stderr().write_all(format!("skipped: no {name}; set DIPOLAB_RECORDINGS\n").as_bytes()).unwrap();
        return None;
    }
    Some(folder.join(name).to_str().unwrap().into())
}

/// A folder that lasts as long as the test.
pub struct Scratch(tempfile::TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().into()
    }

    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// The numeric cells of each row below the header.
pub fn numbers(csv: impl AsRef<[u8]>) -> Vec<Vec<f64>> {
    let row = |line: &str| line.split(',').filter_map(|cell| cell.parse().ok()).collect();
    std::str::from_utf8(csv.as_ref()).unwrap().lines().skip(1).map(row).collect()
}

pub fn read_numbers(path: &str) -> Vec<Vec<f64>> {
    numbers(std::fs::read(path).unwrap())
}

/// `‖ours − theirs‖ / ‖theirs‖`.
pub fn relative_error(pairs: impl IntoIterator<Item = (f64, f64)>) -> f64 {
    let (miss, size) = pairs
        .into_iter()
        .fold((0.0, 0.0), |(miss, size), (ours, theirs)| (miss + (ours - theirs).powi(2), size + theirs * theirs));
    (miss / size).sqrt()
}

/// The largest difference between two maps on one grid, each scaled to a peak of 1.
pub fn map_difference(ours: &[Vec<f64>], theirs: &[Vec<f64>]) -> f64 {
    assert_eq!(ours.len(), theirs.len());
    assert!(ours.iter().zip(theirs).all(|(a, b)| a[..3] == b[..3]));
    let peak = |map: &[Vec<f64>]| map.iter().map(|row| row[3]).fold(0.0, f64::max);
    let (our_peak, other) = (peak(ours), peak(theirs));
    ours.iter().zip(theirs).map(|(a, b)| (a[3] / our_peak - b[3] / other).abs()).fold(0.0, f64::max)
}

pub fn distance(position: &Value, expected: &Value) -> f64 {
    (0..3).map(|axis| (position[axis].as_f64().unwrap() - expected[axis].as_f64().unwrap()).powi(2)).sum::<f64>().sqrt()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
