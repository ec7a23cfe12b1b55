//! What the study's figures and metrics share.

use super::settings::Settings;
use crate::core::error::Result;
use crate::core::inverse::{Estimate, Lcmv, Orientation, SearchStep};
use crate::core::math::Vec3;
use crate::fronts::plot::Axis;
use crate::lab::LcmvFilters;
use crate::lab::scores::{ToneScore, found_waveform, peak_within, visible_waveform};
use crate::lab::{Lab, Problem};

pub const PHASES_DEG: [f64; 13] = [0.0, 15.0, 30.0, 45.0, 60.0, 75.0, 90.0, 105.0, 120.0, 135.0, 150.0, 165.0, 180.0];

pub fn phase_axis() -> Axis {
    Axis::new("Phase of source 2 (°)", [0.0, 180.0]).every(30.0)
}

/// The strongest point in the hemisphere of source 1, and in the other.
pub fn peaks(settings: &Settings, map: &Estimate) -> [Vec3; 2] {
    settings.hemispheres().map(|half| peak_within(map, &half))
}

/// A beamformer, and where its waveforms are read.
pub struct Reader {
    pub filters: LcmvFilters,
    /// For each source, where it was found; `None` to read at the true places.
    pub places: Option<[Vec3; 2]>,
}

impl Reader {
    pub async fn new(lab: &Lab, problem: &Problem<'_>, settings: &Settings, method: &Lcmv) -> Result<Self> {
        let filters = problem.beamformer(method).await?;
        let places = match filters.steps.last() {
            _ if !settings.leaves_grid() => None,
            // The search has the left peak first.
            Some(SearchStep { peaks: [left, right], .. }) => {
                Some(if settings.head_position_mm(0)[0] <= 0.0 { [*left, *right] } else { [*right, *left] })
            }
            None => Some(peaks(settings, &*lab.beamform(problem, method).await?)),
        };
        Ok(Self { filters, places })
    }

    /// The paper's equation 5.
    pub fn read(&self, problem: &Problem<'_>, settings: &Settings, source: usize) -> ToneScore {
        let truth = &problem.recording.origin.truth[source];
        let at = |position: &Vec3| self.filters.at(&problem.scanner.model.site(position), Orientation::Vector);
        let series = match self.places {
            Some(places) => found_waveform(problem, &at(&places[source]), truth),
            None => visible_waveform(problem, &at(&truth.position), truth),
        };
        tone(problem, settings, source, series)
    }
}

pub fn tone(problem: &Problem<'_>, settings: &Settings, source: usize, series: Vec<f64>) -> ToneScore {
    let visible = settings.visible_direction(source).norm();
    ToneScore::of(series, &problem.recording.origin.truth[source], visible, settings.frequency())
}

pub fn worst_phase_error<'a>(curve: impl IntoIterator<Item = &'a ToneScore>) -> f64 {
    curve.into_iter().map(|found| found.phase_error_deg.abs()).fold(0.0, f64::max)
}
