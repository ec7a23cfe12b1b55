//! The papers. A study is a preset, a question and metrics; it has no solver of its own.

pub mod coherent;
pub mod deep_sss;
pub mod eigenspace;
pub mod wiener;
pub mod eeg_contrast;

use serde_json::Value;

use crate::error::{Error, Result};
use crate::figures::Output;
use crate::lab::Lab;
use crate::scenario::parse;

pub const IDS: [&str; 5] = ["coherent", "eigenspace", "deep-sss", "wiener", "eeg-contrast"];

/// `settings` is a JSON object; what it leaves out is as in the paper.
pub async fn run(lab: &Lab, id: &str, settings: Value, output: &Output<'_>) -> Result<()> {
    match id {
        "coherent" => coherent::run(lab, &parse(settings)?, output).await,
        "eigenspace" => eigenspace::run(lab, &parse(settings)?, output).await,
        "deep-sss" => deep_sss::run(lab, &parse(settings)?, output).await,
        "wiener" => wiener::run(lab, &parse(settings)?, output).await,
        "eeg-contrast" => eeg_contrast::run(lab, &parse(settings)?, output).await,
        _ => Err(Error::setting("study", format!("There is no study \"{id}\". Choose one of: {}.", IDS.join(", ")))),
    }
}
