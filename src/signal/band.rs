//! A zero-phase band-pass: fourth-order Butterworth edges, run forwards and then backwards.

use biquad::{Biquad, Coefficients, DirectForm2Transposed, ToHertz, Type};

use crate::error::{Error, Result};
use crate::math::Matrix;

/// The two sections of a fourth-order Butterworth filter.
const QUALITIES: [f64; 2] = [0.541_196_100_146_197, 1.306_562_964_876_377];
const LONGEST_SETTLING_S: f64 = 10.0;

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

    /// `data` is channels x samples. Nothing passes a break, which lies just before each of the samples in `breaks`.
    pub fn apply(&self, data: &mut Matrix, breaks: &[usize]) {
        let (count, mut rows) = (data.ncols(), data.transpose());
        let mut edges = [breaks, &[0, count]].concat();
        edges.sort_unstable();
        edges.dedup();
        for row in rows.as_mut_slice().chunks_exact_mut(count) {
            edges.windows(2).for_each(|pair| self.filter(&mut row[pair[0]..pair[1]]));
        }
        rows.transpose_to(data);
    }

    /// The ends are continued by their reflections, so that they do not ring.
    fn filter(&self, row: &mut [f64]) {
        let count = row.len();
        let reach = self.settling.min(count - 1);
        let (before, after) = (
            (1..=reach).rev().map(|at| 2.0 * row[0] - row[at]),
            (1..=reach).map(|at| 2.0 * row[count - 1] - row[count - 1 - at]),
        );
        let mut padded: Vec<f64> = before.chain(row.iter().copied()).chain(after).collect();
        for _direction in 0..2 {
            // The filter starts at rest, so it is given a signal that starts at zero.
            let (start, mut filters) = (
                padded[0],
                self.sections.iter().map(|&own| DirectForm2Transposed::<f64>::new(own)).collect::<Vec<_>>(),
            );
            let offset = if self.keeps_offsets { start } else { 0.0 };
            padded.iter_mut().for_each(|value| {
                *value = filters.iter_mut().fold(*value - start, |signal, filter| filter.run(signal)) + offset
            });
            padded.reverse();
        }
        row.copy_from_slice(&padded[reach..reach + count]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::signal::connectivity::{phase_lead_deg, phasor};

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
}
