//! The potential on concentric shells is that of a uniform sphere with degree n of its Legendre series multiplied by
//! `f_n`. Berg's method fits `f_n ≈ Σ μ_k λ_kⁿ⁻¹`, which is three dipoles in a uniform sphere, or more
//! where three are not close enough.
//!
//! Berg and Scherg, Electroenceph. Clin. Neurophysiol. 90 (1994) 58; Zhang, Phys. Med. Biol. 40 (1995) 335.

use serde::{Deserialize, Serialize};

use crate::core::error::{Error, Result, within};
use crate::core::math::fit::least_squares;
use crate::core::math::{Matrix, Vector};
use crate::core::settings;

const TERMS: usize = 80;
/// The relative error of the potential at which a fit is taken.
const CLOSE_ENOUGH: f64 = 0.003;

/// From the inside out.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub struct Layers {
    /// One to four, ascending.
    pub radii_mm: Vec<f64>,
    /// One for each radius.
    pub conductivities_s_m: Vec<f64>,
}

impl Layers {
    /// Without `conductivities_s_m`, those of brain, skull and scalp, and of the fluid if there are four shells.
    pub fn with_radii(radii_mm: Vec<f64>, conductivities_s_m: Option<Vec<f64>>) -> Self {
        let usual = match radii_mm.len() {
            count @ 1..=3 => [0.33, 0.004, 0.33][..count].to_vec(),
            _ => Self::usual(1.0).conductivities_s_m,
        };
        Self { radii_mm, conductivities_s_m: conductivities_s_m.unwrap_or(usual) }
    }

    /// Brain, fluid, skull and scalp, in MNE-Python's proportions.
    pub fn usual(outer_radius_mm: f64) -> Self {
        Self {
            radii_mm: [0.9, 0.92, 0.97, 1.0].map(|share| share * outer_radius_mm).to_vec(),
            conductivities_s_m: vec![0.33, 1.0, 0.004, 0.33],
        }
    }

    pub fn validate(&self) -> Result<()> {
        let radii = &self.radii_mm;
        let conductivities = &self.conductivities_s_m;
        within("radii_mm", "The number of shells", radii.len() as f64, 1.0..=4.0, "")?;
        radii.iter().try_for_each(|&radius| settings::SHELL_RADIUS.check(radius))?;
        if !radii.is_sorted_by(|inner, outer| inner < outer) {
            return Err(Error::setting("radii_mm", "The shells' radii must grow. List them from the inside out."));
        }
        if conductivities.len() != radii.len() {
            let message = format!(
                "There are {} shells and {} conductivities. Give one for each shell.",
                radii.len(),
                conductivities.len()
            );
            return Err(Error::setting("conductivities_s_m", message));
        }
        validate_conductivities(conductivities)
    }

    pub fn outer_radius_mm(&self) -> f64 {
        self.radii_mm[self.radii_mm.len() - 1]
    }

    /// `f_n / σ`, in Ω·m: carries `A rⁿ + B r⁻ⁿ⁻¹` inwards from the scalp, through which no current leaves.
    pub fn series_gain(&self, degree: usize) -> f64 {
        let n = degree as f64;
        let radii = &self.radii_mm;
        let sigma = &self.conductivities_s_m;
        // `rising` is A r²ⁿ⁺¹ at the current radius, so that neither term overflows.
        let mut rising = n + 1.0;
        let mut falling = n;
        for inner in (0..radii.len() - 1).rev() {
            rising *= (radii[inner] / radii[inner + 1]).powi(2 * degree as i32 + 1);
            let potential = rising + falling;
            let current = sigma[inner + 1] / sigma[inner] * (n * rising - (n + 1.0) * falling);
            falling = (n * potential - current) / (2.0 * n + 1.0);
            rising = potential - falling;
        }
        n / (sigma[0] * falling)
    }

    /// Each dipole's `λ` (how far out it is, as a share of the true one) and `μ / σ`.
    pub fn equivalent_dipoles(&self) -> Vec<[f64; 2]> {
        if self.radii_mm.len() == 1 {
            return vec![[1.0, self.conductivities_s_m[0].recip()]];
        }
        // Each degree counts as much as it adds to the potential of a source near the innermost shell.
        let eccentricity = 0.97 * self.radii_mm[0] / self.outer_radius_mm();
        let weights = Vector::from_fn(TERMS, |row, _| (row as f64 + 1.5).sqrt() * eccentricity.powi(row as i32));
        let target = Vector::from_fn(TERMS, |row, _| weights[row] * self.series_gain(row + 1));
        // tanh keeps each dipole inside the sphere; for given places the strengths are linear.
        let fit = |places: &Vector| {
            let design = Matrix::from_fn(TERMS, places.len(), |row, dipole| {
                weights[row] * places[dipole].tanh().powi(row as i32)
            });
            let strengths = (design.tr_mul(&design) + Matrix::identity(places.len(), places.len()) * 1e-10)
                .lu()
                .solve(&design.tr_mul(&target))?;
            Some((design * &strengths - &target, strengths))
        };
        let residuals =
            |candidates: &[Vector]| candidates.iter().map(|places| fit(places).map(|(residual, _)| residual)).collect();
        let mut places = Vector::zeros(0);
        for start in [&[0.1, 0.8, 1.8][..], &[0.1, 0.7, 1.4, 2.2], &[0.1, 0.5, 1.0, 1.6, 2.4]] {
            places = least_squares(Vector::from_row_slice(start), 1e-6, residuals);
            if fit(&places).is_some_and(|(residual, _)| residual.norm() < CLOSE_ENOUGH * target.norm()) {
                break;
            }
        }
        fit(&places).map_or(vec![], |(_, strengths)| {
            places.iter().zip(&strengths).map(|(place, &strength)| [place.tanh(), strength]).collect()
        })
    }
}

pub fn validate_conductivities(conductivities: &[f64]) -> Result<()> {
    conductivities.iter().try_for_each(|&sigma| settings::CONDUCTIVITY.check(sigma))
}
