//! A dropped file, read in windows. Only workers may read a file synchronously.

use js_sys::Uint8Array;
use web_sys::{File, FileReaderSync};

use crate::core::error::{Error, Result};
use crate::core::io::Bytes;

impl Bytes for File {
    fn size(&self) -> u64 {
        web_sys::Blob::size(self) as u64
    }

    fn fetch(&self, offset: u64, length: usize) -> Result<Vec<u8>> {
        let window = self.slice_with_f64_and_f64(offset as f64, offset as f64 + length as f64);
        let buffer = window.and_then(|window| FileReaderSync::new()?.read_as_array_buffer(&window));
        let bytes = buffer.ok().map(|buffer| Uint8Array::new(&buffer).to_vec()).filter(|bytes| bytes.len() == length);
        bytes.ok_or_else(|| Error::data("The file cannot be read: it may have been moved or changed. Open it again."))
    }
}
