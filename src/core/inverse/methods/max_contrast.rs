//! The maximum-contrast beamformer: at each point, the orientation whose filter has the greatest ratio `f` of power in
//! an active state to power in a control state. With `C` the mean of their covariances and `A = (C + αI)⁻¹ L`,
//!
//! `f = max_η ηᵀAᵀC_aAη / ηᵀAᵀC_cAη`, and `w = Aη / (ηᵀLᵀAη)`.
//!
//! Y.-S. Chen, L.-F. Chen and J.-C. Hsieh, "Bioelectric Source Modeling, Estimation, and Analysis of Brain
//! Activities" (2006), equations 2 to 5.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::error::{Error, Result};
use crate::core::inverse::{Abilities, Filter, Inputs, PointFilter, Preset, Quantity, Solver, WhitenedLeadField};
use crate::core::math::{Eigen, Matrix, local, stats};
use crate::core::recording::Prepared;
use crate::core::settings::{Input, Setting};

pub const QUANTITY: Quantity = Quantity::new("Contrast f", "active / control");
/// The control state is taken to have at least this share of the mean power, which keeps `f` finite without noise.
pub const FLOOR: f64 = 1e-9;
const REG: Setting = Setting::new("reg", "Regularisation", "", [1e-6, 100.0]).step(0.001);

/// The beamformer with the greatest ratio of active to control power.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct MaxContrast {
    /// The control state; if not given, the baseline, or else the times before the event. The active state is the
    /// analysis's window.
    pub control_ms: Option<[f64; 2]>,
    /// `α` as a share of the largest eigenvalue.
    pub reg: f64,
}

/// The eigenvalues and eigenvectors of `C`.
pub fn mean_of(active: &Matrix, control: &Matrix) -> Result<Eigen> {
    let both = Eigen::of((active + control) / 2.0)?;
    if both.rank(1e-12) == 0 {
        let message = "The data are zero in both windows. Choose other windows, or add a source or noise.";
        return Err(Error::setting("window_ms", message));
    }
    Ok(both)
}

impl Default for MaxContrast {
    fn default() -> Self {
        Self { control_ms: None, reg: Self::USUAL_REG }
    }
}

impl MaxContrast {
    pub const USUAL_REG: f64 = 0.003;

    /// The control window for data with this `baseline_ms`, which last over `span_ms`. With no time that is known to be
    /// quiet, it is their first eighth.
    pub fn control_window(&self, baseline_ms: Option<[f64; 2]>, span_ms: [f64; 2]) -> [f64; 2] {
        let [first, last] = span_ms;
        let baseline = baseline_ms.filter(|&[from, to]| from > first || to < last);
        let before_event = (first < 0.0 && last > 0.0).then_some([first, 0.0]);
        self.control_ms.or(baseline).or(before_event).unwrap_or([first, first + (last - first) / 8.0])
    }

    pub fn control_in(&self, data: &Prepared) -> [f64; 2] {
        let baseline_ms = data.temporal.baseline.as_ref().map(|samples| data.clock.part(samples).span_ms());
        let is_whole = data.temporal.baseline.as_ref().is_some_and(|samples| samples.len() == data.clock.n_samples);
        self.control_window(baseline_ms.filter(|_| !is_whole), data.clock.span_ms())
    }
}

impl Solver for MaxContrast {
    const SETTINGS: &'static [Setting] = &[
        Setting::time("control_ms", "Control window")
            .input(Input::OptionalSpan { switch: "Choose the control window" })
            .hint("Otherwise the baseline, or the earliest times. The active one is the window under Times."),
        REG,
    ];

    fn presets() -> Vec<Preset<Self>> {
        vec![Preset {
            name: "contrast",
            label: "Maximum contrast",
            help: "The greatest ratio of power in the window to power in a control window",
            settings: Self::default(),
        }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, point_by_point: true, uses_trials: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        REG.check(self.reg)
    }

    fn control_ms(&self, data: &Prepared) -> Option<[f64; 2]> {
        Some(self.control_in(data))
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let active = &inputs.covariance;
        let control = inputs.control.as_ref().unwrap_or(active);
        let both = mean_of(active, control)?;
        let control = control + (active + control) * (FLOOR / 2.0);
        let inverse = both.loaded_inverse(self.reg * both.values[0]);

        let best = |point: usize| {
            let passed = &inverse * inputs.leads.at(point);
            local::top_ratio(&passed.tr_mul(&(active * &passed)), &passed.tr_mul(&(&control * &passed)))
        };
        let (ratios, directions): (Vec<f64>, Vec<Matrix>) = (0..inputs.leads.n_points()).map(best).unzip();

        let at = move |leads: &WhitenedLeadField, point: usize| {
            let field = leads.at(point) * &directions[point];
            let passed = &inverse * &field;
            let weights = &passed * stats::ratio(1.0, field.dot(&passed));
            PointFilter::new(&leads.site(point), weights * directions[point].transpose())
        };
        Ok(Filter::new(inputs, QUANTITY, at).mapping_scores(ratios))
    }
}
