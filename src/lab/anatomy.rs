//! The template's parts, each fetched when first needed, and source spaces.

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result, beyond_landing};
use crate::forward::Model;
use crate::head::{Cortex, Interior, SourceSpace, Surfaces, T1, TemplateHead, read_cortex};
use crate::host::Asset;
use crate::math::Vec3;
use crate::scenario::Space;
use crate::units::{MM, from_mm};

/// Grid points stay this far inside the inner skull, in metres: boundary elements fail close to a surface.
const SKULL_MARGIN: f64 = 0.005;

impl Lab {
    async fn asset<T: 'static>(&self, asset: Asset, read: fn(&[u8]) -> Result<T>) -> Result<Shared<T>> {
        beyond_landing!();
        self.cache.get_async(Shelf("asset", 3), asset, async { read(&self.host.asset(asset).await?) }).await
    }

    pub async fn template(&self) -> Result<Shared<TemplateHead>> {
        self.asset(Asset::Head, TemplateHead::read).await
    }

    pub async fn cortex(&self) -> Result<Shared<Cortex>> {
        self.asset(Asset::Cortex, read_cortex).await
    }

    pub async fn t1(&self) -> Result<Shared<T1>> {
        self.asset(Asset::T1, T1::read).await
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
        let center = model.center();
        let usable = |point: &Vec3| model.contains(point) && !model.is_silent(point);
        let make = async {
            match *space {
                Space::Ball { step_mm, radius_mm } => {
                    let (step, radius) = (step_mm * MM, (radius_mm * MM).min(model.radius()) + 1e-9);
                    let reach = Vec3::repeat((radius / step).floor() * step);
                    SourceSpace::grid(center - reach, center + reach, step, center, |point| {
                        (point - center).norm() <= radius && usable(point)
                    })
                }
                Space::Box { step_mm, min_mm, max_mm } => {
                    SourceSpace::grid(from_mm(min_mm), from_mm(max_mm), step_mm * MM, center, usable)
                }
                Space::Brain { step_mm } => {
                    beyond_landing!();
                    let (step, brain) =
                        (step_mm * MM, Interior::new(self.surfaces(own).await?.inner_skull().shrunk(SKULL_MARGIN)));
                    let corner = (brain.bounds[0] / step).map(f64::ceil) * step;
                    SourceSpace::grid(corner, brain.bounds[1], step, center, |point| {
                        brain.contains(point) && usable(point)
                    })
                }
                Space::Cortex { fine } => {
                    let space = SourceSpace::on_cortex(self.cortex().await?, fine, center);
                    if own.is_some() || !space.points.iter().all(|point| model.contains(point)) {
                        let message = "The template's cortex does not fit inside this conductor. Choose a head with the template's shape, or a grid.";
                        return Err(Error::setting("space", message));
                    }
                    Ok(space)
                }
            }
        };
        self.cache.get_async(Shelf("space", 8), (space, model, own), make).await
    }
}
