//! The half of a scenario that makes a map. It serves simulated and opened data alike.

use serde::{Deserialize, Serialize};

use super::Head;
use crate::error::{Result, within};
use crate::head::Region;
use crate::inverse::{Lcmv, Method, Search};
use crate::sss::{Beamspace, Sss};

/// Where to look for sources. Points outside the conductor, and those that no sensor can see, are left out.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Space {
    /// The head's centre plus multiples of the step, within the radius.
    Ball { step_mm: f64, radius_mm: f64 },
    /// The lower corner plus multiples of the step.
    Box { step_mm: f64, min_mm: [f64; 3], max_mm: [f64; 3] },
    /// Multiples of the step, at least 5 mm inside the inner skull.
    Brain { step_mm: f64 },
    /// The template's white-matter surface, along its normals: 20,484 points if `fine`, else 5124.
    Cortex { fine: bool },
}

impl Space {
    /// Where a dipole fit looks first.
    pub const FIT_GUESSES: Self = Self::Ball { step_mm: 10.0, radius_mm: 95.0 };

    fn validate(&self) -> Result<()> {
        let step = |step_mm| within("space.step_mm", "The grid step", step_mm, 0.1..=50.0, "mm");
        match *self {
            Self::Ball { step_mm, radius_mm } => {
                step(step_mm).and(within("space.radius_mm", "The grid's radius", radius_mm, 1.0..=200.0, "mm"))
            }
            Self::Brain { step_mm } => step(step_mm),
            Self::Cortex { .. } => Ok(()),
            Self::Box { step_mm, min_mm, max_mm } => {
                step(step_mm).and(Region::Box { min_mm, max_mm }.validate("space"))
            }
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Analysis {
    /// The head to invert with; if not given, the one that made the data.
    pub head: Option<Head>,
    pub space: Space,
    /// Each channel's mean over these times is subtracted.
    pub baseline_ms: Option<[f64; 2]>,
    /// For EEG: the electrode that the others are shown against; their average if not given. No map depends on it.
    pub reference: Option<String>,
    /// Signal space separation, in place of the recording's projectors.
    pub sss: Option<Sss>,
    pub beamspace: Option<Beamspace>,
    /// The samples behind covariances and mean maps; all if not given.
    pub window_ms: Option<[f64; 2]>,
    /// The time cursor; if not given, where the data are strongest.
    pub time_ms: Option<f64>,
    /// Whether the map shows the time cursor instead of the mean over the window.
    pub instant: bool,
    pub method: Method,
    /// Up to three more methods to run on the same data.
    pub compare_with: Vec<Method>,
    /// Scans coarse to fine instead of every point.
    pub search: Option<Search>,
}

impl Default for Analysis {
    fn default() -> Self {
        Self {
            head: None,
            space: Space::Ball { step_mm: 5.0, radius_mm: 80.0 },
            baseline_ms: None,
            reference: None,
            compare_with: vec![],
            search: None,
            sss: None,
            beamspace: None,
            window_ms: None,
            time_ms: None,
            instant: false,
            method: Method::Lcmv(Lcmv::default()),
        }
    }
}

impl Analysis {
    pub fn validate(&self) -> Result<()> {
        self.head.iter().try_for_each(Head::validate)?;
        self.space.validate()?;
        self.sss.iter().try_for_each(Sss::validate)?;
        self.beamspace.iter().try_for_each(Beamspace::validate)?;
        self.search.iter().try_for_each(Search::validate)?;
        within("compare_with", "The number of methods to compare with", self.compare_with.len() as f64, 0.0..=3.0, "")?;
        self.compare_with.iter().chain([&self.method]).try_for_each(Method::validate)
    }
}
