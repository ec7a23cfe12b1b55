//! The array in space, seen from one side, with the sources inside it.

use super::field::rounded_hull;
use super::slice::{Plane, circle};
use crate::core::math::{Vec3, tangents};
use crate::core::sensors::{Channel, Sensors};
use crate::core::signal::TrueSource;
use crate::core::units::{MM, to_mm};
use crate::fronts::plot::{Chart, Ink, Layer, Values};

/// Sensors this near the middle count as on the near side, in metres.
const MIDLINE: f64 = 0.005;

/// Each sensor as a disc; those on the far side of `center` are fainter. `space` has the source space's points.
pub fn chart(plane: &Plane, sensors: &Sensors, sources: &[TrueSource], center: &Vec3, space: &[Vec3]) -> Chart {
    let positions = || sensors.channels.iter().map(|channel| channel.position);
    let low = positions().chain(space.iter().copied()).fold(*center, |low, position| low.inf(&position));
    let high = positions().chain(space.iter().copied()).fold(*center, |high, position| high.sup(&position));
    let mut chart = plane.chart(&low.add_scalar(-15.0 * MM), &high.add_scalar(15.0 * MM));
    let outline = rounded_hull(&space.iter().map(|point| plane.project(point)).collect::<Vec<_>>(), 2.0);
    let outline = outline.into_iter().map(|point| point.map(f64::from));
    chart.layers.push(Layer::area(outline, Ink::Muted, 0.16).named("Source space"));

    let kind = sensors.kinds()[0];
    for channel in sensors.channels.iter().filter(|channel| channel.kind == kind) {
        let near = plane.normal().dot(&(channel.position - center)) > -MIDLINE;
        // A disc seen edge-on has no area, so an electrode always faces the viewer, and a coil has a rim.
        let rim: Vec<[f64; 2]> = if channel.points.is_empty() {
            circle(plane.project(&channel.position), 3.5).step_by(6).collect()
        } else {
            coil(channel).map(|point| plane.project(&point)).collect()
        };
        chart.layers.push(Layer::line(rim.clone(), if near { Ink::Series(0) } else { Ink::Trace }).sized(0.5));
        chart.layers.push(Layer::area(rim, Ink::Series(0), if near { 0.5 } else { 0.13 }).named("Sensor"));
    }
    let sides = plane.side_labels(&chart, Ink::Muted);
    let mut values = positions_of(sensors.channels.iter().filter(|channel| channel.kind == kind));
    values.add(&["True source"], sources.iter().map(|source| to_mm(&source.position)));
    chart.with(sides).with(plane.sources(sources).into_iter().map(|pin| pin.sized(3.0))).showing(values)
}

/// In the head frame.
pub fn positions_of<'a>(channels: impl IntoIterator<Item = &'a Channel>) -> Values {
    let mut values = Values::new(["Name", "x (mm)", "y (mm)", "z (mm)"]);
    channels.into_iter().for_each(|channel| values.add(&[&channel.name], [to_mm(&channel.position)]));
    values
}

fn coil(channel: &Channel) -> impl Iterator<Item = Vec3> {
    let ([first, second], position) = (tangents(&channel.normal), channel.position);
    circle([0.0; 2], 8.5 * MM).step_by(6).map(move |[u, v]| position + first * u + second * v)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::sensors::ArrayName;
    use crate::fronts::plot::Mark;

    #[test]
    fn from_the_side_every_electrode_covers_an_area() {
        let chart = chart(&Plane::SAGITTAL, &ArrayName::Eeg1020.centered(), &[], &Vec3::zeros(), &[]);
        let area = |layer: &Layer| {
            let Mark::Area { points, .. } = &layer.mark else { return 0.0 };
            points.windows(2).map(|ends| ends[0][0] * ends[1][1] - ends[0][1] * ends[1][0]).sum::<f32>().abs() / 2.0
        };
        assert_eq!(chart.layers.iter().filter(|layer| layer.name == "Sensor" && area(layer) > 30.0).count(), 21);
    }
}
