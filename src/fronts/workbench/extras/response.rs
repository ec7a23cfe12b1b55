//! How far a response stands above the times before its event.

use crate::core::math::{Matrix, stats};
use crate::core::recording::Prepared;
use crate::core::sensors::Kind;
use crate::core::signal::Clock;
use crate::fronts::figures::{Figure, Report, rounded, traces};
use crate::fronts::plot::{Chart, Ink, Layer};

fn samples_before_zero(clock: &Clock) -> usize {
    (0..clock.n_samples).take_while(|&at| clock.time_ms(at) < -1e-6).count()
}

/// The rms over the rows of some data, at each sample.
pub struct Swell {
    pub sizes: Vec<f64>,
    /// Their rms before time zero, and their greatest from then on. `None` unless there are both.
    pub levels: Option<[f64; 2]>,
}

impl Swell {
    pub fn of(data: &Matrix, clock: &Clock) -> Self {
        let sizes: Vec<f64> = data.column_iter().map(|sample| stats::rms(sample.as_slice())).collect();
        let (before, after) = sizes.split_at(samples_before_zero(clock));
        let levels = (!before.is_empty() && !after.is_empty()).then(|| [stats::rms(before), stats::peak(after)]);
        Self { sizes, levels }
    }
}

pub fn report(data: &Prepared) -> Report {
    let kind = data.sensors.kinds()[0];
    let unit = kind.unit();
    let readings = data.cleaned().select_rows(&data.good_of_kind(kind)) / unit.in_si();
    let swell = Swell::of(&readings, &data.clock);
    let Some([before, after]) = swell.levels else {
        return super::needs(
            "A response is held against the times before zero, and these data need times on both sides.",
        );
    };
    let layers = vec![
        traces::line(&data.clock, &swell.sizes, 1.0, Ink::Series(0)).named("All channels"),
        Layer::dashed(data.clock.span_ms().map(|time| [time, before]), Ink::Series(1)).named("Before the event"),
    ];
    let chart = Chart::around(traces::time_axis(&data.clock), format!("Root mean square ({unit})"), layers);
    let summary = format!(
        "{} {unit} before the event, and up to {} after it. Trials averaged: {}.",
        rounded(before),
        rounded(after),
        data.averaging.count
    );
    let mut report = Report::of([Figure::new("response", "Size of the average", summary, chart)]);
    report.reading("response_ratio", stats::ratio(after, before)); // From sample to sample, a brain changes little and a loose electrode much.
    let quiet = samples_before_zero(&data.clock);
    let steps = readings.columns_range(1..quiet) - readings.columns_range(..quiet - 1);
    let roughness: Vec<f64> = steps.row_iter().map(|row| row.norm()).collect();
    report.reading("roughest_ratio", stats::ratio(stats::peak(&roughness), stats::median(&roughness)));
    report.reading("trials", data.averaging.count as f64);
    if kind == Kind::Electrode {
        report.reading("background_uv", before);
        report.reading("response_uv", after);
    }
    report
}
