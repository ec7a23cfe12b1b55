//! What the workbench shows of a result.

use serde::{Deserialize, Serialize};

use super::extras::Extra;
use crate::core::sensors::Kind;

/// What is being looked at. It changes figures, never results.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(default, deny_unknown_fields)]
pub struct View {
    /// Where the slices cross; the strongest point if not given.
    pub crosshair_mm: Option<[f64; 3]>,
    /// The highlighted channel; the strongest if not given.
    pub channel: Option<String>,
    /// The kind of sensor in the field map and the traces; that of the highlighted channel if not given.
    #[cfg_attr(test, ts(optional))]
    #[serde(skip_serializing_if = "Option::is_none")]
    pub kind: Option<Kind>,
    /// Whether the cortex is shown inflated.
    pub inflated: bool,
    /// Whether to show the simulated sources as both MEG and EEG see them.
    pub both_modalities: bool,
    /// Whether the head takes the page's stage, and not the slices.
    pub head_first: bool,
    /// The lower share of the map's range that is hidden; if not given, weak values fade into any anatomy.
    pub threshold_percent: Option<f64>,
    /// Whether slices show square voxels, and not a smooth map.
    pub voxels: bool,
    /// Whether to show the other places where each source may be.
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub other_places: bool,
    /// Further figures to make.
    #[cfg_attr(test, ts(as = "Option<Vec<Extra>>", optional))]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub extras: Vec<Extra>,
}
