//! From a [`Simulation`] to a [`Recording`].

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::Result;
use crate::forward::Model;
use crate::math::{Matrix, Random, Stream, Vec3};
use crate::scenario::Simulation;
use crate::signal::{Recording, TrueSource};
use crate::units::{NAM, from_mm};

impl Lab {
    pub async fn simulate(&self, simulation: &Simulation, seed: u32) -> Result<Shared<Recording>> {
        simulation.validate()?;
        let sensors = self.sensors(simulation.sensors, &simulation.head).await?;
        let model = self.model(&sensors, &simulation.head).await?;
        self.cache.get(Shelf("simulated", 3), (simulation, seed), || {
            let (clock, noise) = (simulation.sampling.clock(), &simulation.sensor_noise);
            let truth = true_sources(simulation, &model, seed)?;
            let dipoles: Vec<_> = truth.iter().map(|source| (source.position, source.direction)).collect();
            let moments = Matrix::from_fn(truth.len(), clock.n_samples, |source, sample| truth[source].moment[sample]);
            let mut data = model.fields(&dipoles) * moments;

            let draws = self.cache.get(Shelf("noise draws", 1), (seed, data.shape()), || {
                Ok(Random::new(seed, Stream::SensorNoise).normal_matrix(sensors.len(), clock.n_samples))
            })?;
            let levels = noise.levels(&sensors);
            for (mut sample, draw) in data.column_iter_mut().zip(draws.column_iter()) {
                sample.cmpy(1.0, &levels, &draw, 1.0);
            }

            let covariance = self.cache.get(Shelf("noise", 3), (&sensors, noise), || Ok(noise.covariance(&sensors)))?;
            let mut recording = Recording::new(sensors.clone(), clock, data, covariance);
            recording.truth = truth;
            Ok(recording)
        })
    }
}

fn true_sources(simulation: &Simulation, model: &Model, seed: u32) -> Result<Vec<TrueSource>> {
    let mut truth = vec![];
    for (index, source) in simulation.sources.iter().enumerate() {
        let position = from_mm(source.position_mm);
        model.require_inside(&format!("sources[{index}].position_mm"), &format!("Source {}", index + 1), &position)?;
        let shape =
            source.waveform.sample(&simulation.sampling.clock(), &mut Random::new(seed, Stream::Waveform(index)));
        let moment = shape.iter().map(|value| value * source.amplitude_nam * NAM).collect();
        truth.push(TrueSource { position, direction: Vec3::from(source.orientation).normalize(), moment });
    }
    Ok(truth)
}
