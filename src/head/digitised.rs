//! What measured points of the scalp say of a head.

use crate::math::Vec3;
use crate::math::fit::fit_sphere;

/// The centre of the sphere that fits them, if they have a head's shape. The face is left out, as it is not near the brain.
pub fn cranium_center(scalp: &[Vec3]) -> Option<Vec3> {
    let cranium: Vec<Vec3> = scalp.iter().copied().filter(|point| point.z > 0.0 || point.y < 0.0).collect();
    let fit = fit_sphere(&cranium, &vec![1.0; cranium.len()]);
    fit.filter(|(_, radius)| cranium.len() >= 10 && (0.04..0.13).contains(radius)).map(|(center, _)| center)
}
