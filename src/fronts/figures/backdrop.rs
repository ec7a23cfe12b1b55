//! Anatomy behind a slice: the T1 and the outlines of the surfaces.

use std::sync::Arc;

use super::slice::Plane;
use crate::core::anatomy::{Anatomy, Mesh, Surfaces, T1};
use crate::core::error::Result;
use crate::core::math::Vec3;
use crate::core::units::MM;
use crate::fronts::plot::{Chart, ColorScale, Image, Ink, Layer, Mark};
use crate::lab::cache::Shared;
use crate::lab::{Lab, Problem};

pub struct Backdrop {
    anatomy: Shared<Anatomy>,
    pub surfaces: Arc<Surfaces>,
    pub t1: Option<Shared<T1>>,
}

impl Backdrop {
    /// `None` for a plain sphere.
    pub async fn of(lab: &Lab, problem: &Problem<'_>) -> Result<Option<Self>> {
        if !problem.scanner.model.has_anatomy() {
            return Ok(None);
        }
        Self::new(lab, problem.anatomy.as_ref()).await.map(Some)
    }

    pub async fn template(lab: &Lab) -> Result<Self> {
        Self::new(lab, None).await
    }

    async fn new(lab: &Lab, anatomy: Option<&Shared<Anatomy>>) -> Result<Self> {
        let anatomy = lab.anatomy(anatomy).await?;
        Ok(Self { surfaces: anatomy.require_surfaces()?.clone(), t1: lab.image(&anatomy).await?, anatomy })
    }

    /// The anatomy alone, with `margin` metres of room around the inner skull.
    pub fn chart(&self, plane: &Plane, through: &Vec3, margin: f64) -> Chart {
        let [low, high] = self.surfaces.brain.bounds;
        let mut chart = plane.chart(&low.add_scalar(-margin), &high.add_scalar(margin));
        let step_mm = self.t1.as_ref().map_or(50.0, |t1| t1.0.step / MM);
        let size = [&chart.x, &chart.y].map(|axis| (axis.length() / step_mm).ceil() as usize);
        let on_template = |point: Vec3| self.anatomy.fit().map_or(point, |fit| fit.on_template(&point));
        let grey =
            |at| Some(self.t1.as_ref().map_or(0.0, |t1| 0.8 * t1.at(&on_template(plane.lift(at, through))).powi(2)));
        chart.images.push(Image {
            smooth: true,
            ..Image::sample(chart.x.range, chart.y.range, size, ColorScale::grey(), grey)
        });
        let outline = |mesh: &Mesh| {
            let segments = mesh
                .cut(through, &plane.normal())
                .into_iter()
                .map(|ends| ends.map(|end| plane.project(&end).map(|value| value as f32)));
            Layer::new(
                Mark::Segments(segments.filter(|ends| ends.iter().all(|&end| chart.shows(end))).collect()),
                Ink::Anatomy,
                1.0,
            )
        };
        let layers: Vec<Layer> =
            self.surfaces.shells().iter().map(outline).chain(plane.side_labels(&chart, Ink::OverMap)).collect();
        chart.with(layers)
    }

    /// A chart from [`Plane::map`], with its weak values fading into the anatomy.
    pub fn behind(&self, map: Chart, plane: &Plane, through: &Vec3) -> Chart {
        let mut chart = Chart { color_bar: map.color_bar, ..self.chart(plane, through, 8.0 * MM) };
        chart.images.extend(map.images.into_iter().map(|image| Image { fade: true, ..image }));
        chart
    }
}
