//! The template's parts, each fetched when first needed, and source spaces.

use super::{Lab, Problem};
use crate::core::anatomy::{
    Anatomy, Asset, Cortex, Pial, Registration, SourceSpace, T1, TemplateHead, read_atlas, read_cortex,
};
use crate::core::error::Result;
use crate::core::forward::{Model, Space};
use crate::core::frames::Frame;
use crate::core::frames::Transform;
use crate::core::sensors::Sensors;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::key::Listener;

impl Lab {
    async fn asset<T: 'static>(&self, asset: Asset, read: fn(&[u8]) -> Result<T>) -> Result<Shared<T>> {
        // Each asset has one reader.
        let inputs = (self, asset, Listener(read));
        self.cache
            .get_async(Shelf("asset", 6), inputs, |(lab, asset, Listener(read))| async move {
                read(&lab.host.asset(asset).await?)
            })
            .await
    }

    pub async fn template(&self) -> Result<Shared<TemplateHead>> {
        self.asset(Asset::Head, TemplateHead::read).await
    }

    pub async fn cortex(&self) -> Result<Shared<Cortex>> {
        self.asset(Asset::Cortex, read_cortex).await
    }

    pub async fn pial(&self, fine: bool) -> Result<Shared<Pial>> {
        self.asset(if fine { Asset::Pial } else { Asset::CoarsePial }, Pial::read).await
    }

    pub async fn image(&self, anatomy: &Anatomy) -> Result<Option<Shared<T1>>> {
        let Some(image) = anatomy.image else { return Ok(None) };
        self.asset(image, T1::read).await.map(Some)
    }

    /// The template, fitted to what was digitised with the sensors; `None` if it cannot be.
    async fn fitted_template(&self, sensors: &Shared<Sensors>) -> Result<Option<Shared<Anatomy>>> {
        if sensors.digitised.points.is_empty() {
            return Ok(None);
        }
        let fitted = self.cache.get_async(Shelf("fitted template", 2), (self, sensors), |(lab, sensors)| async move {
            Ok(lab.template().await?.fitted_to(&sensors.digitised)?.map(|fitted| Shared::new(sensors, fitted)))
        });
        Ok((*fitted.await?).clone())
    }

    /// The subject's anatomy if it has surfaces, or else the template if that can be fitted.
    pub async fn anatomy_for(
        &self,
        sensors: &Shared<Sensors>,
        subject: &Shared<Anatomy>,
    ) -> Result<Option<Shared<Anatomy>>> {
        if subject.surfaces.is_some() { Ok(Some(subject.clone())) } else { self.fitted_template(sensors).await }
    }

    /// The `given` one, or else the template as it is.
    pub async fn anatomy(&self, given: Option<&Shared<Anatomy>>) -> Result<Shared<Anatomy>> {
        match given {
            Some(anatomy) => Ok(anatomy.clone()),
            None => {
                self.cache
                    .get_async(Shelf("template", 1), self, |lab| async { Ok(lab.template().await?.anatomy()) })
                    .await
            }
        }
    }

    /// The atlas in the problem's head; `None` where nothing ties that head to one.
    pub async fn registration(&self, problem: &Problem<'_>) -> Result<Option<Shared<Registration>>> {
        let sensors = &problem.recording.sensors;
        let placed = match problem.anatomy.as_ref().filter(|anatomy| anatomy.atlas.is_some()) {
            Some(anatomy) => Some(anatomy.clone()),
            None => self.fitted_template(sensors).await?,
        };
        if sensors.frame != Frame::Head || (placed.is_none() && !sensors.digitised.is_template) {
            return Ok(None);
        }
        let anatomy = self.anatomy(placed.as_ref()).await?;
        let Some(atlas) = anatomy.atlas.filter(|_| anatomy.mri.is_some()) else { return Ok(None) };
        let inputs = (self.asset(atlas, read_atlas).await?, anatomy);
        let registration = self.cache.get(Shelf("registration", 2), inputs, |(atlas, anatomy)| {
            Ok(Registration::new(atlas.plain(), anatomy.mri.unwrap_or(Transform::identity()), anatomy.fit().cloned()))
        });
        registration.map(Some)
    }

    /// Without an `anatomy`, a space that needs one gets the template.
    pub async fn space(
        &self,
        space: &Space,
        model: &Shared<Model>,
        anatomy: Option<&Shared<Anatomy>>,
    ) -> Result<Shared<SourceSpace>> {
        let inputs = (self, space, model, anatomy);
        let made = self.cache.get_async(Shelf("space", 8), inputs, |(lab, space, model, anatomy)| async move {
            match *space {
                Space::Ball { step_mm, radius_mm } => model.ball_grid(step_mm, radius_mm),
                Space::Box { step_mm, min_mm, max_mm } => model.box_grid(step_mm, [min_mm, max_mm]),
                Space::Brain { step_mm } => model.brain_grid(step_mm, lab.anatomy(anatomy).await?.require_surfaces()?),
                Space::Cortex { fine } => {
                    let anatomy = lab.anatomy(anatomy).await?;
                    let cortex = match anatomy.cortex {
                        Some(cortex) => Some(lab.asset(cortex, read_cortex).await?.plain()),
                        None => None,
                    };
                    model.cortex_points(cortex, fine, &anatomy)
                }
            }
        });
        made.await
    }
}
