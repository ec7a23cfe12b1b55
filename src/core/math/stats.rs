//! Summaries of a series. An empty or flat series gives zero, never NaN.

use statrs::distribution::{ChiSquared, ContinuousCDF};

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

pub fn rms(values: &[f64]) -> f64 {
    (values.iter().map(|value| value * value).sum::<f64>() / values.len().max(1) as f64).sqrt()
}

/// The sample standard deviation.
pub fn deviation(values: &[f64]) -> f64 {
    let mean = mean(values);
    ratio(values.iter().map(|value| (value - mean).powi(2)).sum(), values.len().saturating_sub(1) as f64).sqrt()
}

/// The value that `share` of the others lie below, interpolated.
pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let Some(last) = sorted.len().checked_sub(1) else { return 0.0 };
    let place = share * last as f64;
    sorted[place.floor() as usize] * (1.0 - place.fract()) + sorted[place.ceil() as usize] * place.fract()
}

pub fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

/// The standard deviation that the median distance from the median implies. A few wild values do not change it.
pub fn robust_deviation(values: &[f64]) -> f64 {
    let median_value = median(values);
    1.4826 * median(&values.iter().map(|value| (value - median_value).abs()).collect::<Vec<_>>())
}

/// The largest magnitude.
pub fn peak(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| most.max(value.abs()))
}

/// `numerator / denominator`, or zero where the denominator is.
pub fn ratio(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 { 0.0 } else { numerator / denominator }
}

/// For a power that rounding has taken below zero. Unlike `max`, it leaves NaN to be found.
pub fn not_negative(value: f64) -> f64 {
    if value < 0.0 { 0.0 } else { value }
}

/// The expected length of the mean of `count` unit vectors at random angles: √π / 2 over the root of their number.
pub fn chance_locking(count: f64) -> f64 {
    0.886 / count.sqrt()
}

/// A ratio of powers in dB, held within ±200 so that it stays finite.
pub fn decibels(numerator: f64, denominator: f64) -> f64 {
    10.0 * (numerator.max(1e-300) / denominator.max(1e-300)).clamp(1e-20, 1e20).log10()
}

/// Pearson's correlation.
pub fn correlation(a: &[f64], b: &[f64]) -> f64 {
    let (mean_a, mean_b) = (mean(a), mean(b));
    let (mut ab, mut aa, mut bb) = (0.0, 0.0, 0.0);
    for (a, b) in a.iter().zip(b) {
        let (a, b) = (a - mean_a, b - mean_b);
        (ab, aa, bb) = (ab + a * b, aa + a * a, bb + b * b);
    }
    ratio(ab, aa.sqrt() * bb.sqrt())
}

/// What χ² with `degrees` of freedom exceeds by `chance`. Nothing exceeds it where there are no degrees.
pub fn chi_squared_bound(degrees: f64, chance: f64) -> f64 {
    let distribution = ChiSquared::new(degrees).ok().filter(|_| degrees.is_finite() && (0.0..=1.0).contains(&chance));
    distribution.map_or(f64::INFINITY, |distribution| distribution.inverse_cdf(1.0 - chance))
}

/// The chance that χ² with `degrees` of freedom exceeds `value`.
pub fn chi_squared_tail(degrees: f64, value: f64) -> f64 {
    ChiSquared::new(degrees).ok().filter(|_| !value.is_nan()).map_or(1.0, |distribution| distribution.sf(value))
}

/// The chance that something with this `chance` happens in any of so many independent `tries`.
pub fn in_any_of(tries: f64, chance: f64) -> f64 {
    -(tries * (-chance).ln_1p()).exp_m1()
}

/// The index with the greatest `score`; the first of equals.
pub fn best(indices: impl IntoIterator<Item = usize>, score: impl Fn(usize) -> f64) -> Option<usize> {
    let scored = indices.into_iter().map(|index| (index, score(index)));
    scored.reduce(|held, next| if next.1 > held.1 { next } else { held }).map(|(index, _)| index)
}

/// `indices` from the greatest `score` to the least; equals keep their order.
pub fn ranked(indices: impl IntoIterator<Item = usize>, score: impl Fn(usize) -> f64) -> Vec<usize> {
    // Not generic, so that the page downloads one sort, not one for each caller.
    fn sorted(mut scored: Vec<(usize, f64)>) -> Vec<usize> {
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored.iter().map(|&(index, _)| index).collect()
    }
    sorted(indices.into_iter().map(|index| (index, score(index))).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::test;

    #[test]
    fn the_chi_squared_bound_has_its_closed_form_for_two_degrees() {
        for chance in [1e-2, 1e-5, 1e-9] {
            assert!((chi_squared_bound(2.0, chance) / (-2.0 * f64::ln(chance)) - 1.0).abs() < 1e-6);
        }
        // Five standard deviations of a normal variable, squared.
        assert!((chi_squared_bound(1.0, 5.733_031e-7) - 25.0).abs() < 1e-4);
        // For many degrees it is normal itself, and 2.326 deviations leave 1 %.
        assert!((chi_squared_bound(1e6, 0.01) - 1e6 - 2.326 * 2e6f64.sqrt()).abs() < 5.0);
    }
}
