//! Sensors and forward models, from their descriptions.

use super::Lab;
use crate::core::anatomy::Anatomy;
use crate::core::error::{Error, Result};
use crate::core::forward::Tissues;
use crate::core::forward::{Head, Model};
use crate::core::sensors::{ArrayName, Modality, Sensors};
use crate::core::units::from_mm;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scenario::Simulation;

impl Lab {
    /// Around the template, or for a plain sphere centred on the origin.
    pub fn sensors(&self, name: ArrayName, head: &Head) -> Result<Shared<Sensors>> {
        let on_template = head.needs_anatomy();
        self.cache.get(Shelf("sensors", 6), (name, on_template), |(name, on_template)| {
            Ok(if on_template { name.on_template() } else { name.centered() })
        })
    }

    /// Where the analysis takes the sensors of a simulation to be.
    pub fn supposed_sensors(&self, simulation: &Simulation) -> Result<Shared<Sensors>> {
        let Simulation { sensors: name, opm, electrodes, head, .. } = simulation;
        let on_template = head.needs_anatomy();
        let alone = match opm.filter(|_| *name == ArrayName::Opm) {
            Some(opm) => self.cache.get(Shelf("magnetometers", 2), (opm, on_template), |(opm, on_template)| {
                Ok(opm.sensors(on_template))
            })?,
            None => self.sensors(*name, head)?,
        };
        let Some(cap) = electrodes else { return Ok(alone) };
        let cap = self.sensors(*cap, head)?;
        if [alone.modality(), cap.modality()] != [Modality::Meg, Modality::Eeg] {
            let message = "`electrodes` adds an EEG cap to an MEG array. Choose one of each, or leave it out.";
            return Err(Error::setting("electrodes", message));
        }
        self.cache.get(Shelf("joined sensors", 2), (&alone, &cap), |(alone, cap)| {
            Ok(Sensors::clone(alone).joined(Sensors::clone(cap)))
        })
    }

    /// Where they truly are.
    pub fn true_sensors(&self, simulation: &Simulation) -> Result<Shared<Sensors>> {
        let supposed = self.supposed_sensors(simulation)?;
        let shift = from_mm(simulation.head_shift_mm);
        if shift.norm() == 0.0 {
            return Ok(supposed);
        }
        self.cache.get(Shelf("shifted sensors", 3), (&supposed, shift), |(supposed, shift)| Ok(supposed.moved(&-shift)))
    }

    /// The model that makes a simulation's data.
    pub async fn true_model(&self, simulation: &Simulation) -> Result<Shared<Model>> {
        self.model(&self.true_sensors(simulation)?, &simulation.head, None).await
    }

    /// Without an `anatomy`, a head that needs one gets the template.
    pub async fn model(
        &self,
        sensors: &Shared<Sensors>,
        head: &Head,
        anatomy: Option<&Shared<Anatomy>>,
    ) -> Result<Shared<Model>> {
        head.validate()?;
        let head = &if *head == (Head::DigitisedSphere {}) { Head::usual_for(sensors) } else { head.clone() };
        if let Head::Sphere { origin_mm, shells } = head {
            return self.cache.get(
                Shelf("sphere model", 6),
                (sensors, origin_mm, shells),
                |(sensors, origin_mm, shells)| Model::sphere(sensors, from_mm(*origin_mm), shells.as_ref()),
            );
        }
        let anatomy = self.anatomy(anatomy).await?;
        // MEG does not depend on the conductivities, so one model serves for all.
        let mut head = head.clone();
        if let Head::FittedSphere(tissues) | Head::OverlappingSpheres(tissues) | Head::BoundaryElements(tissues) =
            &mut head
            && sensors.modality() == Modality::Meg
        {
            *tissues = Tissues::default();
        }
        let shelf = if matches!(head, Head::BoundaryElements(_)) {
            Shelf("boundary elements", 4)
        } else {
            Shelf("fitted model", 6)
        };
        let inputs = (&*self.host, sensors, head, anatomy);
        let shaped = self.cache.get_async(shelf, inputs, |(host, sensors, head, anatomy)| async move {
            Model::shaped(sensors, &head, anatomy.require_surfaces()?, host).await
        });
        shaped.await
    }
}
