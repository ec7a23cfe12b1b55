//! Seeded random numbers that are the same on every platform.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Distribution, StandardNormal};

use super::{Matrix, Vec3};

/// Each use has its own stream, so that changing one setting leaves the other draws alone. Saved scenarios depend on
/// these numbers: never renumber them.
#[derive(Debug, Clone, Copy)]
pub enum Stream {
    SensorNoise,
    Gains,
    BrainNoise,
    /// The one system behind all autoregressive sources.
    Autoregression,
    /// The waveform of the source with this index.
    Waveform(usize),
    /// Draws that belong to an experiment, not to a recording.
    Trial,
    /// How far the source with this index is from the grid.
    OffGrid(usize),
    /// The directions of the cells of the source with this index.
    Cells(usize),
    /// The signs that a test flips.
    Signs,
    /// The ways in which a head may differ from its model.
    HeadErrors,
    /// The noise that a source is planted in.
    Planting,
    /// The phase of one induced rhythm in the trial with this index.
    Phase {
        source: usize,
        trial: u32,
    },
}

#[derive(Clone)]
pub struct Random(ChaCha8Rng);

impl Random {
    pub fn new(seed: u32, stream: Stream) -> Self {
        let mut generator = ChaCha8Rng::seed_from_u64(seed.into());
        generator.set_stream(match stream {
            Stream::SensorNoise => 0,
            Stream::Trial => 1,
            Stream::Gains => 2,
            Stream::BrainNoise => 3,
            Stream::Autoregression => 4,
            Stream::Signs => 5,
            Stream::HeadErrors => 6,
            Stream::Planting => 7,
            Stream::Waveform(index) => 1000 + index as u64,
            Stream::OffGrid(index) => 2000 + index as u64,
            Stream::Cells(index) => 3000 + index as u64,
            Stream::Phase { source, trial } => ((u64::from(trial) + 1) << 32) + source as u64,
        });
        Self(generator)
    }

    /// For a run of its own, or to pick from a list.
    pub fn seed(&mut self) -> u32 {
        self.0.next_u32()
    }

    /// From 0 to 1.
    pub fn uniform(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / f64::from(u32::MAX)
    }

    pub fn normal(&mut self) -> f64 {
        StandardNormal.sample(&mut self.0)
    }

    pub fn normal_matrix(&mut self, rows: usize, columns: usize) -> Matrix {
        Matrix::from_fn(rows, columns, |_, _| self.normal())
    }

    /// Each 1 or −1.
    pub fn signs(&mut self, rows: usize, columns: usize) -> Matrix {
        Matrix::from_fn(rows, columns, |_, _| if self.0.next_u32() & 1 == 0 { 1.0 } else { -1.0 })
    }

    /// Uniform on the unit sphere.
    pub fn direction(&mut self) -> Vec3 {
        Vec3::from_fn(|_, _| self.normal()).normalize()
    }
}
