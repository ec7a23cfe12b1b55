//! SI inside; millimetres, nA·m, fT and ms at the edges.

use crate::core::math::Vec3;

pub const MM: f64 = 1e-3;
pub const MS: f64 = 1e-3;
pub const NAM: f64 = 1e-9;
pub const FT: f64 = 1e-15;
pub const FT_PER_CM: f64 = 1e-13;
pub const UV: f64 = 1e-6;
/// μ₀/4π in T·m/A.
pub const MAGNETIC: f64 = 1e-7;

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
