//! Faults in time, mended before any filter can spread them: a stimulator's pulse, and offsets that jump at a join.

use std::ops::Range;

use super::trials::spread;
use super::{Condition, Event, Prepared, Selection};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, stats};
use crate::core::signal::SensorNoise;

/// A pulse starts this near to its event, and is over within the longest.
const NEAR_EVENT_MS: f64 = 5.0;
const LONGEST_PULSE_MS: f64 = 15.0;
/// Its steepest step is this many times any that the data take at other times. No response is so much steeper than the rest.
const STEEP: f64 = 5.0;

#[derive(Clone, Default)]
pub struct Repairs {
    /// Stored samples that a straight line replaces.
    pulses: Vec<Range<usize>>,
    /// Stored samples from which on the offsets are others.
    joins: Vec<usize>,
}

fn medians(data: &Matrix, samples: Range<usize>) -> Vec<f64> {
    let some: Vec<usize> = spread(samples.len(), 501).map(|at| samples.start + at).collect();
    data.row_iter().map(|row| stats::median(&some.iter().map(|&at| row[at]).collect::<Vec<_>>())).collect()
}

impl Repairs {
    pub fn new(selection: &Selection, condition: &Condition, events: &[Event]) -> Result<Self> {
        let clock = &condition.clock;
        let pulses = match (selection.pulse_ms, &selection.epochs) {
            (None, _) => vec![],
            (Some([from, to]), _) if !(0.0..=100.0).contains(&(to - from)) => {
                let message = format!(
                    "A pulse from {from} to {to} ms cannot be bridged. Give its start, then its end, at most 100 ms later."
                );
                return Err(Error::setting("pulse_ms", message));
            }
            (Some(span_ms), Some(epochs)) => {
                let [first, last] = span_ms.map(|time_ms| (time_ms / 1000.0 * clock.sfreq_hz).round());
                let pulsed = events
                    .iter()
                    .filter(|event| event.name == epochs.event || Some(&event.name) == selection.minus.as_ref());
                pulsed
                    .map(|event| (event.sample as f64 + first) as usize..(event.sample as f64 + last + 1.0) as usize)
                    .collect()
            }
            (Some(_), None) if condition.name.is_none() => {
                return Err(Error::setting(
                    "pulse_ms",
                    "A pulse's times count from an event. Average around one, or leave them out.",
                ));
            }
            (span_ms, None) => vec![clock.samples_in("pulse_ms", "pulse", span_ms)?],
        };
        let joins = selection.joins_ms.iter().flatten().map(|&time_ms| clock.sample_at("joins_ms", time_ms));
        let mut joins = joins.collect::<Result<Vec<_>>>()?;
        joins.sort_unstable();
        joins.dedup();
        Ok(Self { pulses, joins })
    }

    /// `data` are these stored `samples` of some channels.
    pub fn apply(&self, data: &mut Matrix, samples: &Range<usize>) {
        let count = samples.len();
        for pulse in self.pulses.iter().filter(|pulse| pulse.start < samples.end && pulse.end > samples.start) {
            let (first, end) = (pulse.start.saturating_sub(samples.start), (pulse.end - samples.start).min(count));
            // At an end of the data, the one neighbour that there is stands for both.
            let neighbours = [first.checked_sub(1), Some(end).filter(|&end| end < count)];
            let (Some(before), Some(after)) = (neighbours[0].or(neighbours[1]), neighbours[1].or(neighbours[0])) else {
                continue;
            };
            let [from, to] = [before, after].map(|at| data.column(at).into_owned());
            (first..end).for_each(|at| {
                data.set_column(at, &from.lerp(&to, (at + 1 - first) as f64 / (end + 1 - first) as f64))
            });
        }
        let inside = self.joins.iter().filter(|&&join| join > samples.start && join < samples.end);
        let edges: Vec<usize> = inside.map(|join| join - samples.start).chain([count]).collect();
        for pair in edges.windows(2) {
            let (wanted, found) = (medians(data, 0..edges[0]), medians(data, pair[0]..pair[1]));
            for mut sample in data.columns_range_mut(pair[0]..pair[1]).column_iter_mut() {
                sample
                    .iter_mut()
                    .zip(wanted.iter().zip(&found))
                    .for_each(|(value, (wanted, found))| *value += wanted - found);
            }
        }
    }
}

impl Prepared {
    /// The times of a stimulator's pulse at 0 ms, if these unfiltered data have one.
    pub(crate) fn pulse_ms(&self) -> Option<[f64; 2]> {
        let (levels, clock) = (SensorNoise::default().levels(&self.sensors), &self.clock);
        // The step into each sample from the one before.
        let step = |at: usize| {
            let change =
                |&channel: &usize| (self.data[(channel, at)] - self.data[(channel, at.max(1) - 1)]) / levels[channel];
            stats::rms(&self.mixing.good.iter().map(change).collect::<Vec<_>>())
        };
        let steps: Vec<f64> = (0..clock.n_samples).map(step).collect();
        let near = clock.samples_in("", "", Some([-NEAR_EVENT_MS, LONGEST_PULSE_MS])).ok()?;
        let elsewhere = [&steps[..near.start], &steps[near.end..]].concat();
        let (greatest, usual) = (stats::peak(&steps[near.clone()]), stats::quantile(&elsewhere, 0.98));
        if elsewhere.len() < 2 * near.len() || greatest <= STEEP * stats::peak(&elsewhere) {
            return None;
        }
        let is_spoilt = |at: &usize| steps[*at] > (1.5 * usual).max(1e-3 * greatest);
        let (first, back) = (near.clone().find(is_spoilt)?, near.rev().find(is_spoilt)?);
        let span_ms = [first, (back - 1).max(first)].map(|at| clock.time_ms(at));
        // With no more decimals than it takes to name the same samples.
        let rounded = [1.0, 100.0, 1e4].map(|scale| span_ms.map(|time| (scale * time).round() / scale + 0.0));
        let names_them =
            |span: &[f64; 2]| clock.samples_in("", "", Some(*span)) == clock.samples_in("", "", Some(span_ms));
        rounded.into_iter().chain([span_ms]).find(names_them).filter(|_| span_ms[0] <= NEAR_EVENT_MS)
    }
}
