//! Distributed estimates: every point is active at once. For whitened data and a source covariance `R`,
//!
//! `W = R Lᵀ (L R Lᵀ + λI)⁻¹`, with `λ` a share of the mean eigenvalue of `L R Lᵀ`.
//!
//! Hämäläinen and Ilmoniemi, Med. Biol. Eng. Comput. 32 (1994) 35.

mod leads;
mod operator;
mod prior;
mod smoothness;

use serde::{Deserialize, Serialize};

pub use operator::{Operator, Standardization};
pub use prior::Prior;

use super::{Estimate, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::{Result, within};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct MinimumNorm {
    pub prior: Prior,
    pub standardization: Standardization,
    /// `λ` over the mean eigenvalue, 0.0001 to 100.
    pub reg: f64,
    /// Whether the map is the mean magnitude over time instead of the mean square.
    pub magnitude: bool,
}

impl Default for MinimumNorm {
    fn default() -> Self {
        Self { prior: Prior::Identity {}, standardization: Standardization::None, reg: 0.1, magnitude: false }
    }
}

impl MinimumNorm {
    pub fn validate(&self) -> Result<()> {
        self.prior.validate()?;
        // Less than this would invert the rounding errors of f32 lead fields.
        within("reg", "The regularisation", self.reg, 1e-4..=100.0, "")
    }

    /// It does not depend on the data, only on their noise.
    pub async fn operator(&self, problem: &Problem<'_>) -> Result<Shared<Operator>> {
        let scanner = &problem.scanner;
        let key =
            (&scanner.model, &scanner.space, &problem.unscaled_whitener, self.prior, self.standardization, self.reg);
        scanner
            .cache
            .get_async(
                Shelf(
                    "distributed operator",
                    if scanner.space.len() * problem.whitener.rank() < 4_000_000 { 8 } else { 2 },
                ),
                key,
                Operator::new(problem, self),
            )
            .await
    }

    /// How strongly the prior ties each point to `point`, where 1 is the point's own variance.
    pub async fn prior_row(&self, problem: &Problem<'_>, point: usize) -> Result<Vec<f64>> {
        Ok(self.prior.row(&*leads::Columns::whitened_leads(problem).await?, &problem.scanner.space, point))
    }

    pub async fn estimate(&self, problem: &Problem<'_>) -> Result<Estimate> {
        let operator = self.operator(problem).await?;
        let values = operator.map(problem, self.magnitude).await?;
        let quantity = match (self.standardization, self.magnitude) {
            (Standardization::None | Standardization::Eloreta, true) => "Mean magnitude (nA·m)",
            (Standardization::None | Standardization::Eloreta, false) => "Power ((nA·m)²)",
            (Standardization::Dspm, true) => "Mean magnitude (noise = 1)",
            (Standardization::Dspm, false) => "Power (noise = 1)",
            (Standardization::Sloreta, true) => "Standardised magnitude",
            (Standardization::Sloreta, false) => "Standardised power",
        };
        Ok(Estimate::new(&problem.scanner.space, quantity, |point| values[point], move |point| operator.filter(point)))
    }
}
