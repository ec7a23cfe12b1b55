//! The sources' series, and who seems to drive whom.

use super::Settings;
use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::math::stats;
use crate::core::signal::TrueSource;
use crate::core::signal::granger::granger;
use crate::fronts::figures::{Figure, Report, traces};
use crate::fronts::plot::{Anchor, Axis, Chart, Ink, Layer, Shape, Values};
use crate::lab::scores::{HemisphereScore, estimated_waveform, loudest_channel};
use crate::lab::{Lab, Problem};

pub const ORDER: usize = 4;
const SHOWN_SAMPLES: usize = 120;

pub async fn report(lab: &Lab, problem: &Problem<'_>, settings: &Settings) -> Result<Report> {
    let recording = &problem.recording;
    let estimate = lab.estimate(problem, &Method::MinimumNorm(settings.method(settings.shown))).await?;
    let truth = [0, 1].map(|source| recording.origin.truth[source].moment.clone());
    let read = |source: &TrueSource| {
        if !settings.realistic {
            return estimated_waveform(problem, &estimate, source);
        }
        let peak = HemisphereScore::of(&estimate.space, &estimate.values, &source.position).peak;
        let series = (estimate.weights)(estimate.space.nearest(&peak)).principal_series(recording);
        let sign = stats::correlation(&series, &source.moment).signum();
        series.iter().map(|value| value * sign).collect()
    };
    let found = [0, 1].map(|source| read(&recording.origin.truth[source]));
    let sensors = [0, 1].map(|source| loudest_channel(problem, &recording.origin.truth[source]));

    let clock = recording.clock.part(&(0..SHOWN_SAMPLES));
    let lanes = [("x", 0), ("y", 1)]
        .map(|(name, source)| (name.into(), [&truth[source][..SHOWN_SAMPLES], &found[source][..SHOWN_SAMPLES]]));
    let series = traces::lanes(&clock, &lanes, settings.shown.ink());
    let [with_x, with_y] = [0, 1].map(|source| stats::correlation(&truth[source], &found[source]));
    let summary = format!("Over the whole recording, the correlations are {with_x:.2} for x and {with_y:.2} for y.");
    let places = if settings.realistic { "peaks" } else { "true places" };
    let series = Figure::new("series", format!("Series at the {places}: {}", settings.shown.name()), summary, series);
    let mut report = Report::of([series, graph([("True", &truth), ("Sensors", &sensors), ("Estimates", &found)])]);
    let [x, y] = &truth;
    report.reading("shown_granger_y_to_x", granger(y, x, ORDER));
    report.reading("shown_granger_x_to_y", granger(x, y, ORDER));
    Ok(report)
}

/// For each pair of series, two nodes and an arrow each way, as thick as the influence.
fn graph(pairs: [(&str, &[Vec<f64>; 2]); 3]) -> Figure {
    let mut chart =
        Chart { show_axes: false, ..Chart::new(Axis::new("", [-0.55, 1.15]), Axis::new("", [-0.55, 2.55])) };
    let (mut words, mut values) = (vec![], Values::new(["Series", "Direction", "Granger causality (log ratio)"]));
    for (row, (name, [x, y])) in pairs.into_iter().rev().enumerate().rev() {
        let row = row as f64;
        chart.layers.push(Layer::label([-0.55, row], name, Anchor::Left, Ink::Text).sized(13.0));
        for (at, letter) in [(0.0, "x"), (1.0, "y")] {
            chart.layers.extend([
                Layer::points([[at, row]], Shape::Ring, Ink::Text).sized(15.0),
                Layer::label([at, row], letter, Anchor::Center, Ink::Text).sized(14.0),
            ]);
        }
        let strengths = [granger(y, x, ORDER), granger(x, y, ORDER)];
        for (strength, [from, to], side, ink, legend) in [
            (strengths[0], [0.87, 0.13], 1.0, Ink::Series(1), "y → x"),
            (strengths[1], [0.13, 0.87], -1.0, Ink::Series(0), "x → y"),
        ] {
            values.add(&[name, legend], [[strength]]);
            let height = row + 0.1 * side;
            let neck = to + (from - to) * 0.08;
            let half = 0.006 + 0.09 * strength.min(0.8);
            let outline = [
                [from, -half],
                [neck, -half],
                [neck, -half - 0.04],
                [to, 0.0],
                [neck, half + 0.04],
                [neck, half],
                [from, half],
            ];
            chart
                .layers
                .push(Layer::area(outline.map(|[along, across]| [along, height + across]), ink, 1.0).named(legend));
            chart.layers.push(
                Layer::label([0.5, row + 0.29 * side], format!("{strength:.2}"), Anchor::Center, ink).sized(12.0),
            );
        }
        words.push(format!("{} {:.2} and {:.2}", name.to_lowercase(), strengths[0], strengths[1]));
    }
    let summary = format!("In this one recording, y → x and x → y: {}.", words.join("; "));
    Figure::new("granger", "Granger causality", summary, chart.showing(values))
}
