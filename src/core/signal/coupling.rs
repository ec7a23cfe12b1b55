//! How alike several series are in one band. Sums are kept over segments, so memory does not grow with their number.

use std::f64::consts::FRAC_PI_2;

use super::BandMeter;
use super::fourier::{Complex, Fourier};
use crate::core::math::{Matrix, stats};

/// The sums behind Pearson's correlation.
#[derive(Clone, Copy, Default)]
struct Pearson([f64; 6]);

impl Pearson {
    fn add(&mut self, x: f64, y: f64) {
        self.0.iter_mut().zip([1.0, x, y, x * x, y * y, x * y]).for_each(|(sum, term)| *sum += term);
    }

    /// Zero where one of the two is only rounding error beside the other.
    fn value(&self) -> f64 {
        let [count, x, y, xx, yy, xy] = self.0;
        let [of_x, of_y] = [xx - x * x / count, yy - y * y / count];
        if of_x.min(of_y) > 1e-20 * of_x.max(of_y) { (xy - x * y / count) / (of_x * of_y).sqrt() } else { 0.0 }
    }
}

/// Of one series with another.
#[derive(Clone)]
struct Pair {
    /// For each bin: the sum of the cross-spectra.
    cross: Vec<Complex>,
    /// The sum of `exp(i Δφ)` over the samples.
    phases: Complex,
    envelopes: Pearson,
    /// With the part of the second that is a quarter of a cycle off the first.
    orthogonal: Pearson,
}

pub struct Coupling<'a> {
    meter: &'a BandMeter,
    /// The band, and the width of each of its flanks, in cycles per sample.
    edges: [f64; 2],
    flank: f64,
    fourier: Fourier,
    n_series: usize,
    /// Row by row.
    pairs: Vec<Pair>,
    n_segments: usize,
}

impl<'a> Coupling<'a> {
    pub fn new(meter: &'a BandMeter, frequencies_hz: [f64; 2], sfreq_hz: f64, n_series: usize) -> Self {
        let cross = vec![Complex::ZERO; meter.bins.len()];
        let pair = Pair { cross, phases: Complex::ZERO, envelopes: Pearson::default(), orthogonal: Pearson::default() };
        Self {
            meter,
            edges: frequencies_hz.map(|hz| hz / sfreq_hz),
            flank: meter.bandwidth_hz / sfreq_hz,
            fourier: Fourier::new((2 * meter.multitaper.length()).next_power_of_two()),
            n_series,
            pairs: vec![pair; n_series * n_series],
            n_segments: 0,
        }
    }

    /// Of the filter at half its height, in cycles per sample.
    fn width(&self) -> f64 {
        self.edges[1] - self.edges[0] + self.flank
    }

    /// How many samples of a segment the analytic signal has.
    fn n_kept(&self) -> usize {
        let length = self.meter.multitaper.length();
        length - 2 * (self.width().recip() as usize).min(length / 4)
    }

    /// In the band, without the ends. All envelopes sag there together, which would pass for coupling.
    fn analytic(&self, segment: &[f64]) -> Vec<Complex> {
        let [low, high] = self.edges;
        let mean = stats::mean(segment);
        let gain = |frequency: f64| {
            (FRAC_PI_2 * ((low - frequency).max(frequency - high) / self.flank).clamp(0.0, 1.0)).cos().powi(2)
        };
        let whole = self.fourier.analytic(&self.fourier.forward(segment.iter().map(|value| value - mean)), gain);
        let margin = (segment.len() - self.n_kept()) / 2;
        whole[margin..segment.len() - margin].to_vec()
    }

    /// `segment` is samples x series.
    pub fn add(&mut self, segment: &Matrix) {
        let BandMeter { multitaper, bins, .. } = self.meter;
        let series = || segment.as_slice().chunks_exact(segment.nrows());
        let coefficients: Vec<_> = series().map(|course| multitaper.coefficients(course, bins)).collect();
        let analytic: Vec<_> = series().map(|course| self.analytic(course)).collect();
        for (at, pair) in self.pairs.iter_mut().enumerate() {
            let (first, second) = (at / self.n_series, at % self.n_series);
            for (bin, cross) in multitaper.cross(&coefficients[first], &coefficients[second]).into_iter().enumerate() {
                pair.cross[bin] += cross;
            }
            for (x, y) in analytic[first].iter().zip(&analytic[second]) {
                let [size, other] = [x, y].map(|value| value.norm_sqr().sqrt());
                pair.phases += x * y.conj() * stats::ratio(1.0, size * other);
                pair.envelopes.add(size, other);
                pair.orthogonal.add(size, stats::ratio((y * x.conj()).im.abs(), size));
            }
        }
        self.n_segments += 1;
    }

    fn pair(&self, first: usize, second: usize) -> &Pair {
        &self.pairs[first * self.n_series + second]
    }

    /// The mean over the bins of a `part` of the cross-spectrum over the root of the two powers.
    fn coherency(&self, first: usize, second: usize, part: fn(Complex) -> f64) -> f64 {
        let power = |series: usize, bin: usize| self.pair(series, series).cross[bin].re;
        let in_bin = |(bin, &cross)| stats::ratio(part(cross), (power(first, bin) * power(second, bin)).sqrt());
        stats::mean(&self.pair(first, second).cross.iter().enumerate().map(in_bin).collect::<Vec<_>>())
    }

    /// Not squared.
    pub fn coherence(&self, first: usize, second: usize) -> f64 {
        self.coherency(first, second, Complex::norm)
    }

    /// Positive where the first leads. Nolte et al., Clin. Neurophysiol. 115 (2004) 2292.
    pub fn imaginary_coherence(&self, first: usize, second: usize) -> f64 {
        self.coherency(first, second, |coherency| coherency.im)
    }

    /// Of the analytic signals, over all samples. Lachaux et al., Hum. Brain Mapp. 8 (1999) 194.
    pub fn phase_locking(&self, first: usize, second: usize) -> f64 {
        self.pair(first, second).phases.norm() / (self.n_kept() * self.n_segments) as f64
    }

    /// What coherence and phase locking are for independent noise.
    pub fn by_chance(&self) -> [f64; 2] {
        let phases = (self.n_kept() as f64 * self.width()).max(1.0);
        [self.meter.multitaper.n_tapers() as f64, phases]
            .map(|looks| stats::chance_locking(looks * self.n_segments as f64))
    }

    pub fn envelope_correlation(&self, first: usize, second: usize) -> f64 {
        self.pair(first, second).envelopes.value()
    }

    /// The mean of both ways round. Hipp et al., Nat. Neurosci. 15 (2012) 884.
    pub fn orthogonal_correlation(&self, first: usize, second: usize) -> f64 {
        (self.pair(first, second).orthogonal.value() + self.pair(second, first).orthogonal.value()) / 2.0
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::test;
    use std::f64::consts::TAU;

    use super::*;
    use crate::core::math::{Random, Stream};
    use crate::core::signal::Rhythm;

    const BAND: [f64; 2] = [18.0, 22.0];

    fn measured<'a>(meter: &'a BandMeter, mut segment: impl FnMut(&mut Random) -> Matrix) -> Coupling<'a> {
        let mut random = Random::new(1, Stream::Trial);
        let mut coupling = Coupling::new(meter, BAND, 200.0, 2);
        (0..600).for_each(|_| coupling.add(&segment(&mut random)));
        coupling
    }

    fn tones(amplitudes: [f64; 2], phases: [f64; 2]) -> Matrix {
        Matrix::from_fn(200, 2, |at, series| amplitudes[series] * (TAU * 0.1 * at as f64 + phases[series]).cos())
    }

    #[test]
    fn a_delayed_copy_in_noise_has_the_coherency_of_its_share_and_its_delay() {
        let meter = Rhythm::of(BAND).meter(200.0, 200, "", "").unwrap();
        let coupling = measured(&meter, |random| {
            let draws = random.normal_matrix(201, 2);
            Matrix::from_fn(200, 2, |at, series| {
                if series == 0 { draws[(at + 1, 0)] } else { 0.6 * draws[(at, 0)] + 0.8 * draws[(at, 1)] }
            })
        });
        assert!((coupling.coherence(0, 1) - 0.6).abs() < 0.02);
        assert!((coupling.imaginary_coherence(0, 1) - 0.6 * (TAU * 0.1).sin()).abs() < 0.02);
        assert_eq!(coupling.imaginary_coherence(1, 0), -coupling.imaginary_coherence(0, 1));
    }

    #[test]
    fn leakage_alone_is_coherent_but_neither_imaginary_nor_left_by_orthogonalising() {
        let meter = Rhythm::of(BAND).meter(200.0, 200, "", "").unwrap();
        let mixing = Matrix::from_row_slice(2, 2, &[1.0, 0.8, 0.0, 0.6]);
        let coupling = measured(&meter, |random| random.normal_matrix(200, 2) * &mixing);
        // Of complex Gaussians with correlation ρ: π/4 (ρ²/4 + ρ⁴/64 + ρ⁶/256 + ..) / (1 − π/4).
        assert!(
            (coupling.envelope_correlation(0, 1) - 0.6148).abs() < 0.025,
            "{}",
            coupling.envelope_correlation(0, 1)
        );
        assert!((coupling.coherence(0, 1) - 0.8).abs() < 0.02);
        // π/4 ρ ₂F₁(½, ½; 2; ρ²)
        assert!((coupling.phase_locking(0, 1) - 0.6976).abs() < 0.02);
        assert!(coupling.imaginary_coherence(0, 1).abs() < 0.02 && coupling.orthogonal_correlation(0, 1).abs() < 0.03);
    }

    #[test]
    fn independent_noise_is_coupled_about_as_much_as_chance_is_said_to_give() {
        let meter = Rhythm::of(BAND).meter(200.0, 200, "", "").unwrap();
        let mut random = Random::new(2, Stream::Trial);
        let mut coupling = Coupling::new(&meter, BAND, 200.0, 12);
        (0..20).for_each(|_| coupling.add(&random.normal_matrix(200, 12)));
        for (measure, expected) in [Coupling::coherence, Coupling::phase_locking].iter().zip(coupling.by_chance()) {
            let all: Vec<f64> =
                (0..12).flat_map(|a| (0..a).map(move |b| (a, b))).map(|(a, b)| measure(&coupling, a, b)).collect();
            assert!((stats::mean(&all) / expected - 1.0).abs() < 0.25, "{} for {expected}", stats::mean(&all));
        }
    }

    #[test]
    fn jittered_phases_lock_by_their_characteristic_function_and_shared_envelopes_survive_orthogonalising() {
        let meter = Rhythm::of([20.0, 20.0]).meter(200.0, 200, "", "").unwrap();
        let jittered = measured(&meter, |random| {
            let phase = TAU * random.uniform();
            tones([1.0 + random.uniform(), 1.0], [phase, phase + random.normal()])
        });
        assert!((jittered.phase_locking(0, 1) - (-0.5f64).exp()).abs() < 0.05);
        let in_quadrature = measured(&meter, |random| tones([1.0 + random.uniform(); 2], [0.0, FRAC_PI_2]));
        assert!(in_quadrature.orthogonal_correlation(0, 1) > 0.99);
    }
}
