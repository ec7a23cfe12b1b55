//! Finds what is wrong with real data before it reaches a solver, and says what was done about it.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};

use super::trials::is_broken;
use super::{Prepared, cap};
use crate::error::{Error, Result, listed};
use crate::math::{Eigen, Matrix, gram, stats};
use crate::sensors::{Kind, Modality, Sensors};
use crate::signal::SensorNoise;

/// Leaves out channels that are marked, not finite, flat or copies of another, and zeroes those that are not finite.
pub fn usable_channels(
    sensors: &Sensors,
    data: &mut Matrix,
    marked: &[&String],
    notes: &mut Vec<String>,
) -> Result<Vec<usize>> {
    let mut good = vec![];
    let mut seen = HashMap::new();
    let mut sizes = vec![];
    let [mut not_finite, mut flat, mut copies] = [vec![], vec![], vec![]];
    let rows = data.transpose();
    for (index, (channel, row)) in sensors.channels.iter().zip(rows.as_slice().chunks_exact(data.ncols())).enumerate() {
        let broken = row.iter().any(is_broken);
        if broken {
            data.row_mut(index).fill(0.0);
        }
        // A few samples tell nearly all channels apart; the rest are compared only then.
        let mut hasher = DefaultHasher::new();
        row.iter().step_by(row.len().div_ceil(64)).for_each(|value| hasher.write_u64(value.to_bits()));
        let same = |earlier: &usize| row.len() > 2 && rows.column(*earlier).as_slice() == row;
        match () {
            () if marked.contains(&&channel.name) => {}
            () if broken => not_finite.push(channel.name.as_str()),
            () if row.len() > 1 && row.iter().all(|&value| value == row[0]) => flat.push(channel.name.as_str()),
            () if seen.get(&hasher.finish()).is_some_and(same) => copies.push(channel.name.as_str()),
            () => {
                seen.insert(hasher.finish(), index);
                sizes.push(row[row.len() / 2].abs());
                good.push(index);
            }
        }
    }
    if good.is_empty() {
        return Err(Error::data(format!(
            "No channel is usable at these times: {} have NaN or infinite samples, {} are flat, and the rest are marked bad. Choose other times, or repair the file.",
            not_finite.len(),
            flat.len()
        )));
    }
    require_teslas(sensors, &sizes)?;
    notes.extend(size_notes(sensors, &rows, &good));
    for (names, fault) in
        [(not_finite, "with NaN or infinite samples"), (flat, "flat"), (copies, "a duplicate of another channel")]
    {
        if !names.is_empty() {
            notes.push(format!("Left out, {fault}: {}.", listed(&names)));
        }
    }
    Ok(good)
}

/// Only the electrodes that are `used` count.
pub fn require_placed_well(sensors: &Sensors, used: &[usize]) -> Result<()> {
    let electrodes = used.iter().map(|&at| &sensors.channels[at]).filter(|own| own.kind == Kind::Electrode);
    cap::require_plausible(&electrodes.map(|own| (&*own.name, own.position)).collect::<Vec<_>>())
}

/// A warning for each kind of sensor whose typical channel varies far more or far less than any brain makes it.
fn size_notes(sensors: &Sensors, rows: &Matrix, good: &[usize]) -> Vec<String> {
    /// In multiples of a sensor's usual noise.
    const PLAUSIBLE: std::ops::Range<f64> = 0.02..2500.0;
    let levels = SensorNoise::default().levels(sensors);
    let note = |kind: Kind| {
        let own: Vec<usize> = good.iter().copied().filter(|&at| sensors.channels[at].kind == kind).collect();
        let level = levels[*own.first()?];
        let typical =
            stats::median(&own.iter().map(|&at| stats::deviation(rows.column(at).as_slice())).collect::<Vec<_>>());
        let (fault, remedy) = match typical / level {
            size if rows.nrows() < 3 || PLAUSIBLE.contains(&size) => return None,
            size if size > 1.0 => ("large", ", or remove drift and interference first"),
            _ => ("small", ""),
        };
        let (name, unit) = kind.unit();
        Some(format!(
            "The {} vary by {:.1e} {name}, which is too {fault} for a brain. Check the unit in the file{remedy}.",
            kind.plural(),
            typical / unit
        ))
    };
    sensors.kinds().into_iter().filter_map(note).collect()
}

/// `sizes` are those of some samples.
pub fn require_teslas(sensors: &Sensors, sizes: &[f64]) -> Result<()> {
    if sensors.modality() == Modality::Meg && stats::median(sizes) > 1e-6 {
        return Err(Error::data(
            "The MEG samples are far too large for teslas. Give them in T and T/m, or put a table's unit in its headings, as in \"MEG 0111 (fT)\".",
        ));
    }
    Ok(())
}

/// The projection onto the `rank` dimensions that MaxFilter left, which lead fields must pass through too. The file does
/// not hold its operator, so they are found from the data; `None` if there are too few samples for that.
pub fn filled_subspace(recording: &mut Prepared, rank: usize) -> Result<Option<Matrix>> {
    if rank >= recording.good.len() || recording.clock.n_samples < 2 * rank {
        return Ok(None);
    }
    let levels = SensorNoise::default().levels(&recording.sensors);
    let mut weights = &levels * 0.0;
    recording.good.iter().for_each(|&channel| weights[channel] = levels[channel].recip());
    let samples = recording.data.columns(0, recording.clock.n_samples.min(5000)).into_owned();
    let eigen = Eigen::of(gram(&samples).component_mul(&(&weights * weights.transpose())))?;
    let projection = gram(&eigen.leading(rank.min(eigen.rank(1e-14))));
    recording.notes.push(format!(
        "Signal space separation left these data {rank} dimensions; the lead fields are held to the same."
    ));
    Ok(Some(Matrix::from_fn(levels.len(), levels.len(), |row, column| {
        levels[row] * projection[(row, column)] * weights[column]
    })))
}
