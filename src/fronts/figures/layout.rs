//! Every channel's trace, small, at its place on the flattened helmet.

use super::field::{flatten, head_chart};
use super::{Figure, rounded, traces};
use crate::core::math::{Matrix, Vec3, stats};
use crate::core::recording::Prepared;
use crate::fronts::plot::{Ink, Layer, Values};

/// Each trace keeps the lowest and highest sample of this many runs.
const RUNS: usize = 10;

/// `data` is channels x samples. Each sensor type is scaled to a strong channel of its own.
pub fn figure(
    id: &str,
    title: &str,
    recording: &Prepared,
    data: &Matrix,
    center: &Vec3,
    chosen: usize,
    ink: Ink,
) -> Figure {
    let channels = &recording.sensors.channels;
    let sites: Vec<[f64; 2]> = channels.iter().map(|channel| flatten(&channel.position, center)).collect();
    let reach = 1.06 * sites.iter().map(|[x, y]| x.hypot(*y)).fold(0.0, f64::max);
    let width = 0.125 * reach;
    let height = 0.038 * reach;
    // Channels that share a site stand one above another.
    let place = |channel: usize| {
        let sharing =
            |range: std::ops::Range<usize>| sites[range].iter().filter(|&&site| site == sites[channel]).count() as f64;
        [
            sites[channel][0],
            sites[channel][1] + height * (sharing(channel + 1..sites.len()) - sharing(0..channel)) / 2.0,
        ]
    };
    let mut chart = head_chart(reach);
    let (mut scales, mut values) = (vec![], Values::new(["Channel", "Unit", "Time (ms)", "Reading"]));
    for kind in recording.sensors.kinds() {
        let rows: Vec<(usize, Vec<f64>)> =
            recording.sensors.of_kind(kind).into_iter().map(|at| (at, traces::row(data, at))).collect();
        let full = stats::quantile(&rows.iter().map(|(_, row)| stats::peak(row)).collect::<Vec<_>>(), 0.9);
        scales.push(format!("{} {}", rounded(full / kind.unit().in_si()), kind.unit()));
        for (channel, row) in &rows {
            let [x, y] = place(*channel);
            let point = |at: usize| {
                [
                    x + width * (at as f64 / row.len() as f64 - 0.5),
                    y + height * stats::ratio(row[at], full).clamp(-1.5, 1.5),
                ]
            };
            let mut shown: Vec<usize> = traces::extremes(row, RUNS).collect();
            shown.dedup();
            let readings = shown.iter().map(|&at| [recording.clock.time_ms(at), row[at] / kind.unit().in_si()]);
            values.add(&[&channels[*channel].name, &kind.unit().to_string()], readings);
            chart.layers.push(Layer::line(shown.into_iter().map(point), ink).sized(0.6));
        }
    }
    let [x, y] = place(chosen);
    let ([left, right], [bottom, top]) = ([x - 0.6 * width, x + 0.6 * width], [y - height, y + height]);
    let frame = [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]];
    chart.layers.push(Layer::line(frame, Ink::Series(1)).sized(1.3).named(&channels[chosen].name));
    let summary = format!("One row's height is {}; larger swings are clipped. Click a channel.", scales.join(" or "));
    Figure::new(id, title, summary, chart.showing(values))
        .with_targets(channels.iter().enumerate().map(|(at, channel)| (channel.name.clone(), place(at))))
}
