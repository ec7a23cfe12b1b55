//! Signals against time.

use crate::core::math::{Matrix, stats};
use crate::core::recording::Prepared;
use crate::core::sensors::Kind;
use crate::core::signal::Clock;
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Values};

/// A butterfly plot keeps its strongest channels, up to about this many points.
const MOST_POINTS: usize = 45_000;
/// A longer trace keeps the lowest and the highest sample of each run.
const LONGEST_TRACE: usize = 4000;

pub fn time_axis(clock: &Clock) -> Axis {
    Axis::new("Time (ms)", clock.span_ms())
}

/// `values` over `unit`, against time.
pub fn line(clock: &Clock, values: &[f64], unit: f64, ink: Ink) -> Layer {
    let point = |sample: usize| [clock.time_ms(sample), values[sample] / unit];
    if values.len() <= LONGEST_TRACE {
        return Layer::line((0..values.len()).map(point), ink);
    }
    Layer::line(extremes(values, LONGEST_TRACE / 2).map(point), ink)
}

/// Where each of `runs` equal parts is lowest and highest, in order.
pub fn extremes(values: &[f64], runs: usize) -> impl Iterator<Item = usize> {
    let run = values.len().div_ceil(runs);
    (0..values.len()).step_by(run).flat_map(move |start| {
        let extreme =
            |sign: f64| stats::best(start..values.len().min(start + run), |at| sign * values[at]).unwrap_or(start);
        let (low, high) = (extreme(-1.0), extreme(1.0));
        [low.min(high), low.max(high)]
    })
}

pub fn row(data: &Matrix, channel: usize) -> Vec<f64> {
    data.row(channel).iter().copied().collect()
}

/// The good channels of a kind, the strongest first.
pub fn by_strength(recording: &Prepared, kind: Kind) -> Vec<usize> {
    let mut power = vec![0.0; recording.sensors.len()];
    for sample in recording.cleaned().column_iter() {
        power.iter_mut().zip(sample.iter()).for_each(|(sum, value)| *sum += value * value);
    }
    stats::ranked(recording.good_of_kind(kind), |channel| power[channel])
}

/// The channels of `chosen`'s kind on one axis, with `chosen` on top.
pub fn butterfly(recording: &Prepared, chosen: usize) -> Chart {
    let channels = &recording.sensors.channels;
    let clock = &recording.clock;
    let kind = channels[chosen].kind;
    let most = MOST_POINTS / clock.n_samples.min(LONGEST_TRACE);
    let unit = kind.unit();
    let trace = |channel: usize, ink| line(clock, &row(recording.cleaned(), channel), unit.in_si(), ink);
    let all = by_strength(recording, kind);
    let others = all.iter().take(most).filter(|&&channel| channel != chosen);
    let mut layers: Vec<Layer> =
        others.map(|&at| trace(at, Ink::Trace).sized(0.4).unlisted(&channels[at].name)).collect();
    let label = if all.len() > most {
        format!("{most} strongest of {} {}", all.len(), kind.plural())
    } else {
        format!("{} {}", all.len(), kind.plural())
    };
    layers.push(Layer::line([], Ink::Trace).named(label));
    layers.push(trace(chosen, Ink::Series(1)).sized(1.4).named(&channels[chosen].name));
    let quantity = if kind == Kind::Electrode { "Potential" } else { "Field" };
    Chart::around(time_axis(clock), format!("{quantity} ({unit})"), layers)
}

/// A vertical line across the chart.
pub fn rule(chart: &Chart, x: f64, ink: Ink) -> Layer {
    Layer::dashed(chart.y.range.map(|y| [x, y]), ink).standing_for([[x, f64::NAN]])
}

/// Shades a span of the x axis, behind everything else.
pub fn shade(chart: &mut Chart, span: [f64; 2], ink: Ink, name: &str) {
    let shaded = Layer::rectangle(span, chart.y.range, ink, 0.14).standing_for(span.map(|x| [x, f64::NAN]));
    chart.layers.insert(0, shaded.named(name));
}

/// Each value with its time in ms.
pub fn timed(clock: &Clock, values: &[f64], unit: f64) -> impl Iterator<Item = [f64; 2]> {
    values.iter().enumerate().map(move |(sample, value)| [clock.time_ms(sample), stats::ratio(*value, unit)])
}

/// Each source's name, true series and estimate, the first on top, each series scaled to its own peak.
pub fn lanes(clock: &Clock, sources: &[(String, [&[f64]; 2])], ink: Ink) -> Chart {
    let names = Axis::named("Source (scaled to its peak)", sources.iter().rev().map(|(name, _)| name));
    let mut chart = Chart::new(time_axis(clock), names);
    let mut values = Values::new(["Source", "Series", "Time (ms)", "Moment (peak = 1)"]);
    for (lane, (source, pair)) in sources.iter().rev().enumerate().rev() {
        for (series, (name, ink, width)) in pair.iter().zip([("True", Ink::Faint, 5.0), ("Estimate", ink, 1.1)]) {
            let peak = stats::peak(series);
            let heights: Vec<f64> =
                series.iter().map(|&value| lane as f64 + 0.45 * stats::ratio(value, peak)).collect();
            chart.layers.push(line(clock, &heights, 1.0, ink).sized(width).named(name));
            values.add(&[source, name], timed(clock, series, peak));
        }
    }
    chart.showing(values)
}
