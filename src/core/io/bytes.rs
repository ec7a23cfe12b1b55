//! A file as a run of bytes that can be read in windows.

use std::io::Read;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use flate2::read::MultiGzDecoder;

use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::notes::Notes;

/// Smaller files are read whole: one large read is faster than many small ones.
const READ_WHOLE: u64 = 32 << 20;

pub trait Bytes: Send + Sync {
    fn size(&self) -> u64;

    /// Only called with a range inside the file.
    fn fetch(&self, offset: u64, length: usize) -> Result<Vec<u8>>;

    fn read(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        if offset.checked_add(length as u64).is_none_or(|end| end > self.size()) {
            return Err(cut_short());
        }
        self.fetch(offset, length)
    }

    /// The whole file, if it is no larger than `limit`.
    fn read_all(&self, limit: u64) -> Result<Vec<u8>> {
        if self.size() > limit {
            return Err(too_large(self.size(), limit));
        }
        self.read(0, self.size() as usize)
    }
}

/// A file's name and content. The format is told from the content; the name joins it to the other files of a recording.
#[derive(Clone)]
pub struct NamedFile {
    pub(crate) name: String,
    pub(crate) bytes: Arc<dyn Bytes>,
    /// Where it is, if it is on disk.
    pub(crate) path: Option<PathBuf>,
}

impl NamedFile {
    /// A file that is in memory already.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), bytes: Arc::new(bytes), path: None }
    }

    /// Its content as text, in whatever encoding. An error names the file.
    pub(crate) fn text(&self) -> Result<String> {
        let read = || super::table::decode(&self.bytes.read_all(limits::TEXT_BYTES)?);
        read().map_err(|error| error.in_file(&self.name))
    }

    /// The same, with a note if its encoding had to be guessed.
    pub(crate) fn text_noted(&self, notes: &mut Notes) -> Result<String> {
        let bytes = self.bytes.read_all(limits::TEXT_BYTES).map_err(|error| error.in_file(&self.name))?;
        let name = super::siblings::last_part(&self.name);
        notes.extend(super::table::encoding_note(&bytes).map(|note| format!("{name}: {note}")));
        self.text()
    }

    /// Its content, unpacked. An error names the file.
    pub(crate) fn unpacked(&self) -> Result<Arc<dyn Bytes>> {
        unpacked(self.bytes.clone()).map_err(|error| error.in_file(&self.name))
    }
}

impl Bytes for Vec<u8> {
    fn size(&self) -> u64 {
        self.len() as u64
    }

    fn fetch(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        Ok(self[offset as usize..][..length].to_vec())
    }
}

/// Keeps the part of a file that was read last, for a format that takes many small reads.
pub struct Paged {
    file: Arc<dyn Bytes>,
    page: Mutex<(u64, Vec<u8>)>,
}

impl Paged {
    const SIZE: usize = 1 << 16;

    pub fn new(file: Arc<dyn Bytes>) -> Self {
        Self { file, page: Mutex::default() }
    }
}

impl Bytes for Paged {
    fn size(&self) -> u64 {
        self.file.size()
    }

    fn fetch(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        if length > Self::SIZE / 2 {
            return self.file.fetch(offset, length);
        }
        let (start, bytes) = &mut *self.page.lock().unwrap_or_else(PoisonError::into_inner);
        if offset < *start || offset + length as u64 > *start + bytes.size() {
            *bytes = self.file.fetch(offset, (self.size() - offset).min(Self::SIZE as u64) as usize)?;
            *start = offset;
        }
        bytes.fetch(offset - *start, length)
    }
}

pub fn cut_short() -> Error {
    Error::data("The file ends too early: it was cut short or damaged. Copy or download it again.")
}

fn too_large(size: u64, limit: u64) -> Error {
    Error::data(format!(
        "The file has {} MB, over the limit of {} MB for its kind. Crop it first.",
        size >> 20,
        limit >> 20
    ))
}

/// The bytes themselves, or what they unpack to if they are gzipped.
pub fn unpacked(bytes: Arc<dyn Bytes>) -> Result<Arc<dyn Bytes>> {
    match bytes.size() {
        0 => Err(Error::data("The file is empty. Copy or download it again.")),
        size if size > limits::FILE_BYTES => Err(too_large(size, limits::FILE_BYTES)),
        size if size > 2 && bytes.read(0, 2)? == [0x1f, 0x8b] => {
            Ok(Arc::new(gunzip(&bytes.read_all(limits::UNPACKED_BYTES)?)?))
        }
        size if size <= READ_WHOLE => Ok(Arc::new(bytes.read_all(READ_WHOLE)?)),
        _ => Ok(bytes),
    }
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>> {
    let too_large = || {
        let megabytes = limits::UNPACKED_BYTES >> 20;
        Error::data(format!(
            "The file unpacks to more than {megabytes} MB. Unzip it first: a plain file is read in windows."
        ))
    };
    let damaged = |_| Error::data("The gzipped file is damaged or cut short. Copy or download it again.");
    // The trailer states the unpacked size. Deflate cannot pack tighter than 1032 to 1.
    let stated = packed.last_chunk().map_or(0, |&size| u64::from(u32::from_le_bytes(size)));
    let plausible = stated <= 1032 * packed.len() as u64;
    if plausible && stated > limits::UNPACKED_BYTES {
        // The last bytes of a cut file are not a trailer; only unpacking tells the two apart.
        let sample = MultiGzDecoder::new(packed).take(READ_WHOLE);
        std::io::copy(&mut { sample }, &mut std::io::sink()).map_err(damaged)?;
        return Err(too_large());
    }
    let mut bytes = vec![];
    bytes.try_reserve_exact(if plausible { stated as usize } else { 0 }).map_err(|_| too_large())?;
    MultiGzDecoder::new(packed).take(limits::UNPACKED_BYTES + 1).read_to_end(&mut bytes).map_err(damaged)?;
    if bytes.size() > limits::UNPACKED_BYTES { Err(too_large()) } else { Ok(bytes) }
}
