//! An axis: its range, its ticks and how they read.

use std::ops::Range;

use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::coord::types::RangedCoordf64;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Serialize, Deserialize)]
enum Ticks {
    Linear,
    Every(f64),
    Logarithmic,
    /// The names of 0, 1, 2 and so on.
    Named(Vec<String>),
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Axis {
    /// With the unit.
    pub label: String,
    /// What heads its column in CSV, if not the label.
    pub key: Option<String>,
    /// Left to right, or bottom to top; may run downwards.
    pub range: [f64; 2],
    ticks: Ticks,
}

impl Axis {
    pub fn new(label: impl Into<String>, [from, to]: [f64; 2]) -> Self {
        let range = match () {
            () if !(from.is_finite() && to.is_finite()) => [0.0, 1.0],
            () if (to - from).abs() <= 1e-9 * from.abs() => {
                [from - from.abs().max(1.0) / 2.0, from + from.abs().max(1.0) / 2.0]
            }
            () => [from, to],
        };
        Self { label: label.into(), key: None, range, ticks: Ticks::Linear }
    }

    /// Just wide enough for `values`.
    pub fn around(label: impl Into<String>, values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) =
            finite.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| (low.min(value), high.max(value)));
        let margin = 0.06 * (high - low);
        Self::new(label, [if low == 0.0 { 0.0 } else { low - margin }, high + margin])
    }

    pub fn named(label: impl Into<String>, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let names: Vec<String> = names.into_iter().map(Into::into).collect();
        Self { label: label.into(), key: None, range: [-0.5, names.len() as f64 - 0.5], ticks: Ticks::Named(names) }
    }

    /// Both ends must be positive.
    pub fn logarithmic(label: impl Into<String>, range: [f64; 2]) -> Self {
        Self { ticks: Ticks::Logarithmic, ..Self::new(label, range) }
    }

    pub fn every(self, step: f64) -> Self {
        Self { ticks: Ticks::Every(step), ..self }
    }

    /// 0 at the start of the range and 1 at its end.
    pub fn fraction(&self, value: f64) -> f64 {
        let warp = |value: f64| if matches!(self.ticks, Ticks::Logarithmic) { value.max(1e-300).ln() } else { value };
        (warp(value) - warp(self.range[0])) / (warp(self.range[1]) - warp(self.range[0]))
    }

    pub fn length(&self) -> f64 {
        (self.range[1] - self.range[0]).abs()
    }

    pub fn ticks(&self, most: usize) -> Vec<f64> {
        let (low, high) = (self.range[0].min(self.range[1]), self.range[0].max(self.range[1]));
        let whole = |low: f64, high: f64| {
            let (first, last) = ((low - 1e-9).ceil() as i32, (high + 1e-9).floor() as i32);
            (first..=last).step_by(((last - first).max(0) as usize + 1).div_ceil(most.max(1))).map(f64::from)
        };
        match &self.ticks {
            Ticks::Linear => RangedCoordf64::from(low..high).key_points(most),
            Ticks::Every(step) => whole(low / step, high / step).map(|count| count * step).collect(),
            Ticks::Logarithmic => whole(low.log10(), high.log10()).map(|power| 10f64.powf(power)).collect(),
            Ticks::Named(names) => (0..names.len()).map(|index| index as f64).collect(),
        }
    }

    pub fn tick_label(&self, value: f64) -> String {
        if let Ticks::Named(names) = &self.ticks {
            return names.get(value.round() as usize).cloned().unwrap_or_default();
        }
        let on_zero = !matches!(self.ticks, Ticks::Logarithmic) && value.abs() < 1e-9 * self.length();
        let rounded: f64 = if on_zero { 0.0 } else { format!("{value:.8e}").parse().unwrap_or(value) };
        let plain = rounded == 0.0 || (1e-3..1e5).contains(&rounded.abs()) || rounded.abs() > 20.0 * self.length();
        if plain { rounded.to_string() } else { format!("{rounded:e}") }.replace('-', "−")
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (from, to): (i32, i32)) -> i32 {
        from + (self.fraction(*value).clamp(-10.0, 10.0) * f64::from(to - from)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        if hint.weight().allow_light_points() { vec![] } else { self.ticks(hint.max_num_points()) }
    }

    fn range(&self) -> Range<f64> {
        self.range[0]..self.range[1]
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.tick_label(*value)
    }
}
