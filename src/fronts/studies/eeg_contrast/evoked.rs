//! The visual evoked potential: traces, scalp maps, and the report's Fig. 4.

use super::{Settings, inside, spheres};
use crate::core::error::Result;
use crate::core::forward::Space;
use crate::core::inverse::FittedDipole;
use crate::core::math::stats;
use crate::core::units::{MM, NAM, UV};
use crate::fronts::figures::backdrop::Backdrop;
use crate::fronts::figures::slice::Plane;
use crate::fronts::figures::{Figure, Output, Report, rounded, traces};
use crate::fronts::plot::{Axis, Chart, Ink, Values};
use crate::fronts::workbench::source_views::MapView;
use crate::fronts::workbench::{View, sensor_views};
use crate::lab::scenario::{Analysis, Scenario};
use crate::lab::scores::miss_mm;
use crate::lab::{Lab, Problem, Solution};

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let mut report = Report::default();
    let mut worst = [0.0f64; 2];
    for peak in 0..3 {
        let scenario = settings.evoked(peak);
        let problem = lab.simulated_problem(&scenario).await?;
        let estimate = lab.estimate(&problem, &scenario.analysis.method).await?;
        let guesses =
            lab.simulated_problem(&Scenario { analysis: for_fits(&scenario.analysis), ..scenario.clone() }).await?;
        let dipole = guesses.best_dipole().await?;
        let truth = problem.recording.origin.truth[peak].position;
        let misses =
            [estimate.space.points[estimate.strongest()], dipole.position].map(|found| miss_mm(&found, &truth));
        worst = [0, 1].map(|which| worst[which].max(misses[which]));
        if output.wants_figures {
            report.figures.extend(peak_figures(lab, &problem, &estimate, &dipole, peak, misses).await?);
            if peak == settings.peak as usize {
                report.figures.extend([
                    butterfly(&problem, settings),
                    inside::orientation(&problem, &estimate, &scenario.analysis.method, peak).await?,
                ]);
                report.figures.push(inside::search(&estimate, &Backdrop::template(lab).await?));
                report.scenario = Some(scenario);
            }
        }
    }
    report.metric("vep_error_mm", worst[0]);
    report.metric("vep_dipole_error_mm", worst[1]);
    output.send(report);
    if output.wants_figures {
        output.send(Report::of([accumulation(lab, settings).await?]));
    }
    Ok(())
}

/// With the grid of a fit's first guesses.
pub fn for_fits(analysis: &Analysis) -> Analysis {
    Analysis { space: Space::FIT_GUESSES, search: None, ..analysis.clone() }
}

async fn peak_figures(
    lab: &Lab,
    problem: &Problem<'_>,
    estimate: &Solution,
    dipole: &FittedDipole,
    peak: usize,
    misses: [f64; 2],
) -> Result<[Figure; 3]> {
    let backdrop = Backdrop::template(lab).await?;
    let time_ms = problem.time_ms();
    let through = estimate.space.points[estimate.strongest()];
    let number = peak + 1;
    let slice = |plane: Plane| {
        let mut chart = MapView { problem, estimate, backdrop: Some(&backdrop), view: &View::default(), doubts: &[] }
            .slice(&plane, &through);
        chart.layers.retain(|layer| layer.ink != Ink::Truth);
        chart.with([plane.fitted(dipole)]).with(plane.sources(&problem.recording.origin.truth[peak..=peak]))
    };
    let contrast = format!(
        "The peak (f = {}) is {:.0} mm from the true source.",
        rounded(stats::peak(&estimate.values)),
        misses[0]
    );
    let fitted = format!(
        "The fitted dipole is {:.0} mm off: {:.0} nA·m, explaining {:.0} %.",
        misses[1],
        dipole.moment.norm() / NAM,
        dipole.gof_percent
    );
    Ok([
        Figure { id: format!("scalp-{number}"), ..sensor_views::field(problem, None, &[])? },
        Figure::new(
            format!("axial-{number}"),
            format!("At {time_ms:.0} ms, z = {:.0} mm", through.z / MM),
            contrast,
            slice(Plane::AXIAL),
        ),
        Figure::new(
            format!("sagittal-{number}"),
            format!("At {time_ms:.0} ms, x = {:.0} mm", through.x / MM),
            fitted,
            slice(Plane::SAGITTAL),
        ),
    ])
}

fn butterfly(problem: &Problem<'_>, settings: &Settings) -> Figure {
    let recording = &problem.recording;
    let chosen = spheres::chosen(settings, &problem.recording.sensors);
    let mut chart = traces::butterfly(recording, chosen);
    settings.active_ms.into_iter().for_each(|span| traces::shade(&mut chart, span, Ink::Series(0), "Active"));
    traces::shade(&mut chart, settings.control_ms, Ink::Muted, "Control");
    let trace = traces::row(recording.cleaned(), chosen);
    let extreme =
        |sign: f64| stats::best(0..trace.len(), |at| sign * trace[at]).map_or(0.0, |at| recording.clock.time_ms(at));
    let summary = format!(
        "{} is highest at {:.0} ms and lowest at {:.0} ms. Drag a window's edges.",
        recording.sensors.channels[chosen].name,
        extreme(1.0),
        extreme(-1.0)
    );
    Figure::new("butterfly", format!("Simulated average of {} trials", settings.trials), summary, chart)
}

/// The first trials of the same stream, one row for each count.
async fn accumulation(lab: &Lab, settings: &Settings) -> Result<Figure> {
    let counts: Vec<u32> =
        [1, 8, 64].into_iter().filter(|&count| count < settings.trials).chain([settings.trials]).collect();
    let mut rows = vec![];
    for &trials in &counts {
        let problem = lab.simulated_problem(&Settings { trials, ..settings.clone() }.evoked(0)).await?;
        let chosen = spheres::chosen(settings, &problem.recording.sensors);
        rows.push((problem.recording.clone(), chosen, traces::row(problem.recording.cleaned(), chosen)));
    }
    let (recording, chosen, last) = &rows[rows.len() - 1];
    let height = (2.6 * stats::peak(last)).max(stats::peak(&rows[0].2)).max(1e-12);
    let lanes = Axis::named("Trials averaged", counts.iter().rev().map(u32::to_string));
    let mut chart = Chart::new(traces::time_axis(&recording.clock), lanes);
    let mut values = Values::new(["Trials averaged", "Time (ms)", "Potential (µV)"]);
    for (lane, (count, (.., trace))) in counts.iter().zip(&rows).rev().enumerate() {
        let shifted: Vec<f64> = trace.iter().map(|value| lane as f64 + value / height).collect();
        let ink = if lane == 0 { Ink::Series(1) } else { Ink::Muted };
        chart.layers.push(traces::line(&recording.clock, &shifted, 1.0, ink).sized(1.1));
        values.add(&[&count.to_string()], traces::timed(&recording.clock, trace, UV));
    }
    let summary = format!(
        "Rows are {} µV apart. The background falls with the root of the number of trials.",
        rounded(height / UV)
    );
    Ok(Figure::new(
        "accumulation",
        format!("{} as trials accumulate", recording.sensors.channels[*chosen].name),
        summary,
        chart.showing(values),
    ))
}
