//! MEG and EEG source imaging: forward models, inverse solvers and the papers built on them.
//!
//! There are two ways in. Settings are the JSON of a scenario file, whose schema describes every key. Arrays are in SI
//! units; positions and times carry their unit in their name.
//!
//! # Whole runs
//!
//! [`open_recording`] and [`analyse`] map a recording, [`run_scenario`] runs a simulation, and [`run_study`] a paper.
//! They give what the command line and the web page give, as fast.
//!
//! # Step by step
//!
//! Each step is a plain call, and gives plain arrays that your own code can take over from.
//!
//! ```no_run
//! use dipolab::{Head, Method, NamedFile, Selection, Space, make_filter, open_recording};
//!
//! let recording = open_recording(&[NamedFile::at("x-epo.fif")?, NamedFile::at("x-cov.fif")?])?;
//! let data = recording.select(&Selection::default())?.without_baseline([-200.0, 0.0])?;
//! let leads = data.lead_field(&Head::usual_for(data.sensors()), &Space::ball(10.0, 80.0))?;
//!
//! // With our methods:
//! let filter = make_filter(&Method::named("lcmv")?, &leads, &data, Some([50.0, 150.0]))?;
//! let peaks = filter.map()?.peaks();
//! let film = filter.apply(&data)?;
//!
//! // With your own:
//! let whitener = data.whitener()?;
//! let gain = &whitener * leads.matrix()?;
//! let covariance = &whitener * data.covariance(None)? * whitener.transpose();
//! # Ok::<(), dipolab::Error>(())
//! ```

// The native build is the judge of dead code: the page has no use for the command line's part of the core.
#![cfg_attr(target_arch = "wasm32", allow(dead_code, unused_imports))]
// These panic when the reader has gone, as `head` does.
#![warn(clippy::print_stdout, clippy::print_stderr)]

// Each layer imports only from those above it; a test holds them to that.
mod core;
mod lab;
mod fronts;

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;
#[cfg(test)]
mod testing;

#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub use crate::fronts::cli;
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use crate::fronts::web;
/// The crate that [`Matrix`] is from.
pub use nalgebra;

pub use crate::core::error::Error;
pub use crate::core::forward::{Head, LeadField, Space};
pub use crate::core::frames::Frame;
pub use crate::core::inverse::{Axis, Estimate, Filter, Method, Peak, Quantity, make_filter};
pub use crate::core::io::{Dataset as Recording, NamedFile, open_recording};
pub use crate::core::math::Matrix;
pub use crate::core::recording::{ChannelCounts, Prepared, Summary};
pub use crate::core::sensors::Sensors;
pub use crate::fronts::api::{Outcome, analyse, example_recording, lead_field, run_scenario, run_study};
pub use crate::lab::explore::{Labels, Table};
pub use crate::lab::findings::{Dipole, Findings};
pub use crate::lab::plan::{AnalysisRequest as Analysis, Choice, Chooser, DataRequest as Selection, Step};
pub use crate::lab::scenario::Scenario;
pub use crate::lab::trust::Sources;
