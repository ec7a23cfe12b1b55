//! The autoregressive sources of the Wiener study, and Granger causality.

use crate::math::{Matrix, Random, Vector, stats};

const BURN_IN: usize = 500;

/// `[x, y, z]`, each with unit white innovations:
///
/// `x(t) = 0.6 x(t−1) + coupling · y(t−2)`, `y(t) = 0.5 y(t−1) − 0.3 y(t−2) − 0.3 z(t−4)`, `z(t) = 0.8 z(t−1) − 0.7 z(t−2)`.
pub fn driven_series(coupling: f64, n_samples: usize, random: &mut Random) -> [Vec<f64>; 3] {
    let [mut x, mut y, mut z] = [(); 3].map(|()| vec![0.0; 4]);
    for t in 4..BURN_IN + n_samples {
        x.push(0.6 * x[t - 1] + coupling * y[t - 2] + random.normal());
        y.push(0.5 * y[t - 1] - 0.3 * y[t - 2] - 0.3 * z[t - 4] + random.normal());
        z.push(0.8 * z[t - 1] - 0.7 * z[t - 2] + random.normal());
    }
    [x, y, z].map(|mut series| series.split_off(BURN_IN))
}

/// How much the past of `from` helps to predict `to`: the log ratio of the residual variances without it and with it.
pub fn granger(from: &[f64], to: &[f64], order: usize) -> f64 {
    let [from, to] = [from, to].map(|series| {
        let (mean, size) = (stats::mean(series), stats::rms(series));
        series.iter().map(|value| stats::ratio(value - mean, size)).collect::<Vec<_>>()
    });
    let target = Vector::from_row_slice(&to[order.min(to.len())..]);
    let residual = |predictors: &[&[f64]]| {
        let past = Matrix::from_fn(target.len(), predictors.len() * order, |row, column| {
            predictors[column / order][row + column % order]
        });
        // The ridge only matters when the two series are one and the same.
        let normal = past.tr_mul(&past) + Matrix::identity(past.ncols(), past.ncols()) * 1e-8;
        normal.lu().solve(&past.tr_mul(&target)).map_or(0.0, |weights| (&target - past * weights).norm_squared())
    };
    stats::ratio(residual(&[&to]), residual(&[&to, &from])).max(1.0).ln()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::Stream;

    #[test]
    fn y_drives_x_by_a_half_and_not_the_other_way() {
        let [x, y, _] = driven_series(0.65, 100_000, &mut Random::new(1, Stream::Trial));
        assert!((granger(&y, &x, 4) - 0.50).abs() < 0.015 && granger(&x, &y, 4) < 0.01);
    }

    #[test]
    fn a_delayed_copy_in_noise_matches_the_closed_form() {
        let draws = Random::new(2, Stream::Trial).normal_matrix(50_000, 2);
        let copy: Vec<f64> =
            (0..50_000).map(|t: usize| 2.0 * draws[(t.saturating_sub(1), 0)] + draws[(t, 1)]).collect();
        assert!((granger(draws.column(0).as_slice(), &copy, 4) - 5f64.ln()).abs() < 0.03);
    }
}
