//! From sensors and a [`Head`] to their [`Model`].

use super::{Bem, Formula, Head, Layers, MEG_FALLOFF, Model, Sarvas, ShellSet, Shells, eeg_sphere, meg_origins};
use crate::core::anatomy::{Interior, Surfaces};
use crate::core::error::{Error, Result};
use crate::core::math::{Vec3, stats};
use crate::core::progress::Progress;
use crate::core::sensors::{Modality, Sensors};
use crate::core::units::MM;

/// A sphere smaller than this, in metres, means that its centre is in the wrong place.
const SMALLEST_RADIUS: f64 = 0.02;

impl Model {
    pub fn sphere(sensors: &Sensors, center: Vec3, shells: Option<&Layers>) -> Result<Self> {
        match sensors.modality() {
            Modality::Meg => Self::meg_sphere(sensors, center),
            Modality::Eeg => Ok(Self::eeg_shells(sensors, center, shells)?.derived(sensors)),
            Modality::Both => {
                let [coils, electrodes] = sensors.split();
                Ok(Self::meg_sphere(&coils, center)?.joined(Self::sphere(&electrodes, center, shells)?))
            }
        }
    }

    pub fn meg_sphere(sensors: &Sensors, center: Vec3) -> Result<Self> {
        sensors.require_around("head.origin_mm", "The sphere's centre", &center, SMALLEST_RADIUS)?;
        // The field does not depend on the conductor's size, so it reaches to the nearest coil.
        let radius = sensors.clearance(&center);
        Ok(Self::in_ball(Formula::Sarvas(Sarvas::new(sensors, center)), Modality::Meg, center, radius))
    }

    fn eeg_shells(sensors: &Sensors, center: Vec3, shells: Option<&Layers>) -> Result<Self> {
        let distances: Vec<f64> =
            sensors.channels.iter().map(|electrode| (electrode.position - center).norm() / MM).collect();
        let [nearest, farthest] = [0.1, 0.9].map(|share| stats::quantile(&distances, share));
        if farthest > 2.5 * nearest || nearest > 150.0 {
            let message = format!(
                "The electrodes are {nearest:.0} to {farthest:.0} mm from the sphere's centre. Move it into the middle of the head."
            );
            return Err(Error::setting("head.origin_mm", message));
        }
        let layers = shells.cloned().unwrap_or_else(|| Layers::usual(stats::mean(&distances)));
        let radius = layers.radii_mm[0] * MM;
        let formula =
            Formula::Shells(Shells::new(&sensors.with_references().channels, &[ShellSet { center, layers }])?);
        Ok(Self::in_ball(formula, Modality::Eeg, center, radius))
    }

    /// For the heads that take their shape from `surfaces`.
    pub async fn shaped(sensors: &Sensors, head: &Head, surfaces: &Surfaces, progress: &dyn Progress) -> Result<Self> {
        if sensors.modality() != Modality::Both {
            return Self::shaped_alone(sensors, head, surfaces, progress).await;
        }
        let [coils, electrodes] = sensors.split();
        let of_coils = Self::shaped_alone(&coils, head, surfaces, progress).await?;
        Ok(of_coils.joined(Self::shaped_alone(&electrodes, head, surfaces, progress).await?))
    }

    /// For MEG or EEG alone.
    async fn shaped_alone(
        sensors: &Sensors,
        head: &Head,
        surfaces: &Surfaces,
        progress: &dyn Progress,
    ) -> Result<Self> {
        require_fit(sensors, surfaces)?;
        let all = sensors.with_references();
        let channels = &all.channels;
        let conductivities = head.conductivities();
        let formula = match (sensors.modality(), head) {
            (Modality::Meg, Head::BoundaryElements(_)) => {
                Formula::Bem(Bem::meg(surfaces.inner_skull(), sensors, progress).await?)
            }
            (Modality::Meg, Head::OverlappingSpheres(_)) => {
                let origins = meg_origins(surfaces, channels, MEG_FALLOFF);
                Formula::Sarvas(Sarvas::overlapping(sensors, surfaces.center, &origins))
            }
            (Modality::Meg, _) => Formula::Sarvas(Sarvas::new(sensors, surfaces.center)),
            (_, Head::BoundaryElements(_)) => {
                Formula::Bem(Bem::eeg(surfaces.three()?, conductivities, &all, progress).await?)
            }
            (_, Head::OverlappingSpheres(_)) => {
                let spheres = channels
                    .chunks(1)
                    .map(|electrode| eeg_sphere(surfaces, Some(&electrode[0].position), electrode, conductivities));
                Formula::Shells(Shells::new(channels, &spheres.collect::<Result<Vec<_>>>()?)?)
            }
            _ => Formula::Shells(Shells::new(channels, &[eeg_sphere(surfaces, None, channels, conductivities)?])?),
        };
        Ok(Self::in_head(formula, sensors.modality(), surfaces).derived(sensors))
    }
}

/// Surfaces from one head and sensors from another may not go together.
fn require_fit(sensors: &Sensors, surfaces: &Surfaces) -> Result<()> {
    let skull = Interior::new(surfaces.shells()[surfaces.shells().len().min(2) - 1].clone());
    let inside = sensors.channels.iter().filter(|channel| skull.contains(&channel.position)).count();
    // Electrodes are moved onto the scalp, so a few may be off.
    if inside <= if sensors.modality() == Modality::Meg { 0 } else { sensors.len() / 3 } {
        return Ok(());
    }
    let message = format!(
        "{inside} sensors are inside this head's skull. Use a sphere; or simulate with the template head too; or open the subject's own surfaces and transform."
    );
    Err(Error::setting("head", message))
}
