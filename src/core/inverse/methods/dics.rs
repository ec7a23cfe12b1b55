//! Dynamic imaging of coherent sources: the beamformer for one band of frequencies. With `S` the real part of the
//! cross-spectrum there, `A = (S + εI)⁻¹ L`, and `η` the orientation of greatest output over noise,
//!
//! `w = Aη / ‖Aη‖`, and the map is `wᵀSw`.
//!
//! With a control window, one filter is made from the mean of both cross-spectra, and the map is `wᵀS_a w / wᵀS_c w`.
//! Two filters would differ in their noise, and that would show as a change of power. The frequencies beside the band can
//! take the place of that window.
//!
//! Gross et al., PNAS 98 (2001) 694.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::lcmv::loading;
use crate::core::error::{Error, Result};
use crate::core::inverse::{Abilities, Filter, Inputs, PointFilter, Preset, Quantity, Solver, WhitenedLeadField};
use crate::core::math::{Eigen, Matrix, local, stats};
use crate::core::recording::Prepared;
use crate::core::settings::{Input, Setting};
use crate::core::signal::{Covariance, Products, Rhythm, Whitener};

pub const POWER: Quantity = Quantity::new("Power in the band", "white noise = 1");

const REG: Setting = Setting::new("reg", "Regularisation", "", [0.0, 100.0]).step(0.01).slider([0.0, 1.0]);
const BANDWIDTH: Setting = Setting::new("bandwidth_hz", "Smoothing", "Hz", [0.1, 50.0])
    .input(Input::Optional { switch: "Set the smoothing", start: 8.0 })
    .hint("The tapers’ full width. Left out, it is 4 Hz, or more in a window under 500 ms.");

/// A background this many times the stated noise is not described by it.
const LOUD: f64 = 10.0;

/// What a band's power is held against, if there is no control window.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Against {
    /// The flanks where they are far above the noise, or the noise is from these very data; else the noise.
    Auto,
    /// White noise with the noise's covariance, as in MNE-Python.
    Noise,
    /// The frequencies on either side.
    Flanks,
}

/// The beamformer for a band of frequencies.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Dics {
    pub frequencies_hz: [f64; 2],
    /// The full width of the tapers' smoothing; if not given 4 Hz, or 2 over the window's length if that is more.
    pub bandwidth_hz: Option<f64>,
    /// If given, the map is the window's power over the power at these times, through one filter for both.
    pub control_ms: Option<[f64; 2]>,
    /// Whether that ratio is turned over, so that it peaks where the rhythm weakens.
    pub decrease: bool,
    pub against: Against,
    /// Diagonal loading as a share of the mean eigenvalue.
    pub reg: f64,
}

impl Default for Dics {
    fn default() -> Self {
        Self {
            frequencies_hz: [8.0, 12.0],
            bandwidth_hz: None,
            control_ms: None,
            decrease: false,
            against: Against::Auto,
            reg: 0.05,
        }
    }
}

impl Dics {
    pub fn band(&self) -> Rhythm {
        Rhythm { frequencies_hz: self.frequencies_hz, bandwidth_hz: self.bandwidth_hz }
    }

    /// The `flanks`, if the band is to be held against them. A brain's background is no white noise: against that, deep
    /// points collect it from everywhere and outshine the rhythm.
    pub fn reference<'a>(
        &self,
        flanks: Option<&'a Products>,
        data: &Prepared,
        whitener: &Whitener,
    ) -> Result<Option<&'a Products>> {
        let is_loud = |flanks: &Products| -> Result<bool> {
            let (cross, least) = (whitener.covariance(flanks), LOUD * whitener.rank() as f64);
            // What a few strong sources leak into the flanks is no background.
            Ok(cross.trace() > least && Eigen::of(cross)?.values.iter().skip(3).sum::<f64>() > least)
        };
        match (self.against, flanks) {
            _ if self.control_ms.is_some() => Ok(None),
            (Against::Flanks, None) => Err(Error::setting(
                "against",
                "The data have no frequencies beside this band. Narrow it, widen any band-pass, or hold it against the noise.",
            )),
            (Against::Auto, Some(beside)) if !self.sets_noise_aside(data) && !is_loud(beside)? => Ok(None),
            (Against::Noise, _) => Ok(None),
            _ => Ok(flanks),
        }
    }

    /// `is_ratio` is whether there is a control window or a [`Self::reference`].
    pub fn quantity(&self, is_ratio: bool) -> Quantity {
        match (self.control_ms, self.decrease) {
            (None, _) if is_ratio => Quantity::new("Power in the band", "frequencies beside it = 1"),
            (None, _) => POWER,
            (_, false) => Quantity::new("Rise in power", "window / control"),
            (_, true) => Quantity::new("Fall in power", "control / window"),
        }
    }

    /// The map's value, from the power in the window and in the control window.
    pub fn contrast(&self, active: f64, control: f64) -> f64 {
        // Keeps the ratio finite without noise.
        let floor = 1e-9 * (active + control);
        if self.decrease { stats::ratio(control, active.max(floor)) } else { stats::ratio(active, control.max(floor)) }
    }
}

impl Solver for Dics {
    const SETTINGS: &'static [Setting] = &[
        Setting::new("frequencies_hz", "Band", "Hz", [0.1, 5e4]).input(Input::Band),
        Setting::time("control_ms", "Control window")
            .input(Input::OptionalSpan { switch: "Compare with a control window" })
            .hint("The active one is the window under Times."),
        Setting::unbounded("decrease", "Map where the rhythm weakens", "").input(Input::Switch),
        Setting::unbounded("against", "Without a control, against", "").input(Input::Choice {
            options: &[
                ("auto", "What suits the data"),
                ("noise", "The noise"),
                ("flanks", "The frequencies beside the band"),
            ],
        }),
        BANDWIDTH,
        REG,
    ];

    fn presets() -> Vec<Preset<Self>> {
        let help = "Beamformer for a rhythm: its power in a band, or its change from a control window";
        vec![Preset { name: "dics", label: "DICS beamformer", help, settings: Self::default() }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, point_by_point: true, uses_trials: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        if self.decrease && self.control_ms.is_none() {
            return Err(Error::setting(
                "control_ms",
                "A rhythm can only weaken against other times. Give a control window.",
            ));
        }
        self.band().validate()?;
        self.bandwidth_hz.iter().try_for_each(|&hz| BANDWIDTH.check(hz))?;
        REG.check(self.reg)
    }

    fn control_ms(&self, _data: &Prepared) -> Option<[f64; 2]> {
        self.control_ms
    }

    fn rhythm(&self) -> Option<Rhythm> {
        Some(self.band())
    }

    /// A noise window holds an ongoing rhythm too, so whitening by it would hide the strongest.
    fn sets_noise_aside(&self, data: &Prepared) -> bool {
        data.noise.n_samples.is_some() && self.control_ms.is_none() && self.against != Against::Noise
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let whitener = &inputs.leads.whitener;
        let other = inputs.of_control.as_ref().or(self.reference(inputs.flanks.as_ref(), &inputs.data, whitener)?);
        let pooled = other.map_or_else(|| inputs.products.clone(), |other| inputs.products.pooled(other));
        let common = Covariance::new(&pooled, whitener)?;
        let inverse = common.eigen.loaded_inverse(loading(&common, self.reg)?);
        let (cross, control) = (whitener.covariance(&pooled), other.map(|other| whitener.covariance(other)));

        // The unit-gain weights, and those of unit length.
        let weights = move |lead: Matrix| {
            let passed = &inverse * &lead;
            let direction = local::top_ratio(&passed.tr_mul(&(&cross * &passed)), &passed.tr_mul(&passed)).1;
            let mut unit_length = passed * &direction;
            unit_length.try_normalize_mut(0.0);
            let gain = unit_length.dot(&(lead * &direction));
            [&unit_length * direction.transpose() * stats::ratio(1.0, gain), unit_length]
        };
        let value = |point: usize| {
            let [_, weights] = weights(inputs.leads.at(point));
            let power = |cross: &Matrix| weights.dot(&(cross * &weights));
            let active = power(&inputs.covariance);
            control.as_ref().map_or(active, |control| self.contrast(active, power(control)))
        };
        let values = (0..inputs.leads.n_points()).map(value).collect();
        let at = move |leads: &WhitenedLeadField, point: usize| {
            let [unit_gain, _] = weights(leads.at(point));
            PointFilter::new(&leads.site(point), unit_gain)
        };
        Ok(Filter::new(inputs, self.quantity(other.is_some()), at).mapping_scores(values))
    }
}
