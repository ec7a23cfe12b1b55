//! EEG on concentric shells, one set for all electrodes or one for each. In a uniform sphere of radius `R`, with
//! `d = r − r₀` from a dipole `q` to an electrode on the surface,
//!
//! `V = q/(4πσ) · (2 d/|d|³ + (|d| r/R + d) / (|d| (R|d| + d·r)))`, which is finite for a dipole at the centre too.

use std::f64::consts::PI;

use serde::{Deserialize, Serialize};

use super::Layers;
use crate::core::error::{Error, Result};
use crate::core::math::{Lane, Triple, Vec3, one_by_one};
use crate::core::sensors::Channel;
use crate::core::units::MM;

#[derive(Debug, Clone, PartialEq)]
pub struct ShellSet {
    pub center: Vec3,
    pub layers: Layers,
}

#[derive(Clone, Serialize, Deserialize)]
struct Electrode {
    center: Vec3,
    /// From the centre, on the outer shell.
    offset: Vec3,
    dipoles: Vec<[f64; 2]>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Shells(Vec<Electrode>);

impl Shells {
    /// `sets` has one entry, or one for each channel. Electrodes are projected onto their outer shell.
    pub fn new(channels: &[Channel], sets: &[ShellSet]) -> Result<Self> {
        let fits: Vec<_> = sets.iter().map(|set| set.layers.equivalent_dipoles()).collect();
        let place = |(channel, (set, dipoles)): (&Channel, (&ShellSet, &Vec<[f64; 2]>))| {
            let outward = (channel.position - set.center).try_normalize(5.0 * MM).ok_or_else(|| {
                Error::setting(
                    "head.origin_mm",
                    format!(
                        "Electrode {} is at the sphere's centre. Move the centre into the middle of the head.",
                        channel.name
                    ),
                )
            })?;
            Ok(Electrode {
                center: set.center,
                offset: outward * set.layers.outer_radius_mm() * MM,
                dipoles: dipoles.clone(),
            })
        };
        channels.iter().zip(sets.iter().zip(&fits).cycle()).map(place).collect::<Result<_>>().map(Self)
    }

    pub fn n_channels(&self) -> usize {
        self.0.len()
    }

    pub fn for_each_channel<T: Lane>(&self, sources: &[Triple<T>], mut emit: impl FnMut(usize, &[Triple<T>])) {
        let mut leads = vec![Triple::zero(); sources.len()];
        for (channel, electrode) in self.0.iter().enumerate() {
            let (r, center, length) =
                (Triple::splat(&electrode.offset), Triple::splat(&electrode.center), electrode.offset.norm());
            let (radius, outward, one) = (T::splat(length), Triple::splat(&(electrode.offset / length)), T::splat(1.0));
            let dipoles: Vec<[T; 2]> = electrode
                .dipoles
                .iter()
                .map(|&[place, strength]| [place, strength / (4.0 * PI)].map(T::splat))
                .collect();
            for (lead, &source) in one_by_one(leads.iter_mut().zip(sources)) {
                // A source outside the sphere gives way to its image at R² r₀/|r₀|², scaled by R/|r₀|. At the surface the
                // two are the same, so the potential is continuous.
                let r0 = source - center;
                let shrink = radius * radius / r0.dot(r0).max(radius * radius);
                let mut sum = Triple::zero();
                for &[place, strength] in one_by_one(&dipoles) {
                    let d = r - r0 * (shrink * place);
                    let d_length = d.dot(d).max(T::splat(1e-12)).sqrt();
                    let (d_inverse, image) = (one / d_length, one / (radius * d_length + d.dot(r)));
                    sum = sum
                        + (d * (d_inverse * ((d_inverse + d_inverse) * d_inverse + image)) + outward * image)
                            * strength;
                }
                *lead = sum * shrink.sqrt();
            }
            emit(channel, &leads);
        }
    }
}
