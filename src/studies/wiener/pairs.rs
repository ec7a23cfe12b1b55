//! One pair of sources can flatter any method, so the metrics are medians over many.

use super::Settings;
use super::causality::ORDER;
use super::settings::Variant;
use crate::cache::Shelf;
use crate::error::Result;
use crate::figures::{Figure, Report, strips};
use crate::frames::In;
use crate::head::SourceSpace;
use crate::inverse::MinimumNorm;
use crate::lab::Lab;
use crate::lab::fast::minimum_norm;
use crate::math::{Random, Stream, Vec3, stats};
use crate::scenario::Scenario;
use crate::signal::granger::granger;
use crate::units::{MM, from_mm};

const PAIRS: u32 = 20;
const CENTERS_MNI_MM: [[f64; 3]; 2] = [[-36.0, -4.0, 2.0], [37.0, -4.0, 2.0]];
const RADIUS: f64 = 12.0 * MM;

/// A map of magnitudes against one true source, within that source's half of the head.
pub struct Score {
    /// The strongest point that is cortex, not medial wall.
    pub peak: Vec3,
    pub error_mm: f64,
    /// The rms distance from the source, weighted by power.
    pub spread_mm: f64,
}

impl Score {
    pub fn of(space: &SourceSpace, magnitudes: &[f64], source: &Vec3) -> Self {
        // The left hemisphere's points come first.
        let half = space.len() / 2;
        let own = if space.nearest(source) < half { 0..half } else { half..space.len() };
        let is_cortex = |&point: &usize| !space.on_medial_wall(point);
        let peak = space.points[stats::best(own.clone().filter(is_cortex), |point| magnitudes[point]).unwrap_or(0)];
        let weighted = |weight: &dyn Fn(usize) -> f64| {
            own.clone().map(|point| magnitudes[point].powi(2) * weight(point)).sum::<f64>()
        };
        let spread =
            stats::ratio(weighted(&|point| (space.points[point] - source).norm_squared()), weighted(&|_| 1.0)).sqrt();
        Self { peak, error_mm: ((peak - source).norm() * 1e9).round() / 1e6, spread_mm: spread / MM }
    }
}

#[derive(Default)]
struct Results {
    /// For each variant, each source of each pair.
    scores: Vec<Vec<Score>>,
    /// y to x, and x to y.
    granger: [Vec<f64>; 2],
}

async fn measure(lab: &Lab, settings: &Settings, variants: &[Variant]) -> Result<Results> {
    let (cortex, mni) = (lab.cortex().await?, lab.template().await?.mni);
    let pools = CENTERS_MNI_MM.map(|center| {
        let center = mni.point(In::new(from_mm(center)));
        settings
            .candidates(&cortex)
            .filter(|&vertex| (cortex.white.vertices[vertex] - center).norm() <= RADIUS)
            .collect::<Vec<_>>()
    });
    let (mut random, mut results) = (Random::new(settings.seed, Stream::Trial), Results::default());
    results.scores.resize_with(variants.len(), Vec::new);
    for pair in 0..PAIRS {
        lab.host.reached("Trying pairs of sources", f64::from(pair) / f64::from(PAIRS)).await?;
        let vertices = pools.each_ref().map(|pool| pool[random.seed() as usize % pool.len()]);
        let problem =
            lab.simulated_problem(&Scenario { seed: random.seed(), ..settings.scenario(lab, vertices).await? }).await?;
        let [x, y] = [0, 1].map(|source| &problem.recording.truth[source].moment);
        results.granger[0].push(granger(y, x, ORDER));
        results.granger[1].push(granger(x, y, ORDER));
        for (&variant, scores) in variants.iter().zip(&mut results.scores) {
            // A Gaussian signal's mean magnitude is √(2/π) of its rms, and the rms costs a seventh as much.
            let power =
                minimum_norm::scan(&problem, &MinimumNorm { magnitude: false, ..settings.method(variant) }).await?;
            let magnitudes: Vec<f64> = power.values.iter().map(|power| power.sqrt()).collect();
            scores.extend(
                problem.recording.truth.iter().map(|source| Score::of(&power.space, &magnitudes, &source.position)),
            );
        }
    }
    Ok(results)
}

pub async fn report(lab: &Lab, settings: &Settings, with_figures: bool) -> Result<Report> {
    let variants = &Variant::ALL[..if with_figures { 7 } else { 4 }];
    let Settings { sources_mm, inflated, shown, probe_mm, .. } = Settings::default();
    let fixed = Settings { sources_mm, inflated, shown, probe_mm, ..settings.clone() };
    let results =
        lab.cache.get_async(Shelf("wiener pairs", 2), (&fixed, variants), measure(lab, &fixed, variants)).await?;

    let mut report = Report::default();
    report.metric("granger_y_to_x", stats::median(&results.granger[0]));
    report.metric("granger_x_to_y", stats::median(&results.granger[1]));
    type Measure = fn(&Score) -> f64;
    let measures: [(&str, &str, Measure); 2] =
        [("error", "Peak error", |score| score.error_mm), ("spread", "Spread", |score| score.spread_mm)];
    for (key, name, value) in measures {
        let group = |(variant, scores): (&Variant, &Vec<Score>)| {
            (variant.name().to_string(), variant.ink(), scores.iter().map(value).collect::<Vec<_>>())
        };
        let groups: Vec<_> = variants.iter().zip(&results.scores).map(group).collect();
        for (variant, (.., values)) in variants.iter().zip(&groups).take(4) {
            report.metric(format!("{key}_{}_mm", variant.key()), stats::median(values));
        }
        let best = &groups[stats::best(0..groups.len(), |at| -stats::median(&groups[at].2)).unwrap_or(0)].0;
        let summary = format!("Each dot is one source of {PAIRS} random insular pairs. {best} has the least.");
        report.figures.push(Figure::new(
            format!("pairs-{key}"),
            format!("{name}, by method"),
            summary,
            strips::chart(&format!("{name} (mm)"), &groups),
        ));
    }
    Ok(report)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::host::Inline;

    /// The table of readings in docs/studies/wiener.md; `-- --nocapture` prints it.
    #[test]
    fn no_reading_of_the_missing_equations_comes_near_sloreta() {
        let lab = Lab::new(Inline);
        for (exponent, reach_mm) in [(1.0, 35.0), (1.5, 35.0), (2.0, 15.0), (2.0, 35.0), (2.0, 60.0), (3.0, 35.0)] {
            let settings = Settings { exponent, reach_mm, ..Settings::default() };
            let scores = &pollster::block_on(measure(&lab, &settings, &[Variant::Similarity])).unwrap().scores[0];
            let median = |value: fn(&Score) -> f64| stats::median(&scores.iter().map(value).collect::<Vec<_>>());
            let (error, spread) = (median(|score| score.error_mm), median(|score| score.spread_mm));
            println!(
                "exponent {exponent}, reach {reach_mm} mm: error {error:.0} mm, spread {spread:.0} mm, peak {:.0} mm from the midline",
                median(|score| score.peak.x.abs() / MM)
            );
            assert!(error > 10.0);
        }
    }
}
