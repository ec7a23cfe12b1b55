//! Results, for other programs to read.

use std::fmt::Write;
use std::ops::Range;

use serde::Deserialize;

use super::{FifCopy, MapFrame, series, volumes};
use crate::core::error::Result;
use crate::core::inverse::Estimate;
use crate::core::math::{Vec3, on_all_cores};
use crate::core::recording::{Form, Prepared, Recording};
use crate::core::units::to_mm;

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
    /// What to tell of the frame that `estimate` is saved in, where that need not be its own.
    pub fn frame_note(self, estimate: &Estimate, frame: &MapFrame) -> Option<String> {
        (matches!(self, Self::MapNifti | Self::MapStc) && estimate.space.lattice().is_some()).then(|| frame.note())
    }

    /// The end of each file's name, and its content. `time_ms` is the cursor's.
    pub fn write(
        self,
        recording: &Prepared,
        estimate: &Estimate,
        time_ms: f64,
        frame: &MapFrame,
    ) -> Result<Vec<(&'static str, Vec<u8>)>> {
        Ok(match self {
            Self::MapCsv => vec![(".csv", map_csv(estimate).into_bytes())],
            Self::MapNifti => vec![(".nii", volumes::nifti(estimate, frame)?)],
            Self::MapStc => volumes::stc(estimate, time_ms, frame),
            Self::RecordingFif if recording.is_continuous() => {
                vec![("_raw.fif", prepared_bytes(recording, Some(Form::Continuous))?)]
            }
            Self::RecordingFif => vec![("-ave.fif", prepared_bytes(recording, Some(Form::Average))?)],
            Self::RecordingCsv => vec![(".csv", prepared_bytes(recording, None)?)],
        })
    }
}

/// As FIF in this `form`, or without one as CSV.
pub fn prepared_bytes(data: &Prepared, form: Option<Form>) -> Result<Vec<u8>> {
    let mut bytes = vec![];
    let mut put = |part: &[u8]| {
        bytes.extend(part);
        Ok(())
    };
    if let Some(form) = form {
        let Recording { info, conditions, .. } = data.as_recording(form)?;
        let marks = conditions[0].known_annotations();
        FifCopy { info: &info, conditions: &[&conditions[0]], marks, as_trials: form == Form::Trials, change: &Ok }
            .write(&mut put)?;
    } else {
        let samples = |range: Range<usize>| Ok(data.cleaned().columns_range(range).into_owned());
        series::write(&data.sensors.names(), &data.clock, &samples, &mut put)?;
    }
    Ok(bytes)
}

fn map_csv(estimate: &Estimate) -> String {
    // Numbers need no quoting, and finding their digits takes a tenth as long as the scan.
    let lines = |(points, values): (&[Vec3], &[f64])| {
        let mut text = String::new();
        for ([x, y, z], value) in points.iter().map(to_mm).zip(values) {
            _ = writeln!(text, "{x},{y},{z},{value:.7e}");
        }
        text
    };
    let parts = estimate.space.points.chunks(2048).zip(estimate.values.chunks(2048));
    format!("x_mm,y_mm,z_mm,value\n{}", on_all_cores(parts, lines).concat())
}
