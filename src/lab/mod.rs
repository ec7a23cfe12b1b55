//! Runs scenarios, one cached stage after another:
//!
//! `Scenario -> Recording (simulated or opened) -> Problem (whitened) -> scan -> Estimate`

mod analyse;
mod anatomy;
mod models;
mod prepare;
mod simulate;
#[cfg(test)]
mod tests;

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
