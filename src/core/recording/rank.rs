//! The dimensions that earlier processing left the data. MaxFilter, ICA and interpolated channels all take some away, and
//! a lead field that keeps them cannot be matched by any data: a beamformer then cancels its own source.

use super::Prepared;
use crate::core::error::Result;
use crate::core::math::{Eigen, Matrix, gram, inverse_factor, product};
use crate::core::sensors::{Kind, Modality};
use crate::core::signal::{NamedCovariance, SensorNoise};

/// Fewer dimensions than this, and than half of all, are a simulation without noise.
const LEAST_RANK: usize = 40;
/// Samples fill no more dimensions than their number, so a cliff counts only this far before it.
const SPARE_SAMPLES: usize = 4;
/// A value under this share of the largest may be nothing but the rounding of stored samples.
const ROUNDING: f64 = 1e-6;

/// Where the eigenvalues of so many samples fall off a cliff, among the first `most`.
fn cliff(values: &[f64], most: usize, n_samples: usize, modality: Modality) -> Option<usize> {
    let is_cliff = |&at: &usize| {
        let [above, below] = [values[at - 1], values[at]];
        let to_rounding = below < ROUNDING * values[0] && below < 1e-3 * above;
        // EEG is often stored as 16-bit numbers, whose rounding is coarse. With few samples, chance makes such steps too.
        let to_steps = modality == Modality::Eeg && n_samples >= 2 * most && 2 * at >= most && below < above / 30.0;
        above > 1e-9 * values[0] && (to_rounding || to_steps)
    };
    ((most / 2).clamp(4, LEAST_RANK)..most.min(n_samples.saturating_sub(SPARE_SAMPLES))).find(is_cliff)
}

/// The projection onto the dimensions that `samples` fill, with a note; `None` if they fill all, or are too few to tell.
/// `stated` is the rank that the file gives after MaxFilter.
pub fn filled_subspace(data: &Prepared, samples: &Matrix, stated: Option<usize>) -> Result<Option<(Matrix, String)>> {
    filled_by(data, samples.ncols(), || gram(samples), stated)
}

/// The same for the samples that a noise covariance is from.
pub fn filled_by_noise(
    data: &Prepared,
    noise: &NamedCovariance,
    stated: Option<usize>,
) -> Result<Option<(Matrix, String)>> {
    let products = noise.select(&data.sensors, &data.mixing.good);
    // One that was regularised, or made up, fills every dimension and shows none.
    let is_projected = |(projection, _): &(Matrix, String)| {
        (product(projection, &products) - &products).norm() < 1e-3 * products.norm()
    };
    Ok(filled_by(data, noise.degrees_of_freedom.unwrap_or(usize::MAX / 2), || products.clone(), stated)?
        .filter(is_projected))
}

fn filled_by(
    data: &Prepared,
    n_samples: usize,
    products: impl Fn() -> Matrix,
    stated: Option<usize>,
) -> Result<Option<(Matrix, String)>> {
    let electrodes = data.good_of_kind(Kind::Electrode);
    let stated = stated.filter(|&rank| rank + electrodes.len() < data.mixing.good.len());
    if n_samples + 1 < stated.map_or((data.mixing.good.len() / 2).min(LEAST_RANK), |rank| 2 * rank) {
        return Ok(None);
    }
    let levels = SensorNoise::default().levels(&data.sensors);
    let size = levels.len();
    let mut weighting = data
        .mixing
        .projection(&data.sensors, |projector| projector.applied)?
        .unwrap_or_else(|| Matrix::identity(size, size));
    let most = weighting.trace().round() as usize;
    let stated =
        stated.map(|rank| rank + electrodes.iter().map(|&at| weighting[(at, at)]).sum::<f64>().round() as usize);
    weighting.column_iter_mut().for_each(|mut column| column.component_div_assign(&levels));
    let products = product(&weighting, &product(&weighting, &products()).transpose());
    // Cholesky's method shows much sooner that no value is down at rounding, which is all that MEG is tested for.
    let above_rounding = || &products - Matrix::identity(size, size) * ROUNDING * products.trace();
    if stated.is_none() && data.sensors.modality() != Modality::Eeg && inverse_factor(&above_rounding()).is_some() {
        return Ok(None);
    }
    let eigen = Eigen::of(products)?;

    let (rank, note) = match (stated, cliff(eigen.values.as_slice(), most, n_samples, data.sensors.modality())) {
        (Some(rank), _) => (
            rank.min(eigen.rank(1e-14)),
            format!("Signal space separation left these data {rank} dimensions; the lead fields are held to the same."),
        ),
        (None, Some(rank)) => (
            rank,
            format!(
                "These data fill {rank} of {most} dimensions, as after interpolating channels or removing components; the lead fields are held to the same."
            ),
        ),
        (None, None) => return Ok(None),
    };
    let mut projection = product(&gram(&eigen.leading(rank)), &weighting);
    projection.column_iter_mut().for_each(|mut column| column.component_mul_assign(&levels));
    Ok(Some((projection, note)))
}
