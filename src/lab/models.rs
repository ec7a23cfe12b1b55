//! Sensors and forward models, from their descriptions.

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result, beyond_landing};
use crate::forward::{
    Boundary, Formula, Layers, MEG_FALLOFF, Model, Sarvas, ShellSet, Shells, eeg_sphere, meg_origins,
};
use crate::head::{Interior, Surfaces};
use crate::math::{Vec3, stats};
use crate::scenario::Head;
use crate::sensors::{ArrayName, Modality, Sensors};
use crate::units::{MM, from_mm};

/// A sphere smaller than this, in metres, means that its centre is in the wrong place.
const SMALLEST_RADIUS: f64 = 0.02;

impl Lab {
    /// Around the template, or for a plain sphere centred on the origin.
    pub fn sensors(&self, name: ArrayName, head: &Head) -> Result<Shared<Sensors>> {
        let on_template = head.needs_anatomy();
        self.cache.get(Shelf("sensors", 6), (name, on_template), || {
            Ok(if on_template { name.on_template() } else { name.centered() })
        })
    }

    /// `own` are the subject's surfaces; without them, a head that needs surfaces gets the template's.
    pub async fn model(
        &self,
        sensors: &Shared<Sensors>,
        head: &Head,
        own: Option<&Shared<Surfaces>>,
    ) -> Result<Shared<Model>> {
        head.validate()?;
        if let Head::Sphere { origin_mm, shells } = head {
            return self.cache.get(Shelf("sphere model", 6), (sensors, head), || {
                sphere(sensors, from_mm(*origin_mm), shells.as_ref())
            });
        }
        beyond_landing!();
        let surfaces = self.surfaces(own).await?;
        // MEG does not depend on the conductivities.
        let key =
            (sensors, std::mem::discriminant(head), (sensors.modality() == Modality::Eeg).then_some(head), &surfaces);
        let shelf = if matches!(head, Head::BoundaryElements(_)) {
            Shelf("boundary elements", 4)
        } else {
            Shelf("fitted model", 6)
        };
        let make =
            async { Ok(Model::in_head(self.formula(sensors, head, &surfaces).await?, sensors.modality(), &surfaces)) };
        self.cache.get_async(shelf, key, make).await
    }

    async fn formula(&self, sensors: &Sensors, head: &Head, surfaces: &Surfaces) -> Result<Formula> {
        let (channels, conductivities) = (&sensors.channels, head.conductivities());
        require_fit(sensors, surfaces)?;
        Ok(match (sensors.modality(), head) {
            (Modality::Meg, Head::BoundaryElements(_)) => {
                Formula::Boundary(Boundary::meg(surfaces.inner_skull(), sensors, &*self.host).await?)
            }
            (Modality::Meg, Head::OverlappingSpheres(_)) => Formula::Sarvas(Sarvas::overlapping(
                sensors,
                surfaces.center,
                &meg_origins(surfaces, channels, MEG_FALLOFF),
            )),
            (Modality::Meg, _) => Formula::Sarvas(Sarvas::new(sensors, surfaces.center)),
            (Modality::Eeg, Head::BoundaryElements(_)) => {
                Formula::Boundary(Boundary::eeg(surfaces.three()?, conductivities, sensors, &*self.host).await?)
            }
            (Modality::Eeg, Head::OverlappingSpheres(_)) => {
                let own = channels
                    .chunks(1)
                    .map(|electrode| eeg_sphere(surfaces, Some(&electrode[0].position), electrode, conductivities));
                Formula::Shells(Shells::new(channels, &own.collect::<Result<Vec<_>>>()?)?)
            }
            (Modality::Eeg, _) => {
                Formula::Shells(Shells::new(channels, &[eeg_sphere(surfaces, None, channels, conductivities)?])?)
            }
        })
    }
}

fn sphere(sensors: &Sensors, center: Vec3, shells: Option<&Layers>) -> Result<Model> {
    if sensors.modality() == Modality::Meg {
        sensors.require_around("head.origin_mm", "The sphere's centre", &center, SMALLEST_RADIUS)?;
        // The field does not depend on the conductor's size, so it reaches to the nearest coil.
        return Ok(Model::in_ball(
            Formula::Sarvas(Sarvas::new(sensors, center)),
            Modality::Meg,
            center,
            sensors.clearance(&center),
        ));
    }
    beyond_landing!();
    let distances: Vec<f64> =
        sensors.channels.iter().map(|electrode| (electrode.position - center).norm() / MM).collect();
    let (nearest, farthest) = (stats::quantile(&distances, 0.1), stats::quantile(&distances, 0.9));
    if farthest > 2.5 * nearest || nearest > 150.0 {
        let message = format!(
            "The electrodes are {nearest:.0} to {farthest:.0} mm from the sphere's centre. Move it into the middle of the head."
        );
        return Err(Error::setting("head.origin_mm", message));
    }
    let layers = shells.cloned().unwrap_or_else(|| Layers::usual(stats::mean(&distances)));
    let radius = layers.radii_mm[0] * MM;
    Ok(Model::in_ball(
        Formula::Shells(Shells::new(&sensors.channels, &[ShellSet { center, layers }])?),
        Modality::Eeg,
        center,
        radius,
    ))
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
