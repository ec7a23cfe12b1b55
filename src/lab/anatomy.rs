//! The template's parts, each fetched when first needed, and source spaces.

use super::{Lab, Problem};
use crate::core::anatomy::{
    Anatomy, Asset, Cortex, Pial, Registration, SourceSpace, T1, TemplateHead, read_atlas, read_cortex,
};
use crate::core::error::Result;
use crate::core::forward::{Model, Space};
use crate::core::frames::Frame;
use crate::core::sensors::Sensors;
use crate::lab::cache::{Shared, Shelf};

impl Lab {
    async fn asset<T: 'static>(&self, asset: Asset, read: fn(&[u8]) -> Result<T>) -> Result<Shared<T>> {
        self.cache.get_async(Shelf("asset", 6), asset, async { read(&self.host.asset(asset).await?) }).await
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
        let fit = async {
            Ok(self.template().await?.fitted_to(&sensors.digitised)?.map(|fitted| Shared::new(sensors, fitted)))
        };
        Ok((*self.cache.get_async(Shelf("fitted template", 2), sensors, fit).await?).clone())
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
                self.cache.get_async(Shelf("template", 1), (), async { Ok(self.template().await?.anatomy()) }).await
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
        let Some((atlas, mni)) = anatomy.atlas.zip(anatomy.mri) else { return Ok(None) };
        let register =
            async { Ok(Registration::new(self.asset(atlas, read_atlas).await?.plain(), mni, anatomy.fit().cloned())) };
        self.cache.get_async(Shelf("registration", 2), &anatomy, register).await.map(Some)
    }

    /// Without an `anatomy`, a space that needs one gets the template.
    pub async fn space(
        &self,
        space: &Space,
        model: &Shared<Model>,
        anatomy: Option<&Shared<Anatomy>>,
    ) -> Result<Shared<SourceSpace>> {
        let make = async {
            match *space {
                Space::Ball { step_mm, radius_mm } => model.ball_grid(step_mm, radius_mm),
                Space::Box { step_mm, min_mm, max_mm } => model.box_grid(step_mm, [min_mm, max_mm]),
                Space::Brain { step_mm } => model.brain_grid(step_mm, self.anatomy(anatomy).await?.require_surfaces()?),
                Space::Cortex { fine } => {
                    let anatomy = self.anatomy(anatomy).await?;
                    let cortex = match anatomy.cortex {
                        Some(cortex) => Some(self.asset(cortex, read_cortex).await?.plain()),
                        None => None,
                    };
                    model.cortex_points(cortex, fine, &anatomy)
                }
            }
        };
        self.cache.get_async(Shelf("space", 8), (space, model, anatomy), make).await
    }
}
