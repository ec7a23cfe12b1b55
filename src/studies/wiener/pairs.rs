//! One pair of sources can flatter any method, so the metrics are medians over many.

use super::Settings;
use super::causality::ORDER;
use super::settings::Variant;
use crate::cache::Shared;
use crate::error::Result;
use crate::figures::{Figure, Report, strips};
use crate::frames::In;
use crate::inverse::MinimumNorm;
use crate::lab::fast::minimum_norm;
use crate::lab::scores::HemisphereScore;
use crate::lab::{Lab, Stage};
use crate::math::{Random, Stream, stats};
use crate::scenario::Scenario;
use crate::signal::granger::granger;
use crate::units::{MM, from_mm};

const PAIRS: u32 = 20;
const CENTERS_MNI_MM: [[f64; 3]; 2] = [[-36.0, -4.0, 2.0], [37.0, -4.0, 2.0]];
const RADIUS: f64 = 12.0 * MM;

/// What one pair of sources gives.
struct Pair {
    /// For each variant, each source's.
    scores: Vec<[HemisphereScore; 2]>,
    /// y to x, and x to y.
    granger: [f64; 2],
}

async fn measure(lab: &Lab, settings: &Settings, variants: &[Variant]) -> Result<Shared<Vec<Pair>>> {
    let cortex = lab.cortex().await?;
    let mni = lab.template().await?.mni;
    let pools = CENTERS_MNI_MM.map(|center| {
        let center = mni.point(In::new(from_mm(center)));
        let is_near = |&vertex: &usize| (cortex.white.vertices[vertex] - center).norm() <= RADIUS;
        settings.candidates(&cortex).filter(is_near).collect::<Vec<_>>()
    });
    let mut random = Random::new(settings.seed, Stream::Trial);
    let draw = |_| {
        let vertices = pools.each_ref().map(|pool| pool[random.seed() as usize % pool.len()]);
        (vertices, random.seed())
    };
    let draws: Vec<([usize; 2], u32)> = (0..PAIRS).map(draw).collect();

    let one = async |&(vertices, seed): &([usize; 2], u32)| {
        let problem = lab.simulated_problem(&Scenario { seed, ..settings.scenario(lab, vertices).await? }).await?;
        let [x, y] = [0, 1].map(|source| &problem.recording.truth[source]);
        let mut scores = vec![];
        for &variant in variants {
            // A Gaussian signal's mean magnitude is √(2/π) of its rms, and the rms costs a seventh as much.
            let power =
                minimum_norm::scan(&problem, &MinimumNorm { magnitude: false, ..settings.method(variant) }).await?;
            let magnitudes: Vec<f64> = power.values.iter().map(|power| power.sqrt()).collect();
            scores.push([x, y].map(|source| HemisphereScore::of(&power.space, &magnitudes, &source.position)));
        }
        Ok(Pair { scores, granger: [granger(&y.moment, &x.moment, ORDER), granger(&x.moment, &y.moment, ORDER)] })
    };
    lab.sweep(Stage::new("Trying pairs of sources", 2), (settings, variants), &draws, one).await
}

/// One measure of every source of every pair, for the variant with this index.
fn over_sources(pairs: &[Pair], variant: usize, value: fn(&HemisphereScore) -> f64) -> Vec<f64> {
    pairs.iter().flat_map(|pair| &pair.scores[variant]).map(value).collect()
}

pub async fn report(lab: &Lab, settings: &Settings, with_figures: bool) -> Result<Report> {
    let variants = &Variant::ALL[..if with_figures { 7 } else { 4 }];
    let Settings { sources_mm, inflated, shown, probe_mm, .. } = Settings::default();
    let fixed = Settings { sources_mm, inflated, shown, probe_mm, ..settings.clone() };
    let pairs = measure(lab, &fixed, variants).await?;

    let mut report = Report::default();
    for (way, key) in ["granger_y_to_x", "granger_x_to_y"].into_iter().enumerate() {
        report.metric(key, stats::median(&pairs.iter().map(|pair| pair.granger[way]).collect::<Vec<_>>()));
    }
    type Measure = fn(&HemisphereScore) -> f64;
    let measures: [(&str, &str, Measure); 2] =
        [("error", "Peak error", |score| score.error_mm), ("spread", "Spread", |score| score.weighted_spread_mm)];
    for (key, name, value) in measures {
        let group = |(index, variant): (usize, &Variant)| {
            (variant.name().to_string(), variant.ink(), over_sources(&pairs, index, value))
        };
        let groups: Vec<_> = variants.iter().enumerate().map(group).collect();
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
            let pairs = pollster::block_on(measure(&lab, &settings, &[Variant::Similarity])).unwrap();
            let median = |value| stats::median(&over_sources(&pairs, 0, value));
            let (error, spread) = (median(|score| score.error_mm), median(|score| score.weighted_spread_mm));
            println!(
                "exponent {exponent}, reach {reach_mm} mm: error {error:.0} mm, spread {spread:.0} mm, peak {:.0} mm from the midline",
                median(|score| score.peak.x.abs() / MM)
            );
            assert!(error > 10.0);
        }
    }
}
