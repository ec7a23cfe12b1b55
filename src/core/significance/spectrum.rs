//! Whether a few patterns dominate steady data: whether a gap near the top of their eigenvalues is wider than the
//! gaps below it. That needs neither the noise's level nor its number of independent samples. After Onatski,
//! Econometrica 77 (2009) 1447, with Wigner's surmise for the width of a gap.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI};

use super::{BrainPatterns, best_of, whitening};
use crate::core::error::Result;
use crate::core::math::{Eigen, Matrix, product, stats};
use crate::core::signal::Products;

/// The gaps that are tested, and how many below each set the scale.
const TESTED: usize = 3;
const BELOW: usize = 8;
/// One dipole on a coarse grid explains this much of a source's field, and less of interference.
const DIPOLAR: f64 = 0.7;

/// The least ratio of powers that counts as a rise from a control state.
const RISE: f64 = 2.0;

/// What is known of the noise.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Background {
    /// It has been whitened, so its eigenvalues lie as those of a random matrix do.
    White,
    /// Its eigenvalues fall as a power of their number, as a brain's do, and it may hold interference.
    Unknown,
}

impl Background {
    /// Where the log of the eigenvalue with this index among `count` is expected, but for scale and shift.
    fn depth(self, index: usize, count: usize) -> f64 {
        match self {
            Self::White => {
                // By Wigner's semicircle, the share (θ − sin θ cos θ) / π lies above cos θ.
                let area = PI * (index as f64 + 0.75) / (count as f64 + 0.5);
                let newton =
                    |angle: f64, _| angle - (angle - angle.sin() * angle.cos() - area) / (2.0 * angle.sin().powi(2));
                -(0..20).fold(FRAC_PI_2, newton).cos()
            }
            Self::Unknown => (index as f64 + 1.0).ln(),
        }
    }
}

/// The p-value of `products`, or of their ratio to those of a `control` state.
pub fn dominance(
    patterns: &BrainPatterns,
    products: &Products,
    control: Option<&Products>,
    background: Background,
) -> Result<f64> {
    let rows = match control {
        Some(control) => whitening(patterns.covariance(control), |eigen| 0.5 * eigen.values.mean())?,
        None => Matrix::identity(patterns.len(), patterns.len()),
    };
    let eigen = Eigen::of(product(&product(&rows, &patterns.covariance(products)), &rows.transpose()))?;
    // The lower half falls off towards zero, which says nothing of the top.
    let count = patterns.len().min(products.n_samples);
    let below = BELOW.min(count / 2);
    if below < 2 || eigen.values[0] <= 0.0 {
        return Ok(1.0);
    }
    let level = |index: usize| eigen.values[index].max(1e-12 * eigen.values[0]).ln();
    let slope = |from: usize, to: usize| {
        (level(from) - level(to)) / (background.depth(to, count) - background.depth(from, count))
    };
    // A pattern that is strong in both states stands out of the loading too.
    let has_risen = control.is_none_or(|control| {
        let reading = eigen.leading(1).tr_mul(&rows);
        eigen.values[0] > RISE * (&reading * patterns.covariance(control) * reading.transpose())[0]
    });
    let p_value = |gap: usize| {
        let width = stats::ratio(slope(gap, gap + 1), slope(gap + 1, gap + 1 + below).max(1e-9));
        // The scale is itself an estimate, which lengthens the surmise's tail.
        let degrees = 0.75 * below as f64;
        let p_value = (1.0 + FRAC_PI_4 * width * width / degrees).powf(-degrees);
        let readings = eigen.leading(gap + 1).tr_mul(&rows);
        let is_source = background == Background::White || patterns.dipolarity(products, &readings)? > DIPOLAR;
        Ok(if is_source && has_risen { p_value } else { 1.0 })
    };
    Ok(best_of(&(0..TESTED.min(count - below - 1)).map(p_value).collect::<Result<Vec<_>>>()?))
}
