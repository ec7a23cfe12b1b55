//! The papers. A study is a preset, a question and metrics; it has no solver of its own.

pub mod arena;
pub mod coherent;
pub mod deep_sss;
pub mod eeg_contrast;
pub mod eigenspace;
mod metrics;
mod part;
mod realism;
pub mod wiener;

pub use part::Part;
use serde_json::Value;

use crate::core::error::{Error, Result};
use crate::core::settings::parse;
use crate::fronts::figures::Output;
use crate::lab::Lab;
use crate::lab::metrics::{METRICS, Metric};

/// The papers, then the arena.
pub const IDS: [&str; 6] = ["coherent", "eigenspace", "deep-sss", "wiener", "eeg-contrast", "arena"];

/// The metrics of the study `id`; for any other id, those of a scenario.
pub fn metrics(id: &str) -> &'static [Metric] {
    match IDS.iter().position(|known| *known == id) {
        Some(index) => metrics::OF_PAPERS.get(index).copied().unwrap_or_else(|| &arena::METRICS),
        None => METRICS,
    }
}

/// `settings` is a JSON object; what it leaves out is as in the paper.
pub async fn run(lab: &Lab, id: &str, settings: Value, part: Part, output: &Output<'_>) -> Result<()> {
    match id {
        "coherent" => coherent::run(lab, &parse(settings)?, part, output).await,
        "eeg-contrast" => eeg_contrast::run(lab, &parse(settings)?, part, output).await,
        "wiener" => wiener::run(lab, &parse(settings)?, part, output).await,
        _ if !part.has_main() => Ok(()),
        "eigenspace" => eigenspace::run(lab, &parse(settings)?, output).await,
        "deep-sss" => deep_sss::run(lab, &parse(settings)?, output).await,
        "arena" => arena::run(lab, &parse(settings)?, output).await,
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
        "deep-sss" => {
            // A link that does not say has the filter that it had when it was made.
            let paper_superficial = settings["paper_superficial"] == true;
            json!(deep_sss::Settings { paper_superficial, ..parse(settings)? })
        }
        "wiener" => json!(parse::<wiener::Settings>(settings)?),
        "eeg-contrast" => json!(parse::<eeg_contrast::Settings>(settings)?),
        "arena" => json!(parse::<arena::Settings>(settings)?),
        _ => return Err(unknown(id)),
    })
}

fn unknown(id: &str) -> Error {
    Error::setting("study", format!("There is no study \"{id}\". Choose one of: {}.", IDS.join(", ")))
}
