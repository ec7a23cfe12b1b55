//! Time series: waveforms, recordings, noise, whitening and connectivity.

mod background;
mod band;
mod clock;
pub mod connectivity;
pub mod granger;
mod interference;
mod noise;
mod recording;
mod waveform;
mod whitening;

pub use background::BrainNoise;
pub use band::Band;
pub use clock::Clock;
pub use interference::Interference;
pub use noise::{NamedCovariance, SensorNoise};
pub use recording::{Projector, Recording, TrueSource};
pub use waveform::{Series, Waveform};
pub use whitening::{Covariance, Whitener};
