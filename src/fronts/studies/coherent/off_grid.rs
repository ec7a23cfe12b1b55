//! The paper's sources are on its grid, and far apart. Here they are neither, and nothing is told where they are.

use super::measures::{Reader, phase_axis, tone, worst_phase_error};
use super::rivals;
use super::settings::{Dipole, Settings, Variant};
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::inverse::methods::champagne::Champagne;
use crate::core::inverse::{Lcmv, Suppression};
use crate::core::math::Vec3;
use crate::fronts::figures::{Figure, Output, Report};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::lab::scores::{ToneScore, found_waveform, matched_error_mm, matched_peaks, miss_mm, positions};
use crate::lab::{Lab, Problem, Solution, Stage};

const PHASES_DEG: [f64; 5] = [0.0, 45.0, 90.0, 135.0, 180.0];
const WAYS: [(&str, &str, Ink); 3] = [
    ("grid_nulls", "Grid nulls", Ink::Series(1)),
    ("refined_nulls", "Refined", Ink::Series(3)),
    ("champagne", "Champagne", Ink::Series(0)),
];
/// Of the sources' own distance.
const SEPARATIONS: [f64; 6] = [1.0, 0.75, 0.55, 0.4, 0.3, 0.2];
/// A pair is parted if neither source is missed by more than this, nor by a third of their distance.
const PARTED_MM: f64 = 10.0;

struct Finding {
    /// Of the worse source.
    error_mm: f64,
    /// Of source 1.
    tone: ToneScore,
}

async fn by_nulls(lab: &Lab, problem: &Problem<'_>, settings: &Settings, refine: bool) -> Result<Finding> {
    let method =
        Lcmv { suppression: Suppression::Auto { share: settings.share, refine }, ..settings.lcmv(Variant::Auto) };
    let reader = Reader::new(lab, problem, settings, &method).await?;
    let misses = reader
        .places
        .iter()
        .flatten()
        .zip(&problem.recording.origin.truth)
        .map(|(found, source)| miss_mm(found, &source.position));
    Ok(Finding { error_mm: misses.fold(0.0, f64::max), tone: reader.read(problem, settings, 0) })
}

async fn by_champagne(problem: &Problem<'_>, settings: &Settings) -> Result<Finding> {
    let map = problem.solve(&Method::Champagne(Champagne::default())).await?;
    let truth = &problem.recording.origin.truth;
    let peak = matched_peaks(&map, &positions(truth))[0].unwrap_or(map.strongest());
    let series = found_waveform(problem, &(map.weights)(peak), &truth[0]);
    Ok(Finding { error_mm: matched_error_mm(&map, &positions(truth)), tone: tone(problem, settings, 0, series) })
}

async fn each_way(lab: &Lab, settings: &Settings) -> Result<[Finding; 3]> {
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    Ok([
        by_nulls(lab, &problem, settings, false).await?,
        by_nulls(lab, &problem, settings, true).await?,
        by_champagne(&problem, settings).await?,
    ])
}

/// A line for each way.
fn lines(x: Axis, label: &str, places: &[f64], rows: &[[Finding; 3]], value: fn(&Finding) -> f64) -> Chart {
    let both = |(way, (_, name, ink)): (usize, (&str, &str, Ink))| {
        let points = places.iter().zip(rows).map(|(&place, row)| [place, value(&row[way])]);
        [Layer::line(points.clone(), ink).named(name), Layer::points(points, Shape::Dot, ink)]
    };
    Chart::around(x, label, WAYS.into_iter().enumerate().flat_map(both).collect())
}

fn listed(describe: impl Fn(usize) -> String) -> String {
    let [grid, refined, champagne] = [0, 1, 2].map(describe);
    format!("{grid} with nulls on the grid, {refined} refined, {champagne} with Champagne")
}

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let settings = settings.off_grid();
    if output.wants_figures {
        let problem = lab.simulated_problem(&settings.scenario()).await?;
        let show = |map: &Solution| output.send(Report::of([rivals::figure("champagne", "Champagne", &problem, map)]));
        let method = Method::Champagne(Champagne::default());
        lab.draft(&problem, &method, &|draft| show(&draft)).await?;
        show(&*lab.estimate(&problem, &method).await?);
    }
    let phases = PHASES_DEG.map(|phase_deg| settings.at_phase(phase_deg));
    let rows =
        lab.sweep(Stage::new("Leaving the grid", 2), (), &phases, |lab, (), settings| each_way(lab, settings)).await?;
    let worst = |way: usize| worst_phase_error(rows.iter().map(|row| &row[way].tone));

    let mut report = Report::default();
    for (way, (key, ..)) in WAYS.iter().enumerate() {
        report.metric(format!("error_{key}_mm"), rows[0][way].error_mm);
        report.metric(format!("amplitude_{key}"), rows[0][way].tone.amplitude);
        report.metric(format!("phase_error_{key}_deg"), worst(way));
    }
    let kept = listed(|way| format!("{:.0} %", 100.0 * rows[0][way].tone.amplitude));
    report.figures = vec![
        Figure::new(
            "off-grid-amplitude",
            "Amplitude, off the grid",
            format!("In phase: {kept}."),
            lines(phase_axis(), "Amplitude (visible = 1)", &PHASES_DEG, &rows, |found| found.tone.amplitude),
        ),
        Figure::new(
            "off-grid-phase",
            "Phase, off the grid",
            format!("Worst: {}.", listed(|way| format!("{:.0}°", worst(way)))),
            lines(phase_axis(), "Phase error (°)", &PHASES_DEG, &rows, |found| found.tone.phase_error_deg),
        ),
    ];
    output.send(report);
    Ok(())
}

/// The pair, in phase, drawn together by whole steps of the grid.
pub async fn close_pairs(lab: &Lab, settings: &Settings) -> Result<Report> {
    let settings = settings.at_phase(0.0).off_grid();
    let [first, second] = settings.sources.map(|source| Vec3::from(source.position_mm));
    let at = |share: f64| {
        let inwards = ((second - first) * (1.0 - share) / 10.0).map(|steps| 5.0 * steps.round());
        let moved = |source: usize, by: Vec3| Dipole {
            position_mm: ([first, second][source] + by).into(),
            ..settings.sources[source]
        };
        Settings { sources: [moved(0, inwards), moved(1, -inwards)], ..settings.clone() }
    };
    let mut pairs = SEPARATIONS.map(at).to_vec();
    pairs.dedup();
    let apart = |pair: &Settings| (Vec3::from(pair.head_position_mm(0)) - Vec3::from(pair.head_position_mm(1))).norm();
    let distances: Vec<f64> = pairs.iter().map(apart).collect();
    let rows = lab
        .sweep(Stage::new("Drawing the pair together", 2), (), &pairs, |lab, (), settings| each_way(lab, settings))
        .await?;

    let is_parted = |way: usize, at: usize| rows[at][way].error_mm <= PARTED_MM.min(distances[at] / 3.0);
    let limit = |way: usize| (0..rows.len()).take_while(|&at| is_parted(way, at)).last();
    let parted =
        listed(|way| limit(way).map_or("at no distance".into(), |at| format!("down to {:.0} mm", distances[at])));
    let last = rows.len() - 1;
    let kept = listed(|way| format!("{:.0} %", 100.0 * rows[last][way].tone.amplitude));
    let x = || Axis::new("Distance between the sources (mm)", [0.0, 1.05 * distances[0]]);
    Ok(Report::of([
        Figure::new(
            "close-pair",
            "How close can they be?",
            format!("Both are found: {parted}."),
            lines(x(), "Miss of the worse source (mm)", &distances, &rows, |found| found.error_mm),
        ),
        Figure::new(
            "close-pair-waveform",
            "And their amplitudes?",
            format!("At {:.0} mm, source 1 reads {kept}.", distances[last]),
            lines(x(), "Amplitude (visible = 1)", &distances, &rows, |found| found.tone.amplitude),
        ),
    ]))
}
