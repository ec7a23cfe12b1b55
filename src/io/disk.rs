//! A file on disk, read in windows.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::Path;
use std::rc::Rc;

use super::{Bytes, NamedFile};
use crate::error::{Error, Result};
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
        let mut file = &self.file;
        let mut bytes = vec![0; length];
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

impl NamedFile {
    /// A file on disk. A large one is read only where it is needed.
    ///
    /// # Errors
    /// If it cannot be opened.
    pub fn at(path: impl AsRef<Path>) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let bytes = open(path.as_ref()).map_err(|error| unreadable(error).in_file(&name))?;
        Ok(Self { name, bytes })
    }
}
