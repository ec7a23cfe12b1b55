//! Recordings and prepared data as the library's users reach them: plain calls that give plain arrays.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::trials::{Cut, Reader, Trials, is_broken};
use super::{Event, Prepared, Recording, Samples, screening};
use crate::core::error::{Error, Result};
use crate::core::math::Matrix;
use crate::core::progress::unwatched;
use crate::core::sensors::Sensors;
use crate::core::settings;
use crate::core::signal::{Clock, SensorNoise};
use crate::core::units::MS;

impl Recording {
    /// The times of each kind of event, in ms from the start.
    pub fn events(&self) -> Result<BTreeMap<String, Vec<f64>>> {
        let mut times = BTreeMap::<String, Vec<f64>>::new();
        let Some(raw) = self.continuous() else { return Ok(times) };
        let events = unwatched(async |progress| self.find_events(progress).await)?;
        for event in events.into_iter().filter(Event::is_counted) {
            times.entry(event.name).or_default().push(raw.clock.time_ms(event.sample));
        }
        Ok(times)
    }
}

impl Trials {
    /// At least one, in memory.
    fn held(trials: Vec<Arc<dyn Samples>>, n_channels: usize, clock: Clock) -> Self {
        let reader = Reader::new((0..n_channels).collect(), None, clock, vec![]);
        let cut = |samples| Cut::new(samples, 0, None);
        Self { reader, cuts: trials.into_iter().map(cut).collect(), clock, field: "trials" }
    }
}

impl Prepared {
    /// With the single trials that the data are the mean of.
    pub(crate) fn holding(mut self, trials: Vec<Arc<dyn Samples>>) -> Self {
        self.averaging.trials =
            (trials.len() > 1).then(|| Arc::new(Trials::held(trials, self.sensors.len(), self.clock)));
        self
    }

    /// From your own arrays: one or more trials, each channels x samples in T, T/m or V. The noise is taken as 20 fT,
    /// 5 fT/cm and 0.2 µV in each trial, uncorrelated, unless [`Self::with_noise`] says otherwise.
    ///
    /// # Errors
    /// If the trials differ in shape, do not have a row for each sensor, or hold a number that is not finite or far too
    /// large for teslas.
    pub fn from_trials(sensors: &Sensors, sfreq_hz: f64, start_ms: f64, trials: Vec<Matrix>) -> Result<Self> {
        settings::SAMPLING_RATE.check(sfreq_hz)?;
        settings::START.check(start_ms)?;
        let shape = (sensors.len(), trials.first().map_or(0, Matrix::ncols));
        if shape.1 == 0 || trials.iter().any(|trial| trial.shape() != shape) {
            return Err(Error::data(format!(
                "Give at least one trial, all of one length, each with a row for each of the {} channels.",
                shape.0
            )));
        }
        if let Some(index) = trials.iter().position(|trial| trial.iter().any(is_broken)) {
            return Err(Error::data(format!(
                "Trial {} has NaN or infinite samples. Repair it, or leave it out.",
                index + 1
            )));
        }

        screening::require_teslas(sensors, trials[0].column(shape.1 / 2).abs().as_slice())?;

        let count = trials.len();
        let clock = Clock { sfreq_hz, start: start_ms * MS, n_samples: shape.1 };
        let held = trials.into_iter().map(|trial| Arc::new(trial) as Arc<dyn Samples>);
        let trials = Trials::held(held.collect(), shape.0, clock);
        let mean = unwatched(async |progress| trials.mean(progress, |_| true).await)?;
        let mut data =
            Self::new(Arc::new(sensors.clone()), clock, mean, Arc::new(SensorNoise::default().covariance(sensors)));
        data.averaging.count = count;
        data.noise.is_assumed = true;
        data.noise.scale = (count as f64).sqrt().recip();
        data.averaging.trials = (count > 1).then(|| Arc::new(trials));
        data.projected(None)
    }

    /// With your own noise covariance: channels x channels, in the squares of the samples' units. Of trials, give that in
    /// one of them.
    ///
    /// # Errors
    /// If it has another shape, is not symmetric, or has a variance that is not positive in a good channel.
    pub fn with_noise(mut self, covariance: Matrix) -> Result<Self> {
        let size = self.sensors.len();
        let agree = |row: usize, column: usize| {
            let scale = (covariance[(row, row)] * covariance[(column, column)]).sqrt();
            (covariance[(row, column)] - covariance[(column, row)]).abs() <= 1e-5 * scale
        };
        let is_sound = |&row: &usize| covariance[(row, row)] > 0.0 && (0..size).all(|column| agree(row, column));
        if covariance.shape() != (size, size) || !covariance.sum().is_finite() || !self.mixing.good.iter().all(is_sound)
        {
            return Err(Error::data(format!(
                "That is no covariance of these channels. Give a symmetric {size} x {size} matrix with positive variances."
            )));
        }
        self.noise.covariance = Arc::new(covariance);
        (self.noise.is_assumed, self.noise.n_samples) = (false, None);
        self.noise.scale = (self.averaging.count as f64).sqrt().recip();
        Ok(self)
    }

    /// Those of the rows.
    pub fn sensors(&self) -> &Sensors {
        &self.sensors
    }

    /// Channels x samples, in T, T/m or V. Of trials, their mean.
    pub fn samples(&self) -> &Matrix {
        self.cleaned()
    }

    /// The time of each sample.
    pub fn times_ms(&self) -> Vec<f64> {
        (0..self.clock.n_samples).map(|sample| self.clock.time_ms(sample)).collect()
    }

    /// What has been done to the samples, in order.
    pub fn history(&self) -> &[String] {
        &self.history
    }

    /// Repairs and assumptions that were made on the way.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Channels x channels: `X Xᵀ / n` from one time to another, or over all samples. It is that of the single trials
    /// where there are any; they are read one at a time.
    ///
    /// # Errors
    /// If the window holds no usable sample.
    pub fn covariance(&self, window_ms: Option<[f64; 2]>) -> Result<Matrix> {
        let window = self.clock.samples_in("window_ms", "window", window_ms)?;
        let mean = unwatched(async |progress| self.products("window_ms", &window, progress).await)?.mean;
        Ok(self.mixing.operator.iter().fold(mean, |mean, operator| &**operator * mean * operator.transpose()))
    }

    /// Rank x channels: the matrix that makes the noise 1 in every direction; of trials, the noise in one of them. It
    /// includes the projectors, so apply it to lead fields as well as to samples.
    ///
    /// # Errors
    /// If fewer than four independent channels are left.
    pub fn whitener(&self) -> Result<Matrix> {
        Ok(self.unscaled_whitener()?.matrix)
    }
}
