//! From a [`Simulation`] to a [`Recording`].

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::forward::Model;
use crate::math::{Matrix, Random, Stream, Vec3, stats};
use crate::scenario::Simulation;
use crate::sensors::Sensors;
use crate::signal::{Recording, SensorNoise, TrueSource};
use crate::units::{NAM, from_mm};

impl Lab {
    pub async fn simulate(&self, simulation: &Simulation, seed: u32) -> Result<Shared<Recording>> {
        simulation.validate()?;
        let sensors = self.sensors(simulation.sensors, &simulation.head).await?;
        let model = self.model(&sensors, &simulation.head).await?;
        self.cache.get(Shelf("simulated", 3), (simulation, seed), || {
            let (clock, truth) = (simulation.sampling.clock(), true_sources(simulation, &model, seed)?);
            let mut data = model.fields(&truth.iter().map(TrueSource::dipole).collect::<Vec<_>>())
                * Matrix::from_fn(truth.len(), clock.n_samples, |source, sample| truth[source].moment[sample]);
            let noise = match simulation.snr {
                Some(snr) => noise_for_ratio(&data, &sensors, snr)?,
                None => simulation.sensor_noise,
            };
            if let Some(interference) = &simulation.interference {
                data += interference.readings(&sensors, &clock);
            }

            let draws = self.cache.get(Shelf("noise draws", 1), (seed, data.shape()), || {
                Ok(Random::new(seed, Stream::SensorNoise).normal_matrix(sensors.len(), clock.n_samples))
            })?;
            let (levels, mut random) = (noise.levels(&sensors), Random::new(seed, Stream::Gains));
            let gains = levels.map(|_| 1.0 + simulation.gain_error_percent / 100.0 * random.normal());
            for (mut sample, draw) in data.column_iter_mut().zip(draws.column_iter()) {
                sample.component_mul_assign(&gains);
                sample.cmpy(1.0, &levels, &draw, 1.0);
            }

            let covariance = self.cache.get(Shelf("noise", 3), (&sensors, noise), || Ok(noise.covariance(&sensors)))?;
            let mut recording = Recording::new(sensors.clone(), clock, data, covariance);
            recording.truth = truth;
            Ok(recording)
        })
    }
}

/// The usual noise levels, scaled so that the signal's norm is `snr` times the noise's.
fn noise_for_ratio(signal: &Matrix, sensors: &Sensors, snr: f64) -> Result<SensorNoise> {
    let usual = SensorNoise::default();
    let levels = usual.levels(sensors);
    let power = signal.column_iter().map(|sample| sample.component_div(&levels).norm_squared()).sum::<f64>()
        / signal.len() as f64;
    if power < 1e-20 {
        return Err(Error::setting(
            "snr",
            "There is no signal to set the noise by. Add a source that the sensors can see, or give the noise in its own units.",
        ));
    }
    Ok(usual.times(power.sqrt() / snr))
}

fn true_sources(simulation: &Simulation, model: &Model, seed: u32) -> Result<Vec<TrueSource>> {
    let (mut truth, mut first_shape) = (vec![], vec![]);
    for (index, source) in simulation.sources.iter().enumerate() {
        let position = from_mm(source.position_mm);
        model.require_inside(&format!("sources[{index}].position_mm"), &format!("Source {}", index + 1), &position)?;
        let mut shape =
            source.waveform.sample(&simulation.sampling.clock(), &mut Random::new(seed, Stream::Waveform(index)));
        if index == 0 {
            first_shape.clone_from(&shape);
        } else {
            let (shared, own) = (
                source.correlation * stats::ratio(stats::rms(&shape), stats::rms(&first_shape)),
                (1.0 - source.correlation.powi(2)).sqrt(),
            );
            shape.iter_mut().zip(&first_shape).for_each(|(value, first)| *value = shared * first + own * *value);
        }
        let moment = shape.iter().map(|value| value * source.amplitude_nam * NAM).collect();
        truth.push(TrueSource { position, direction: Vec3::from(source.orientation).normalize(), moment });
    }
    Ok(truth)
}
