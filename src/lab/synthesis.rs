//! The samples of a simulation. A single trial is made again whenever it is read, unless there is room to keep all.

use std::ops::Range;
use std::sync::Arc;

use crate::core::error::Result;
use crate::core::limits;
use crate::core::math::{Matrix, Random, Stream, Vector, product, stats};
use crate::core::progress::Progress;
use crate::core::recording::Samples;
use crate::core::units::NAM;
use crate::lab::scenario::Simulation;

/// Sources x samples: their moments in one trial, in A·m.
pub fn moments(simulation: &Simulation, seed: u32, trial: u32) -> Matrix {
    let clock = simulation.sampling.clock();
    let mut moments = Matrix::zeros(simulation.sources.len(), clock.n_samples);
    let mut first_shape = vec![];
    for (index, source) in simulation.sources.iter().enumerate() {
        let mut shape = source.waveform.sample(&clock, seed, index, trial);
        if index == 0 {
            first_shape.clone_from(&shape);
        } else {
            // The first shape is scaled to this one's rms, so that mixing it in leaves the strength as it was set.
            let shared = source.correlation * stats::ratio(stats::rms(&shape), stats::rms(&first_shape));
            let private = (1.0 - source.correlation.powi(2)).sqrt();
            shape.iter_mut().zip(&first_shape).for_each(|(value, first)| *value = shared * first + private * *value);
        }
        moments
            .row_mut(index)
            .iter_mut()
            .zip(shape)
            .for_each(|(moment, value)| *moment = value * source.amplitude_nam * NAM);
    }
    moments
}

/// The same in the trials' average.
pub async fn mean_moments(simulation: &Simulation, seed: u32, progress: &dyn Progress) -> Result<Matrix> {
    let count = if simulation.has_induced() { simulation.trials } else { 1 };
    let mut sum = moments(simulation, seed, 0);
    for trial in 1..count {
        progress.reached("Averaging trials", f64::from(trial) / f64::from(count)).await?;
        sum += moments(simulation, seed, trial);
    }
    Ok(sum / f64::from(count))
}

/// What all trials of a simulation share.
pub struct Synthesis {
    pub simulation: Simulation,
    pub seed: u32,
    /// Channels x sources: each one's reading at 1 A·m.
    pub fields: Matrix,
    /// Channels x samples.
    pub interference: Option<Matrix>,
    pub gains: Vector,
    /// Each channel's own noise.
    pub levels: Vector,
    /// From white noise to the brain's.
    pub brain_mixing: Option<Arc<Matrix>>,
    /// On all noise.
    pub scale: f64,
}

/// Where the draws of the sensors' and of the brain's noise have got to.
type Draws = [Random; 2];

struct Remade {
    synthesis: Arc<Synthesis>,
    trial: u32,
    draws: Draws,
}

impl Samples for Remade {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        self.synthesis.trial(self.trial, &mut self.draws.clone()).read(channels, samples)
    }
}

impl Synthesis {
    /// Channels x samples, from the sources' `moments` and from white draws of that shape.
    pub fn readings(&self, moments: &Matrix, mut noise: Matrix, brain_draws: Option<Matrix>) -> Matrix {
        let mut signal = product(&self.fields, moments);
        self.interference.iter().for_each(|interference| signal += interference);
        signal.column_iter_mut().for_each(|mut sample| sample.component_mul_assign(&self.gains));
        noise.column_iter_mut().for_each(|mut sample| sample.component_mul_assign(&self.levels));
        if let (Some(background), Some(mixing), Some(draws)) =
            (&self.simulation.brain_noise, &self.brain_mixing, brain_draws)
        {
            noise += product(&**mixing, &background.colored(draws, self.simulation.sampling.sfreq_hz));
        }
        noise * self.scale + signal
    }

    fn trial(&self, trial: u32, [white, colored]: &mut Draws) -> Matrix {
        let moments = moments(&self.simulation, self.seed, trial);
        let (rows, columns) = (self.levels.len(), moments.ncols());
        let brain_draws = self.brain_mixing.is_some().then(|| colored.normal_matrix(rows, columns));
        self.readings(&moments, white.normal_matrix(rows, columns), brain_draws)
    }

    /// The single trials and their mean.
    pub async fn trials(self, progress: &dyn Progress) -> Result<(Vec<Arc<dyn Samples>>, Matrix)> {
        let count = self.simulation.trials;
        let mut sum = Matrix::zeros(self.levels.len(), self.simulation.sampling.n_samples as usize);
        let has_room = count as usize <= limits::VALUES_IN_MEMORY / 4 / sum.len();
        let mut draws = [Stream::SensorNoise, Stream::BrainNoise].map(|stream| Random::new(self.seed, stream));
        let synthesis = Arc::new(self);
        let mut trials: Vec<Arc<dyn Samples>> = vec![];
        for trial in 0..count {
            progress.reached("Simulating trials", f64::from(trial) / f64::from(count)).await?;
            let remade = Remade { synthesis: synthesis.clone(), trial, draws: draws.clone() };
            let made = synthesis.trial(trial, &mut draws);
            sum += &made;
            trials.push(if has_room { Arc::new(made) } else { Arc::new(remade) });
        }
        Ok((trials, sum / f64::from(count)))
    }
}
