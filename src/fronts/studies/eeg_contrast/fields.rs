//! The report's main claim: that overlapping spheres are accurate, and cheap.

use super::Settings;
use crate::core::error::Result;
use crate::core::forward::{Head, Model, reference};
use crate::core::math::{Matrix, Vec3, stats};
use crate::fronts::figures::{Figure, Report, rounded, strips};
use crate::fronts::plot::{Anchor, Axis, Chart, Ink, Layer, Values};
use crate::lab::Lab;
use crate::lab::cache::Shelf;

const MODELS: [(&str, &str, Ink); 3] = [
    ("single_sphere", "One sphere", Ink::Series(2)),
    ("overlapping", "Overlapping", Ink::Series(1)),
    ("mesh", "Boundary elements", Ink::Series(0)),
];

struct Trial {
    /// In per cent, for each dipole: the whole error, that of the pattern, and that of the size.
    errors: [Vec<f64>; 3],
    /// The whole error if the mesh that makes the data is taken as the truth.
    against_mesh: Vec<f64>,
    /// To set the model up and compute the dipoles' fields.
    elapsed_ms: f64,
}

fn errors(ours: &Matrix, truth: &Matrix) -> [Vec<f64>; 3] {
    let each = |error: &dyn Fn(usize) -> f64| (0..truth.ncols()).map(|at| 100.0 * error(at)).collect();
    [
        each(&|at| (ours.column(at) - truth.column(at)).norm() / truth.column(at).norm()),
        each(&|at| (ours.column(at).normalize() - truth.column(at).normalize()).norm()),
        each(&|at| (ours.column(at).norm() / truth.column(at).norm() - 1.0).abs()),
    ]
}

async fn measure(lab: &Lab, settings: &Settings, dipoles: &[(Vec3, Vec3)]) -> Result<Vec<Trial>> {
    let simulation = &settings.evoked(0).simulation;
    let surfaces = &lab.template().await?.surfaces;
    let mut timed = vec![];
    for head in [settings.spheres(false), settings.spheres(true), Head::BoundaryElements(settings.tissues)] {
        // Past the cache, so that it can be timed.
        let started = lab.host.now_ms();
        let readings =
            Model::shaped(&*lab.sensors(settings.cap, &head)?, &head, surfaces, &*lab.host).await?.readings(dipoles);
        timed.push((readings, lab.host.now_ms() - started));
    }
    // Without flaws, the last of those is the model that makes the data.
    let coarse =
        if settings.realistic { lab.true_model(simulation).await?.readings(dipoles) } else { timed[2].0.clone() };
    let (conductivities, true_sensors) = (simulation.head.conductivities(), lab.true_sensors(simulation)?);
    let truth = reference::readings(surfaces, conductivities, &true_sensors, dipoles, &coarse, &*lab.host).await?;
    let trial = |(readings, elapsed_ms): (Matrix, f64)| {
        let [against_mesh, ..] = errors(&readings, &coarse);
        Trial { errors: errors(&readings, &truth), against_mesh, elapsed_ms }
    };
    Ok(timed.into_iter().map(trial).collect())
}

fn speed(trials: &[Trial], n_dipoles: usize) -> Figure {
    let times: Vec<f64> = trials.iter().map(|trial| trial.elapsed_ms).collect();
    let reach = 1.25 * stats::peak(&times);
    let bar = |(row, (&time, (.., ink))): (usize, (&f64, (&str, &str, Ink)))| {
        let row = (MODELS.len() - 1 - row) as f64;
        [
            Layer::rectangle([0.0, time], [row - 0.3, row + 0.3], ink, 0.9),
            Layer::label([time + 0.02 * reach, row], format!("{time:.0}"), Anchor::Left, Ink::Text),
        ]
    };
    let chart =
        Chart::new(Axis::new("Time (ms)", [0.0, reach]), Axis::named("", MODELS.iter().rev().map(|model| model.1)))
            .with(times.iter().zip(MODELS).enumerate().flat_map(bar));
    let summary = format!(
        "To set up and give {n_dipoles} fields, timed once on this machine: overlapping spheres are {} times as fast as boundary elements.",
        rounded(stats::ratio(times[2], times[1]).round())
    );
    let mut values = Values::new(["Model", "Time (ms)"]);
    MODELS.iter().zip(times).for_each(|((_, name, _), time)| values.add(&[name], [[time]]));
    Figure::new("field-time", "Speed", summary, chart.showing(values))
}

pub async fn report(lab: &Lab, settings: &Settings) -> Result<Report> {
    let cortex = lab.cortex().await?;
    let vertices = (0..cortex.normals.len()).step_by(67).filter(|&vertex| !cortex.medial_wall[vertex]);
    let dipoles: Vec<_> = vertices.map(|vertex| (cortex.white.vertices[vertex], cortex.normals[vertex])).collect();
    // The fields depend on the head and the cap alone.
    let of_head =
        Settings { cap: settings.cap, tissues: settings.tissues, realistic: settings.realistic, ..Settings::default() };
    let inputs = (lab, &of_head, &dipoles);
    let trials = lab
        .cache
        .get_async(Shelf("field errors", 4), inputs, |(lab, settings, dipoles)| measure(lab, settings, dipoles))
        .await?;

    let mut report = Report::default();
    let kinds = [
        (
            "field",
            "Error of the field",
            "Of {} cortical dipoles, against boundary elements extrapolated to an infinitely fine mesh.",
        ),
        (
            "pattern",
            "Its pattern alone",
            "With both fields scaled to one size. Only this part can move a source, but not all of it does.",
        ),
        ("size", "Its size alone", "This changes a source's strength, but not its place."),
    ];
    for (kind, (key, title, meaning)) in kinds.into_iter().enumerate() {
        let group =
            |(trial, (_, name, ink)): (&Trial, (&str, &str, Ink))| (name.to_string(), ink, trial.errors[kind].clone());
        let groups: Vec<_> = trials.iter().zip(MODELS).map(group).collect();
        let medians: Vec<f64> = groups.iter().map(|(.., errors)| stats::median(errors)).collect();
        MODELS
            .iter()
            .zip(&medians)
            .for_each(|((model, ..), &median)| report.metric(format!("{key}_error_{model}_percent"), median));
        let meaning = meaning.replace("{}", &dipoles.len().to_string());
        let verdict = if medians[1] < 0.9 * medians[0] { "lower it" } else { "gain little or nothing" };
        let summary =
            format!("{meaning} Overlapping spheres {verdict}: {:.1} against {:.1} %.", medians[1], medians[0]);
        report.figures.push(Figure::new(format!("{key}-error"), title, summary, strips::chart("Error (%)", &groups)));
    }
    for (trial, (model, ..)) in trials.iter().zip(MODELS).take(2) {
        report.metric(format!("coarse_error_{model}_percent"), stats::median(&trial.against_mesh));
    }
    // Only the page has a clock.
    report.figures.extend((trials[2].elapsed_ms > 0.0).then(|| speed(&trials, dipoles.len())));
    Ok(report)
}
