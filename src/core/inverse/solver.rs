//! What a method has to say about itself, and to do.

use std::sync::Arc;

use serde::Serialize;

use super::{Filter, Inputs, Subspace};
use crate::core::error::Result;
use crate::core::recording::Prepared;
use crate::core::settings::Setting;
use crate::core::signal::Rhythm;

/// What a method can do with its present settings. It has only those that it names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct Abilities {
    /// It can map the mean over a window.
    pub maps_window: bool,
    /// It can map one moment.
    pub maps_instant: bool,
    /// A point's value does not depend on which other points are scanned, so a part of a grid can be scanned alone.
    pub point_by_point: bool,
    /// It is made from covariances, which are those of the single trials where there are any.
    pub uses_trials: bool,
    /// A strong, lone source peaks at its own place, however deep it is.
    pub unbiased: bool,
    /// It shares a source out among many points, so that no one point has its strength.
    pub distributed: bool,
}

impl Abilities {
    /// Whether the map is that of the time cursor, if the analysis asks for an `instant` or not.
    pub fn follows_cursor(&self, instant: bool) -> bool {
        self.maps_instant && (instant || !self.maps_window)
    }
}

/// A method under one of its names, with the settings that it starts with.
pub struct Preset<S> {
    /// For the command line.
    pub name: &'static str,
    pub label: &'static str,
    /// One line.
    pub help: &'static str,
    pub settings: S,
}

/// A method is its settings. It is listed in `methods/mod.rs`, and all else about it is read from here.
pub trait Solver: Sized {
    /// The keys are paths inside the method's own JSON.
    const SETTINGS: &'static [Setting];

    /// At least one.
    fn presets() -> Vec<Preset<Self>>;

    /// The name of the preset that these settings are a case of.
    fn name(&self) -> &'static str {
        Self::presets()[0].name
    }

    fn abilities(&self) -> Abilities;

    /// Refuses what is out of range whatever the data are.
    fn validate(&self) -> Result<()>;

    /// The times that the window is compared with.
    fn control_ms(&self, _data: &Prepared) -> Option<[f64; 2]> {
        None
    }

    /// The band whose cross-spectra take the place of covariances.
    fn rhythm(&self) -> Option<Rhythm> {
        None
    }

    /// Whether it whitens these data by the usual levels of noise, and not by what was measured.
    fn sets_noise_aside(&self, _data: &Prepared) -> bool {
        false
    }

    /// The signal subspace that it works in.
    fn subspace(&self) -> Option<Subspace> {
        None
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter>;
}
