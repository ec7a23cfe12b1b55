//! Distributed estimates: every point is active at once. For the whole lead field `L` and a source covariance `R`,
//!
//! `Wᵀ = R Lᵀ K`, where `K = (L R Lᵀ + λI)⁻¹` and `λ` is a share of the mean eigenvalue of `L R Lᵀ`.
//!
//! Hämäläinen and Ilmoniemi, Med. Biol. Eng. Comput. 32 (1994) 35. The choices of `R` are in `priors`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::error::Result;
use crate::core::inverse::priors::{EXPONENT, REACH};
use crate::core::inverse::{
    Abilities, Filter, Inputs, PointFilter, Preset, Prior, Quantity, Solver, WhitenedLeadField,
};
use crate::core::math::{Eigen, Matrix, local, product, stats};
use crate::core::settings::{Input, Setting};

/// eLORETA stops when no point's prior changes by more than this share, or after this many steps.
pub const SETTLED: f64 = 1e-3;
pub const MOST_STEPS: usize = 30;
/// Less than this range would invert the rounding errors of f32 lead fields.
const REG: Setting = Setting::new("reg", "Regularisation", "", [1e-4, 100.0]).step(0.01);

/// How each point's estimate is scaled.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Standardization {
    None,
    /// By the noise that it lets through. Dale et al., Neuron 26 (2000) 55.
    Dspm,
    /// By its resolution, `(LᵀKL)^(−1/2) LᵀK`. Pascual-Marqui, Methods Find. Exp. Clin.
    /// Pharmacol. 24 (2002) 5.
    Sloreta,
    /// The prior is replaced by the one that makes that scaling unnecessary. Pascual-Marqui, arXiv:0710.3341.
    Eloreta,
}

/// Minimum norm and its kin: Wiener filters, LORETA, dSPM, sLORETA and eLORETA.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct MinimumNorm {
    pub prior: Prior,
    pub standardization: Standardization,
    /// `λ` over the mean eigenvalue.
    pub reg: f64,
    /// Whether the map is the amplitude, or over a window its mean, instead of the mean square.
    pub magnitude: bool,
}

impl Default for MinimumNorm {
    fn default() -> Self {
        Self { prior: Prior::Identity {}, standardization: Standardization::None, reg: 0.1, magnitude: false }
    }
}

/// `K`, from `L R Lᵀ`.
pub fn kernel(outer: Matrix, reg: f64) -> Result<Matrix> {
    let eigen = Eigen::of(outer)?;
    Ok(eigen.loaded_inverse(reg * eigen.values.mean()))
}

/// `L R` for a prior with one small block for each point.
fn times_blocks(leads: &WhitenedLeadField, blocks: &[Matrix]) -> Matrix {
    let columns = blocks.iter().enumerate().flat_map(|(point, block)| Vec::from((leads.at(point) * block).data));
    Matrix::from_iterator(leads.matrix.nrows(), leads.matrix.ncols(), columns)
}

/// eLORETA's `L R`: the fixed point of `R_j = (L_jᵀ K L_j)^(−1/2)`.
fn exact_prior(leads: &WhitenedLeadField, reg: f64) -> Result<Matrix> {
    let blocks_for = |filtered: &Matrix| -> Vec<Matrix> {
        let block = |point| local::inverse_root(&leads.at(point).tr_mul(&leads.columns_of(filtered, point)));
        (0..leads.n_points()).map(block).collect()
    };
    let mut prior = blocks_for(&leads.matrix);
    for _ in 0..=MOST_STEPS {
        let kernel = kernel(product(&times_blocks(leads, &prior), &leads.matrix.transpose()), reg)?;
        let next = blocks_for(&product(&kernel, &leads.matrix));
        // Only the prior's shape has to settle: its size drops out of the estimate.
        let growth = stats::ratio(next.iter().map(Matrix::trace).sum(), prior.iter().map(Matrix::trace).sum());
        let settled =
            next.iter().zip(&prior).all(|(next, last)| (next - last * growth).norm() <= SETTLED * next.norm());
        prior = next;
        if settled {
            break;
        }
    }
    Ok(times_blocks(leads, &prior))
}

impl MinimumNorm {
    pub fn quantity(&self) -> Quantity {
        match (self.standardization, self.magnitude) {
            (Standardization::None | Standardization::Eloreta, true) => Quantity::new("Amplitude", "nA·m"),
            (Standardization::None | Standardization::Eloreta, false) => Quantity::POWER,
            (Standardization::Dspm, true) => Quantity::new("Amplitude", "noise = 1"),
            (Standardization::Dspm, false) => Quantity::new("Power", "noise = 1"),
            (Standardization::Sloreta, true) => Quantity::new("Standardised amplitude", ""),
            (Standardization::Sloreta, false) => Quantity::new("Standardised power", ""),
        }
    }
}

impl Solver for MinimumNorm {
    const SETTINGS: &'static [Setting] = &[
        REG,
        REACH,
        EXPONENT,
        Setting::unbounded("magnitude", "Map the amplitude", "").input(Input::Switch).hint("Otherwise its square."),
    ];

    fn presets() -> Vec<Preset<Self>> {
        let preset =
            |name, label, help, settings| Preset { name, label, help, settings: Self { magnitude: true, ..settings } };
        let with = |prior| Self { prior, ..Self::default() };
        let by = |standardization| Self { standardization, ..Self::default() };
        vec![
            preset("mne", "Minimum norm", "The weakest current that fits", Self::default()),
            preset(
                "weighted",
                "Weighted minimum norm",
                "mne, weighted by the lead fields' norms",
                with(Prior::Weighted {}),
            ),
            preset(
                "wiener",
                "Wiener, similarity prior",
                "mne with a prior from the similarity of neighbouring lead fields",
                with(Prior::USUAL_SIMILARITY),
            ),
            preset(
                "distance",
                "Wiener, distance prior",
                "mne with a prior from the distance between points",
                with(Prior::Distance { reach_mm: 35.0 }),
            ),
            preset(
                "cosine",
                "Wiener, cosine prior",
                "mne with a prior from the cosine between any two lead fields",
                Self { reg: 1.0, ..with(Prior::Cosine {}) },
            ),
            preset(
                "geodesic",
                "Wiener, geodesic prior",
                "mne with a prior from the distance along the cortex",
                with(Prior::Geodesic { reach_mm: 35.0 }),
            ),
            preset("loreta", "LORETA", "The smoothest current that fits", with(Prior::Smooth {})),
            preset("dspm", "dSPM", "mne over its own noise", by(Standardization::Dspm)),
            preset("sloreta", "sLORETA", "mne, standardised by its resolution", by(Standardization::Sloreta)),
            preset("eloreta", "eLORETA", "mne with exact localisation", by(Standardization::Eloreta)),
        ]
    }

    fn name(&self) -> &'static str {
        match (self.standardization, self.prior) {
            (Standardization::Dspm, _) => "dspm",
            (Standardization::Sloreta, _) => "sloreta",
            (Standardization::Eloreta, _) => "eloreta",
            (Standardization::None, Prior::Identity {}) => "mne",
            (Standardization::None, Prior::Weighted {}) => "weighted",
            (Standardization::None, Prior::Similarity { .. }) => "wiener",
            (Standardization::None, Prior::Distance { .. }) => "distance",
            (Standardization::None, Prior::Cosine {}) => "cosine",
            (Standardization::None, Prior::Geodesic { .. }) => "geodesic",
            (Standardization::None, Prior::Smooth {}) => "loreta",
        }
    }

    fn abilities(&self) -> Abilities {
        let unbiased = matches!(self.standardization, Standardization::Sloreta | Standardization::Eloreta);
        Abilities { maps_window: true, maps_instant: true, unbiased, distributed: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        self.prior.validate()?;
        REG.check(self.reg)
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let leads = &inputs.leads;
        let standardization = self.standardization;

        // 1. L R.
        let weighted = match standardization {
            Standardization::Eloreta => exact_prior(leads, self.reg)?,
            _ => self.prior.times(leads)?,
        };

        // 2. W = K L R.
        let weights = product(&kernel(product(&weighted, &leads.matrix.transpose()), self.reg)?, &weighted);

        // 3. Standardise each point. The noise is white, so a filter lets through as much of it as its own norm.
        let at = move |leads: &WhitenedLeadField, point: usize| {
            let at_point = leads.columns_of(&weights, point);
            let standardized = match standardization {
                Standardization::None | Standardization::Eloreta => at_point.clone(),
                Standardization::Dspm => &at_point * stats::ratio(1.0, at_point.norm()),
                Standardization::Sloreta => {
                    &at_point * local::inverse_root(&leads.columns_of(&weighted, point).tr_mul(&at_point))
                }
            };
            PointFilter::new(&leads.site(point), at_point).mapped_by(standardized)
        };
        let filter = Filter::new(inputs, self.quantity(), at);
        Ok(if self.magnitude { filter.mapping_magnitude() } else { filter })
    }
}
