//! Resolves a request into a plan, and runs that, one cached stage after another:
//!
//! `files or simulation -> prepared data -> Problem (whitened) -> scan -> Solution`

// Each module imports only from those above it.
pub mod stopwatch;
pub mod key;
pub mod cache;
pub mod host;
pub mod scan;
pub mod scenario;
pub mod data;
mod subject;
mod problem;
mod solution;
mod anatomy;
mod models;
mod forward;
mod synthesis;
mod simulate;
mod example;
mod prepare;
mod analyse;
mod probes;
mod fast;
mod filters;
pub mod trust;
mod search;
mod solve;
pub mod scores;
pub mod metrics;
pub mod explore;
pub mod plan;
pub mod findings;
mod sweep;
#[cfg(test)]
mod tests;

pub use fast::lcmv::LcmvFilters;
pub use problem::Problem;
pub use solution::{SearchLevel, Solution};
pub use subject::{Subject, no_anatomy};
pub use sweep::Stage;

use crate::lab::cache::Cache;
use crate::lab::host::Host;
use crate::lab::key::{Digest, Key};

pub struct Lab {
    pub host: Box<dyn Host>,
    pub cache: Cache,
}

impl Lab {
    pub fn new(host: impl Host + 'static) -> Self {
        Self { host: Box::new(host), cache: Cache::default() }
    }
}

/// A stage may ask the lab for other stages, which depend on their own inputs alone.
impl Key for Lab {
    fn add_to(&self, _: &mut Digest) {}
}
