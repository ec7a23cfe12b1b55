//! The scrolling view of a continuous recording, with its events and bad spans.

use serde::Deserialize;

use crate::core::error::Result;
use crate::core::math::stats;
use crate::core::recording::stretch::{Lane, Stretch};
use crate::core::recording::{Recording, Selection};
use crate::core::sensors::Kind;
use crate::core::units::{MS, UV};
use crate::fronts::figures::{Figure, Report, rounded, traces};
use crate::fronts::plot::{Anchor, Axis, Chart, Ink, Layer, Mark, Values};
use crate::lab::Lab;
use crate::lab::cache::Shared;

const LANES: usize = 16;
const GLANCED_LANES: usize = 6;
const POINTS_IN_A_LANE: usize = 1600;
const MOST_NAMED_EVENTS: usize = 24;
/// A trace is cut off this many lanes from its own.
const REACH: f64 = 2.5;
/// What ICA took out is drawn where it is more than this share of a lane.
const VISIBLE: f64 = 0.2;

/// Which part of the recording is in view.
#[derive(Debug, Clone, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Scroll {
    pub start_ms: f64,
    pub length_ms: f64,
    /// Which group of channels, from 0.
    pub page: usize,
    /// How many times larger than usual the traces are.
    pub gain: f64,
}

/// The next of 1, 2, 5, 10 and so on.
fn round_up(value: f64) -> f64 {
    let decade = 10f64.powf(value.log10().floor());
    [1.0, 2.0, 5.0].into_iter().map(|step| step * decade).find(|&round| round >= value).unwrap_or(10.0 * decade)
}

/// How far apart, in SI, the lanes of one kind are. It is a round number, so that it seldom changes while scrolling.
fn spacing(lanes: &[Lane], kind: Kind, gain: f64) -> f64 {
    let of_kind = lanes.iter().filter(|lane| lane.kind == Some(kind) && !lane.is_bad);
    let sizes: Vec<f64> = of_kind.map(|lane| stats::deviation(lane.before.as_ref().unwrap_or(&lane.values))).collect();
    let unit = kind.unit().in_si();
    round_up((4.0 * stats::median(&sizes) / unit).max(0.1)) * unit / gain
}

fn marks(stretch: &Stretch, top: f64) -> Vec<Layer> {
    let seconds = |sample: usize| stretch.clock.time_ms(sample) * MS;
    let spans = stretch.bad_spans.iter().map(|span| {
        Layer::rectangle([seconds(span.start), seconds(span.end)], [-0.5, top], Ink::Series(1), 0.18).named("Bad span")
    });
    let mut layers: Vec<Layer> = spans.collect();
    let mut free_from = [f64::MIN; 2];
    let letter = (seconds(stretch.clock.n_samples) - seconds(0)) / 70.0;
    for event in &stretch.events {
        let time = seconds(event.sample);
        layers.push(Layer::dashed([[time, -0.5], [time, top - 1.2]], Ink::Series(0)).sized(0.8).named("Event"));
        // Names go on two lines, and one that would cover another is left out.
        let name: String = event.name.chars().take(14).collect();
        let half = letter * (name.chars().count() + 1) as f64 / 2.0;
        let line = free_from.iter().position(|&free| free <= time - half);
        if let Some(line) = line.filter(|_| stretch.events.len() <= MOST_NAMED_EVENTS) {
            free_from[line] = time + half;
            layers.push(Layer::label([time, top - 0.9 + 0.55 * line as f64], name, Anchor::Center, Ink::Series(0)));
        }
    }
    layers
}

/// The samples that are drawn, in their units and with their offsets, and then the marks.
fn values(stretch: &Stretch, shown: &[Lane]) -> Values {
    let seconds = |sample: usize| stretch.clock.time_ms(sample) * MS;
    let mut values = Values::new(["series", "Unit", "Time (s)", "Reading"]);
    for lane in shown {
        // EOG and ECG are potentials too.
        let unit = lane.kind.unwrap_or(Kind::Electrode).unit();
        let before = lane.before.as_ref().map(|before| (format!("{} before ICA", lane.name), before));
        for (name, trace) in [(lane.name.clone(), &lane.values)].into_iter().chain(before) {
            let mut drawn: Vec<usize> = traces::extremes(trace, POINTS_IN_A_LANE / 2).collect();
            drawn.dedup();
            values
                .add(&[&name, &unit.to_string()], drawn.into_iter().map(|at| [seconds(at), trace[at] / unit.in_si()]));
        }
    }
    for event in &stretch.events {
        values.add(&[&format!("Event {}", event.name), ""], [[seconds(event.sample), f64::NAN]]);
    }
    for span in &stretch.bad_spans {
        values.add(&["Bad span", ""], [span.start, span.end].map(|edge| [seconds(edge), f64::NAN]));
    }
    values
}

impl Scroll {
    /// `of_electrodes` fixes how far apart their lanes are.
    fn figure(&self, stretch: &Stretch, of_electrodes: Option<f64>) -> Figure {
        let pages = stretch.lanes.len().div_ceil(LANES);
        let shown = stretch.lanes.chunks(LANES).nth(self.page.min(pages - 1)).unwrap_or_default();
        let mut kinds: Vec<Kind> = shown.iter().filter_map(|lane| lane.kind).collect();
        kinds.sort();
        kinds.dedup();
        let apart = |kind: Kind| {
            of_electrodes
                .filter(|_| kind == Kind::Electrode)
                .unwrap_or_else(|| spacing(&stretch.lanes, kind, self.gain))
        };
        let spacings: Vec<(Kind, f64)> = kinds.iter().map(|&kind| (kind, apart(kind))).collect();

        let mut names = Axis::named("", shown.iter().rev().map(|lane| lane.name.as_str()));
        names.range[1] += 1.4;
        let time = Axis::new("Time (s)", [self.start_ms * MS, (self.start_ms + self.length_ms) * MS]);
        let mut layers = marks(stretch, names.range[1]);
        for (place, lane) in shown.iter().rev().enumerate() {
            let own_size = || 8.0 * stats::deviation(&lane.values) / self.gain;
            let spacing =
                spacings.iter().find(|entry| Some(entry.0) == lane.kind).map_or_else(own_size, |entry| entry.1);
            let middle = stats::median(&lane.values);
            let point = |values: &[f64], at: usize| {
                let height = stats::ratio(values[at] - middle, spacing).clamp(-REACH, REACH);
                [stretch.clock.time_ms(at) * MS, place as f64 + height]
            };
            if let Some(before) = &lane.before {
                let shown: Vec<usize> = traces::extremes(before, POINTS_IN_A_LANE / 2).collect();
                let offset = stats::median(before) - middle;
                let before: Vec<f64> = before.iter().map(|value| value - offset).collect();
                let differs = |at: &usize| (before[*at] - lane.values[*at]).abs() > VISIBLE * spacing;
                let changed = shown.windows(2).filter(|pair| pair.iter().any(differs));
                let ends = |pair: &[usize]| [pair[0], pair[1]].map(|at| point(&before, at).map(|value| value as f32));
                layers.push(Layer::new(Mark::Segments(changed.map(ends).collect()), Ink::Series(2), 1.0));
            }
            let ink = match lane {
                Lane { is_bad: true, .. } => Ink::Series(1),
                Lane { kind: None, .. } => Ink::Muted,
                Lane { .. } => Ink::Text,
            };
            let trace = traces::extremes(&lane.values, POINTS_IN_A_LANE / 2).map(|at| point(&lane.values, at));
            layers.push(Layer::line(trace, ink).sized(0.6));
        }
        let keys = [
            (shown.iter().any(|lane| lane.before.is_some()), Ink::Series(2), "Before ICA"),
            (shown.iter().any(|lane| lane.is_bad), Ink::Series(1), "Bad channel"),
        ];
        layers.extend(keys.into_iter().filter(|key| key.0).map(|(_, ink, name)| Layer::line([], ink).named(name)));

        let named =
            |(kind, spacing): &(Kind, f64)| format!("{} {}", rounded(spacing / kind.unit().in_si()), kind.unit());
        let scales = spacings.iter().map(named).collect::<Vec<_>>().join(" or ");
        let summary = format!(
            "{}{}In view, events: {}; bad spans: {}.",
            if kinds.is_empty() { String::new() } else { format!("Lanes are {scales} apart. ") },
            if shown.iter().any(|lane| lane.kind.is_none()) { "EOG and ECG have scales of their own. " } else { "" },
            stretch.events.len(),
            stretch.bad_spans.len()
        );
        let title = format!("The recording from {} s", rounded(self.start_ms * MS));
        let targets = shown.iter().rev().zip(0u8..).filter(|(lane, _)| lane.kind.is_some());
        Figure::new("scroll", title, summary, Chart::new(time, names).with(layers).showing(values(stretch, shown)))
            .with_targets(targets.map(|(lane, place)| (lane.name.clone(), [0.0, f64::from(place)])))
    }

    async fn read(&self, lab: &Lab, recording: &Shared<Recording>, selection: &Selection) -> Result<Stretch> {
        let events = lab.events(recording).await?;
        let components = lab.components(recording, selection).await?;
        let span_ms = [self.start_ms, self.start_ms + self.length_ms];
        Stretch::read(recording, selection, &events, components.as_deref(), span_ms)
    }

    /// Its reading `pages` counts the groups of channels.
    #[cfg(target_arch = "wasm32")]
    pub async fn report(&self, lab: &Lab, recording: &Shared<Recording>, selection: &Selection) -> Result<Report> {
        crate::core::error::within("gain", "The gain", self.gain, 1e-3..=1e3, "")?;
        let stretch = self.read(lab, recording, selection).await?;
        let mut report = Report::of([self.figure(&stretch, None)]);
        report.reading("pages", stretch.lanes.len().div_ceil(LANES) as f64);
        Ok(report)
    }
}

/// A few channels in the first seconds. EEG keeps one scale, so that the effect of a filter can be seen.
pub async fn glance(lab: &Lab, recording: &Shared<Recording>, selection: &Selection) -> Result<Report> {
    let [first_ms, last_ms] = recording.conditions[0].clock.span_ms();
    let scroll = Scroll { start_ms: first_ms, length_ms: (last_ms - first_ms).min(4000.0), page: 0, gain: 1.0 };
    let mut stretch = scroll.read(lab, recording, selection).await?;
    stretch.lanes.retain(|lane| lane.kind.is_some());
    let stride = stretch.lanes.len().div_ceil(GLANCED_LANES).max(1);
    stretch.lanes = stretch.lanes.into_iter().step_by(stride).collect();
    Ok(Report::of([scroll.figure(&stretch, Some(50.0 * UV))]))
}
