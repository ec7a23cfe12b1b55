//! Time series: waveforms, noise, whitening, spectra and connectivity.

mod background;
mod band;
mod cells;
mod clock;
pub mod connectivity;
pub mod coupling;
pub mod fast_ica;
mod fourier;
pub mod granger;
mod interference;
pub mod multitaper;
mod noise;
mod ssp;
pub mod shrinkage;
mod slepian;
mod truth;
mod waveform;
pub mod wavelet;
mod whitening;

pub use background::BrainNoise;
pub use band::{Band, NOTCH_WIDTH_HZ};
pub use cells::Cells;
pub use clock::Clock;
pub use fourier::Complex;
pub use interference::Interference;
pub use multitaper::{BandMeter, Rhythm};
pub use noise::{NamedCovariance, SensorNoise};
pub use ssp::Projector;
pub use truth::TrueSource;
pub use waveform::{Series, Waveform};
pub use whitening::{Covariance, Products, Whitener};
