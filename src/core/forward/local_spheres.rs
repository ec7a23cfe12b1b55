//! Overlapping spheres: each sensor gets the sphere that fits the inner skull best near it.
//!
//! Huang, Mosher and Leahy, Phys. Med. Biol. 44 (1999) 423; Ermer et al., Phys. Med. Biol. 46 (2001) 1265.

use super::{Layers, ShellSet};
use crate::core::anatomy::{Mesh, Surfaces};
use crate::core::error::Result;
use crate::core::math::Vec3;
use crate::core::math::fit::fit_sphere;
use crate::core::sensors::Channel;
use crate::core::units::MM;

/// MEG residuals are weighted by distance to this power. docs/validation.md compares the choices.
pub const MEG_FALLOFF: i32 = -2;

/// Each vertex's area times `weight(vertex)`.
fn weights(mesh: &Mesh, weight: impl Fn(&Vec3) -> f64) -> Vec<f64> {
    mesh.vertices.iter().zip(mesh.vector_areas()).map(|(vertex, area)| area.norm() * weight(vertex)).collect()
}

fn local_center(surfaces: &Surfaces, weight: impl Fn(&Vec3) -> f64) -> Vec3 {
    let skull = surfaces.inner_skull();
    fit_sphere(&skull.vertices, &weights(skull, weight)).map_or(surfaces.center, |(center, _)| center)
}

/// Residuals are multiplied by their distance from the sensor to the power `falloff`.
pub fn meg_origins(surfaces: &Surfaces, channels: &[Channel], falloff: i32) -> Vec<Vec3> {
    channels
        .iter()
        .map(|channel| local_center(surfaces, |vertex| (vertex - channel.position).norm().powi(2 * falloff)))
        .collect()
}

/// The shells for the electrode at `near`, or without it the one set for the whole head. The outer shell goes through
/// `electrodes` (on average); the others keep the proportions of the surfaces.
pub fn eeg_sphere(
    surfaces: &Surfaces,
    near: Option<&Vec3>,
    electrodes: &[Channel],
    conductivities: [f64; 3],
) -> Result<ShellSet> {
    let weight = |vertex: &Vec3| near.map_or(1.0, |electrode| ((vertex - electrode).norm() + 20.0 * MM).powi(-4));
    let center = local_center(surfaces, weight);
    let [brain, skull, scalp] = surfaces.three()?.each_ref().map(|mesh| {
        let weights = weights(mesh, weight);
        mesh.vertices.iter().zip(&weights).map(|(vertex, weight)| (vertex - center).norm() * weight).sum::<f64>()
            / weights.iter().sum::<f64>()
    });
    let outer =
        electrodes.iter().map(|electrode| (electrode.position - center).norm()).sum::<f64>() / electrodes.len() as f64;
    // Each surface has its own weights, so the means need not be in order.
    let skull = (skull / scalp).min(0.995);
    let radii_mm = [(brain / scalp).min(skull - 0.005), skull, 1.0].map(|share| share * outer / MM).to_vec();
    Ok(ShellSet { center, layers: Layers { radii_mm, conductivities_s_m: conductivities.to_vec() } })
}
