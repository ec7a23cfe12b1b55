//! The noise of MEG, from a recording with nobody in the helmet.

use super::noise_estimate::{Noise, NoiseEstimate};
use super::trials::Reader;
use super::{Event, Info, Prepared, Recording};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, Vector, product};
use crate::core::progress::Progress;
use crate::core::signal::Band;

const WINDOW_S: f64 = 10.0;
const MOST_WINDOWS: usize = 12;

/// What reading some `rows` of the room takes to give the data's channels, at the data's grade of compensation.
struct Regrading {
    rows: Vec<usize>,
    /// Channels x the rows after the channels', which are reference coils: what to add.
    weights: Matrix,
}

impl Regrading {
    fn new(room: &Info, info: &Info, data: &Prepared) -> Result<Self> {
        let names = data.sensors.names();
        // A channel that the room lacks has been left out.
        let mut rows: Vec<usize> = names.iter().map(|name| room.find(name).unwrap_or(0)).collect();
        let mut weights = Matrix::zeros(names.len(), 0);
        // The room's own compensation is undone, and the data's is done.
        let steps = [(&room.compensation, 1.0), (&info.compensation, -1.0)]
            .into_iter()
            .filter(|_| room.grade() != info.grade());
        for (table, sign) in steps.filter_map(|(table, sign)| Some((table.as_ref()?, sign))) {
            for (column, reference) in table.references.iter().enumerate() {
                rows.push(room.find(reference).ok_or_else(|| {
                    Error::data(format!(
                        "The empty room has another reference compensation than the recording, and lacks the coil {reference} to change it. Save it with its reference channels."
                    ))
                })?);
                let weight = |name: &&str| {
                    table
                        .channels
                        .iter()
                        .position(|known| known == name)
                        .map_or(0.0, |row| sign * table.weights[(row, column)])
                };
                weights.extend([Vector::from_iterator(names.len(), names.iter().map(weight))]);
            }
        }
        Ok(Self { rows, weights })
    }

    fn apply(&self, samples: &Matrix) -> Matrix {
        let count = self.weights.nrows();
        samples.rows(0, count) + product(&self.weights, &samples.rows_range(count..).into_owned())
    }
}

/// Compensated and filtered as `data` are, whose file and preparation `info` describes.
pub async fn covariance(
    room: &Recording,
    data: &Prepared,
    info: &Info,
    notch_hz: Option<f64>,
    progress: &dyn Progress,
) -> Result<Noise> {
    if room.info.sss.is_some() != info.sss.is_some() {
        return Err(Error::data(
            "The empty room does not go with the recording: only one of them has been through signal space separation. Process both alike.",
        ));
    }
    let (raw, regrading) = (&room.conditions[0], Regrading::new(&room.info, info, data)?);
    let sfreq_hz = raw.clock.sfreq_hz;
    let low = info.band_hz[0].unwrap_or(0.0).max(0.0);
    let high = info.band_hz[1].unwrap_or(f64::INFINITY).min(0.45 * sfreq_hz);
    let band = Band::of((info.band_hz != room.info.band_hz && low < high).then_some([low, high]), notch_hz, sfreq_hz)?;
    let bad_spans = room.find_annotations(progress).await?.iter().filter_map(Event::barrier).collect();
    let reader = Reader::new(regrading.rows.clone(), band, raw.clock, bad_spans);

    let windows = reader.stretches(WINDOW_S, MOST_WINDOWS);
    let mut estimate = NoiseEstimate::new(data.sensors.len(), windows.len());
    for (index, window) in windows.iter().enumerate() {
        progress.reached("Reading the empty room", index as f64 / windows.len() as f64).await?;
        estimate.add(regrading.apply(&reader.read("band_hz", &*raw.samples, window.clone())?));
    }
    estimate.covariance(data, "the empty room")?.ok_or_else(|| {
        Error::data(
            "The empty room is too short, or a channel is flat or NaN in it. Mark that channel bad, or use another.",
        )
    })
}
