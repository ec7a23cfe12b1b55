//! Reading and writing files. Errors name the file.

use std::fs::File;
use std::io::{BufWriter, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::rc::Rc;

use super::options::HeadOptions;
use crate::cache::Shared;
use crate::error::{Error, Result};
use crate::io::{self, Bytes, Contents, Files};
use crate::limits;

struct OnDisk {
    file: File,
    size: u64,
}

fn unreadable(error: std::io::Error) -> Error {
    Error::data(format!("The file cannot be read: {error}. Check its path and permissions."))
}

impl Bytes for OnDisk {
    fn size(&self) -> u64 {
        self.size
    }

    fn fetch(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        let (mut file, mut bytes) = (&self.file, vec![0; length]);
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut bytes)).map_err(unreadable)?;
        Ok(bytes)
    }
}

fn open(path: &Path) -> std::io::Result<Rc<dyn Bytes>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        return Ok(Rc::new(OnDisk { file, size: metadata.len() }));
    }
    // A pipe has no size and cannot seek.
    let mut bytes = vec![];
    file.take(limits::UNPACKED_BYTES).read_to_end(&mut bytes)?;
    Ok(Rc::new(bytes))
}

pub fn read<T>(path: &Path, parse: impl FnOnce(Rc<dyn Bytes>) -> Result<T>) -> Result<T> {
    open(path).map_err(unreadable).and_then(parse).map_err(|error| error.in_file(&path.display().to_string()))
}

/// Reads a file, and checks that it holds what `part` picks.
pub fn holding<T>(path: &Path, wanted: &str, part: fn(&Contents) -> &Option<T>) -> Result<Shared<Contents>> {
    read(path, |bytes| {
        let contents = io::open(bytes)?;
        contents.require(wanted, part)?;
        Ok(Shared::new(path, contents))
    })
}

pub fn recording(path: &Path) -> Result<Files> {
    holding(path, "recording", |contents| &contents.dataset).map(Files::alone)
}

pub fn with_companions(
    path: &Path,
    covariance: Option<&Path>,
    sensors: Option<&Path>,
    head: &HeadOptions,
) -> Result<Files> {
    Ok(Files {
        covariance: covariance.map(|path| holding(path, "covariance", |contents| &contents.covariance)).transpose()?,
        surfaces: head
            .bem
            .as_deref()
            .map(|path| holding(path, "set of surfaces", |contents| &contents.surfaces))
            .transpose()?,
        transform: head
            .trans
            .as_deref()
            .map(|path| holding(path, "transform", |contents| &contents.transform))
            .transpose()?,
        sensors: sensors.map(|path| holding(path, "table of sensors", |contents| &contents.sensors)).transpose()?,
        ..recording(path)?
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

/// Writes beside `path` and renames at the end, so that a failure leaves whatever was there.
pub fn write_in_parts(path: &Path, fill: impl FnOnce(&mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()>) -> Result<()> {
    let failed = |error: std::io::Error| unwritable(path, &error);
    let pour = |file: &File| {
        let mut writer = BufWriter::new(file);
        fill(&mut |bytes| writer.write_all(bytes).map_err(failed))?;
        writer.flush().map_err(failed)
    };
    // A device or a pipe must be written, not replaced.
    if path.metadata().is_ok_and(|existing| !existing.is_file()) {
        return pour(&File::create(path).map_err(failed)?);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    let folder = target.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let draft = tempfile::Builder::new().make_in(folder, |draft| File::create_new(draft)).map_err(failed)?;
    pour(draft.as_file())?;
    draft.persist(&target).map(drop).map_err(|error| failed(error.error))
}

pub fn gzipped(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(vec![], flate2::Compression::default());
    // Writing to memory cannot fail.
    _ = encoder.write_all(bytes);
    encoder.finish().unwrap_or_default()
}
