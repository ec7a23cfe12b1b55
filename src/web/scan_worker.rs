//! One worker of the pool. It always gets the same blocks, so it keeps their lead fields.

use wasm_bindgen::prelude::*;

use super::decode;
use crate::cache::{Cache, Shared, Shelf};
use crate::error::{Error, Result};
use crate::scan::{Geometry, Kernel};

/// Scans its share of a job.
#[wasm_bindgen]
#[derive(Default)]
pub struct ScanWorker {
    geometries: Cache,
    job: Option<(Shared<Geometry>, Kernel)>,
}

#[wasm_bindgen]
impl ScanWorker {
    /// A worker with no job.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes on a job. `geometry` is read only if its id is new.
    pub fn prepare(&mut self, geometry_id: &str, geometry: &[u8], kernel: &[u8]) -> Result<()> {
        self.job = None;
        self.job =
            Some((self.geometries.get(Shelf("geometry", 2), geometry_id, || decode(geometry))?, decode(kernel)?));
        Ok(())
    }

    /// The results of these blocks, joined in their order.
    pub fn scan(&self, blocks: &[u32]) -> Result<Vec<f64>> {
        let (geometry, kernel) = self.job.as_ref().ok_or(Error::Cancelled)?;
        Ok(geometry.scan(kernel, blocks))
    }
}
