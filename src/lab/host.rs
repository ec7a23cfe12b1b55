//! What the lab needs from the place it runs in. Runs are `async` only so that a browser worker can hear a cancel and
//! wait for its pool; natively every call is ready at once.

use crate::core::anatomy::Asset;
use crate::core::progress::{Pending, Progress, Unwatched};
use crate::lab::key::{Digest, Key};

/// A scan for a pool of workers, as bytes that only `scan` understands.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page has a pool"))]
pub struct PoolJob<'a> {
    /// Equal for equal geometries, so that workers keep their lead fields.
    pub geometry_id: u64,
    pub geometry: &'a [u8],
    pub kernel: &'a [u8],
    pub blocks: &'a [u32],
}

pub trait Host: Progress {
    fn asset(&self, asset: Asset) -> Pending<'_, Vec<u8>> {
        Box::pin(async move { Ok(asset.built_in().to_vec()) })
    }

    /// Milliseconds since any fixed moment, for "time taken". A host without a clock gives 0.
    fn now_ms(&self) -> f64 {
        0.0
    }

    fn pool(&self) -> Option<&dyn Pool> {
        None
    }
}

pub trait Pool {
    /// Has the workers start on the lead fields of `blocks`, for a scan that is soon to come.
    fn anticipate(&self, geometry_id: u64, geometry: &[u8], blocks: usize);

    /// The results of the job's blocks, joined in their order.
    fn scan(&self, job: PoolJob<'_>) -> Pending<'_, Vec<f64>>;
}

/// Runs everything on the calling thread (and rayon's), without a word.
pub struct Inline;

impl Progress for Inline {
    fn reached(&self, stage: &str, fraction: f64) -> Pending<'_, ()> {
        Unwatched.reached(stage, fraction)
    }
}

impl Host for Inline {}

/// No result depends on the host.
impl Key for dyn Host + '_ {
    fn add_to(&self, _: &mut Digest) {}
}
