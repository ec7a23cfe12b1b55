//! What the page asks of its worker, and the answers that are not reports.

#![cfg_attr(test, allow(dead_code, reason = "natively these only give their TypeScript types"))]

use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::error::Error;
use crate::io::Format;
use crate::recording::{Selection, Summary};
use crate::scenario::{Analysis, Scenario, Source};
use crate::workbench::View;
use crate::workbench::hidden::Game;
use crate::workbench::sweep::Sweep;

/// Files are named by keys, which the worker's host turns into bytes.
#[derive(Debug, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct FileRequest {
    pub keys: Vec<String>,
    pub selection: Selection,
}

/// Tagged from outside, so that an error keeps the whole path to its setting.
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
        files: Option<FileRequest>,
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
    Events(FileRequest),
    /// Gives a report with `files`.
    Export {
        scenario: Box<Scenario>,
        files: Option<FileRequest>,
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
        let (message, cancelled) = (error.to_string(), error == Error::Cancelled);
        Self { message, cancelled, field: if let Error::Setting { field, .. } = error { Some(field) } else { None } }
    }
}
