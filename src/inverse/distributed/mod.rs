//! Distributed estimates: every point is active at once. For whitened data and a source covariance `R`,
//!
//! `W = R Lᵀ (L R Lᵀ + λI)⁻¹`, with `λ` a share of the mean eigenvalue of `L R Lᵀ`.
//!
//! Hämäläinen and Ilmoniemi, Med. Biol. Eng. Comput. 32 (1994) 35.

mod leads;
mod operator;
mod prior;

use serde::{Deserialize, Serialize};

pub use operator::Operator;
pub use prior::Prior;

use super::{Estimate, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::{Result, within};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct MinimumNorm {
    pub prior: Prior,
    /// `λ` over the mean eigenvalue, 0.0001 to 100.
    pub reg: f64,
    /// Whether the map is the mean magnitude over time instead of the mean square.
    pub magnitude: bool,
}

impl Default for MinimumNorm {
    fn default() -> Self {
        Self { prior: Prior::Identity {}, reg: 0.1, magnitude: false }
    }
}

impl MinimumNorm {
    pub fn validate(&self) -> Result<()> {
        // Less than this would invert the rounding errors of f32 lead fields.
        within("reg", "The regularisation", self.reg, 1e-4..=100.0, "")
    }

    /// It does not depend on the data, only on their noise.
    pub async fn operator(&self, problem: &Problem<'_>) -> Result<Shared<Operator>> {
        let scanner = &problem.scanner;
        let key = (&scanner.model, &scanner.space, &problem.whitener, self.prior, self.reg);
        scanner
            .cache
            .get_async(Shelf("distributed operator", 4), key, Operator::new(problem, self.prior, self.reg))
            .await
    }

    pub async fn estimate(&self, problem: &Problem<'_>) -> Result<Estimate> {
        let operator = self.operator(problem).await?;
        let values = operator.map(problem, self.magnitude).await?;
        let quantity = if self.magnitude { "Mean magnitude (nA·m)" } else { "Power ((nA·m)²)" };
        Ok(Estimate::new(&problem.scanner.space, quantity, |point| values[point], move |point| operator.filter(point)))
    }
}
