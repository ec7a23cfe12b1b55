//! Writes recordings that MNE-Python opens: f32 samples, a buffer at a time, so that length does not cost memory.

use std::ops::Range;

use super::annotations;
use super::codes::{AVERAGE, block, channel, encoding, frame, kind};
use super::encode::{Tags, reals, words};
use super::info::Calibration;
use super::tag::Words;
use crate::error::{Error, Result};
use crate::io::table::decode_label;
use crate::math::{Mat3, Matrix, Vec3};
use crate::recording::{Condition, Event, Info, Role, SssRecord, StoredChannel};
use crate::sensors::Modality;
use crate::signal::Projector;

const BUFFER_SAMPLES: usize = 1000;
const SHORT_NAME: usize = 15;

/// The file's own record where there is one, since compensation tables depend on its calibration.
fn channel_record(index: usize, stored: &StoredChannel) -> Vec<u8> {
    const VOLT: i32 = 107;
    const TESLA: i32 = 112;
    const TESLA_PER_METRE: i32 = 201;
    if let Some(mut record) = stored.fif_record.clone() {
        // An electrode may have been placed since.
        if let Role::Eeg(Some(position)) = stored.role {
            record[24..36].copy_from_slice(&reals(position.iter().copied()));
        }
        return record;
    }
    let (kind, coil_type, pose, unit) = match &stored.role {
        Role::Eeg(position) => {
            (channel::EEG, 1, [position.unwrap_or_default(), Vec3::zeros(), Vec3::zeros(), Vec3::zeros()], VOLT)
        }
        Role::Meg(coil) => (
            channel::MEG,
            coil.coil_type,
            coil.pose,
            if [2, 3012, 3013, 3014, 3015].contains(&coil.coil_type) { TESLA_PER_METRE } else { TESLA },
        ),
        Role::Trigger => (channel::TRIGGER, 0, [Vec3::zeros(); 4], VOLT),
        _ => (channel::MISC, 0, [Vec3::zeros(); 4], VOLT),
    };
    let mut name = if stored.name.is_ascii() && stored.name.len() <= SHORT_NAME {
        stored.name.clone()
    } else {
        format!("CH {index}")
    }
    .into_bytes();
    name.resize(16, 0);
    let number = index as i32 + 1;
    let pose = pose.iter().flatten().copied();
    [words(&[number, number, kind]), reals([1.0, 1.0]), words(&[coil_type]), reals(pose), words(&[unit, 0]), name]
        .concat()
}

fn write_projector(tags: &mut Tags, index: usize, projector: &Projector) {
    tags.block(block::PROJECTOR, |tags| {
        tags.ints(kind::N_CHANNELS, &[projector.names.len() as i32]);
        tags.names(kind::PROJECTOR_CHANNELS, &projector.names);
        tags.text(kind::NAME, &format!("Projector {}", index + 1));
        tags.ints(kind::PROJECTOR_KIND, &[1]);
        tags.ints(kind::PROJECTOR_COUNT, &[1]);
        tags.ints(kind::PROJECTOR_APPLIED, &[projector.applied.into()]);
        tags.matrix(kind::PROJECTOR_VECTORS, 1, projector.names.len(), projector.pattern.iter().copied());
    });
}

fn write_history(tags: &mut Tags, sss: &SssRecord, n_meg: usize) {
    const SPATIAL_JOB: i32 = 2;
    let [inner, outer] = sss.orders.map(|order| order as i32);
    tags.block(block::HISTORY, |tags| {
        tags.block(block::HISTORY_RECORD, |tags| {
            tags.id(kind::BLOCK_ID);
            tags.text(kind::CREATOR, concat!("Dipolab ", env!("CARGO_PKG_VERSION")));
            tags.block(block::SSS, |tags| {
                tags.ints(kind::SSS_JOB, &[SPATIAL_JOB]);
                tags.ints(kind::SSS_FRAME, &[if sss.in_head_frame { frame::HEAD } else { frame::DEVICE }]);
                tags.floats(kind::SSS_ORIGIN, sss.origin.iter().copied());
                tags.ints(kind::SSS_INNER_ORDER, &[inner]);
                tags.ints(kind::SSS_OUTER_ORDER, &[outer]);
                tags.ints(kind::SSS_CHANNELS, &[n_meg as i32]);
                let used = sss.inner_used.iter().map(|&used| used.into()).chain((0..outer * (outer + 2)).map(|_| 1));
                tags.ints(kind::SSS_COMPONENTS, &used.collect::<Vec<_>>());
                tags.ints(kind::SSS_RANK, &[sss.inner_used.iter().filter(|&&used| used).count() as i32]);
            });
        });
    });
}

fn write_info(tags: &mut Tags, info: &Info, records: &[Vec<u8>], sfreq_hz: f64) {
    tags.block(block::MEASUREMENT_INFO, |tags| {
        tags.ints(kind::N_CHANNELS, &[records.len() as i32]);
        tags.floats(kind::SFREQ, [sfreq_hz]);
        records.iter().for_each(|record| tags.raw(kind::CHANNEL, encoding::CHANNEL, record));
        tags.0.extend(&info.fif_extras);
        // A FIF source has its own transforms among the extras.
        if let Some(device) = info.device.filter(|_| info.fif_extras.is_empty()) {
            let motion = |rotation: Mat3, shift: Vec3| {
                reals(rotation.transpose().iter().chain(&shift).copied().collect::<Vec<_>>())
            };
            let inverse = motion(device.rotation.transpose(), -device.rotation.tr_mul(&device.shift));
            tags.raw(
                kind::TRANSFORM,
                encoding::TRANSFORM,
                &[words(&[frame::DEVICE, frame::HEAD]), motion(device.rotation, device.shift), inverse].concat(),
            );
        }
        if info.channels.iter().zip(records).any(|(channel, record)| decode_label(&record[80..]) != channel.name) {
            for channel in &info.channels {
                tags.block(block::CHANNEL_EXTRAS, |tags| tags.text(kind::LONG_CHANNEL_NAME, &channel.name));
            }
        }
        if !info.projectors.is_empty() {
            let each = |tags: &mut Tags| {
                info.projectors.iter().enumerate().for_each(|(index, own)| write_projector(tags, index, own))
            };
            tags.block(block::PROJECTORS, each);
        }
        if !info.bads.is_empty() {
            tags.block(block::BAD_CHANNELS, |tags| tags.names(kind::CHANNEL_NAMES, &info.bads));
        }
    });
    if let Some(sss) = &info.sss {
        write_history(tags, sss, info.of_modality(Modality::Meg).len());
    }
}

/// `samples` gives all channels x a range of a condition's samples, in SI. `marks` are the annotations of
/// continuous data. `put` takes the bytes in order.
pub fn write(
    info: &Info,
    conditions: &[&Condition],
    marks: &[Event],
    samples: &dyn Fn(&Condition, Range<usize>) -> Result<Matrix>,
    put: &mut dyn FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let values: u64 =
        conditions.iter().map(|condition| condition.clock.n_samples as u64 * info.channels.len() as u64).sum();
    if 4 * values > 2_000_000_000 {
        return Err(Error::data("A FIF file holds at most 2 GB. Write a shorter part, or use CSV."));
    }
    let records: Vec<Vec<u8>> =
        info.channels.iter().enumerate().map(|(index, stored)| channel_record(index, stored)).collect();
    let calibrations =
        records.iter().map(|record| Ok(Calibration::of(&Words::new(record)?))).collect::<Result<Vec<_>>>()?;
    let stored = |value: f64, gain: f64| if gain == 0.0 { 0.0 } else { value / gain };

    let mut tags = Tags::default();
    tags.id(kind::FILE_ID);
    tags.ints(kind::DIRECTORY_POINTER, &[-1]);
    tags.start(block::MEASUREMENT);
    tags.id(kind::BLOCK_ID);
    write_info(&mut tags, info, &records, conditions[0].clock.sfreq_hz);
    if let [raw @ Condition { name: None, clock, .. }] = conditions {
        annotations::write(&mut tags, marks, clock, info);
        tags.start(block::RAW);
        tags.ints(kind::FIRST_SAMPLE, &[info.first_sample]);
        for start in (0..clock.n_samples).step_by(BUFFER_SAMPLES) {
            let data = samples(raw, start..clock.n_samples.min(start + BUFFER_SAMPLES))?;
            tags.floats(
                kind::BUFFER,
                data.iter().zip(calibrations.iter().cycle()).map(|(&value, gain)| stored(value, gain.raw)),
            );
            put(&std::mem::take(&mut tags.0))?;
        }
        tags.end(block::RAW);
    } else {
        tags.start(block::PROCESSED);
        for condition in conditions {
            let clock = condition.clock;
            let data = samples(condition, 0..condition.clock.n_samples)?.transpose();
            let first = (clock.start * clock.sfreq_hz).round() as i32;
            tags.block(block::EVOKED, |tags| {
                tags.text(kind::COMMENT, condition.name.as_deref().unwrap_or_default());
                tags.floats(kind::FIRST_TIME, [clock.start]);
                tags.ints(kind::FIRST_SAMPLE, &[first]);
                tags.ints(kind::LAST_SAMPLE, &[first.saturating_add(clock.n_samples as i32 - 1)]);
                tags.block(block::ASPECT, |tags| {
                    tags.ints(kind::ASPECT_KIND, &[AVERAGE]);
                    tags.ints(kind::N_AVERAGED, &[condition.n_averaged() as i32]);
                    let values = data
                        .iter()
                        .enumerate()
                        .map(|(at, &value)| stored(value, calibrations[at / clock.n_samples].processed));
                    tags.matrix(kind::EPOCH, records.len(), clock.n_samples, values);
                });
            });
        }
        tags.end(block::PROCESSED);
    }
    tags.end(block::MEASUREMENT);
    put(&[tags.0, words(&[kind::NOTHING, 0, 0, -1])].concat())
}
