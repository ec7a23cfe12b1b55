//! The papers. A study is a preset, a question and metrics; it has no solver of its own.

pub mod coherent;
pub mod deep_sss;
pub mod eeg_contrast;
pub mod eigenspace;
mod metrics;
pub mod wiener;

use serde_json::Value;

use crate::error::{Error, Result};
use crate::figures::Output;
use crate::lab::Lab;
use crate::lab::metrics::{METRICS, Metric};
use crate::settings::parse;

pub const IDS: [&str; 5] = ["coherent", "eigenspace", "deep-sss", "wiener", "eeg-contrast"];

/// The metrics of the study `id`; for any other id, those of a scenario.
pub fn metrics(id: &str) -> &'static [Metric] {
    IDS.iter().position(|own| *own == id).map_or(METRICS, |index| metrics::ALL[index])
}

/// `settings` is a JSON object; what it leaves out is as in the paper.
pub async fn run(lab: &Lab, id: &str, settings: Value, output: &Output<'_>) -> Result<()> {
    match id {
        "coherent" => coherent::run(lab, &parse(settings)?, output).await,
        "eigenspace" => eigenspace::run(lab, &parse(settings)?, output).await,
        "deep-sss" => deep_sss::run(lab, &parse(settings)?, output).await,
        "wiener" => wiener::run(lab, &parse(settings)?, output).await,
        "eeg-contrast" => eeg_contrast::run(lab, &parse(settings)?, output).await,
        _ => Err(unknown(id)),
    }
}

/// `settings` with every default written out.
#[cfg(target_arch = "wasm32")]
pub fn complete(id: &str, settings: Value) -> Result<Value> {
    use serde_json::json;
    Ok(match id {
        "coherent" => json!(parse::<coherent::Settings>(settings)?),
        "eigenspace" => json!(parse::<eigenspace::Settings>(settings)?),
        "deep-sss" => json!(parse::<deep_sss::Settings>(settings)?),
        "wiener" => json!(parse::<wiener::Settings>(settings)?),
        "eeg-contrast" => json!(parse::<eeg_contrast::Settings>(settings)?),
        _ => return Err(unknown(id)),
    })
}

fn unknown(id: &str) -> Error {
    Error::setting("study", format!("There is no study \"{id}\". Choose one of: {}.", IDS.join(", ")))
}
