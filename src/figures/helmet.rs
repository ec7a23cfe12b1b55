//! The array in space, seen from one side, with the sources inside it.

use super::slice::{Plane, circle};
use crate::math::{Vec3, tangents};
use crate::plot::{Chart, Ink, Layer};
use crate::sensors::{Channel, Sensors};
use crate::signal::TrueSource;
use crate::units::MM;

/// Each sensor as a disc; those on the far side of `center` are fainter. `brain_radius` outlines the source space.
pub fn chart(plane: &Plane, sensors: &Sensors, sources: &[TrueSource], center: &Vec3, brain_radius: f64) -> Chart {
    let positions = || sensors.channels.iter().map(|channel| channel.position);
    let low = positions().fold(center.add_scalar(-brain_radius), |low, position| low.inf(&position));
    let high = positions().fold(center.add_scalar(brain_radius), |high, position| high.sup(&position));
    let mut chart = plane.chart(&low.add_scalar(-15.0 * MM), &high.add_scalar(15.0 * MM));
    chart
        .layers
        .push(Layer::area(circle(plane.project(center), brain_radius / MM), Ink::Muted, 0.16).named("Source space"));

    let kind = sensors.kinds()[0];
    for channel in sensors.channels.iter().filter(|channel| channel.kind == kind) {
        let near = plane.normal().dot(&(channel.position - center)) > 0.0;
        let disc = disc(channel, center).map(|point| plane.project(&point));
        chart.layers.push(Layer::area(disc, Ink::Series(0), if near { 0.5 } else { 0.13 }).named("Sensor"));
    }
    let sides = plane.side_labels(&chart, Ink::Muted);
    chart.with(sides).with(plane.sources(sources).into_iter().map(|pin| pin.sized(3.0)))
}

fn disc(channel: &Channel, center: &Vec3) -> impl Iterator<Item = Vec3> {
    let (normal, radius) =
        if channel.points.is_empty() { (channel.position - center, 4.0 * MM) } else { (channel.normal, 8.5 * MM) };
    let ([first, second], position) = (tangents(&normal), channel.position);
    circle([0.0; 2], radius).step_by(6).map(move |[u, v]| position + first * u + second * v)
}
