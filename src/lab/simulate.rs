//! From a [`Simulation`] to data.

use super::Lab;
use super::synthesis::{self, Synthesis};
use crate::core::error::{Error, Result};
use crate::core::forward::Model;
use crate::core::limits;
use crate::core::math::{Matrix, Random, Stream, Vec3, Vector, gram, product};
use crate::core::recording::Prepared;
use crate::core::sensors::Sensors;
use crate::core::signal::{BrainNoise, Cells, SensorNoise, TrueSource};
use crate::core::units::{MM, NAM, from_mm};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::data::LabData;
use crate::lab::scenario::{Simulation, Source};

impl Lab {
    pub async fn simulate(&self, simulation: &Simulation, seed: u32) -> Result<Shared<LabData>> {
        simulation.validate()?;
        let inputs = (self, simulation, seed);
        let simulated = self.cache.get_async(Shelf("simulated", 3), inputs, |(lab, simulation, seed)| async move {
            let sensors = lab.supposed_sensors(simulation)?;
            let model = lab.true_model(simulation).await?;
            let mut placed = vec![];
            for (index, source) in simulation.sources.iter().enumerate() {
                placed.push(match source.patch_mm {
                    None => dipole(source, index, &model, seed)?,
                    Some(radius_mm) => lab.patch(source, radius_mm, index, &model).await?,
                });
            }
            lab.record(simulation, seed, sensors, &model, placed).await
        });
        simulated.await
    }

    /// `truth` are the sources in their places, still without waveforms.
    async fn record(
        &self,
        simulation: &Simulation,
        seed: u32,
        sensors: Shared<Sensors>,
        model: &Shared<Model>,
        mut truth: Vec<TrueSource>,
    ) -> Result<LabData> {
        let clock = simulation.sampling.clock();
        let moments = synthesis::mean_moments(simulation, seed, &*self.host).await?;
        for (source, moment) in truth.iter_mut().zip(moments.row_iter()) {
            source.moment = moment.iter().copied().collect();
        }
        let fields = TrueSource::fields(&truth, model);

        // The noise of one trial, and each channel's variance in it.
        let sensor_noise = if simulation.snr.is_some() && simulation.brain_noise.is_none() {
            SensorNoise::default()
        } else {
            simulation.sensor_noise
        };
        let levels = sensor_noise.levels(&sensors);
        let shrink = f64::from(simulation.trials).sqrt().recip();
        let mut variances = levels.component_mul(&levels);
        let mut brain = None;
        if let Some(background) = &simulation.brain_noise {
            let unit = self.cache.get(Shelf("brain noise", 2), model, |model| BrainNoise::mixing(model))?;
            let mixing =
                Shared::made((unit, background.amplitude_nam), |(unit, amplitude_nam)| &*unit * (amplitude_nam * NAM));
            variances += mixing.component_mul(&mixing).column_sum();
            brain = Some((background, mixing));
        }
        let scale = match simulation.snr {
            Some(snr) => {
                // An induced rhythm counts as it is in one trial, not as the little that the average keeps.
                let signal = product(&fields, &synthesis::moments(simulation, seed, 0));
                scale_for_ratio(&signal, &(variances * shrink * shrink), &SensorNoise::default().levels(&sensors), snr)?
            }
            None => 1.0,
        };
        let mut random = Random::new(seed, Stream::Gains);
        let synthesis = Synthesis {
            simulation: simulation.clone(),
            seed,
            fields,
            interference: simulation.interference.as_ref().map(|interference| interference.readings(&sensors, &clock)),
            gains: levels.map(|_| 1.0 + simulation.gain_error_percent / 100.0 * random.normal()),
            levels,
            brain_mixing: brain.as_ref().map(|(_, mixing)| mixing.plain()),
            scale,
        };
        let shape = (sensors.len(), clock.n_samples);
        require_time_for(shape, simulation.trials)?;
        let (trials, mean) = if simulation.keep_trials && simulation.trials > 1 {
            synthesis.trials(&*self.host).await?
        } else {
            let draws = async |stream| {
                self.mean_of_trials(seed, stream, shape, simulation.trials).await.map(|mean| Matrix::clone(&mean))
            };
            let brain_draws = if brain.is_some() { Some(draws(Stream::BrainNoise).await?) } else { None };
            (vec![], synthesis.readings(&moments, draws(Stream::SensorNoise).await?, brain_draws))
        };

        // The analysis knows the sensors' noise, and the brain's only if that was measured. Single trials are whitened by
        // the covariance as it stands, so it must have their scale.
        let measured = brain.filter(|(background, _)| background.measured).map(|(_, mixing)| mixing);
        let (own_scale, left_scale) = if trials.is_empty() { (1.0, scale) } else { (scale, 1.0) };
        let inputs = (&sensors, sensor_noise, &measured, own_scale);
        let covariance =
            self.cache.get(Shelf("noise", 4), inputs, |(sensors, sensor_noise, measured, own_scale)| {
                let whole = measured.iter().fold(sensor_noise.covariance(sensors), |sum, mixing| sum + gram(&**mixing));
                Ok(whole * own_scale.powi(2))
            })?;
        let mut prepared = Prepared::new(sensors.plain(), clock, mean, covariance.plain()).holding(trials);
        prepared.origin.truth = truth;
        prepared.noise.scale = left_scale * shrink;
        prepared.noise.is_exact = simulation.brain_noise.is_none_or(|background| background.measured);
        prepared.averaging.count = simulation.trials as usize;
        prepared.history.push("Simulated.".into());
        if simulation.has_induced() && simulation.trials > 1 && !simulation.keep_trials {
            prepared.notes.push("An induced rhythm vanishes in the average. To map it, keep the single trials.".into());
        }
        let mixing = Shared::new(&sensors, prepared.mixing.clone());
        Ok(LabData { prepared, noise_covariance: covariance, mixing, sensors })
    }

    /// Unit white noise, averaged as the trials stream past: memory does not grow with their number.
    async fn mean_of_trials(
        &self,
        seed: u32,
        stream: Stream,
        (rows, columns): (usize, usize),
        trials: u32,
    ) -> Result<Shared<Matrix>> {
        let shelf = if trials > 1 { Shelf("averaged draws", 8) } else { Shelf("noise draws", 2) };
        let inputs = (&*self.host, seed, stream, rows, columns, trials);
        let mean = self.cache.get_async(shelf, inputs, |(host, seed, stream, rows, columns, trials)| async move {
            let mut random = Random::new(seed, stream);
            let mut sum = random.normal_matrix(rows, columns);
            for trial in 1..trials {
                host.reached("Averaging trials", f64::from(trial) / f64::from(trials)).await?;
                sum.apply(|value| *value += random.normal());
            }
            Ok(sum / f64::from(trials))
        });
        mean.await
    }

    async fn patch(&self, source: &Source, radius_mm: f64, index: usize, model: &Model) -> Result<TrueSource> {
        if !model.has_anatomy() {
            let message = format!(
                "Source {} is a patch of cortex, and a plain sphere has none. Choose a head with the template's shape.",
                index + 1
            );
            return Err(Error::setting(format!("sources[{index}].patch_mm"), message));
        }
        let cortex = self.cortex().await?;
        let center = cortex.nearest(&from_mm(source.position_mm));
        let patch = cortex.patch(center, radius_mm * MM);
        let dipoles: Vec<_> = patch
            .iter()
            .map(|&vertex| (cortex.white.vertices[vertex], cortex.normals[vertex] / patch.len() as f64))
            .collect();
        let direction =
            dipoles.iter().map(|(_, moment)| moment).sum::<Vec3>().try_normalize(0.0).unwrap_or(cortex.normals[center]);
        Ok(TrueSource { position: cortex.white.vertices[center], direction, dipoles, moment: vec![] })
    }
}

fn require_time_for((channels, samples): (usize, usize), trials: u32) -> Result<()> {
    let most = (limits::SIMULATED_DRAWS / (channels * samples) as f64).floor();
    if f64::from(trials) <= most {
        return Ok(());
    }
    Err(Error::setting("trials", format!("That many trials would take minutes. Use at most {most}, or fewer samples.")))
}

fn dipole(source: &Source, index: usize, model: &Model, seed: u32) -> Result<TrueSource> {
    let position = from_mm(source.position_mm);
    let direction = Vec3::from(source.orientation).normalize();
    model.require_inside(&format!("sources[{index}].position_mm"), &format!("Source {}", index + 1), &position)?;
    let scattered = |cells: Cells| cells.moments(&direction, Random::new(seed, Stream::Cells(index)));
    let moments = source.cells.map_or_else(|| vec![direction], scattered);
    let dipoles = moments.into_iter().map(|moment| (position, moment)).collect();
    Ok(TrueSource { position, direction, dipoles, moment: vec![] })
}

/// The factor on the noise that makes the signal's norm `snr` times its own, with channels in units of `usual`.
fn scale_for_ratio(signal: &Matrix, variances: &Vector, usual: &Vector, snr: f64) -> Result<f64> {
    let power = signal.column_iter().map(|sample| sample.component_div(usual).norm_squared()).sum::<f64>()
        / signal.ncols() as f64;
    let noise = variances.component_div(&usual.component_mul(usual)).sum();
    if power < 1e-18 || noise < 1e-18 {
        let message = "A ratio needs both signal and noise. Add a source that the sensors can see, or give the noise in its own units.";
        return Err(Error::setting("snr", message));
    }
    Ok((power / noise).sqrt() / snr)
}
