//! Zero-phase filters, run forwards and then backwards: fourth-order Butterworth edges, and notches for the mains.

use biquad::{Coefficients, ToHertz, Type};

use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, stats};

/// The two sections of a fourth-order Butterworth filter.
const QUALITIES: [f64; 2] = [0.541_196_100_146_197, 1.306_562_964_876_377];
const LONGEST_SETTLING_S: f64 = 10.0;
/// Between the frequencies whose amplitude a notch halves.
pub const NOTCH_WIDTH_HZ: f64 = 2.0;
const NOTCH_SETTLING_S: f64 = 1.0;
const MOST_HARMONICS: u32 = 12;
/// Channels that are filtered side by side, which the compiler turns into SIMD.
const LANES: usize = 8;

type Lanes = [f64; LANES];

/// Where the straight line that fits these samples starts. The fit is tapered, so that hum does not tilt it.
fn level<'a>(samples: impl ExactSizeIterator<Item = &'a Lanes>) -> Lanes {
    let count = samples.len();
    let from_middle = |at: usize| at as f64 - (count - 1) as f64 / 2.0;
    let taper = |at: usize| (1.0 - (2.0 * from_middle(at) / (count + 1) as f64).powi(2)).powi(2);
    let [total, spread] = [0, 2].map(|power| (0..count).map(|at| taper(at) * from_middle(at).powi(power)).sum::<f64>());
    samples.enumerate().fold([0.0; LANES], |sum, (at, sample)| {
        let weight = taper(at) * (total.recip() + stats::ratio(from_middle(0) * from_middle(at), spread));
        std::array::from_fn(|lane| sum[lane] + weight * sample[lane])
    })
}

#[derive(Clone)]
pub struct Band {
    sections: Vec<Coefficients<f64>>,
    keeps_offsets: bool,
    /// How many samples the filter takes to settle. Read this many more on each side of what is wanted.
    pub settling: usize,
}

impl Band {
    /// A lower edge of 0 means no high-pass.
    pub fn new([low, high]: [f64; 2], sfreq_hz: f64) -> Result<Self> {
        let wrong = || {
            let message = format!(
                "The band {low} to {high} Hz cannot be kept. Give a lower edge from 0, and a higher one below {:.1} Hz.",
                sfreq_hz / 2.0
            );
            Error::setting("band_hz", message)
        };
        if !(low >= 0.0 && high > low && high < sfreq_hz / 2.0) {
            return Err(wrong());
        }
        let edges = [(Type::HighPass, low), (Type::LowPass, high)].into_iter().filter(|(_, edge)| *edge > 0.0);
        let section = |((kind, edge), quality): ((Type<f64>, f64), f64)| {
            Coefficients::<f64>::from_params(kind, sfreq_hz.hz(), edge.hz(), quality).map_err(|_| wrong())
        };
        let sections =
            edges.flat_map(|edge| QUALITIES.map(|quality| (edge, quality))).map(section).collect::<Result<_>>()?;
        let seconds = (3.0 / if low > 0.0 { low } else { high }).min(LONGEST_SETTLING_S);
        Ok(Self { sections, keeps_offsets: low == 0.0, settling: (seconds * sfreq_hz).ceil() as usize })
    }

    /// The mains and those of its harmonics that get a notch.
    pub fn notches_hz(band_hz: Option<[f64; 2]>, mains: f64, sfreq_hz: f64) -> impl Iterator<Item = f64> {
        let highest = sfreq_hz / 2.0 - NOTCH_WIDTH_HZ / 2.0;
        // Two octaves above its edge, a low-pass has left nothing.
        let highest = band_hz.map_or(highest, |[_, high]| highest.min(4.0 * high));
        (1..=MOST_HARMONICS).map(move |harmonic| mains * f64::from(harmonic)).filter(move |&hz| hz <= highest)
    }

    /// A band-pass, a notch at a frequency and its harmonics, or both; `None` for neither.
    pub fn of(band_hz: Option<[f64; 2]>, notch_hz: Option<f64>, sfreq_hz: f64) -> Result<Option<Self>> {
        let band = band_hz.map(|edges| Self::new(edges, sfreq_hz)).transpose()?;
        let Some(mains) = notch_hz else { return Ok(band) };
        let highest = sfreq_hz / 2.0 - NOTCH_WIDTH_HZ / 2.0;
        let wrong = || {
            let message = format!("A notch at {mains} Hz cannot be made. Give a frequency from 5 to {highest:.1} Hz.");
            Error::setting("notch_hz", message)
        };
        if !(5.0..=highest).contains(&mains) {
            return Err(wrong());
        }
        let mut band = band.unwrap_or(Self { sections: vec![], keeps_offsets: true, settling: 0 });
        for hz in Self::notches_hz(band_hz, mains, sfreq_hz) {
            // The quality that gives this width, also near half the sampling rate.
            let angle = |hz: f64| std::f64::consts::TAU * hz / sfreq_hz;
            let quality = angle(hz).sin() / (2.0 * (angle(NOTCH_WIDTH_HZ) / 2.0).tan());
            let section = Coefficients::<f64>::from_params(Type::Notch, sfreq_hz.hz(), hz.hz(), quality);
            band.sections.push(section.map_err(|_| wrong())?);
        }
        band.settling = band.settling.max((NOTCH_SETTLING_S * sfreq_hz).ceil() as usize);
        Ok(Some(band))
    }

    /// Whether data of this length are so short that what the filter makes of their ends reaches all of them.
    pub fn outlasts(&self, n_samples: usize) -> bool {
        !self.keeps_offsets && n_samples < self.settling
    }

    /// `data` is channels x samples. Nothing passes a break, which lies just before each of the samples in `breaks`.
    pub fn apply(&self, data: &mut Matrix, breaks: &[usize]) {
        let (channels, is_short) = (data.nrows(), self.outlasts(data.ncols()));
        let mut edges = [breaks, &[0, data.ncols()]].concat();
        edges.sort_unstable();
        edges.dedup();
        for first in (0..channels).step_by(LANES) {
            let rows = first..channels.min(first + LANES);
            let lanes = |sample: &[f64]| std::array::from_fn(|lane| sample.get(first + lane).copied().unwrap_or(0.0));
            let mut samples: Vec<Lanes> = data.as_slice().chunks_exact(channels).map(lanes).collect();
            edges.windows(2).for_each(|pair| self.filter(&mut samples[pair[0]..pair[1]], is_short));
            for (sample, filtered) in data.as_mut_slice().chunks_exact_mut(channels).zip(&samples) {
                sample[rows.clone()].copy_from_slice(&filtered[..rows.len()]);
            }
        }
    }

    /// What comes before and after the samples: their reflections in the end samples, as in MNE-Python.
    fn reflections(&self, samples: &[Lanes]) -> [Vec<Lanes>; 2] {
        let (last, reach) = (samples.len() - 1, self.settling.min(samples.len() - 1));
        let mirrored = |end: usize, at: usize| std::array::from_fn(|lane| 2.0 * samples[end][lane] - samples[at][lane]);
        [
            (1..=reach).rev().map(|at| mirrored(0, at)).collect(),
            (1..=reach).map(|at| mirrored(last, last - at)).collect(),
        ]
    }

    /// The same for short data: the line through the levels at their ends. A reflection would make a step of the hum or
    /// noise in an end sample, and a high-pass would spread that over the response.
    fn trend(&self, samples: &[Lanes]) -> [Vec<Lanes>; 2] {
        let (count, reach) = (samples.len() as isize, self.settling as isize);
        // A quarter of the slowest cycle that the filter acts on.
        let near = (self.settling / 12).clamp(1, samples.len().div_ceil(4));
        let [first, last] = [level(samples.iter().take(near)), level(samples.iter().rev().take(near))];
        let line = |at: isize| {
            std::array::from_fn(|lane| first[lane] + (last[lane] - first[lane]) * at as f64 / (count - 1).max(1) as f64)
        };
        [-reach..0, count..count + reach].map(|beyond| beyond.map(line).collect())
    }

    fn filter(&self, samples: &mut [Lanes], is_short: bool) {
        let [before, after] = if is_short { self.trend(samples) } else { self.reflections(samples) };
        let mut padded: Vec<Lanes> = [&before, &*samples, &after].concat();
        for _direction in 0..2 {
            self.run(&mut padded);
            padded.reverse();
        }
        samples.copy_from_slice(&padded[before.len()..][..samples.len()]);
    }

    /// One pass, in the transposed direct form II. The filter starts at rest, so it is given a signal that starts at zero.
    fn run(&self, samples: &mut [Lanes]) {
        let start = samples[0];
        let offset = if self.keeps_offsets { start } else { [0.0; LANES] };
        let mut states = vec![[[0.0; LANES]; 2]; self.sections.len()];
        for sample in samples {
            let mut signal: Lanes = std::array::from_fn(|lane| sample[lane] - start[lane]);
            for (Coefficients { a1, a2, b0, b1, b2 }, [first, second]) in self.sections.iter().zip(&mut states) {
                let output: Lanes = std::array::from_fn(|lane| first[lane] + b0 * signal[lane]);
                *first = std::array::from_fn(|lane| second[lane] + b1 * signal[lane] - a1 * output[lane]);
                *second = std::array::from_fn(|lane| b2 * signal[lane] - a2 * output[lane]);
                signal = output;
            }
            *sample = std::array::from_fn(|lane| signal[lane] + offset[lane]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::signal::connectivity::{phase_lead_deg, phasor};
    use crate::testing::test;

    #[test]
    fn gain_is_butterworths_squared_and_phase_is_zero() {
        for (hz, gain) in [(10.0, 1.0), (40.0, 0.5), (2.0, 0.5), (160.0, 0.0), (0.25, 0.0)] {
            let tone: Vec<f64> =
                (0..12_000).map(|at| 5.0 + (std::f64::consts::TAU * hz * f64::from(at) / 1000.0).sin()).collect();
            let mut data = Matrix::from_row_slice(1, tone.len(), &tone);
            Band::new([2.0, 40.0], 1000.0).unwrap().apply(&mut data, &[]);
            let (middle, frequency) = (&data.as_slice()[4000..8000], hz / 1000.0);
            assert!((phasor(middle, frequency).norm_sqr().sqrt() - gain).abs() < 2e-3, "{hz} Hz");
            assert!(gain == 0.0 || phase_lead_deg(middle, &tone[4000..8000], frequency).abs() < 0.1);
        }
        assert!(Band::new([1.0, 500.0], 1000.0).is_err() && Band::new([30.0, 10.0], 1000.0).is_err());
    }

    #[test]
    fn hum_at_the_ends_of_short_data_leaves_their_middle_alone_and_so_does_drift() {
        for phase in [0.0, 0.8, 1.6, 2.4] {
            let hum = |at: usize| (std::f64::consts::TAU * 0.05 * at as f64 + phase).sin();
            let mut data = Matrix::from_fn(2, 501, |row, at| if row == 0 { hum(at) } else { at as f64 / 500.0 });
            Band::new([1.0, 20.0], 1000.0).unwrap().apply(&mut data, &[]);
            assert!(data.columns(150, 200).amax() < 0.04, "{phase}: {}", data.columns(150, 200).amax());
        }
    }

    #[test]
    fn a_notch_takes_the_mains_and_its_harmonics_from_every_channel_and_leaves_the_rest() {
        let gains = [(50.0, 0.0), (150.0, 0.0), (249.0, 1.0), (51.0, 0.5), (201.0, 0.5), (10.0, 1.0), (75.0, 1.0)];
        let rows: Vec<(f64, f64)> = gains.into_iter().cycle().take(11).collect();
        let tone = |row: usize, at: usize| 3.0 + (std::f64::consts::TAU * rows[row].0 * at as f64 / 500.0).sin();
        let mut data = Matrix::from_fn(rows.len(), 6000, tone);
        Band::of(None, Some(50.0), 500.0).unwrap().unwrap().apply(&mut data, &[]);
        for (row, (hz, gain)) in data.row_iter().zip(rows) {
            let middle: Vec<f64> = row.iter().skip(2000).take(2000).copied().collect();
            assert!((phasor(&middle, hz / 500.0).norm_sqr().sqrt() - gain).abs() < 0.02, "{hz} Hz");
            assert!((stats::mean(&middle) - 3.0).abs() < 1e-3);
        }
        assert!([0.0, 250.0, f64::NAN].iter().all(|&hz| Band::of(None, Some(hz), 500.0).is_err()));
    }
}
