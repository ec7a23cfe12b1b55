//! The simulated data in SSS coordinates, and the measures of a filter.

use super::Settings;
use crate::cache::{Shared, Shelf};
use crate::error::Result;
use crate::figures::traces;
use crate::forward::Model;
use crate::keyed::Keyed;
use crate::lab::Lab;
use crate::lab::scores::waveform_correlation;
use crate::math::{Matrix, Vec3, stats};
use crate::sensors::Kind;
use crate::signal::TrueSource;
use crate::sss::{Basis, DepthFilter, Part};

pub const DEEP: usize = 0;
pub const SUPERFICIAL: usize = 1;

pub struct Experiment {
    pub recording: Shared<Keyed>,
    pub model: Shared<Model>,
    pub basis: Shared<Basis>,
    /// Inner terms x samples. Moving `r̂` only weights these again.
    pub coefficients: Shared<Matrix>,
    /// Channels x 2: the field of each source at 1 A·m.
    pub fields: Matrix,
}

impl Experiment {
    pub async fn new(lab: &Lab, settings: &Settings) -> Result<Self> {
        let simulation = settings.simulation();
        let recording = lab.simulate(&simulation, settings.seed).await?;
        let model = lab.model(&recording.sensors, &simulation.head, None).await?;
        let basis = lab.sss_basis(&recording, &settings.sss, &Vec3::zeros())?;
        settings.filter(Part::AdaptiveDeep).validate(settings.sss.inner_order)?;
        let coefficients = lab
            .cache
            .get(Shelf("sss coefficients", 2), (&basis, &recording), || Ok(&basis.analysis * &*recording.data))?;
        let fields = TrueSource::fields(&recording.truth, &model);
        Ok(Self { recording, model, basis, coefficients, fields })
    }

    /// Passes `fields` (channels x any) through the operator found from the whole data.
    pub fn pass(&self, filter: &DepthFilter, fields: &Matrix) -> Result<Matrix> {
        filter.apply(&self.basis, &self.coefficients, &(&self.basis.analysis * fields))
    }

    /// Channels x samples.
    pub fn filtered(&self, filter: &DepthFilter) -> Result<Matrix> {
        filter.apply(&self.basis, &self.coefficients, &self.coefficients)
    }

    /// The change in the ratio of the `wanted` source's power to the other's.
    pub fn gain_db(&self, filter: &DepthFilter, wanted: usize) -> Result<f64> {
        let ratio_db = |fields: &Matrix| {
            let power = |source: usize| self.basis.power(&fields.columns(source, 1).into_owned());
            stats::decibels(power(wanted), power(1 - wanted))
        };
        Ok(ratio_db(&self.pass(filter, &self.fields)?) - ratio_db(&self.fields))
    }

    pub fn best_magnetometer(&self, source: usize) -> usize {
        stats::best(self.recording.sensors.of_kind(Kind::Magnetometer), |channel| self.fields[(channel, source)].abs())
            .unwrap_or(0)
    }

    /// With the deep source's waveform, at the magnetometer that sees it best.
    pub fn deep_correlation(&self, filter: &DepthFilter) -> Result<f64> {
        let trace = traces::row(&self.filtered(filter)?, self.best_magnetometer(DEEP));
        Ok(waveform_correlation(&trace, &self.recording.truth[DEEP]))
    }

    /// The share of a source's field, by length, that the inner part of `basis` misses.
    pub fn residual(&self, basis: &Basis, source: usize) -> f64 {
        let field = self.fields.columns(source, 1).into_owned();
        stats::ratio(basis.power(&(&basis.inner * (&basis.analysis * &field) - &field)), basis.power(&field)).sqrt()
    }
}
