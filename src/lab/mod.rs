//! Runs scenarios, one cached stage after another:
//!
//! `files or simulation -> prepared data -> Problem (whitened) -> scan -> Solution`

mod analyse;
mod anatomy;
mod body;
pub mod clarity;
pub mod proposal;
mod example;
pub mod explore;
pub mod fast;
pub mod findings;
pub mod metrics;
mod models;
mod prepare;
mod problem;
pub mod scores;
mod search;
mod simulate;
mod solution;
pub mod solve;
mod sweep;
mod synthesis;
#[cfg(test)]
mod tests;

pub use problem::Problem;
pub use solution::{SearchLevel, Solution};
pub use sweep::Stage;

use crate::cache::Cache;
use crate::host::Host;

pub struct Lab {
    pub host: Box<dyn Host>,
    pub cache: Cache,
}

impl Lab {
    pub fn new(host: impl Host + 'static) -> Self {
        Self { host: Box::new(host), cache: Cache::default() }
    }
}
