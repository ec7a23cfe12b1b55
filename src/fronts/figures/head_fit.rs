//! The digitised points on the template that was fitted to them.

use super::Figure;
use super::slice::Plane;
use crate::core::anatomy::{Coregistration, Mesh, Surfaces};
use crate::core::math::Vec3;
use crate::core::units::MM;
use crate::fronts::plot::{Ink, Layer, Mark, Shape};

/// Points farther than this from the skin are marked, in mm.
const NEAR_MM: f64 = 5.0;

/// From the right. `skin` is the template's own, before the fit.
pub fn figure(skin: &Mesh, surfaces: &Surfaces, fit: &Coregistration) -> Figure {
    let plane = Plane::SAGITTAL;
    let skin = skin.moved(|vertex| fit.in_head(vertex));
    let [mut low, high] = skin.bounds();
    low.z = low.z.max(surfaces.brain.bounds[0].z - 40.0 * MM);
    let chart = plane.chart(&low.add_scalar(-10.0 * MM), &high.add_scalar(10.0 * MM));
    let outline = |mesh: &Mesh, aside_mm: f64, ink: Ink, width: f32| {
        let cut = mesh.cut(&(surfaces.center + Vec3::x() * aside_mm * MM * fit.motion.scaling()), &plane.normal());
        let segments = cut.into_iter().map(|ends| ends.map(|end| plane.project(&end).map(|value| value as f32)));
        Layer::new(
            Mark::Segments(segments.filter(|ends| ends.iter().all(|&end| chart.shows(end))).collect()),
            ink,
            width,
        )
    };
    let points = |is_near: bool| {
        let points = fit.residuals.iter().filter(move |(_, residual)| (residual.abs() <= NEAR_MM * MM) == is_near);
        points.map(|(point, _)| plane.project(point))
    };
    let layers = [
        outline(&skin, 40.0, Ink::Faint, 1.0),
        outline(&skin, 65.0, Ink::Faint, 1.0),
        outline(&skin, 0.0, Ink::Text, 1.4),
        outline(surfaces.inner_skull(), 0.0, Ink::Muted, 1.0),
        Layer::points(points(true), Shape::Dot, Ink::Series(0)).named(format!("Within {NEAR_MM} mm of the skin")),
        Layer::points(points(false), Shape::Ring, Ink::Series(1)).sized(3.5).named("Farther"),
    ];
    let summary = format!(
        "A template, scaled to {:.0} %. Half of the {} points are within {:.1} mm of its skin.",
        100.0 * fit.motion.scaling(),
        fit.residuals.len(),
        fit.distance(0.5) / MM
    );
    Figure::new("head-fit", "The template on the digitised head", summary, chart.with(layers))
}
