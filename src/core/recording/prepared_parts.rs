//! What prepared data carry besides their samples, by what it is for.

use std::ops::Range;
use std::sync::Arc;

use super::copy::Source;
use super::trials::Trials;
use crate::core::anatomy::Anatomy;
use crate::core::math::Matrix;
use crate::core::signal::TrueSource;

/// How the samples relate to single trials.
#[derive(Clone)]
pub struct Averaging {
    /// How many trials they are the mean of.
    pub count: usize,
    /// Those trials, if they can be read one by one.
    pub(super) trials: Option<Arc<Trials>>,
    /// Whether the data's covariance is that of the mean, though there are single trials.
    pub(super) average_first: bool,
    /// Whether they are one average less another.
    pub is_difference: bool,
}

/// What has been done along time, which holds for each single trial too.
#[derive(Clone, Default)]
pub struct Temporal {
    /// The samples whose mean is subtracted.
    pub baseline: Option<Range<usize>>,
    /// The edges of the band-pass that was applied here.
    pub band_hz: Option<[f64; 2]>,
    /// Samples that no mean or covariance may use.
    pub bad_spans: Vec<Range<usize>>,
}

#[derive(Clone)]
pub struct Noise {
    /// Of trials, that in one of them.
    pub covariance: Arc<Matrix>,
    /// The noise's amplitude in the samples is this times what `covariance` says. Kept apart, so that what depends only
    /// on the noise's shape is reused when its level changes.
    pub scale: f64,
    /// The share of `covariance` that is uncorrelated noise, mixed into an estimate.
    pub shrinkage: f64,
    /// Whether it is only the usual levels, for want of a measurement.
    pub is_assumed: bool,
    /// Whether it is all the noise there is, as only a simulation can know.
    pub is_exact: bool,
    /// How many samples of these very data it is estimated from, if it is.
    pub n_samples: Option<usize>,
}

/// What screening found wrong, and left in.
#[derive(Clone, Default)]
pub struct Faults {
    /// The names of the good channels that look broken.
    pub odd: Vec<String>,
    /// Whether the channels' means dwarf their changes.
    pub has_offsets: bool,
}

/// Where the samples come from.
#[derive(Clone, Default)]
pub struct Origin {
    /// For opened data.
    pub(super) source: Option<Arc<Source>>,
    /// What was opened with the recording. Only the library's `lead_field` reads it.
    pub anatomy: Arc<Anatomy>,
    /// For simulated data.
    pub truth: Vec<TrueSource>,
}
