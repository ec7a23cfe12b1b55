//! Time series: waveforms, recordings, noise, whitening and connectivity.

mod clock;
pub mod connectivity;
mod interference;
mod noise;
mod recording;
mod waveform;
mod whitening;

pub use clock::Clock;
pub use interference::Interference;
pub use noise::{NamedCovariance, SensorNoise};
pub use recording::{Projector, Recording, TrueSource};
pub use waveform::Waveform;
pub use whitening::{Covariance, Whitener};
