//! Sensors, forward models and source spaces, from their descriptions.

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::forward::{Model, Sarvas};
use crate::frames::Transform;
use crate::head::SourceSpace;
use crate::math::Vec3;
use crate::scenario::{Head, Space};
use crate::sensors::{ArrayName, Modality, Sensors};
use crate::units::{MM, from_mm};

impl Lab {
    /// Around a sphere, the array's own frame is the head frame.
    pub async fn sensors(&self, name: ArrayName, _head: &Head) -> Result<Shared<Sensors>> {
        self.cache.get(Shelf("sensors", 4), name, || Ok(name.build(Transform::identity())))
    }

    pub async fn model(&self, sensors: &Shared<Sensors>, head: &Head) -> Result<Shared<Model>> {
        head.validate()?;
        self.cache.get(Shelf("model", 6), (sensors, head), || match (head, sensors.modality()) {
            (Head::Sphere { origin_mm }, Modality::Meg) => {
                Ok(Model::Sarvas(Sarvas::new(sensors, from_mm(*origin_mm))?))
            }
            (_, Modality::Eeg) => {
                Err(Error::setting("channels", "There is no forward model for EEG. Choose the MEG channels."))
            }
        })
    }

    pub async fn space(&self, space: &Space, model: &Shared<Model>) -> Result<Shared<SourceSpace>> {
        let center = model.center();
        let usable = |point: &Vec3| model.contains(point) && !model.is_silent(point);
        self.cache.get(Shelf("space", 4), (space, model), || match *space {
            Space::Ball { step_mm, radius_mm } => {
                let (step, radius) = (step_mm * MM, (radius_mm * MM).min(model.radius()) + 1e-9);
                let reach = Vec3::repeat((radius / step).floor() * step);
                let keep = |point: &Vec3| (point - center).norm() <= radius && usable(point);
                SourceSpace::grid(center - reach, center + reach, step, center, keep)
            }
            Space::Box { step_mm, min_mm, max_mm } => {
                SourceSpace::grid(from_mm(min_mm), from_mm(max_mm), step_mm * MM, center, usable)
            }
        })
    }
}
