//! A file on disk, read in windows.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::siblings::{last_part, stem_and_extension};
use super::{Bytes, NamedFile, unread};
use crate::core::error::{Error, Result};
use crate::core::limits;

struct OnDisk {
    /// Locked from a seek to its read.
    file: Mutex<File>,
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
        let mut file = self.file.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = vec![0; length];
        file.seek(SeekFrom::Start(offset)).and_then(|_| file.read_exact(&mut bytes)).map_err(unreadable)?;
        Ok(bytes)
    }
}

fn open(path: &Path) -> std::io::Result<Arc<dyn Bytes>> {
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_file() {
        return Ok(Arc::new(OnDisk { file: Mutex::new(file), size: metadata.len() }));
    }
    // A pipe has no size and cannot seek.
    let mut bytes = vec![];
    file.take(limits::UNPACKED_BYTES).read_to_end(&mut bytes)?;
    Ok(Arc::new(bytes))
}

/// The file that stands for a folder: that of a CTF dataset is its header.
fn header_in(folder: &Path) -> Result<PathBuf> {
    let mut files = folder.read_dir().map_err(unreadable)?.flatten().map(|entry| entry.path());
    let is_header = |path: &PathBuf| {
        let name = path.to_string_lossy();
        stem_and_extension(&name).1 == "res4" && !last_part(&name).starts_with('.')
    };
    files.find(|path| is_header(path) && !path.is_dir()).ok_or_else(|| {
        unread::refusal(&folder.to_string_lossy(), &[]).unwrap_or_else(|| {
            Error::data("This is a folder, and no CTF dataset: it has no .res4 file. Name the recording inside it.")
        })
    })
}

impl NamedFile {
    /// A file on disk, or a CTF `.ds` folder. A large one is read only where it is needed. The other files of its
    /// recording, such as a header's samples or BIDS sidecars, are found beside it.
    ///
    /// # Errors
    /// If it cannot be opened.
    pub fn at(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let name = path.display().to_string();
        if path.is_dir() {
            return Self::at(header_in(path).map_err(|error| error.in_file(&name))?);
        }
        let bytes = open(path).map_err(|error| unreadable(error).in_file(&name))?;
        Ok(Self { name, bytes, path: std::path::absolute(path).ok() })
    }
}
