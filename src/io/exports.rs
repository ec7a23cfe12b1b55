//! Results, for other programs to read.

use std::ops::Range;

use serde::Deserialize;

use super::{series, table, volumes, write_fif};
use crate::error::{Error, Result};
use crate::inverse::Estimate;
use crate::math::Matrix;
use crate::recording::{Condition, Info, Prepared, Role, StoredChannel};
use crate::signal::Projector;
use crate::units::to_mm;

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum Format {
    MapCsv,
    MapNifti,
    MapStc,
    /// The data as they are analysed.
    RecordingFif,
    RecordingCsv,
}

impl Format {
    /// The end of each file's name, and its content. `time_ms` is the cursor's.
    pub fn write(
        self,
        recording: &Prepared,
        estimate: &Estimate,
        time_ms: f64,
    ) -> Result<Vec<(&'static str, Vec<u8>)>> {
        Ok(match self {
            Self::MapCsv => vec![(".csv", map_csv(estimate).into_bytes())],
            Self::MapNifti => vec![(".nii", volumes::nifti(estimate)?)],
            Self::MapStc => volumes::stc(estimate, time_ms),
            Self::RecordingFif => vec![("-ave.fif", self.write_recording(recording)?)],
            Self::RecordingCsv => vec![(".csv", self.write_recording(recording)?)],
        })
    }

    /// As an average in FIF, or else as CSV.
    pub fn write_recording(self, recording: &Prepared) -> Result<Vec<u8>> {
        let mut bytes = vec![];
        let samples = |range: Range<usize>| Ok(recording.cleaned().columns_range(range).into_owned());
        let mut put = |part: &[u8]| {
            bytes.extend(part);
            Ok(())
        };
        if self == Self::RecordingFif {
            let condition =
                Condition::average("Dipolab".into(), recording.clock, Matrix::zeros(0, 0), recording.n_averaged);
            write_fif(&info_of(recording)?, &[&condition], &[], &|_, range| samples(range), &mut put)?;
        } else {
            series::write(&recording.sensors.names(), &recording.clock, &samples, &mut put)?;
        }
        Ok(bytes)
    }
}

fn info_of(recording: &Prepared) -> Result<Info> {
    let sensors = &recording.sensors;
    let channels = recording.sensors.channels.iter().map(StoredChannel::from_built_in).collect::<Vec<_>>();
    if sensors.compensation.is_some() {
        return Err(Error::data(
            "Compensated CTF data need their reference channels. Save the samples as CSV, or convert the whole file with `dipolab export`.",
        ));
    }
    if channels.iter().any(|channel| matches!(channel.role, Role::Other)) {
        return Err(Error::data(
            "FIF has no code for this array's coils. Save the samples as CSV, or choose another array.",
        ));
    }
    let bads = (0..sensors.len())
        .filter(|channel| !recording.good.contains(channel))
        .map(|channel| sensors.channels[channel].name.clone())
        .collect();
    let projectors =
        recording.projectors.iter().filter(|own| own.names.iter().any(|name| sensors.find(name).is_some()));
    let projectors = projectors.map(|own| Projector { applied: true, ..own.clone() }).collect();
    Ok(Info { channels, bads, projectors, device: Some(sensors.device), ..Info::default() })
}

fn map_csv(estimate: &Estimate) -> String {
    let rows = estimate.space.points.iter().zip(&estimate.values).map(|(point, value)| {
        let [x, y, z] = to_mm(point).map(|coordinate| coordinate.to_string());
        [x, y, z, format!("{value:.7e}")]
    });
    table::write(["x_mm", "y_mm", "z_mm", "value"].map(String::from), rows)
}
