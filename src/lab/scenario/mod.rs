//! The one serialisable description of a run. docs/formats.md describes the file.

mod analysis;
mod explore;
mod numbers;
mod simulation;
#[cfg(test)]
mod tests;

use serde::{Deserialize, Serialize};
use serde_json::Value;

pub use analysis::Analysis;
pub use explore::{Explore, Place};
#[cfg(test)]
pub use numbers::NamedNumber;
pub use simulation::{Sampling, Simulation, Source};

use crate::core::error::{Error, Result};
use crate::core::limits;
use crate::core::recording::Selection;
use crate::core::settings::parse;
use crate::lab::key::settings_are_keys;

const VERSION: u32 = 1;

/// Which data, simulated or recorded, and their analysis. With its seed or its files, it decides every number of a run.
///
/// It is written as JSON, by hand or by the workbench; whatever is left out has a default.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Scenario {
    /// The version of this format.
    pub(crate) version: u32,
    #[serde(default = "first_seed")]
    pub(crate) seed: u32,
    #[serde(default)]
    pub(crate) simulation: Simulation,
    /// If given, the analysis is of a recording, whose files come apart from the scenario; the simulation is not used.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    pub(crate) data: Option<Selection>,
    #[serde(default)]
    pub(crate) analysis: Analysis,
}

fn first_seed() -> u32 {
    1
}

settings_are_keys!(Explore, Place, Scenario, Simulation);

impl Default for Scenario {
    fn default() -> Self {
        Self::new(first_seed(), Simulation::default(), Analysis::default())
    }
}

impl Scenario {
    pub(crate) fn new(seed: u32, simulation: Simulation, analysis: Analysis) -> Self {
        Self { version: VERSION, seed, simulation, data: None, analysis }
    }

    /// Reads and checks a scenario.
    ///
    /// # Errors
    /// If the text is not a scenario, is from a newer version, or has a setting out of range.
    pub fn from_json(text: &str) -> Result<Self> {
        if text.len() > limits::SCENARIO_BYTES {
            return Err(Error::data(
                "This is over 1 MB, too large for a scenario. Open a file saved by the workbench.",
            ));
        }
        let value = serde_json::from_str(text.trim_start_matches('\u{feff}')).map_err(|error| {
            let fault = if error.is_eof() { "is cut short" } else { "is not valid JSON" };
            Error::data(format!("The scenario {fault} ({error}). Mend that place, or save it again."))
        })?;
        let scenario = Self::from_value(value)?;
        scenario.simulation.validate()?;
        scenario.analysis.validate()?;
        Ok(scenario)
    }

    /// Checks the version and the shape, but not the ranges.
    pub(crate) fn from_value(value: Value) -> Result<Self> {
        match value.get("version").and_then(Value::as_u64) {
            Some(1) => parse(value),
            Some(newer @ 2..) => Err(Error::data(format!(
                "The scenario has format version {newer}, and this Dipolab reads up to {VERSION}. Update Dipolab, or reload the page."
            ))),
            _ => Err(Error::data(format!("This is not a Dipolab scenario: it must have \"version\": {VERSION}."))),
        }
    }

    /// The scenario with every default written out.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default()
    }
}
