//! The conductor and the source space of an analysis, and whose anatomy they have.

use super::Lab;
use super::cache::{Shared, Shelf};
use crate::core::anatomy::{Anatomy, SourceSpace};
use crate::core::error::Result;
use crate::core::forward::{Head, LeadField, Model, Space};
use crate::core::notes::Notes;
use crate::core::sensors::{Modality, Sensors};

pub struct Forward {
    pub model: Shared<Model>,
    pub space: Shared<SourceSpace>,
    /// What either has its shape from.
    pub anatomy: Option<Shared<Anatomy>>,
    /// For a recording; a simulation has no use for them.
    pub notes: Notes,
}

fn notes_on(sensors: &Sensors, subject: &Anatomy, head: &Head, used: Option<&Anatomy>, wanted_fit: bool) -> Notes {
    let has_eeg = sensors.modality() != Modality::Meg;
    let stored = used.and_then(Anatomy::conductivities).filter(|_| has_eeg && head.needs_anatomy());
    let fit = used.and_then(Anatomy::fit);
    let is_unfitted = used.is_some_and(Anatomy::is_template) && fit.is_none();
    let mut notes = Notes::remarks(fit.map(|fit| fit.describe()));
    let warnings = [
        (wanted_fit && fit.is_none()).then(|| {
            "The template head cannot be fitted to the digitised points: they are too few, or not of a head's shape. Check that the sources are inside the head.".into()
        }),
        is_unfitted.then(|| "The anatomy is a template's, not this person's, and is not fitted to them.".into()),
        stored.filter(|stored| *stored != head.conductivities()).map(|stored| {
            format!("The surfaces' file gives the conductivities {stored:?} S/m, but {:?} are used.", head.conductivities())
        }),
        (subject.surfaces.is_some() && used.is_none()).then(|| {
            "The subject's surfaces are open, but the head is a sphere. To use them, choose another head, such as boundary elements.".into()
        }),
    ];
    notes.extend(warnings.into_iter().flatten());
    notes
}

impl Lab {
    /// What needs anatomy takes the `subject`'s, or else the template, fitted to any digitised points.
    pub async fn forward(
        &self,
        sensors: &Shared<Sensors>,
        subject: &Shared<Anatomy>,
        head: &Head,
        space: &Space,
    ) -> Result<Forward> {
        space.validate()?;
        let is_confined = *head == (Head::DigitisedSphere {});
        let needs_anatomy = head.needs_anatomy() || space.needs_anatomy();
        let wants_anatomy = needs_anatomy || is_confined;
        let placed = if wants_anatomy { self.anatomy_for(sensors, subject).await? } else { None };
        let anatomy = if needs_anatomy { Some(self.anatomy(placed.as_ref()).await?) } else { placed.clone() };

        let mut model = self.model(sensors, head, placed.as_ref()).await?;
        if let Some(anatomy) = anatomy.as_ref().filter(|_| is_confined) {
            model = self.cache.get(Shelf("confined model", 2), (&model, anatomy), |(model, anatomy)| {
                Ok(Model::clone(model).within(anatomy.require_surfaces()?))
            })?;
        }
        let wanted_fit = wants_anatomy && subject.surfaces.is_none() && sensors.digitised.points.len() >= 10;
        let mut notes = notes_on(sensors, subject, head, anatomy.as_deref(), wanted_fit);
        let misplaced = self.cache.get(Shelf("coregistration", 2), (sensors, subject), |(sensors, subject)| {
            Ok(subject
                .surfaces
                .as_ref()
                .and_then(|surfaces| surfaces.note_on_coregistration(&sensors.digitised.points)))
        })?;
        notes.extend(Option::clone(&misplaced));
        Ok(Forward { space: self.space(space, &model, placed.as_ref()).await?, model, anatomy, notes })
    }
}

impl Forward {
    pub fn lead_field(&self, sensors: &Shared<Sensors>) -> LeadField {
        LeadField { sensors: sensors.plain(), model: self.model.plain(), space: self.space.plain() }
    }
}
