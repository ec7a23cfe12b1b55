//! Colours by role, so that one chart serves the light and the dark page.

use plotters::style::RGBColor;
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    Text,
    Muted,
    Faint,
    /// One of many thin lines.
    Trace,
    /// One of a few hues that stay apart for colour-blind readers.
    Series(usize),
    /// White on both themes, for marks over a source map.
    OverMap,
    /// Dark on both themes, for marks over a field map.
    OverField,
    /// Grey on both themes, for outlines over an MRI.
    Anatomy,
    /// True sources.
    Truth,
    /// The front door's current, which is gold there since it lies on blue.
    Current,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Theme {
    Light,
    #[cfg_attr(not(target_arch = "wasm32"), expect(dead_code, reason = "only the page has a dark theme"))]
    Dark,
}

fn hex(color: u32) -> RGBColor {
    let [_, red, green, blue] = color.to_be_bytes();
    RGBColor(red, green, blue)
}

impl Theme {
    /// The page's `--panel`.
    pub fn background(self) -> RGBColor {
        hex(if self == Self::Light { 0xffffff } else { 0x161b24 })
    }

    pub fn color(self, ink: Ink) -> RGBColor {
        const SERIES: [[u32; 2]; 7] = [
            [0x0072b2, 0x56b4e9],
            [0xd55e00, 0xff8a4c],
            [0x009e73, 0x3ecf9f],
            [0xb5509c, 0xe69ad0],
            [0xb38600, 0xf0d042],
            [0x6a5acd, 0xa99bff],
            [0x7a5c3e, 0xc9a57e],
        ];
        let [light, dark] = match ink {
            Ink::Text => [0x1a2230, 0xe6eaf2],
            Ink::Muted => [0x5b6678, 0x98a3b6],
            Ink::Faint => [0xdde2ea, 0x2d3646],
            Ink::Trace => [0xa3adbd, 0x5a667b],
            Ink::Series(index) => SERIES[index % SERIES.len()],
            Ink::OverMap => [0xffffff; 2],
            Ink::OverField => [0x2a3140; 2],
            Ink::Anatomy => [0x8791a1; 2],
            Ink::Current => [0xffc233; 2],
            Ink::Truth => [0x22e0f0; 2],
        };
        hex(if self == Self::Light { light } else { dark })
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
enum Palette {
    Sequential,
    /// Sequential in the square root, which shows the flanks of a sharp peak.
    Root,
    Diverging,
    Grey,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct ColorScale {
    /// With the unit.
    pub label: String,
    pub range: [f64; 2],
    palette: Palette,
    /// Values under this are not shown.
    pub(super) threshold: Option<f64>,
}

/// Without a threshold, this share of the colours is clear over anatomy.
const FADED: f64 = 0.27;

impl ColorScale {
    /// For power and other quantities that only grow.
    pub fn sequential(label: impl Into<String>, [low, high]: [f64; 2]) -> Self {
        Self {
            label: label.into(),
            range: [low, if high > low { high } else { low + 1.0 }],
            palette: Palette::Sequential,
            threshold: None,
        }
    }

    /// From 0 to 1, for anatomy. It has no label, so it is not exported as data.
    pub fn grey() -> Self {
        Self { label: String::new(), range: [0.0, 1.0], palette: Palette::Grey, threshold: None }
    }

    /// For a map over anatomy: clear where it is weak, and nearly solid from the middle of the scale up.
    pub fn opacity(&self, value: f64) -> f64 {
        if let Some(threshold) = self.threshold {
            return if value < threshold { 0.0 } else { 0.92 };
        }
        let strength = match self.palette {
            Palette::Root => self.fraction(value).sqrt(),
            Palette::Diverging => (8.0 * self.fraction(value) - 4.0).abs(),
            _ => self.fraction(value),
        };
        ((strength - FADED) / 0.25).clamp(0.0, 0.92)
    }

    /// The lower share of the range that is not shown.
    pub fn hidden_share(&self, over_anatomy: bool) -> f64 {
        match (self.threshold, self.palette) {
            (Some(threshold), _) => self.fraction(threshold),
            (None, _) if !over_anatomy => 0.0,
            (None, Palette::Root) => FADED * FADED,
            (None, _) => FADED,
        }
    }

    /// The value's colour laid over a grey from 0 to 1.
    pub fn over(&self, grey: f64, value: Option<f64>) -> [u8; 3] {
        let (color, opacity) = value.map_or(([0; 3], 0.0), |value| (self.color(value), self.opacity(value)));
        color.map(|part| (255.0 * grey + (f64::from(part) - 255.0 * grey) * opacity) as u8)
    }

    pub fn by_root(self) -> Self {
        Self { palette: Palette::Root, ..self }
    }

    /// Hides the lower `share` of the range.
    pub fn above(self, share: f64) -> Self {
        Self { threshold: Some(self.range[0] + share * (self.range[1] - self.range[0])), ..self }
    }

    /// For fields: blue below zero, red above.
    pub fn diverging(label: impl Into<String>, peak: f64) -> Self {
        let peak = if peak > 0.0 { peak } else { 1.0 };
        Self { label: label.into(), range: [-peak, peak], palette: Palette::Diverging, threshold: None }
    }

    pub fn fraction(&self, value: f64) -> f64 {
        ((value - self.range[0]) / (self.range[1] - self.range[0])).clamp(0.0, 1.0)
    }

    pub fn color(&self, value: f64) -> [u8; 3] {
        let value = if self.threshold.is_some_and(|least| value < least) { self.range[0] } else { value };
        match self.palette {
            Palette::Sequential => colorous::INFERNO.eval_continuous(self.fraction(value)),
            Palette::Root => colorous::INFERNO.eval_continuous(self.fraction(value).sqrt()),
            Palette::Grey => return [(255.0 * self.fraction(value)) as u8; 3],
            Palette::Diverging => colorous::RED_BLUE.eval_continuous(1.0 - self.fraction(value)),
        }
        .into_array()
    }
}
