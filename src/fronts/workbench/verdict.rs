//! How far to trust the map. It follows the first figures, so that a drag does not wait for it.

use super::source_views::{MapView, crosshair_voxel};
use crate::core::anatomy::Parcel;
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::significance::CLEAR;
use crate::fronts::figures::{Report, Verdict};
use crate::lab::Lab;
use crate::lab::trust::{Answer, note_on_noise};

/// A simulation shows its true sources, so it is only tested. A recording's figures come again, with the radius.
pub async fn report(lab: &Lab, map: MapView<'_>, method: &Method, wants_figures: bool) -> Result<Report> {
    let MapView { problem, estimate, .. } = map;
    lab.host.reached("Testing against the noise", 0.0).await?;
    let mut report = Report::default();
    let is_clear = problem.p_value(method).await? < CLEAR;
    report.reading("unclear", f64::from(!is_clear));
    if !problem.recording.is_opened() {
        report.notes.extend((!is_clear).then(|| note_on_noise(problem, method)));
        return Ok(report);
    }
    let answer = Answer::new(lab, problem, estimate, method, 0).await?;
    let words = |regions: &Vec<_>| regions.iter().map(|parcel: &Parcel| parcel.words).collect();
    report.verdict = Some(Verdict {
        finding: answer.finding(),
        certainty: answer.certainty(),
        p_value: answer.p_value,
        sources: answer
            .peaks
            .iter()
            .zip(&answer.regions)
            .map(|(peak, regions)| (peak.radius_mm(), words(regions)))
            .collect(),
    });
    if wants_figures && !answer.peaks.is_empty() {
        let map = MapView { doubts: &answer.peaks, ..map };
        report.merge(map.slices(method, crosshair_voxel(estimate, map.view)));
        report.figures.extend(map.on_cortex(lab, method).await?);
    }
    report.notes = answer.notes;
    Ok(report)
}
