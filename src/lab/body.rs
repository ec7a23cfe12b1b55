//! The conductor and the source space of an analysis, and whose anatomy they have.

use super::Lab;
use crate::core::anatomy::{SourceSpace, Surfaces};
use crate::core::error::Result;
use crate::core::forward::{Head, Model, Space, Tissues};
use crate::core::sensors::Modality;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::keyed::Keyed;

pub struct Body {
    pub model: Shared<Model>,
    pub space: Shared<SourceSpace>,
    /// Those that either has its shape from.
    pub surfaces: Option<Shared<Surfaces>>,
    pub notes: Vec<String>,
}

fn notes_on(data: &Keyed, head: &Head, surfaces: Option<&Surfaces>, wanted_fit: bool) -> Vec<String> {
    let has_eeg = data.sensors.modality() != Modality::Meg;
    let stored = surfaces.and_then(Surfaces::stored_conductivities).filter(|_| has_eeg && head.needs_anatomy());
    let fit = surfaces.and_then(Surfaces::fit);
    let is_unfitted = surfaces.is_some_and(Surfaces::is_template) && fit.is_none();
    let notes = [
        (data.sensors.modality() == Modality::Both && data.is_noise_assumed).then(|| {
            "The noise decides how MEG and EEG are weighed against each other, and here it is only assumed. Give a covariance or a noise window.".into()
        }),
        fit.map(|fit| fit.describe()),
        (wanted_fit && fit.is_none()).then(|| {
            "The template head cannot be fitted to the digitised points: they are too few, or not of a head's shape. Check that the sources are inside the head.".into()
        }),
        is_unfitted.then(|| "The anatomy is a template's, not this person's, and is not fitted to them.".into()),
        stored.filter(|stored| *stored != head.conductivities()).map(|stored| {
            format!("The surfaces' file gives the conductivities {stored:?} S/m, but {:?} are used.", head.conductivities())
        }),
        (data.surfaces.is_some() && surfaces.is_none()).then(|| {
            "The subject's surfaces are open, but the head is a sphere. To use them, choose another head, such as boundary elements.".into()
        }),
    ];
    notes.into_iter().flatten().collect()
}

impl Lab {
    /// Without a `head`, a subject's own surfaces give boundary elements. Otherwise it is the usual sphere, with its
    /// sources kept inside the template if that can be fitted to the digitised head.
    pub async fn body(&self, data: &Keyed, head: Option<&Head>, space: &Space) -> Result<Body> {
        let sensors = &data.sensors;
        let usual = match &data.surfaces {
            Some(own) => Head::BoundaryElements(Tissues::of(Some(own))),
            None => Head::usual_for(sensors),
        };
        let is_usual = head.is_none();
        let head = head.unwrap_or(&usual);
        let needs_anatomy = head.needs_anatomy() || space.needs_anatomy();
        let wants_anatomy = needs_anatomy || is_usual;
        let own = if wants_anatomy { self.surfaces_for(sensors, data.surfaces.as_ref()).await? } else { None };
        let surfaces = if needs_anatomy { Some(self.surfaces(own.as_ref()).await?) } else { own.clone() };

        let mut model = self.model(sensors, head, own.as_ref()).await?;
        if let Some(surfaces) = surfaces.as_ref().filter(|_| is_usual && !head.needs_anatomy()) {
            model = self
                .cache
                .get(Shelf("confined model", 2), (&model, surfaces), || Ok((*model).clone().within(surfaces)))?;
        }
        let wanted_fit = wants_anatomy && data.surfaces.is_none() && sensors.digitised.points.len() >= 10;
        let notes = if data.is_opened() { notes_on(data, head, surfaces.as_deref(), wanted_fit) } else { vec![] };
        Ok(Body { space: self.space(space, &model, own.as_ref()).await?, model, surfaces, notes })
    }
}
