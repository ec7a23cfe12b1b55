//! The simulated data in SSS coordinates, and the measures of a filter.

use super::Settings;
use crate::core::error::Result;
use crate::core::forward::Model;
use crate::core::math::{Matrix, Vec3, stats};
use crate::core::sensors::Kind;
use crate::core::signal::TrueSource;
use crate::core::sss::{Basis, DepthFilter, Part};
use crate::fronts::figures::traces;
use crate::lab::Lab;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::data::LabData;
use crate::lab::scores::waveform_correlation;

pub const DEEP: usize = 0;
pub const SUPERFICIAL: usize = 1;

pub struct Experiment {
    pub recording: Shared<LabData>,
    pub model: Shared<Model>,
    pub basis: Shared<Basis>,
    /// Inner terms x samples. Moving `r̂` only weights these again.
    pub coefficients: Shared<Matrix>,
    /// Channels x 2: the field of each source at 1 A·m.
    pub fields: Matrix,
    settings: Settings,
}

impl Experiment {
    pub async fn new(lab: &Lab, settings: &Settings) -> Result<Self> {
        let simulation = settings.simulation();
        let recording = lab.simulate(&simulation, settings.seed).await?;
        let model = lab.true_model(&simulation).await?;
        let basis = lab.sss_basis(&recording, &settings.sss, &Vec3::zeros())?;
        settings.filter(Part::AdaptiveDeep).validate(settings.sss.inner_order)?;
        let coefficients =
            lab.cache.get(Shelf("sss coefficients", 2), (&basis, &recording), |(basis, recording)| {
                Ok(&basis.analysis * &*recording.data)
            })?;
        let fields = TrueSource::fields(&recording.origin.truth, &model);
        Ok(Self { recording, model, basis, coefficients, fields, settings: settings.clone() })
    }

    /// Passes `fields` (channels x any) through the operator found from the whole data.
    pub fn pass(&self, filter: &DepthFilter, fields: &Matrix) -> Result<Matrix> {
        Ok(filter.apply(&self.basis, &self.coefficients, &(&self.basis.analysis * fields))?
            * self.settings.scale(filter))
    }

    /// Channels x samples.
    pub fn filtered(&self, filter: &DepthFilter) -> Result<Matrix> {
        Ok(filter.apply(&self.basis, &self.coefficients, &self.coefficients)? * self.settings.scale(filter))
    }

    /// Channels x samples.
    pub fn inner(&self) -> Matrix {
        &self.basis.inner * &*self.coefficients
    }

    /// How much nearer to the true deep signal the filter's output is than the inner signal, noise included.
    pub fn error_reduction_db(&self, filter: &DepthFilter) -> Result<f64> {
        let moment = &self.recording.origin.truth[DEEP].moment;
        let truth = self.fields.column(DEEP) * Matrix::from_row_slice(1, moment.len(), moment);
        Ok(stats::decibels(
            self.basis.power(&(self.inner() - &truth)),
            self.basis.power(&(self.filtered(filter)? - &truth)),
        ))
    }

    /// How much more the filter raises the noise than the superficial source.
    pub fn noise_cost_db(&self, filter: &DepthFilter) -> f64 {
        let basis = &self.basis;
        let gain_db = |coefficients: &Matrix| {
            let power = |gain: &dyn Fn(usize) -> f64| basis.power(&basis.synthesize(coefficients, gain));
            stats::decibels(power(&|degree| filter.gain(degree) * self.settings.scale(filter)), power(&|_| 1.0))
        };
        gain_db(&basis.noise_pickup()) - gain_db(&(&basis.analysis * self.fields.columns(SUPERFICIAL, 1)))
    }

    /// The change in the ratio of the `wanted` source's power to the other's.
    pub fn gain_db(&self, filter: &DepthFilter, wanted: usize) -> Result<f64> {
        let ratio_db = |fields: &Matrix| {
            let power = |source: usize| self.basis.power(&fields.columns(source, 1).into_owned());
            stats::decibels(power(wanted), power(1 - wanted))
        };
        Ok(ratio_db(&self.pass(filter, &self.fields)?) - ratio_db(&self.fields))
    }

    /// The channel of this kind that a source reaches most strongly.
    pub fn best_of(&self, kind: Kind, source: usize) -> usize {
        stats::best(self.recording.sensors.of_kind(kind), |channel| self.fields[(channel, source)].abs()).unwrap_or(0)
    }

    pub fn best_magnetometer(&self, source: usize) -> usize {
        self.best_of(Kind::Magnetometer, source)
    }

    /// With the deep source's waveform, at the magnetometer that sees it best; if realistic, at the one where the
    /// filter's output is largest.
    pub fn deep_correlation(&self, filter: &DepthFilter) -> Result<f64> {
        let filtered = self.filtered(filter)?;
        let largest =
            stats::best(self.recording.sensors.of_kind(Kind::Magnetometer), |channel| filtered.row(channel).norm());
        let channel = largest.filter(|_| self.settings.realistic).unwrap_or(self.best_magnetometer(DEEP));
        Ok(waveform_correlation(&traces::row(&filtered, channel), &self.recording.origin.truth[DEEP]))
    }

    /// The share of a source's field, by length, that the inner part of `basis` misses.
    pub fn residual(&self, basis: &Basis, source: usize) -> f64 {
        let field = self.fields.columns(source, 1).into_owned();
        stats::ratio(basis.power(&(&basis.inner * (&basis.analysis * &field) - &field)), basis.power(&field)).sqrt()
    }
}
