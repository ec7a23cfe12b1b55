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
use crate::core::inverse::{Abilities, Filter, Inputs, Leads, PointFilter, Preset, Quantity, Solver};
use crate::core::math::{Eigen, Matrix, local, stats};
use crate::core::settings::{Input, Setting};

pub const QUANTITY: Quantity = Quantity::new("Contrast f", "active / control");
/// The control state is taken to have at least this share of the mean power, which keeps `f` finite without noise.
pub const FLOOR: f64 = 1e-9;
const REG: Setting = Setting::new("reg", "Regularisation", "", [1e-6, 100.0]).step(0.001);

/// The beamformer with the greatest ratio of active to control power.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MaxContrast {
    /// The control state. The active state is the analysis's window.
    pub control_ms: [f64; 2],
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

impl MaxContrast {
    pub const USUAL_REG: f64 = 0.003;
}

impl Solver for MaxContrast {
    const SETTINGS: &'static [Setting] = &[
        Setting::time("control_ms", "Control window")
            .input(Input::Span)
            .hint("The active one is the window under Times."),
        REG,
    ];

    fn presets() -> Vec<Preset<Self>> {
        vec![Preset {
            name: "contrast",
            label: "Maximum contrast",
            help: "The greatest ratio of power in the window to power in a control window",
            settings: Self { control_ms: [-200.0, 0.0], reg: Self::USUAL_REG },
        }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, point_by_point: true, uses_trials: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        REG.check(self.reg)
    }

    fn control_ms(&self) -> Option<[f64; 2]> {
        Some(self.control_ms)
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

        let at = move |leads: &Leads, point: usize| {
            let field = leads.at(point) * &directions[point];
            let passed = &inverse * &field;
            let weights = &passed * stats::ratio(1.0, field.dot(&passed));
            PointFilter::new(&leads.site(point), weights * directions[point].transpose())
        };
        Ok(Filter::new(inputs, QUANTITY, at).mapping_scores(ratios))
    }
}
