//! Writing files without harming any: never over an input or a read-only file, and whole or not at all.

use std::fs::{File, Metadata};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::interrupt::Interrupts;
use crate::core::error::{Error, Result};

const BATCH_BYTES: usize = 1 << 18;

/// A process runs one command, and these are its files.
static FILES: Mutex<Files> = Mutex::new(Files { read: vec![], to_write: vec![], written: vec![] });

struct Files {
    read: Vec<PathBuf>,
    to_write: Vec<PathBuf>,
    written: Vec<PathBuf>,
}

fn with_files<T>(visit: impl FnOnce(&mut Files) -> T) -> T {
    visit(&mut FILES.lock().unwrap_or_else(|poisoned| poisoned.into_inner()))
}

/// By whatever path or link. A pipe or a device is never the same, since writing does not replace it.
fn is_same_file(output: &Path, other: &Path) -> bool {
    output.is_file() && other.is_file() && same_file::is_same_file(output, other).unwrap_or(false)
}

/// A CTF dataset is all of its folder, also the files that are not read.
fn is_in_dataset(output: &Path, input: &Path) -> bool {
    let folder = input.parent().filter(|folder| extension(folder, &["ds"]).is_ok());
    let both = folder.and_then(|folder| folder.canonicalize().ok()).zip(output.canonicalize().ok());
    both.is_some_and(|(folder, output)| output.is_file() && output.starts_with(folder))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Without links, whether or not the file is there yet. Its folder must be.
fn place_of(output: &Path) -> std::io::Result<PathBuf> {
    output
        .canonicalize()
        .or_else(|_| Ok(folder_of(output).canonicalize()?.join(output.file_name().unwrap_or_default())))
}

const TWICE: &str = "is named for two outputs";

fn refusal(output: &Path, fault: &str) -> Error {
    Error::data(format!("{} {fault}, so it is not replaced. Give the output another name.", output.display()))
}

impl Files {
    fn require_harmless(&self, output: &Path) -> Result<()> {
        let is_part = |input: &&PathBuf| is_same_file(output, input) || is_in_dataset(output, input);
        let is_locked = |file: Metadata| {
            let is_denied = |error: std::io::Error| error.kind() == std::io::ErrorKind::PermissionDenied;
            file.is_file()
                && (file.permissions().readonly() || File::options().append(true).open(output).is_err_and(is_denied))
        };
        let fault = match self.read.iter().find(is_part) {
            Some(input) => format!("is an input of this command, or a part of one ({})", input.display()),
            None if self.written.iter().any(|earlier| is_same_file(output, earlier)) => TWICE.into(),
            None if output.metadata().is_ok_and(is_locked) => "is read-only".into(),
            None => return Ok(()),
        };
        Err(refusal(output, &fault))
    }

    fn require_all_harmless(&self) -> Result<()> {
        self.to_write.iter().try_for_each(|output| self.require_harmless(output))
    }
}

/// Names the outputs beforehand, so that a refusal comes before the work, and before any of them is written.
pub fn announce(outputs: Vec<PathBuf>) -> Result<()> {
    let mut places = vec![];
    for output in &outputs {
        let place = place_of(output).map_err(|error| unwritable(output, &error))?;
        if places.contains(&place) {
            return Err(refusal(output, TWICE));
        }
        places.push(place);
    }
    with_files(|files| {
        files.to_write = outputs;
        files.require_all_harmless()
    })
}

/// No output may replace these.
pub fn protect(inputs: &[PathBuf]) -> Result<()> {
    with_files(|files| {
        files.read.extend_from_slice(inputs);
        files.require_all_harmless()
    })
}

fn unwritable(path: &Path, error: &std::io::Error) -> Error {
    Error::data(format!(
        "{} cannot be written: {}. Choose a folder that exists and has room.",
        path.display(),
        error.kind()
    ))
}

/// Which of `known` the path ends in, whatever its case.
pub fn extension(path: &Path, known: &[&'static str]) -> Result<&'static str> {
    let name = path.to_string_lossy().to_lowercase();
    known.iter().copied().find(|ending| name.ends_with(&format!(".{ending}"))).ok_or_else(|| {
        Error::data(format!(
            "The format of {} is not known. End its name with .{}.",
            path.display(),
            known.join(" or .")
        ))
    })
}

pub fn make_folder(path: &Path) -> Result<()> {
    std::fs::create_dir_all(path).map_err(|error| unwritable(path, &error))
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    write_in_parts(path, |put| put(bytes))
}

/// Files that belong together. If one may not be written, none is.
pub fn write_all(outputs: &[(PathBuf, Vec<u8>)]) -> Result<()> {
    with_files(|files| outputs.iter().try_for_each(|(path, _)| files.require_harmless(path)))?;
    outputs.iter().try_for_each(|(path, bytes)| write(path, bytes))
}

type Put<'a> = &'a mut dyn FnMut(&[u8]) -> Result<()>;

/// Another thread writes one batch while this one makes the next.
fn pour(mut file: &File, path: &Path, fill: impl FnOnce(Put<'_>) -> Result<()>) -> Result<()> {
    std::thread::scope(|scope| {
        let (sender, batches) = std::sync::mpsc::sync_channel::<Vec<u8>>(2);
        let writer = scope.spawn(move || batches.into_iter().try_for_each(|batch| file.write_all(&batch)));
        let send = |batch: Vec<u8>| sender.send(batch).map_err(|_| Error::Cancelled);
        let mut batch = vec![];
        let made = fill(&mut |bytes| {
            batch.extend_from_slice(bytes);
            if batch.len() < BATCH_BYTES { Ok(()) } else { send(std::mem::take(&mut batch)) }
        })
        .and_then(|()| send(batch));
        drop(sender);
        // A batch is refused only after a write has failed, which tells why.
        let written = writer.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        written.map_err(|error| unwritable(path, &error)).and(made)
    })
}

fn inherit(draft: &File, replaced: &Metadata) -> std::io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Anyone may keep a group that they are in, but only root another's ownership.
        _ = fchown(draft, None, Some(replaced.gid()));
        _ = fchown(draft, Some(replaced.uid()), None);
    }
    draft.set_permissions(replaced.permissions())
}

/// Writes beside `path` and renames at the end, so that a failure or Ctrl-C leaves whatever was there, and nothing else.
pub fn write_in_parts(path: &Path, fill: impl FnOnce(Put<'_>) -> Result<()>) -> Result<()> {
    with_files(|files| files.require_harmless(path))?;
    let failed = |error: std::io::Error| unwritable(path, &error);
    let replaced = path.metadata().ok();
    // A device or a pipe must be written, not replaced.
    if replaced.as_ref().is_some_and(|existing| !existing.is_file()) {
        return pour(&File::create(path).map_err(failed)?, path, fill);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = folder_of(&target);

    // Declared first, so that the draft is gone before a signal ends the process.
    let interrupts = Interrupts::defer();
    let draft = tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft)).map_err(failed)?;
    replaced.iter().try_for_each(|replaced| inherit(draft.as_file(), replaced)).map_err(failed)?;
    pour(draft.as_file(), path, |put| fill(&mut |bytes| interrupts.check().and_then(|()| put(bytes))))?;
    draft.persist(&target).map_err(|error| failed(error.error))?;
    with_files(|files| files.written.push(target));
    Ok(())
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(vec![], flate2::Compression::default());
    // Writing to memory cannot fail.
    _ = encoder.write_all(bytes);
    encoder.finish().unwrap_or_default()
}
