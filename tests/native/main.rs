//! Tests through the command line and the public library, in one binary so that it links once.

#![cfg(not(target_arch = "wasm32"))]
#![allow(clippy::unwrap_used, reason = "a failed unwrap is a failed test")]

mod bad_input;
mod formats;
mod layers;
mod library;
#[cfg(unix)]
mod outputs;
mod plan;
mod recordings;
mod reference;
mod scenarios;
mod studies;
mod support;
mod tables;
mod targets;
