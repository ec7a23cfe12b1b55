//! The papers. A study is a preset, a question and metrics; it has no solver of its own.

pub mod coherent;

use serde_json::Value;

use crate::error::{Error, Result};
use crate::figures::Output;
use crate::lab::Lab;
use crate::scenario::parse;

pub const IDS: [&str; 1] = ["coherent"];

/// `settings` is a JSON object; what it leaves out is as in the paper.
pub async fn run(lab: &Lab, id: &str, settings: Value, output: &Output<'_>) -> Result<()> {
    match id {
        "coherent" => coherent::run(lab, &parse(settings)?, output).await,
        _ => Err(Error::setting("study", format!("There is no study \"{id}\". Choose one of: {}.", IDS.join(", ")))),
    }
}
