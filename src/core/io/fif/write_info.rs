//! Writes the measurement's description, with all of it that MNE-Python needs.

use super::codes::{AVERAGE_PROJECTOR, FIELD_PROJECTOR, block, channel, coil, encoding, frame, kind, point};
use super::encode::{Tags, reals, words};
use crate::core::io::table::decode_label;
use crate::core::math::Vec3;
use crate::core::recording::{Info, Role, SssRecord, StoredChannel, StoredCompensation};
use crate::core::sensors::Modality;
use crate::core::signal::Projector;

const SHORT_NAME: usize = 15;

fn new_record(index: usize, stored: &StoredChannel, grade: i32) -> Vec<u8> {
    const VOLT: i32 = 107;
    const TESLA: i32 = 112;
    const VOLT_PER_SQUARE_METRE: i32 = 117;
    const TESLA_PER_METRE: i32 = 201;
    let nowhere = [Vec3::zeros(); 4];
    let (kind, coil_type, pose, unit) = match &stored.role {
        Role::Eeg(_) => (channel::EEG, coil::ELECTRODE, nowhere, VOLT),
        Role::Laplacian => (channel::EEG, coil::LAPLACIAN, nowhere, VOLT_PER_SQUARE_METRE),
        Role::Meg(stored_coil) => {
            let is_planar = [2, 3012, 3013, 3014, 3015].contains(&stored_coil.coil_type);
            (
                channel::MEG,
                stored_coil.coil_type | grade << 16,
                stored_coil.pose,
                if is_planar { TESLA_PER_METRE } else { TESLA },
            )
        }
        Role::Reference(stored_coil) => (channel::REFERENCE, stored_coil.coil_type, stored_coil.pose, TESLA),
        Role::Coil => (channel::MISC, 0, nowhere, TESLA),
        Role::Eog => (channel::EOG, 0, nowhere, VOLT),
        Role::Ecg => (channel::ECG, 0, nowhere, VOLT),
        Role::Trigger => (channel::TRIGGER, 0, nowhere, VOLT),
        Role::Other => (channel::MISC, 0, nowhere, VOLT),
    };
    let fits = stored.name.is_ascii() && stored.name.len() <= SHORT_NAME;
    let mut name = if fits { stored.name.clone() } else { format!("CH {index}") }.into_bytes();
    name.resize(16, 0);
    let number = index as i32 + 1;
    let pose = pose.iter().flatten().copied();
    [words(&[number, number, kind]), reals([1.0, 1.0]), words(&[coil_type]), reals(pose), words(&[unit, 0]), name]
        .concat()
}

/// The file's own records where there are any, since compensation tables depend on their calibration.
pub fn channel_records(info: &Info) -> Vec<Vec<u8>> {
    let grade = info.grade();
    // MNE-Python subtracts a reference that has a position, which is needed only where they differ.
    let references = || info.channels.iter().filter_map(|channel| channel.against.as_ref()?.position);
    let references_differ = references().any(|position| Some(position) != references().next());
    let record = |(index, stored): (usize, &StoredChannel)| {
        let mut record = stored.fif_record.clone().unwrap_or_else(|| new_record(index, stored, grade));
        if let Role::Eeg(position) = stored.role {
            let reference = stored.against.as_ref().and_then(|against| against.position).filter(|_| references_differ);
            record[24..36].copy_from_slice(&reals(position.unwrap_or(Vec3::repeat(f64::NAN)).iter().copied()));
            if reference.is_some() || info.fif_digitised.is_empty() {
                record[36..48].copy_from_slice(&reals(reference.unwrap_or_default().iter().copied()));
            }
        }
        record
    };
    info.channels.iter().enumerate().map(record).collect()
}

fn write_projector(tags: &mut Tags, index: usize, projector: &Projector) {
    let label = if projector.label.is_empty() { &format!("Projector {}", index + 1) } else { &projector.label };
    tags.block(block::PROJECTOR, |tags| {
        tags.ints(kind::N_CHANNELS, &[projector.names.len() as i32]);
        tags.names(kind::PROJECTOR_CHANNELS, &projector.names);
        tags.text(kind::NAME, label);
        tags.ints(kind::PROJECTOR_KIND, &[if projector.is_average { AVERAGE_PROJECTOR } else { FIELD_PROJECTOR }]);
        tags.ints(kind::PROJECTOR_COUNT, &[1]);
        tags.ints(kind::PROJECTOR_APPLIED, &[projector.applied.into()]);
        tags.matrix(kind::PROJECTOR_VECTORS, 1, projector.names.len(), projector.pattern.iter().copied());
    });
}

fn write_sss(tags: &mut Tags, sss: &SssRecord, n_meg: usize) {
    const SPATIAL_JOB: i32 = 2;
    let [inner, outer] = sss.orders.map(|order| order as i32);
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
}

fn write_digitised(tags: &mut Tags, info: &Info) {
    let fiducials = info.fiducials.into_iter().flatten().zip(point::FIDUCIALS);
    let fiducials = fiducials.map(|(place, number)| (point::FIDUCIAL, number, place));
    let electrodes = info.channels.iter().filter_map(StoredChannel::electrode_position);
    let electrodes = (1..).zip(electrodes).map(|(number, place)| (point::ELECTRODE, number, place));
    let shape = (1..).zip(&info.head_shape).map(|(number, &place)| (point::SHAPE, number, place));
    let all: Vec<(i32, i32, Vec3)> = fiducials.chain(electrodes).chain(shape).collect();
    if !all.is_empty() {
        tags.block(block::DIGITISED, |tags| {
            for (sort, number, place) in all {
                tags.raw(
                    kind::POINT,
                    encoding::POINT,
                    &[words(&[sort, number]), reals(place.iter().copied())].concat(),
                );
            }
        });
    }
}

fn write_compensation(tags: &mut Tags, table: &StoredCompensation) {
    let (rows, columns) = table.weights.shape();
    tags.block(block::COMPENSATION, |tags| {
        tags.ints(kind::COMPENSATION_KIND, &[StoredCompensation::code(table.grade)]);
        tags.ints(kind::COMPENSATION_CALIBRATED, &[1]);
        tags.block(block::NAMED_MATRIX, |tags| {
            tags.ints(kind::N_ROWS, &[rows as i32]);
            tags.ints(kind::N_COLUMNS, &[columns as i32]);
            tags.names(kind::ROW_NAMES, &table.channels);
            tags.names(kind::COLUMN_NAMES, &table.references);
            tags.matrix(kind::COMPENSATION_WEIGHTS, rows, columns, table.weights.transpose().iter().copied());
        });
    });
}

pub fn write_info(tags: &mut Tags, info: &Info, records: &[Vec<u8>], sfreq_hz: f64) {
    tags.block(block::MEASUREMENT_INFO, |tags| {
        tags.ints(kind::N_CHANNELS, &[records.len() as i32]);
        tags.floats(kind::SFREQ, [sfreq_hz]);
        for (kind, hertz) in
            [(kind::HIGH_PASS, info.band_hz[0]), (kind::LOW_PASS, info.band_hz[1]), (kind::MAINS, info.mains_hz)]
        {
            hertz.into_iter().for_each(|hertz| tags.floats(kind, [hertz]));
        }
        if info.has_custom_reference {
            tags.ints(kind::CUSTOM_REFERENCE, &[1]);
        }
        records.iter().for_each(|record| tags.raw(kind::CHANNEL, encoding::CHANNEL, record));
        tags.0.extend(&info.fif_extras);
        if let Some(device) = info.device {
            tags.transform([frame::DEVICE, frame::HEAD], &device.rotation, &device.shift);
        }
        if info.fif_digitised.is_empty() {
            write_digitised(tags, info)
        } else {
            tags.0.extend(&info.fif_digitised)
        }
        if info.channels.iter().zip(records).any(|(channel, record)| decode_label(&record[80..]) != channel.name) {
            for channel in &info.channels {
                tags.block(block::CHANNEL_EXTRAS, |tags| tags.text(kind::LONG_CHANNEL_NAME, &channel.name));
            }
        }
        if !info.compensation_tables.is_empty() {
            tags.block(block::COMPENSATIONS, |tags| {
                info.compensation_tables.iter().for_each(|table| write_compensation(tags, table))
            });
        }
        if !info.projectors.is_empty() {
            tags.block(block::PROJECTORS, |tags| {
                info.projectors
                    .iter()
                    .enumerate()
                    .for_each(|(index, projector)| write_projector(tags, index, projector));
            });
        }
        if !info.bads.is_empty() {
            tags.block(block::BAD_CHANNELS, |tags| tags.names(kind::CHANNEL_NAMES, &info.bads));
        }
        let new_sss = info.sss.as_ref().filter(|sss| !sss.is_on_record);
        if new_sss.is_some() || !info.fif_history.is_empty() {
            tags.block(block::HISTORY, |tags| {
                new_sss.into_iter().for_each(|sss| write_sss(tags, sss, info.of_modality(Modality::Meg).len()));
                tags.0.extend(&info.fif_history);
            });
        }
    });
}
