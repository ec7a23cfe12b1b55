//! MEG and EEG source imaging: forward models, inverse solvers and the papers built on them.
//!
//! The library is small on purpose. Describe a run as a [`Scenario`] and pass it to [`run_scenario`], or name a paper
//! to [`run_study`]. The command line and the web page use the same code.

// The native build is the judge of dead code: the page has no use for the command line's part of the core.
#![cfg_attr(target_arch = "wasm32", allow(dead_code, unused_imports))]

// Each module imports only from those above it; a test holds them to that.
mod error;
mod limits;
mod math;
mod units;
mod frames;
mod progress;
mod settings;
mod sensors;
mod head;
mod forward;
mod signal;
mod sss;
mod recording;
mod inverse;
mod io;
mod cache;
mod host;
mod plot;
mod keyed;
mod scan;
mod scenario;
mod lab;
mod figures;
mod workbench;
mod studies;
mod api;
#[cfg(any(test, target_arch = "wasm32"))]
mod request;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod web;
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;
#[cfg(test)]
mod generated;
#[cfg(test)]
mod testing;

pub use api::{Outcome, run_scenario, run_study};
pub use error::Error;
pub use scenario::Scenario;
