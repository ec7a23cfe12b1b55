//! The phantom: 32 known dipoles, one at a time, by head model and method.

use super::{Settings, evoked};
use crate::core::error::Result;
use crate::core::forward::Space;
use crate::core::inverse::methods::ica::Ica;
use crate::core::inverse::{Method, MinimumNorm, Prior, Search};
use crate::core::math::{Random, Stream, Vec3, spiral_cap, stats};
use crate::fronts::figures::{Figure, Output, Report, strips};
use crate::fronts::plot::Ink;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::key::settings_are_keys;
use crate::lab::scenario::{Analysis, Scenario};
use crate::lab::scores::miss_mm;
use crate::lab::{Lab, Stage, no_anatomy};

const DIPOLES: usize = 32;

/// What a method found for one dipole.
struct Finding {
    position: Vec3,
    error_mm: f64,
    /// How many points it scanned.
    cost: usize,
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Way {
    Search,
    FullScan,
    Fit,
    Ica,
    Loreta,
}

settings_are_keys!(Way);

/// The dipoles are the same for every seed, as in a real phantom; only the background changes.
fn scenarios(settings: &Settings, overlapping: bool) -> Vec<Scenario> {
    let (mut fixed, mut seeds) = (Random::new(0, Stream::Trial), Random::new(settings.seed, Stream::Trial));
    let dipole = |(index, outward): (usize, Vec3)| {
        let position = Vec3::new(0.0, 10.0, 52.0) + outward * [58.0, 50.0, 42.0, 34.0][index % 4];
        settings.phantom(seeds.seed(), position.into(), fixed.direction().into(), overlapping)
    };
    spiral_cap(DIPOLES, 80f64.to_radians()).enumerate().map(dipole).collect()
}

async fn find(lab: &Lab, scenario: &Scenario, way: Way) -> Result<Finding> {
    let given = scenario.analysis.clone();
    let analysis = match way {
        Way::Search => given,
        Way::Fit => evoked::for_fits(&given),
        Way::FullScan => Analysis {
            space: Space::Brain { step_mm: 2.0 },
            search: given.search.map(|search| Search { levels: 1, ..search }),
            ..given
        },
        Way::Ica => Analysis {
            space: Space::FIT_GUESSES,
            search: None,
            window_ms: None,
            method: Method::Ica(Ica { dimension: Some(8) }),
            ..given
        },
        Way::Loreta => {
            let method =
                Method::MinimumNorm(MinimumNorm { prior: Prior::Smooth {}, reg: 0.001, ..MinimumNorm::default() });
            Analysis { space: Space::Brain { step_mm: 8.0 }, search: None, instant: true, method, ..given }
        }
    };
    // Every way looks at all the recordings, which are more than the lab keeps.
    let Scenario { simulation, seed, .. } = scenario;
    let recording = lab
        .cache
        .get_async(Shelf("phantom recordings", DIPOLES), (lab, simulation, *seed), |(lab, simulation, seed)| {
            lab.simulate(simulation, seed)
        })
        .await?;
    let problem = lab.problem(&recording, &no_anatomy(), &analysis, &simulation.head).await?;
    let (position, cost) = if way == Way::Fit {
        (problem.best_dipole().await?.position, 0)
    } else {
        let estimate = problem.solve(&analysis.method).await?;
        // Of the independent components, the source is the one that grows most when the dipole is switched on.
        let growth = |at: usize| {
            let series = (estimate.weights)(estimate.space.nearest(&estimate.dipoles[at].position))
                .principal_series(&problem.recording);
            let (before, after) = series.split_at(series.len() / 2);
            stats::ratio(stats::rms(after), stats::rms(before))
        };
        let component = stats::best(0..estimate.dipoles.len(), growth);
        let position =
            component.map_or(estimate.space.points[estimate.strongest()], |at| estimate.dipoles[at].position);
        (position, estimate.n_scanned())
    };
    Ok(Finding { position, error_mm: miss_mm(&position, &problem.recording.origin.truth[0].position), cost })
}

async fn find_all(lab: &Lab, settings: &Settings, overlapping: bool, way: Way) -> Result<Shared<Vec<Finding>>> {
    let scenarios = scenarios(settings, overlapping);
    let stage = if way == Way::FullScan { "Full 2 mm scans" } else { "Phantom dipoles" };
    lab.sweep(Stage::new(stage, 16), way, &scenarios, |lab, way, scenario| find(lab, scenario, way)).await
}

fn errors(findings: &[Finding]) -> Vec<f64> {
    findings.iter().map(|finding| finding.error_mm).collect()
}

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let (searched, single) =
        (find_all(lab, settings, true, Way::Search).await?, find_all(lab, settings, false, Way::Search).await?);
    let scenario = &scenarios(settings, true)[0];
    let space = lab.simulated_problem(scenario).await?.scanner.space;
    let region = scenario.analysis.search.and_then(|search| search.region);
    let full_cost =
        space.points.iter().filter(|point| region.is_none_or(|region| region.contains(point, &space.center))).count();
    let mut report = Report::default();
    report.metric("phantom_error_overlapping_mm", stats::median(&errors(&searched)));
    report.metric("phantom_error_single_sphere_mm", stats::median(&errors(&single)));
    report.metric(
        "search_cost",
        searched.iter().map(|finding| finding.cost).sum::<usize>() as f64 / (DIPOLES * full_cost) as f64,
    );
    output.send(report);

    if output.wants_figures {
        let mut groups = vec![];
        for (way, name) in [
            (Way::Search, "Max. contrast"),
            (Way::Fit, "Dipole fit"),
            (Way::Ica, "ICA, then fit"),
            (Way::Loreta, "LORETA"),
        ] {
            for (overlapping, head, ink) in
                [(true, "overlapping", Ink::Series(1)), (false, "one sphere", Ink::Series(2))]
            {
                groups.push((
                    format!("{name}, {head}"),
                    ink,
                    errors(&find_all(lab, settings, overlapping, way).await?),
                ));
            }
        }
        let summary =
            "Each dot is one of 32 dipoles. The fit and LORETA use the signal's peak sample; LORETA has an 8 mm grid.";
        output.send(Report::of([Figure::new(
            "phantom",
            "Simulated phantom",
            summary,
            strips::chart("Localisation error (mm)", &groups),
        )]));
    }
    if settings.full_scans {
        let full = find_all(lab, settings, true, Way::FullScan).await?;
        let mut report = Report::default();
        report.metric(
            "search_agreement",
            full.iter().zip(searched.iter()).filter(|(a, b)| a.position == b.position).count() as f64 / DIPOLES as f64,
        );
        output.send(report);
    }
    Ok(())
}
