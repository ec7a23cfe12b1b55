//! Leaves out the trials in which a channel's peak-to-peak amplitude is too large.

use serde::{Deserialize, Serialize};

use super::Prepared;
use super::trials::{spread, zero_if_broken};
use crate::core::error::Result;
use crate::core::math::{Matrix, product, stats};
use crate::core::progress::Progress;
use crate::core::sensors::{Channel, Kind, Sensors};
use crate::core::settings;

/// The most that a good channel may span in a trial, from its lowest to its highest, after filters, projectors and ICA.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Rejection {
    /// Magnetometers and axial gradiometers.
    pub field_ft: f64,
    /// Planar gradiometers.
    pub gradient_ft_cm: f64,
    /// Electrodes.
    pub potential_uv: f64,
}

impl Default for Rejection {
    fn default() -> Self {
        Self { field_ft: 4000.0, gradient_ft_cm: 4000.0, potential_uv: 150.0 }
    }
}

/// Each channel's span in a trial, in the unit that is shown to people. `operator` is the data's projection.
pub fn peak_to_peak(data: &Prepared, operator: Option<&Matrix>, trial: &Matrix) -> Vec<f64> {
    let mut trial = trial.clone();
    trial.apply(zero_if_broken);
    let rows = operator.map_or_else(|| trial.transpose(), |operator| product(operator, &trial).transpose());
    let amplitude = |(row, channel): (nalgebra::DVectorView<'_, f64>, &Channel)| {
        (row.max() - row.min()) / channel.kind.unit().in_si()
    };
    rows.column_iter().zip(&data.sensors.channels).map(amplitude).collect()
}

impl Rejection {
    pub fn validate(&self) -> Result<()> {
        settings::REJECTED_FIELD.check(self.field_ft)?;
        settings::REJECTED_GRADIENT.check(self.gradient_ft_cm)?;
        settings::REJECTED_POTENTIAL.check(self.potential_uv)
    }

    fn limit_mut(&mut self, kind: Kind) -> &mut f64 {
        match kind {
            Kind::Magnetometer | Kind::AxialGradiometer => &mut self.field_ft,
            Kind::PlanarGradiometer => &mut self.gradient_ft_cm,
            Kind::Electrode => &mut self.potential_uv,
        }
    }

    pub fn limit(mut self, kind: Kind) -> f64 {
        *self.limit_mut(kind)
    }

    /// Such as "150 µV".
    pub fn describe(&self, sensors: &Sensors) -> String {
        let limit = |kind: Kind| format!("{} {}", self.limit(kind), kind.unit());
        sensors.kinds().into_iter().map(limit).collect::<Vec<_>>().join(" or ")
    }

    /// The channel that is farthest over its limit, if any is.
    pub fn culprit(&self, data: &Prepared, amplitudes: &[f64]) -> Option<usize> {
        let excess = |channel: usize| amplitudes[channel] / self.limit(data.sensors.channels[channel].kind);
        stats::best(data.mixing.good.iter().copied(), excess).filter(|&channel| excess(channel) > 1.0)
    }

    /// Limits that only trials far from the usual exceed: the median of their largest amplitudes, plus four robust standard
    /// deviations or half as much again, whichever is more. `None` without single trials.
    pub async fn suited_to(data: &Prepared, progress: &dyn Progress) -> Result<Option<Self>> {
        const MOST_TRIALS: usize = 40;
        let Some(trials) = &data.averaging.trials else { return Ok(None) };
        let operator = data.mixing.projection(&data.sensors, |_| true)?;
        let mut all = vec![];
        for index in spread(trials.cuts.len(), MOST_TRIALS) {
            progress.reached("Measuring trials", index as f64 / trials.cuts.len() as f64).await?;
            all.push(peak_to_peak(data, operator.as_ref(), &trials.read(index)?));
        }
        let mut suited = Self::default();
        for kind in data.sensors.kinds() {
            let channels = data.good_of_kind(kind);
            let widest: Vec<f64> =
                all.iter().map(|amplitudes| channels.iter().map(|&at| amplitudes[at]).fold(0.0, f64::max)).collect();
            let typical = stats::median(&widest);
            let limit = (typical + (4.0 * stats::robust_deviation(&widest)).max(typical / 2.0)).clamp(1.0, 1e7);
            let step = 10f64.powf(limit.log10().floor() - 1.0).max(1.0);
            *suited.limit_mut(kind) = (limit / step).ceil() * step;
        }
        Ok(Some(suited))
    }
}
