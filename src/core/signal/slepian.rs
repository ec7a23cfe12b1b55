//! Slepian's tapers: the sequences of a given length with the most energy inside a band. They are eigenvectors of a
//! tridiagonal matrix. Percival and Walden, Spectral Analysis for Physical Applications (1993), section 8.3.

use std::f64::consts::{PI, TAU};

use super::fourier::Fourier;

struct Tridiagonal {
    diagonal: Vec<f64>,
    /// Between each row and the one before; zero for the first.
    beside: Vec<f64>,
}

impl Tridiagonal {
    /// Those of Gaussian elimination of `A − shift · I`. As many are positive as eigenvalues are above the shift.
    fn pivots(&self, shift: f64) -> impl Iterator<Item = f64> {
        self.diagonal.iter().zip(&self.beside).scan(1.0, move |last: &mut f64, (diagonal, beside)| {
            let pivot = diagonal - shift - beside * beside / *last;
            *last = if pivot.abs() < 1e-30 { 1e-30 } else { pivot };
            Some(*last)
        })
    }

    /// By bisection. The greatest has `order` 0.
    fn eigenvalue(&self, order: usize) -> f64 {
        let reach = (self.diagonal.len() as f64).powi(2);
        let [mut low, mut high] = [-reach, reach];
        for _ in 0..50 {
            let middle = (low + high) / 2.0;
            *(if self.pivots(middle).filter(|&pivot| pivot > 0.0).count() > order { &mut low } else { &mut high }) =
                middle;
        }
        high
    }

    /// By inverse iteration, at unit length.
    fn eigenvector(&self, order: usize) -> Vec<f64> {
        let pivots: Vec<f64> = self.pivots(self.eigenvalue(order)).collect();
        let size = pivots.len();
        let mut vector: Vec<f64> =
            (0..size).map(|at| (PI * ((order + 1) * (at + 1)) as f64 / size as f64).sin()).collect();
        for _ in 0..3 {
            (1..size).for_each(|at| vector[at] -= self.beside[at] / pivots[at - 1] * vector[at - 1]);
            vector[size - 1] /= pivots[size - 1];
            (1..size)
                .rev()
                .for_each(|at| vector[at - 1] = (vector[at - 1] - self.beside[at] * vector[at]) / pivots[at - 1]);
            let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
            vector.iter_mut().for_each(|value| *value /= length);
        }
        vector
    }
}

/// The share of a taper's energy within `half_band` cycles per sample, from its autocorrelation.
fn concentration(taper: &[f64], half_band: f64) -> f64 {
    let fourier = Fourier::new((2 * taper.len()).next_power_of_two());
    let powers =
        fourier.forward(taper.iter().copied()).iter().map(|coefficient| coefficient.norm_sqr().into()).collect();
    let alike = fourier.backward(powers);
    let term = |lag: usize| 2.0 * alike[lag].re * (TAU * half_band * lag as f64).sin() / (PI * lag as f64);
    2.0 * half_band * alike[0].re + (1..taper.len()).map(term).sum::<f64>()
}

/// Each taper with its concentration: those over 0.9, or else the best. `cycles` is the band's full width times the
/// length. As in MNE-Python, they are made one sample longer and then cut, which suits a periodic transform.
pub fn tapers(length: usize, cycles: f64) -> Vec<(Vec<f64>, f64)> {
    let size = (length + 1) as f64;
    let half_band = cycles / 2.0 / size;
    let places = || (0..=length).map(|at| at as f64);
    let matrix = Tridiagonal {
        diagonal: places().map(|at| ((size - 1.0) / 2.0 - at).powi(2) * (TAU * half_band).cos()).collect(),
        beside: places().map(|at| at * (size - at) / 2.0).collect(),
    };
    let taper = |order: usize| {
        let mut whole = matrix.eigenvector(order);
        let share = concentration(&whole, half_band);
        whole.pop();
        (order == 0 || share > 0.9).then_some((whole, share))
    };
    (0..((cycles + 1e-9) as usize).max(1)).map_while(taper).collect()
}

#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::core::math::{Eigen, Matrix};

    proptest! {
        #![proptest_config(crate::testing::config(24))]
        #[test]
        fn they_are_the_eigenvectors_of_the_sinc_kernel(length in 24usize..90, cycles in 1.0..6.0f64) {
            let width = cycles / (length + 1) as f64;
            let sinc = |lag: f64| if lag == 0.0 { width } else { (PI * width * lag).sin() / (PI * lag) };
            let dense = Eigen::of(Matrix::from_fn(length + 1, length + 1, |a, b| sinc(a as f64 - b as f64))).unwrap();
            let found = tapers(length, cycles);
            prop_assert_eq!(found.len(), dense.values.iter().filter(|&&share| share > 0.9).count().max(1));
            for (order, (taper, share)) in found.iter().enumerate() {
                let sign = (taper[1] * dense.vectors[(1, order)]).signum();
                prop_assert!((share - dense.values[order]).abs() < 1e-9);
                prop_assert!(taper.iter().zip(dense.vectors.column(order).iter()).all(|(a, b)| (a * sign - b).abs() < 1e-6));
            }
        }
    }
}
