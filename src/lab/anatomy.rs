//! The template's parts, each fetched when first needed, and source spaces.

use super::{Lab, Problem};
use crate::core::anatomy::{
    Asset, Cortex, Pial, Registration, SourceSpace, Surfaces, T1, TemplateHead, read_atlas, read_cortex,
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

    pub async fn t1(&self) -> Result<Shared<T1>> {
        self.asset(Asset::T1, T1::read).await
    }

    /// The subject's `own` surfaces, or else the template's if they can be fitted to what was digitised with the sensors.
    pub async fn surfaces_for(
        &self,
        sensors: &Shared<Sensors>,
        own: Option<&Shared<Surfaces>>,
    ) -> Result<Option<Shared<Surfaces>>> {
        if own.is_some() || sensors.digitised.points.is_empty() {
            return Ok(own.cloned());
        }
        let fit = async {
            Ok(self.template().await?.fitted_to(&sensors.digitised)?.map(|fitted| Shared::new(sensors, fitted)))
        };
        Ok((*self.cache.get_async(Shelf("fitted template", 2), sensors, fit).await?).clone())
    }

    /// The atlas in the problem's head; `None` where nothing ties that head to the template.
    pub async fn registration(&self, problem: &Problem<'_>) -> Result<Option<Shared<Registration>>> {
        let sensors = &problem.recording.sensors;
        let template = match problem.surfaces.as_ref().filter(|own| own.is_template()) {
            Some(own) => Some(own.clone()),
            None => self.surfaces_for(sensors, None).await?,
        };
        if sensors.frame != Frame::Head || (template.is_none() && !sensors.digitised.is_template) {
            return Ok(None);
        }
        let register = async {
            let fit = template.as_ref().and_then(|own| own.fit()).cloned();
            Ok(Registration::new(self.asset(Asset::Atlas, read_atlas).await?.plain(), self.template().await?.mni, fit))
        };
        self.cache.get_async(Shelf("registration", 2), &template, register).await.map(Some)
    }

    /// The subject's `own`, or else the template's.
    pub async fn surfaces(&self, own: Option<&Shared<Surfaces>>) -> Result<Shared<Surfaces>> {
        match own {
            Some(own) => Ok(own.clone()),
            None => {
                self.cache
                    .get_async(Shelf("template surfaces", 1), (), async { Ok(self.template().await?.surfaces.clone()) })
                    .await
            }
        }
    }

    pub async fn space(
        &self,
        space: &Space,
        model: &Shared<Model>,
        own: Option<&Shared<Surfaces>>,
    ) -> Result<Shared<SourceSpace>> {
        let make = async {
            match *space {
                Space::Ball { step_mm, radius_mm } => model.ball_grid(step_mm, radius_mm),
                Space::Box { step_mm, min_mm, max_mm } => model.box_grid(step_mm, [min_mm, max_mm]),
                Space::Brain { step_mm } => model.brain_grid(step_mm, &*self.surfaces(own).await?),
                Space::Cortex { fine } => {
                    model.cortex_points(self.cortex().await?.plain(), fine, own.map(|own| &**own))
                }
            }
        };
        self.cache.get_async(Shelf("space", 8), (space, model, own), make).await
    }
}
