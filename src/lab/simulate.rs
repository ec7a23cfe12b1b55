//! From a [`Simulation`] to data.

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::forward::Model;
use crate::keyed::Keyed;
use crate::limits;
use crate::math::{Matrix, Random, Stream, Vec3, Vector, gram, product, stats};
use crate::recording::Prepared;
use crate::scenario::{Simulation, Source};
use crate::sensors::Sensors;
use crate::signal::{BrainNoise, SensorNoise, TrueSource};
use crate::units::{MM, NAM, from_mm};

const SIMULATED: Shelf = Shelf("simulated", 3);

impl Lab {
    pub async fn simulate(&self, simulation: &Simulation, seed: u32) -> Result<Shared<Keyed>> {
        simulation.validate()?;
        let make = async {
            let sensors = self.supposed_sensors(simulation)?;
            let model = self.true_model(simulation).await?;
            let mut placed = vec![];
            for (index, source) in simulation.sources.iter().enumerate() {
                placed.push(match source.patch_mm {
                    None => dipole(source, index, &model)?,
                    Some(radius_mm) => self.patch(source, radius_mm, index, &model).await?,
                });
            }
            self.record(simulation, seed, sensors, &model, placed).await
        };
        self.cache.get_async(SIMULATED, (simulation, seed), make).await
    }

    /// The same for a caller that has the simulation's `model` already, and whose sources are all single dipoles.
    pub async fn simulate_dipoles(
        &self,
        simulation: &Simulation,
        seed: u32,
        model: &Shared<Model>,
    ) -> Result<Shared<Keyed>> {
        simulation.validate()?;
        let make = async {
            let placed = simulation.sources.iter().enumerate().map(|(index, source)| dipole(source, index, model));
            let sensors = self.supposed_sensors(simulation)?;
            self.record(simulation, seed, sensors, model, placed.collect::<Result<_>>()?).await
        };
        self.cache.get_async(SIMULATED, (simulation, seed), make).await
    }

    /// `truth` are the sources in their places, still without waveforms.
    async fn record(
        &self,
        simulation: &Simulation,
        seed: u32,
        sensors: Shared<Sensors>,
        model: &Shared<Model>,
        mut truth: Vec<TrueSource>,
    ) -> Result<Keyed> {
        let clock = simulation.sampling.clock();
        truth.iter_mut().zip(moments(simulation, seed)).for_each(|(source, moment)| source.moment = moment);
        let moments = Matrix::from_fn(truth.len(), clock.n_samples, |source, sample| truth[source].moment[sample]);
        let mut data = product(&TrueSource::fields(&truth, model), &moments);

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
        if let Some(own) = &simulation.brain_noise {
            let mixing = &*self.cache.get(Shelf("brain noise", 2), model, || BrainNoise::mixing(model))?
                * (own.amplitude_nam * NAM);
            variances += mixing.component_mul(&mixing).column_sum();
            brain = Some((own, Shared::new((model, own.amplitude_nam), mixing)));
        }
        let scale = match simulation.snr {
            Some(snr) => {
                scale_for_ratio(&data, &(variances * shrink * shrink), &SensorNoise::default().levels(&sensors), snr)?
            }
            None => 1.0,
        };

        if let Some(interference) = &simulation.interference {
            data += interference.readings(&sensors, &clock);
        }
        let mut random = Random::new(seed, Stream::Gains);
        let gains = levels.map(|_| 1.0 + simulation.gain_error_percent / 100.0 * random.normal());
        data.column_iter_mut().for_each(|mut sample| sample.component_mul_assign(&gains));
        let shape = data.shape();
        let with_noise = |mut noise: Matrix, brain_draws: Option<Matrix>| {
            noise.column_iter_mut().for_each(|mut sample| sample.component_mul_assign(&levels));
            if let Some(((own, mixing), draws)) = brain.as_ref().zip(brain_draws) {
                noise += product(&**mixing, &own.colored(draws, clock.sfreq_hz));
            }
            noise * scale + &data
        };

        let mut trials = vec![];
        let mean = if simulation.keep_trials && simulation.trials > 1 {
            require_room_for_trials(shape, simulation.trials)?;
            let [mut white, mut colored] =
                [Stream::SensorNoise, Stream::BrainNoise].map(|stream| Random::new(seed, stream));
            for trial in 0..simulation.trials {
                self.host.reached("Simulating trials", f64::from(trial) / f64::from(simulation.trials)).await?;
                let brain_draws = brain.is_some().then(|| colored.normal_matrix(shape.0, shape.1));
                trials.push(with_noise(white.normal_matrix(shape.0, shape.1), brain_draws));
            }
            trials.iter().fold(Matrix::zeros(shape.0, shape.1), |sum, trial| sum + trial) / trials.len() as f64
        } else {
            let draws = async |stream| {
                self.mean_of_trials(seed, stream, shape, simulation.trials).await.map(|own| Matrix::clone(&own))
            };
            let brain_draws = if brain.is_some() { Some(draws(Stream::BrainNoise).await?) } else { None };
            with_noise(draws(Stream::SensorNoise).await?, brain_draws)
        };

        // The analysis knows the sensors' noise, and the brain's only if that was measured. Single trials are whitened by
        // the covariance as it stands, so it must have their scale.
        let measured = brain.filter(|(own, _)| own.measured).map(|(_, mixing)| mixing);
        let (own_scale, left_scale) = if trials.is_empty() { (1.0, scale) } else { (scale, 1.0) };
        let covariance = self.cache.get(Shelf("noise", 4), (&sensors, sensor_noise, &measured, own_scale), || {
            let whole = measured.iter().fold(sensor_noise.covariance(&sensors), |sum, mixing| sum + gram(&**mixing));
            Ok(whole * own_scale.powi(2))
        })?;
        let mut prepared = Prepared::new(sensors.plain(), clock, mean, covariance.plain()).holding(trials);
        prepared.truth = truth;
        prepared.noise_scale = left_scale * shrink;
        prepared.n_averaged = simulation.trials as usize;
        prepared.history.push("Simulated.".into());
        Ok(Keyed { prepared, noise_key: covariance.id(), mixing_key: sensors.id(), sensors, surfaces: None })
    }

    /// Unit white noise, averaged as the trials stream past: memory does not grow with their number.
    async fn mean_of_trials(
        &self,
        seed: u32,
        stream: Stream,
        (rows, columns): (usize, usize),
        trials: u32,
    ) -> Result<Shared<Matrix>> {
        if (rows * columns) as f64 * f64::from(trials) > limits::SIMULATED_DRAWS {
            let most = (limits::SIMULATED_DRAWS / (rows * columns) as f64).floor();
            return Err(Error::setting(
                "trials",
                format!("That many trials would take minutes. Use at most {most}, or fewer samples."),
            ));
        }
        let average = async {
            let mut random = Random::new(seed, stream);
            let mut sum = random.normal_matrix(rows, columns);
            for trial in 1..trials {
                self.host.reached("Averaging trials", f64::from(trial) / f64::from(trials)).await?;
                sum.apply(|value| *value += random.normal());
            }
            Ok(sum / f64::from(trials))
        };
        let shelf = if trials > 1 { Shelf("averaged draws", 8) } else { Shelf("noise draws", 2) };
        self.cache.get_async(shelf, (seed, stream, rows, columns, trials), average).await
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

fn require_room_for_trials((channels, samples): (usize, usize), trials: u32) -> Result<()> {
    let most = limits::VALUES_IN_MEMORY / 4 / (channels * samples);
    if trials as usize <= most {
        return Ok(());
    }
    Err(Error::setting(
        "trials",
        format!("Only {most} single trials of this size can be kept. Use fewer, or keep only their average."),
    ))
}

fn dipole(source: &Source, index: usize, model: &Model) -> Result<TrueSource> {
    let position = from_mm(source.position_mm);
    let direction = Vec3::from(source.orientation).normalize();
    model.require_inside(&format!("sources[{index}].position_mm"), &format!("Source {}", index + 1), &position)?;
    Ok(TrueSource { position, direction, dipoles: vec![(position, direction)], moment: vec![] })
}

/// Each source's moment at each sample, in A·m.
fn moments(simulation: &Simulation, seed: u32) -> Vec<Vec<f64>> {
    let mut first_shape = vec![];
    let moment = |(index, source): (usize, &Source)| {
        let mut shape = source.waveform.sample(&simulation.sampling.clock(), seed, index);
        if index == 0 {
            first_shape.clone_from(&shape);
        } else {
            // The first shape is scaled to this one's rms, so that mixing it in leaves the strength as it was set.
            let shared = source.correlation * stats::ratio(stats::rms(&shape), stats::rms(&first_shape));
            let own = (1.0 - source.correlation.powi(2)).sqrt();
            shape.iter_mut().zip(&first_shape).for_each(|(value, first)| *value = shared * first + own * *value);
        }
        shape.iter().map(|value| value * source.amplitude_nam * NAM).collect()
    };
    simulation.sources.iter().enumerate().map(moment).collect()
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
