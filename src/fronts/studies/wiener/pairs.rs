//! One pair of sources can flatter any method, so the metrics are medians over many.

use super::Settings;
use super::causality::ORDER;
use super::settings::Variant;
use crate::core::error::Result;
use crate::core::frames::In;
use crate::core::inverse::Method;
use crate::core::inverse::MinimumNorm;
use crate::core::math::{Random, Stream, Vec3, stats};
use crate::core::signal::granger::granger;
use crate::core::units::{MM, from_mm};
use crate::fronts::figures::{Figure, Report, strips};
use crate::lab::cache::Shared;
use crate::lab::scenario::Scenario;
use crate::lab::scores::{HemisphereScore, miss_mm};
use crate::lab::{Lab, Stage};

const PAIRS: u32 = 20;
const CENTERS_MNI_MM: [[f64; 3]; 2] = [[-36.0, -4.0, 2.0], [37.0, -4.0, 2.0]];
const RADIUS: f64 = 12.0 * MM;
/// A peak farther off than this is a miss.
const MISSED_MM: f64 = 10.0;

/// What one pair of sources gives.
struct Pair {
    /// For each variant, each source's.
    scores: Vec<[HemisphereScore; 2]>,
    sources: [Vec3; 2],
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

    let stage = Stage::new("Trying pairs of sources", 2);
    let pairs =
        lab.sweep(stage, (settings, variants), &draws, |lab, (settings, variants), &(vertices, seed)| async move {
            let problem = lab.simulated_problem(&Scenario { seed, ..settings.scenario(lab, vertices).await? }).await?;
            let [x, y] = [0, 1].map(|source| &problem.recording.origin.truth[source]);
            let mut scores = vec![];
            for &variant in variants {
                // A Gaussian signal's mean magnitude is √(2/π) of its rms, and the rms costs a seventh as much.
                let power = problem
                    .solve(&Method::MinimumNorm(MinimumNorm { magnitude: false, ..settings.method(variant) }))
                    .await?;
                let magnitudes: Vec<f64> = power.values.iter().map(|power| power.sqrt()).collect();
                scores.push([x, y].map(|source| HemisphereScore::of(&power.space, &magnitudes, &source.position)));
            }
            Ok(Pair {
                scores,
                sources: [x.position, y.position],
                granger: [granger(&y.moment, &x.moment, ORDER), granger(&x.moment, &y.moment, ORDER)],
            })
        });
    pairs.await
}

/// One measure of every source of every pair, for the variant with this index.
fn over_sources(pairs: &[Pair], variant: usize, value: fn(&HemisphereScore) -> f64) -> Vec<f64> {
    pairs.iter().flat_map(|pair| &pair.scores[variant]).map(value).collect()
}

/// The control: each peak against the source on its side in the next pair. A method that finds the source, and not
/// just the insula, must do worse here.
fn against_wrong_sources(pairs: &[Pair], variant: usize) -> Vec<f64> {
    let both = |(pair, next): (&Pair, &Pair)| {
        [0, 1].map(|side| miss_mm(&pair.scores[variant][side].peak, &next.sources[side]))
    };
    pairs.iter().zip(pairs.iter().cycle().skip(1)).flat_map(both).collect()
}

/// Medians that read the same in the figure are tied.
fn least_of(medians: impl Iterator<Item = (&'static str, f64)> + Clone) -> String {
    let least = format!("{:.1}", medians.clone().map(|(_, median)| median).fold(f64::INFINITY, f64::min));
    let names: Vec<&str> =
        medians.filter(|(_, median)| format!("{median:.1}") == least).map(|(name, _)| name).collect();
    match names[..] {
        [name] => format!("{name} has the least."),
        _ => format!("Tied for the least: {}.", names.join(", ")),
    }
}

pub async fn report(lab: &Lab, settings: &Settings, with_figures: bool) -> Result<Report> {
    let variants = &Variant::ALL[..if with_figures { Variant::ALL.len() } else { Variant::SCORED }];
    let Settings { sources_mm, inflated, shown, probe_mm, .. } = Settings::default();
    let fixed = Settings { sources_mm, inflated, shown, probe_mm, ..settings.clone() };
    let pairs = measure(lab, &fixed, variants).await?;

    let mut report = Report::default();
    for (way, key) in ["granger_y_to_x", "granger_x_to_y"].into_iter().enumerate() {
        report.metric(key, stats::median(&pairs.iter().map(|pair| pair.granger[way]).collect::<Vec<_>>()));
    }
    let mut groups = [vec![], vec![], vec![]];
    for (index, variant) in variants.iter().enumerate() {
        let errors = over_sources(&pairs, index, |score| score.error_mm);
        let wrong = against_wrong_sources(&pairs, index);
        let spreads = over_sources(&pairs, index, |score| score.weighted_spread_mm);
        if index < Variant::SCORED {
            let key = variant.key();
            report.metric(format!("error_{key}_mm"), stats::median(&errors));
            report.metric(format!("misses_{key}_percent"), strips::percent_over(&errors, MISSED_MM));
            report.metric(format!("error_wrong_{key}_mm"), stats::median(&wrong));
            report.metric(format!("spread_{key}_mm"), stats::median(&spreads));
        }
        for (groups, values) in groups.iter_mut().zip([errors, wrong, spreads]) {
            groups.push((variant.name().to_string(), variant.ink(), values));
        }
    }
    let median = |figure: usize, variant: usize| stats::median(&groups[figure][variant].2);
    let dots = |figure: usize| {
        let least = least_of(variants.iter().enumerate().map(|(at, variant)| (variant.name(), median(figure, at))));
        format!("Each dot is one source of {PAIRS} random insular pairs. {least}")
    };
    let no_better: Vec<&str> =
        (0..variants.len()).filter(|&at| median(1, at) < median(0, at) + 3.0).map(|at| variants[at].name()).collect();
    let control = match &no_better[..] {
        [] => "Every method is over 3 mm nearer to its own sources.".into(),
        names => format!("Within 3 mm of their true score, and so blind to which source it was: {}.", names.join(", ")),
    };
    let figures = [
        (
            "error",
            "Peak error, by method",
            "Peak error (mm)",
            format!("{} In brackets: the share of misses, over {MISSED_MM} mm.", dots(0)),
        ),
        ("wrong", "The same against the wrong sources", "From another pair’s source (mm)", control),
        ("spread", "Spread, by method", "Spread (mm)", dots(2)),
    ];
    for ((key, title, quantity, summary), groups) in figures.into_iter().zip(&groups) {
        let chart = if key == "spread" {
            strips::chart(quantity, groups)
        } else {
            strips::with_misses(quantity, groups, MISSED_MM)
        };
        report.figures.push(Figure::new(format!("pairs-{key}"), title, summary, chart));
    }
    Ok(report)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_control_tells_a_method_that_finds_its_source_from_one_that_always_gives_one_place() {
        let pair = |at: usize| {
            let sources = [-40.0, 40.0].map(|x| from_mm([x, 6.0 * (at % 4) as f64, 0.0]));
            let score = |peak: Vec3, source: &Vec3| HemisphereScore {
                peak,
                error_mm: miss_mm(&peak, source),
                weighted_spread_mm: 0.0,
            };
            let exact = sources.map(|source| score(source, &source));
            let stuck = sources.map(|source| score(Vec3::new(source.x, 0.0, 0.0), &source));
            Pair { scores: vec![exact, stuck], sources, granger: [0.0; 2] }
        };
        let pairs: Vec<Pair> = (0..8).map(pair).collect();
        let errors_of = |variant| over_sources(&pairs, variant, |score| score.error_mm);
        let wrong = |variant| stats::median(&against_wrong_sources(&pairs, variant));
        assert_eq!([stats::median(&errors_of(0)), wrong(0)], [0.0, 6.0]);
        assert_eq!(
            [stats::median(&errors_of(1)), wrong(1), strips::percent_over(&errors_of(1), MISSED_MM)],
            [9.0, 9.0, 50.0]
        );
    }

    #[test]
    fn methods_whose_medians_read_the_same_are_all_named() {
        assert_eq!(least_of([("A", 0.02), ("B", 3.0), ("C", 0.0)].into_iter()), "Tied for the least: A, C.");
        assert_eq!(least_of([("A", 0.2), ("B", 3.0), ("C", 0.0)].into_iter()), "C has the least.");
    }
}
