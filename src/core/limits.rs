//! Sizes past which a job is refused before anything is allocated. docs/formats.md lists them for users.

use crate::core::error::{Error, Result};

pub const CHANNELS: usize = 2048;
pub const VOXELS: usize = 1_000_000;
pub const SOURCES: usize = 200;
pub const SIMULATED_SAMPLES: usize = 100_000;
/// Channels times samples times trials.
pub const SIMULATED_DRAWS: f64 = 5e9;
pub const TRIANGLES: usize = 100_000;
/// Channels times samples held at once: 400 MB as f64.
pub const VALUES_IN_MEMORY: usize = 50_000_000;
pub const FILE_BYTES: u64 = 16 << 30;
/// A gzipped file cannot be read in windows, so it is unpacked whole.
pub const UNPACKED_BYTES: u64 = 1 << 30;
pub const TEXT_BYTES: u64 = 256 << 20;
/// A header that describes a recording in another file.
pub const HEADER_BYTES: u64 = 64 << 20;
pub const SCENARIO_BYTES: usize = 1 << 20;

/// Refuses a source space that is too large to hold with `values_each` for every point.
pub fn require_room(n_points: usize, values_each: usize) -> Result<()> {
    let most = VALUES_IN_MEMORY / values_each;
    if n_points <= most {
        return Ok(());
    }
    let message = format!("There is room for {most} points here, not {n_points}. Use a coarser grid.");
    Err(Error::setting("space.step_mm", message))
}
