//! The lab's samples, as the times that make MNE-Python take the same ones.

use std::ops::Range;

use super::Writer;
use super::python::rounded;
use crate::core::recording::Form;
use crate::core::signal::Clock;

impl Writer<'_> {
    /// In seconds, after the data are moved so that a sample falls on zero. MNE-Python finds samples only then.
    fn time(clock: &Clock, sample: usize) -> f64 {
        ((clock.start * clock.sfreq_hz).round_ties_even() + sample as f64) / clock.sfreq_hz
    }

    /// The time of the first sample, for data that the script makes.
    pub(super) fn start(clock: &Clock) -> String {
        rounded(Self::time(clock, 0), Self::decimals(clock) + 2)
    }

    /// Moves an average from a file in that way.
    pub(super) fn align(&mut self, clock: &Clock) {
        if (Self::time(clock, 0) - clock.start).abs() * clock.sfreq_hz > 0.01 {
            self.code.add(format!(
                "evoked.shift_time({}, relative=False)  # By under a sample, so that one falls on zero.",
                Self::start(clock)
            ));
        }
    }

    /// Enough to tell a tenth of a sample.
    fn decimals(clock: &Clock) -> i32 {
        clock.sfreq_hz.log10().ceil() as i32 + 1
    }

    /// The arguments of `crop`, which takes the nearest samples.
    pub(super) fn ends(&self, clock: &Clock, samples: &Range<usize>) -> String {
        let mut ends = [samples.start, samples.end - 1].map(|sample| Self::time(clock, sample));
        // It refuses a time just outside the data.
        let scale = 10f64.powi(Self::decimals(clock));
        if samples.len() > 1 {
            ends = [(ends[0] * scale - 1e-3).ceil() / scale, (ends[1] * scale + 1e-3).floor() / scale];
        } else if samples.start == 0 || samples.end == clock.n_samples {
            return format!("{0}, {0}", ends[0]);
        }
        ends.map(|time| rounded(time, Self::decimals(clock))).join(", ")
    }

    /// An `Evoked` with these samples of the average, or of continuous data.
    pub(super) fn average_in(&self, clock: &Clock, samples: &Range<usize>) -> String {
        let ends = self.ends(clock, samples);
        if self.form == Form::Continuous { format!("stretch({ends})") } else { format!("evoked.copy().crop({ends})") }
    }

    pub(super) fn subtract_baseline(&mut self) {
        let data = &self.plan.problem.recording;
        let Some(samples) = &data.temporal.baseline else { return };
        let clock = &data.clock;
        self.code.step("Subtract the baseline.");
        if self.form == Form::Continuous {
            self.code.add(format!("offsets = {}.data.mean(axis=1, keepdims=True)", self.average_in(clock, samples)));
            return self.code.add("raw.apply_function(lambda data: data - offsets, channel_wise=False)");
        }
        // Here times are compared exactly, so a bound that rounding could miss lies a little outside its sample.
        let bound = |sample: usize, outward: f64| {
            let time = Self::time(clock, sample);
            let is_exact = time.abs() < 1e-12 && self.form == Form::Trials;
            rounded(if is_exact { 0.0 } else { time + 0.25 * outward / clock.sfreq_hz }, Self::decimals(clock))
        };
        let bounds = format!("({}, {})", bound(samples.start, -1.0), bound(samples.end - 1, 1.0));
        self.code.add(format!("{}.apply_baseline({bounds})", self.held()));
    }
}
