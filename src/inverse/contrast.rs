//! The maximum-contrast beamformer. With `A = (C + αI)⁻¹ L`, `P = AᵀC_aA` and `Q = AᵀC_cA`, the orientation is the top
//! generalised eigenvector of `(P, Q)`, and its eigenvalue is the ratio `f` of active to control power.
//!
//! Y.-S. Chen, L.-F. Chen and J.-C. Hsieh, "Bioelectric Source Modeling, Estimation, and Analysis of Brain
//! Activities" (2006), equations 2 to 5.

use serde::{Deserialize, Serialize};

use super::{Estimate, Filter, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result, within};
use crate::forward::Site;
use crate::math::{Eigen, Mat3, Matrix, Vector, gram, product, small, stats};
use crate::scan::Forms;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct MaxContrast {
    /// The control state. The active state is the analysis's window.
    pub control_ms: [f64; 2],
    /// `α` as a share of the largest eigenvalue, 0.000001 to 100.
    pub reg: f64,
}

pub struct ContrastFilters {
    /// `P` and `Q`.
    pub forms: Shared<Forms>,
    /// `Wᵀ (C + αI)⁻¹ W` (channels x channels).
    inverse: Matrix,
}

impl MaxContrast {
    pub const USUAL_REG: f64 = 0.003;

    pub fn validate(&self) -> Result<()> {
        within("reg", "The regularisation", self.reg, 1e-6..=100.0, "")
    }

    pub fn filters(&self, problem: &Problem<'_>) -> Result<Shared<ContrastFilters>> {
        let control = problem.recording.clock.samples_in("control_ms", "control window", Some(self.control_ms))?;
        if control == problem.window || control.len() < 4 {
            let message =
                "The control window must differ from the active one, and hold at least 4 samples. Move or widen it.";
            return Err(Error::setting("control_ms", message));
        }
        let key = (&problem.recording, &problem.window, control.clone(), self.reg);
        problem.cached(Shelf("contrast filters", 4), &key, || {
            let covariance = |samples: &std::ops::Range<usize>| {
                gram(&problem.whitener.apply(problem.recording.data.columns_range(samples.clone())))
                    / samples.len() as f64
            };
            let active = covariance(&problem.window);
            let both = Eigen::of((&active + covariance(&control)) / 2.0)?;
            let (rank, alpha) = (both.rank(1e-12), self.reg * both.values[0]);
            if rank == 0 {
                return Err(Error::setting(
                    "window_ms",
                    "The data are zero in both windows. Choose other windows, or add a source or noise.",
                ));
            }
            // In coordinates where C = I, C_a is diagonal, and so is C_c = 2C − C_a.
            let to_unit = both.scaled_rows(rank, |value| value.sqrt().recip());
            let shares = Eigen::of(product(&product(&to_unit, &active), &to_unit.transpose()))?;
            let from_channels =
                product(&both.scaled_rows(rank, |value| value.sqrt() / (value + alpha)), &problem.whitener.matrix);
            let rows = product(&shares.vectors.transpose(), &from_channels);
            // The floor keeps f finite where the control state has no noise.
            let forms = Forms::new(rows, |row| [shares.values[row].max(0.0), (2.0 - shares.values[row]).max(1e-9)]);
            let root = product(
                &both.scaled_rows(both.values.len(), |value| (value.max(0.0) + alpha).sqrt().recip()),
                &problem.whitener.matrix,
            );
            Ok(ContrastFilters { forms: Shared::new(&key, forms), inverse: gram(&root.transpose()) })
        })
    }

    pub async fn estimate(&self, problem: &Problem<'_>) -> Result<Estimate> {
        let (filters, model, space) =
            (self.filters(problem)?, problem.scanner.model.clone(), problem.scanner.space.clone());
        let forms = problem.scanner.scan(&filters.forms).await?;
        let contrast = |voxel: usize| {
            let [active, control]: [Mat3; 2] = forms.at(voxel);
            small::top_ratio(&active, &control).0
        };
        let filter = move |voxel: usize| {
            let site: Site = model.site_in(&space, voxel);
            let lead = model.site_leads(&[site]);
            let [active, control] = filters.forms.of(&lead);
            let best = small::top_ratio(&active, &control).1.try_normalize(0.0).unwrap_or_default();
            let direction = Vector::from_row_slice(&best.as_slice()[..lead.ncols()]);
            let (field, weights) = (&lead * &direction, &filters.inverse * &lead * &direction);
            Filter::from_local(&site, &(direction * weights.transpose() * stats::ratio(1.0, field.dot(&weights))))
        };
        Ok(Estimate::new(&problem.scanner.space, "Contrast f (active / control)", contrast, filter))
    }
}
