//! Every method against every challenge, each with its default settings, on the same realistic data.
//! See docs/studies/arena.md.

mod challenges;

use std::sync::LazyLock;

use serde::{Deserialize, Serialize};

pub use challenges::Challenge;

use crate::cache::Shelf;
use crate::error::{Result, within};
use crate::figures::{Figure, Output, Report, strips};
use crate::inverse::{Entry, Lcmv, Method, Suppression};
use crate::lab::metrics::Metric;
use crate::lab::scores::{matched_error_mm, positions};
use crate::lab::{Lab, solve};
use crate::math::stats;
use crate::plot::Ink;
use crate::scenario::{Analysis, Scenario};
use crate::sensors::Modality;

/// A run that is farther off than this is a miss.
const MISSED_MM: f64 = 20.0;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "ArenaSettings"))]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub seed: u32,
    pub channels: Modality,
    /// Of each challenge, each with other sources and noise.
    pub runs: u32,
}

impl Default for Settings {
    fn default() -> Self {
        Self { seed: 1, channels: Modality::Meg, runs: 5 }
    }
}

pub struct Contestant {
    pub key: String,
    pub label: &'static str,
    method: Method,
}

/// Every entry, and the beamformer with automatic suppression.
pub fn contestants() -> Vec<Contestant> {
    let contestant = |Entry { name, label, mut method, .. }| {
        if let Method::MaxContrast(settings) = &mut method {
            settings.control_ms = challenges::CONTROL_MS;
        }
        Contestant { key: name.replace('-', "_"), label, method }
    };
    let mut all: Vec<Contestant> = Entry::all().into_iter().map(contestant).collect();
    let method = Method::Lcmv(Lcmv { suppression: Suppression::Auto { share: 0.95, refine: true }, ..Lcmv::default() });
    all.insert(1, Contestant { key: "suppression".into(), label: "LCMV, automatic nulls", method });
    all
}

pub static METRICS: LazyLock<Vec<Metric>> = LazyLock::new(|| {
    let of = |challenge: Challenge| {
        let [key, name, _] = challenge.words();
        contestants().into_iter().map(move |own| {
            Metric::new(format!("{key}_{}_mm", own.key).leak(), format!("{name}: {}", own.label).leak(), "mm", 0)
                .given("the number of sources")
                .defined("The mean over the runs of the worse source's miss, where each source has a peak of its own.")
        })
    };
    Challenge::ALL.into_iter().flat_map(of).collect()
});

/// Each contestant's miss.
async fn one_run(lab: &Lab, scenario: &Scenario, contestants: &[Contestant]) -> Result<Vec<f64>> {
    let problem = lab.simulated_problem(scenario).await?;
    let sources = positions(&problem.recording.truth);
    let mut misses = vec![];
    for Contestant { method, .. } in contestants {
        let problem = problem.mapping_instant(method.abilities().follows_cursor(false));
        misses.push(matched_error_mm(&solve::afresh(&problem, method).await?, &sources));
    }
    Ok(misses)
}

/// `runs` has a row of misses for each of the first `scenarios`.
fn report(challenge: Challenge, contestants: &[Contestant], scenarios: &[Scenario], runs: &[Vec<f64>]) -> Report {
    let [key, name, about] = challenge.words();
    let mut report = Report::default();
    let mut groups = vec![];
    for (index, own) in contestants.iter().enumerate() {
        let cell = format!("{key}_{}", own.key);
        let misses: Vec<f64> = runs.iter().map(|run| run[index]).collect();
        report.metric(format!("{cell}_mm"), stats::mean(&misses));
        report.reading(format!("{cell}_missed"), misses.iter().filter(|&&miss| miss > MISSED_MM).count() as f64);
        let typical = &scenarios[stats::ranked(0..misses.len(), |run| -misses[run])[misses.len() / 2]];
        let analysis = Analysis { method: own.method.clone(), ..typical.analysis.clone() };
        report.scenarios.insert(cell, Scenario { analysis, ..typical.clone() });
        groups.push((own.label.to_string(), Ink::Series(0), misses));
    }
    report.reading(format!("{key}_runs"), runs.len() as f64);
    let summary = format!("{about} Each dot is one run.");
    report.figures.push(Figure::new(format!("runs-{key}"), name, summary, strips::chart("Miss (mm)", &groups)));
    report
}

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    within("runs", "The number of runs", settings.runs.into(), 1.0..=50.0, "")?;
    let contestants = contestants();
    let all = challenges::scenarios(lab, settings).await?;
    for (column, (challenge, scenarios)) in Challenge::ALL.into_iter().zip(&all).enumerate() {
        let mut runs = vec![];
        for scenario in scenarios {
            let done = (column as f64 + runs.len() as f64 / scenarios.len() as f64) / all.len() as f64;
            lab.host.reached(challenge.words()[1], done).await?;
            // Kept, so that coming back from the workbench costs nothing.
            let misses =
                lab.cache.get_async(Shelf("arena", 400), scenario, one_run(lab, scenario, &contestants)).await?;
            runs.push(misses.to_vec());
            output.send(report(challenge, &contestants, scenarios, &runs));
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use pollster::block_on;

    use super::*;
    use crate::host::Inline;
    use crate::units::MM;

    #[test]
    fn the_challenges_are_what_they_say() {
        let all =
            block_on(challenges::scenarios(&Lab::new(Inline), &Settings { runs: 50, ..Settings::default() })).unwrap();
        let places =
            |scenario: &Scenario| [0, 1].map(|at| crate::units::from_mm(scenario.simulation.sources[at].position_mm));
        for [first, second] in all[Challenge::Close as usize].iter().map(places) {
            assert!((19.9..26.1).contains(&((first - second).norm() / MM)));
        }
        assert!(all[Challenge::Coherent as usize].iter().map(places).all(|[first, second]| first.x * second.x < 0.0));
        assert!(all.iter().flatten().all(|scenario| scenario.simulation.validate().is_ok()));
    }

    #[test]
    fn a_cells_scenario_gives_its_score_after_it_is_saved() {
        let lab = Lab::new(Inline);
        let settings = Settings { runs: 1, channels: Modality::Eeg, ..Settings::default() };
        let scenarios = &block_on(challenges::scenarios(&lab, &settings)).unwrap()[Challenge::Coherent as usize];
        let misses = block_on(one_run(&lab, &scenarios[0], &contestants())).unwrap();
        let report = report(Challenge::Coherent, &contestants(), scenarios, &[misses]);
        assert_eq!(report.scenarios.len(), Entry::all().len() + 1);
        for (cell, scenario) in &report.scenarios {
            let saved = Scenario::from_json(&scenario.to_json()).unwrap();
            let (_, metrics) =
                block_on(lab.measure(&block_on(lab.simulated_problem(&saved)).unwrap(), &saved.analysis)).unwrap();
            assert_eq!(metrics["matched_error_mm"], report.metrics[&format!("{cell}_mm")], "{cell}");
        }
    }
}
