//! The noise of MEG, from a recording with nobody in the helmet.

use super::noise_estimate::{Noise, NoiseEstimate};
use super::trials::Reader;
use super::{Event, Info, Prepared, Recording};
use crate::core::error::{Error, Result};
use crate::core::progress::Progress;
use crate::core::signal::Band;

const WINDOW_S: f64 = 10.0;
const MOST_WINDOWS: usize = 12;

/// Noise that has been through other processing than the data is not their noise.
fn require_alike(room: &Info, of_data: &Info) -> Result<()> {
    let grade = |info: &Info| info.compensation.as_ref().map_or(0, |compensation| compensation.grade);
    let fault = match () {
        () if room.sss.is_some() != of_data.sss.is_some() => {
            "only one of them has been through signal space separation"
        }
        () if grade(room) != grade(of_data) => "their reference compensation differs",
        () => return Ok(()),
    };
    Err(Error::data(format!("The empty room does not go with the recording: {fault}. Process both alike.")))
}

/// Filtered as `data` are, whose file and preparation `own` describes.
pub async fn covariance(
    room: &Recording,
    data: &Prepared,
    info: &Info,
    notch_hz: Option<f64>,
    progress: &dyn Progress,
) -> Result<Noise> {
    require_alike(&room.info, info)?;
    let raw = &room.conditions[0];
    let row = |(at, name): (usize, &str)| match room.info.find(name) {
        None if data.mixing.good.contains(&at) => Err(Error::data(format!(
            "The empty room has no channel {name}. Use one that was recorded with these sensors, or mark the channel bad."
        ))),
        found => Ok(found.unwrap_or(0)),
    };
    let rows = data.sensors.names().into_iter().enumerate().map(row).collect::<Result<Vec<_>>>()?;
    let sfreq_hz = raw.clock.sfreq_hz;
    let low = info.band_hz[0].unwrap_or(0.0).max(0.0);
    let high = info.band_hz[1].unwrap_or(f64::INFINITY).min(0.45 * sfreq_hz);
    let band = Band::of((info.band_hz != room.info.band_hz && low < high).then_some([low, high]), notch_hz, sfreq_hz)?;
    let bad_spans = room.find_annotations(progress).await?.iter().filter_map(Event::barrier).collect();
    let reader = Reader { rows, band, stored: raw.clock, bad_spans };

    let windows = reader.stretches(WINDOW_S, MOST_WINDOWS);
    let mut estimate = NoiseEstimate::new(reader.rows.len(), windows.len());
    for (index, window) in windows.iter().enumerate() {
        progress.reached("Reading the empty room", index as f64 / windows.len() as f64).await?;
        estimate.add(reader.read("band_hz", &*raw.samples, window.clone())?);
    }
    estimate.covariance(data, "the empty room")?.ok_or_else(|| {
        Error::data(
            "The empty room is too short, or a channel is flat or NaN in it. Mark that channel bad, or use another.",
        )
    })
}
