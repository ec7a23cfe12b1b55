//! What the page asks of its worker, and the answers that are not reports.

#![cfg_attr(test, allow(dead_code, reason = "natively these only give their TypeScript types"))]

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::Error;
use crate::inverse::Abilities;
use crate::io::Format;
use crate::recording::{Selection, Summary};
use crate::scenario::{Analysis, Scenario, Source};
use crate::workbench::View;
use crate::workbench::hidden::Game;
use crate::workbench::sweep::Sweep;

/// Tagged from outside, so that an error keeps the whole path to its setting. `files` are keys, which the worker's host
/// turns into bytes.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Request {
    Study {
        id: String,
        #[cfg_attr(test, ts(type = "object"))]
        settings: Value,
    },
    Workbench {
        scenario: Box<Scenario>,
        files: Option<Vec<String>>,
        view: View,
    },
    /// Gives a report with the template's `meshes`.
    Meshes {},
    Sweep {
        scenario: Box<Scenario>,
        sweep: Sweep,
    },
    Hidden(Game),
    /// Gives a report whose `readings` count each of the recording's events.
    Events {
        files: Vec<String>,
    },
    /// Gives a report with `files`.
    Export {
        scenario: Box<Scenario>,
        files: Option<Vec<String>>,
        format: Format,
    },
}

/// What a file turned out to hold.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Inspection {
    pub recording: Option<Summary>,
    /// Sensible settings to start from, if there is a recording.
    pub start: Option<(Selection, Analysis)>,
    /// The dipoles of a table, as sources.
    pub sources: Vec<Source>,
    pub notes: Vec<String>,
    /// "recording", "covariance", "set of surfaces", "transform", "table of sensors" or "table of dipoles".
    pub kind: String,
}

/// A method with its present settings.
#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct MethodDescription {
    /// That of its entry.
    pub name: &'static str,
    pub abilities: Abilities,
}

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Failure {
    pub message: String,
    /// The end of the path of the setting at fault, if one is.
    pub field: Option<String>,
    pub cancelled: bool,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self {
            message: error.to_string(),
            cancelled: error == Error::Cancelled,
            field: if let Error::Setting { field, .. } = error { Some(field) } else { None },
        }
    }
}
