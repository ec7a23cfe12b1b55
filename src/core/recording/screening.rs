//! Finds what is wrong with real data before it reaches a solver, and says what was done about it.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hasher};

use super::montage;
use super::tally::Tally;
use super::trials::spread;
use crate::core::error::{Error, Result, listed};
use crate::core::math::{Matrix, stats, transposed};
use crate::core::notes::Notes;
use crate::core::sensors::{Kind, Modality, Sensors};
use crate::core::signal::SensorNoise;

/// Leaves out channels that are marked, not finite, flat or copies of another, and zeroes those that are not finite.
pub fn usable_channels(
    sensors: &Sensors,
    data: &mut Matrix,
    marked: &[&String],
    notes: &mut Notes,
) -> Result<Vec<usize>> {
    let mut good = vec![];
    let mut seen = HashMap::new();
    let mut sizes = vec![];
    let [mut not_finite, mut flat, mut copies] = [vec![], vec![], vec![]];
    let tallies = Tally::of_samples(data, 0..data.ncols());
    let count = data.ncols();
    for (index, (channel, tally)) in sensors.channels.iter().zip(&tallies).enumerate() {
        if tally.is_broken {
            data.row_mut(index).fill(0.0);
        }
        // A few samples tell nearly all channels apart; the rest are compared only then.
        let mut hasher = DefaultHasher::new();
        spread(count, 64).for_each(|sample| hasher.write_u64(data[(index, sample)].to_bits()));
        let same = |&earlier: &usize| count > 2 && data.row(earlier) == data.row(index);
        match () {
            () if marked.contains(&&channel.name) => {}
            () if tally.is_broken => not_finite.push(channel.name.as_str()),
            () if count > 1 && tally.is_flat => flat.push(channel.name.as_str()),
            () if seen.get(&hasher.finish()).is_some_and(same) => copies.push(channel.name.as_str()),
            () => {
                seen.insert(hasher.finish(), index);
                sizes.extend((channel.kind != Kind::Electrode).then(|| data[(index, count / 2)].abs()));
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
    if count >= 3 {
        notes.extend(size_notes(sensors, &tallies, &good));
    }
    for (names, fault) in
        [(not_finite, "with NaN or infinite samples"), (flat, "flat"), (copies, "a duplicate of another channel")]
    {
        if !names.is_empty() {
            notes.remark([format!("Left out, {fault}: {}.", listed(&names))]);
        }
    }
    Ok(good)
}

/// What to say of the channels that are `lacking` in the file of noise, beyond those that are `bads` anyway.
pub fn note_on_unknown_noise(sensors: &Sensors, lacking: &[usize], bads: &[String]) -> Result<Option<String>> {
    let names = lacking.iter().map(|&at| &sensors.channels[at].name).filter(|name| !bads.contains(name));
    let names: Vec<&str> = names.map(String::as_str).collect();
    let is_covered = |kind: Kind| {
        let of_kind = sensors.of_kind(kind);
        2 * of_kind.iter().filter(|at| lacking.contains(at)).count() < of_kind.len()
    };
    if !sensors.kinds().into_iter().any(is_covered) {
        return Err(Error::data(format!(
            "The noise covariance or the empty room has no variance for most channels: {}. Use the one that goes with this recording.",
            listed(&names)
        )));
    }
    Ok((!names.is_empty()).then(|| format!("Left out, as the file of noise lacks them: {}.", listed(&names))))
}

/// Only the electrodes that are `used` count.
pub fn require_placed_well(sensors: &Sensors, used: &[usize]) -> Result<()> {
    let electrodes = used.iter().map(|&at| &sensors.channels[at]).filter(|channel| channel.kind == Kind::Electrode);
    montage::require_plausible(&electrodes.map(|channel| (&*channel.name, channel.position)).collect::<Vec<_>>())
}

/// A warning for each kind of sensor whose typical channel varies far more or far less than any brain makes it.
fn size_notes(sensors: &Sensors, tallies: &[Tally], good: &[usize]) -> Vec<String> {
    /// In multiples of a sensor's usual noise.
    const PLAUSIBLE: std::ops::Range<f64> = 0.02..2500.0;
    let levels = SensorNoise::default().levels(sensors);
    let note = |kind: Kind| {
        let of_kind: Vec<usize> = good.iter().copied().filter(|&at| sensors.channels[at].kind == kind).collect();
        let level = levels[*of_kind.first()?];
        let typical = stats::median(&of_kind.iter().map(|&at| tallies[at].deviation).collect::<Vec<_>>());
        let (fault, remedy) = match typical / level {
            size if PLAUSIBLE.contains(&size) => return None,
            size if size > 1.0 => ("large", ", or remove drift and interference first"),
            _ => ("small", ""),
        };
        let unit = kind.unit();
        Some(format!(
            "The {} vary by {:.1e} {unit}, which is too {fault} for a brain. Check the unit in the file{remedy}.",
            kind.plural(),
            typical / unit.in_si()
        ))
    };
    sensors.kinds().into_iter().filter_map(note).collect()
}

/// `sizes` are those of some samples.
pub fn require_teslas(sensors: &Sensors, sizes: &[f64]) -> Result<()> {
    if sensors.modality() != Modality::Eeg && stats::median(sizes) > 1e-6 {
        return Err(Error::data(
            "The MEG samples are far too large for teslas. Give them in T and T/m, or put a table's unit in its headings, as in \"MEG 0111 (fT)\".",
        ));
    }
    Ok(())
}

/// The names of those of `good` that vary far more, or far less, than the rest of their kind, in a way that their neighbours do not
/// share. A source in the head is always seen by several.
pub fn odd_channels(sensors: &Sensors, samples: &Matrix, good: &[usize]) -> Vec<String> {
    const USUAL: std::ops::Range<f64> = 0.02..4.0;
    const NEIGHBOURS: usize = 10;
    const SHARED: f64 = 0.6;
    /// No field from inside the head is so much stronger at one sensor than at all of its kind around it.
    const TOWERING: f64 = 8.0;
    let mut rows = transposed(samples);
    // An average reference spreads one channel's noise over all. Their median has none of it.
    let is_electrode = |channel: usize| sensors.channels[channel].kind == Kind::Electrode;
    let electrodes: Vec<usize> = good.iter().copied().filter(|&channel| is_electrode(channel)).collect();
    for mut sample in rows.row_iter_mut().filter(|_| !electrodes.is_empty()) {
        let shared = stats::median(&electrodes.iter().map(|&channel| sample[channel]).collect::<Vec<_>>());
        electrodes.iter().for_each(|&channel| sample[channel] -= shared);
    }
    let row = |channel: usize| &rows.as_slice()[channel * rows.nrows()..][..rows.nrows()];
    let is_alone = |channel: usize| {
        let distance = |other: usize| (sensors.channels[other].position - sensors.channels[channel].position).norm();
        let others =
            good.iter().copied().filter(|&other| other != channel && is_electrode(other) == is_electrode(channel));
        let nearest = stats::ranked(others, |other| -distance(other));
        let is_alike = |&&other: &&usize| stats::correlation(row(channel), row(other)).abs() > SHARED;
        let of_kind = nearest.iter().filter(|&&other| sensors.channels[other].kind == sensors.channels[channel].kind);
        let loudest = of_kind.take(NEIGHBOURS).map(|&other| stats::deviation(row(other))).fold(0.0, f64::max);
        nearest.iter().take(NEIGHBOURS).filter(is_alike).count() < 2
            || stats::deviation(row(channel)) > TOWERING * loudest
    };
    let mut odd = vec![];
    for kind in sensors.kinds() {
        let of_kind: Vec<usize> = good.iter().copied().filter(|&at| sensors.channels[at].kind == kind).collect();
        let sizes: Vec<f64> = of_kind.iter().map(|&channel| stats::deviation(row(channel))).collect();
        let typical = stats::median(&sizes);
        if of_kind.len() >= 8 && rows.nrows() >= 20 && typical > 0.0 {
            let unusual = of_kind.iter().zip(&sizes).filter(|(_, size)| !USUAL.contains(&(*size / typical)));
            odd.extend(unusual.map(|(&channel, _)| channel).filter(|&channel| is_alone(channel)));
        }
    }
    odd.sort_unstable();
    odd.into_iter().map(|channel| sensors.channels[channel].name.clone()).collect()
}

/// Whether the typical channel's mean is far larger than its changes, or one channel's outweighs all of its kind.
pub fn has_offsets(sensors: &Sensors, data: &Matrix, good: &[usize]) -> bool {
    /// Squared, it is more than an array has channels of one kind.
    const OUTWEIGHS: f64 = 20.0;
    let tallies = Tally::of_samples(data, spread(data.ncols(), 500));
    let ratios = good.iter().map(|&channel| stats::ratio(tallies[channel].mean.abs(), tallies[channel].deviation));
    let has_outlier = |kind: Kind| {
        let of_kind: Vec<&Tally> =
            good.iter().filter(|&&at| sensors.channels[at].kind == kind).map(|&at| &tallies[at]).collect();
        let typical = stats::median(&of_kind.iter().map(|tally| tally.mean.hypot(tally.deviation)).collect::<Vec<_>>());
        of_kind.iter().any(|tally| tally.mean.abs() > OUTWEIGHS * typical.max(tally.deviation))
    };
    data.ncols() >= 20
        && (stats::median(&ratios.collect::<Vec<_>>()) > 2.0 || sensors.kinds().into_iter().any(has_outlier))
}
