//! SI inside; millimetres, nA·m, fT and ms at the edges.

use std::fmt;

use crate::core::math::Vec3;

pub const MM: f64 = 1e-3;
pub const MS: f64 = 1e-3;
pub const NAM: f64 = 1e-9;
pub const FT: f64 = 1e-15;
pub const FT_PER_CM: f64 = 1e-13;
pub const UV: f64 = 1e-6;
/// μ₀/4π in T·m/A.
pub const MAGNETIC: f64 = 1e-7;

/// What a reading, or a time course, is shown in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unit {
    Femtotesla,
    FemtoteslaPerCm,
    Microvolt,
    NanoampereMetre,
    /// The normalised output of a method, such as dSPM.
    OfMethod,
    Decibel,
}

impl Unit {
    pub fn in_si(self) -> f64 {
        match self {
            Self::Femtotesla => FT,
            Self::FemtoteslaPerCm => FT_PER_CM,
            Self::Microvolt => UV,
            Self::NanoampereMetre => NAM,
            Self::OfMethod | Self::Decibel => 1.0,
        }
    }

    pub fn squared(self) -> String {
        match self {
            Self::FemtoteslaPerCm | Self::NanoampereMetre => format!("({self})²"),
            _ => format!("{self}²"),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Femtotesla => "fT",
            Self::FemtoteslaPerCm => "fT/cm",
            Self::Microvolt => "µV",
            Self::NanoampereMetre => "nA·m",
            Self::Decibel => "dB",
            Self::OfMethod => "on the method's scale",
        })
    }
}

pub fn from_mm(position_mm: [f64; 3]) -> Vec3 {
    Vec3::from(position_mm) * MM
}

/// Rounded to a nanometre, so that grid points print as whole numbers.
pub fn to_mm(position: &Vec3) -> [f64; 3] {
    position.map(|value| (value * 1e9).round() / 1e6 + 0.0).into()
}

/// `(-22, -56, 66.5) mm`, for messages.
pub fn describe_mm(position: &Vec3) -> String {
    let [x, y, z] = to_mm(position).map(|value| (value * 10.0).round() / 10.0 + 0.0);
    format!("({x}, {y}, {z}) mm")
}
