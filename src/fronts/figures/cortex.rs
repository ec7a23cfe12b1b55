//! A map on the cortex: flat views of each hemisphere from the side, and the same map as a 3-D scene.

use nalgebra::Matrix4;

use super::slice::uncertainty_layers;
use super::{ColorBar, Figure, Scene, Target};
use crate::core::anatomy::{Anatomy, Cortex, SourceSpace};
use crate::core::error::Result;
use crate::core::math::Vec3;
use crate::core::recording::Prepared;
use crate::core::sensors::Channel;
use crate::core::units::{MM, to_mm};
use crate::fronts::plot::{Anchor, Axis, Chart, ColorScale, Image, Ink, Layer, Shape, Values};
use crate::lab::Lab;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::trust::Uncertainty;

const PIXEL_MM: f64 = 1.25;

/// The triangle seen at a pixel, and the weights of its corners there.
type Seen = Option<([usize; 3], [f32; 3])>;

/// The left hemisphere above the right, each from its own side.
pub struct CortexView {
    cortex: Shared<Cortex>,
    /// Each vertex's place in the chart.
    places: Vec<[f64; 2]>,
    seen: Vec<Seen>,
    shading: Image,
    to_head: Matrix4<f64>,
}

impl CortexView {
    pub async fn cached(lab: &Lab, inflated: bool) -> Result<Shared<Self>> {
        Self::inside(lab, None, inflated).await
    }

    /// The cortex follows `anatomy` if that is the fitted template.
    pub async fn inside(lab: &Lab, anatomy: Option<&Shared<Anatomy>>, inflated: bool) -> Result<Shared<Self>> {
        let cortex = lab.cortex().await?;
        let fitted = anatomy.filter(|placed| placed.fit().is_some());
        lab.cache.get(Shelf("cortex view", 2), (cortex, fitted, inflated), |(cortex, fitted, inflated)| {
            let Some(fit) = fitted.and_then(|placed| placed.fit()) else { return Ok(Self::new(cortex, inflated)) };
            Ok(Self {
                to_head: fit.motion.to_homogeneous(),
                ..Self::new(Shared::new(fitted, cortex.fitted(fit)), inflated)
            })
        })
    }

    fn new(cortex: Shared<Cortex>, inflated: bool) -> Self {
        let mesh = if inflated { &cortex.inflated } else { &cortex.white };
        let ([low, high], normals) = (mesh.bounds(), mesh.normals());
        let (middle, size) = ((low + high) / 2.0, (high - low) / MM);
        let side = |vertex: usize| if Cortex::is_left(vertex) { -1.0 } else { 1.0 };
        let place = |(vertex, at): (usize, &Vec3)| {
            [side(vertex) * (at.y - middle.y) / MM, (at.z - middle.z) / MM - side(vertex) * size.z * 0.51]
        };
        let places: Vec<[f64; 2]> = mesh.vertices.iter().enumerate().map(place).collect();
        let reach = [size.y * 0.52, size.z * 1.04];
        let [columns, rows] = reach.map(|half| (2.0 * half / PIXEL_MM) as usize);

        // A depth buffer: the triangle farthest out to its own side wins the pixel.
        let (mut seen, mut outermost): (Vec<Seen>, _) = (vec![None; columns * rows], vec![f64::MIN; columns * rows]);
        for triangle in &mesh.triangles {
            let [a, b, c] = triangle.map(|vertex| {
                nalgebra::Vector2::from_fn(|axis, _| {
                    (places[vertex][axis] / reach[axis] + 1.0) / 2.0 * [columns, rows][axis] as f64 - 0.5
                })
            });
            let from = a.inf(&b).inf(&c).map(|value| value.ceil() as usize);
            let to = a.sup(&b).sup(&c).map(|value| value.floor() as usize);
            for (column, row) in (from.x..=to.x).flat_map(|column| (from.y..=to.y).map(move |row| (column, row))) {
                let pixel = nalgebra::Vector2::new(column as f64, row as f64);
                let weights = Vec3::new(
                    (b - pixel).perp(&(c - pixel)),
                    (c - pixel).perp(&(a - pixel)),
                    (a - pixel).perp(&(b - pixel)),
                ) / (b - a).perp(&(c - a));
                let out = side(triangle[0]) * weights.dot(&Vec3::from(triangle.map(|vertex| mesh.vertices[vertex].x)));
                if weights.min() >= 0.0 && out > outermost[row * columns + column] {
                    (outermost[row * columns + column], seen[row * columns + column]) =
                        (out, Some((*triangle, weights.cast().into())));
                }
            }
        }
        let lit = |vertex: usize| {
            Some(
                base_grey(cortex.depth[vertex])
                    * (0.35 + 0.65 * normals[vertex].dot(&Vec3::new(0.9 * side(vertex), 0.0, 0.43)).max(0.0)),
            )
        };
        let blank =
            Image::sample([-reach[0], reach[0]], [-reach[1], reach[1]], [columns, rows], ColorScale::grey(), |_| None);
        let shading = Image {
            values: interpolate(&seen, &(0..places.len()).map(lit).collect::<Vec<_>>()),
            smooth: true,
            ..blank
        };
        Self { cortex, places, seen, shading, to_head: Matrix4::identity() }
    }

    /// `values` are on `space`; `marks` are positions to ring, each with its legend and ink.
    pub fn chart(&self, space: &SourceSpace, values: &[f64], scale: &ColorScale, marks: &[(Vec3, &str, Ink)]) -> Chart {
        self.flat(&self.on_vertices(space, values), scale, marks)
    }

    pub fn on_vertices(&self, space: &SourceSpace, values: &[f64]) -> Vec<Option<f64>> {
        space.on_vertices(values, &self.cortex)
    }

    /// The same chart from values `on_vertices`.
    pub fn flat(&self, on_vertices: &[Option<f64>], scale: &ColorScale, marks: &[(Vec3, &str, Ink)]) -> Chart {
        let overlay = Image {
            values: interpolate(&self.seen, on_vertices),
            scale: scale.clone(),
            fade: true,
            ..self.shading.clone()
        };
        let ([left, right], [bottom, top]) = (overlay.x, overlay.y);
        let labels = [([left, 0.95 * top], "Left", Anchor::Left), ([right, 0.95 * bottom], "Right", Anchor::Right)];
        let ring = |(position, name, ink): &(Vec3, &str, Ink)| {
            let shape = if *ink == Ink::Truth { Shape::Ring } else { Shape::Cross };
            Layer::points([self.places[self.cortex.nearest(position)]], shape, *ink).sized(7.0).named(*name)
        };
        let chart = Chart::map(Axis::new("", overlay.x), Axis::new("", overlay.y))
            .with(labels.map(|(at, text, anchor)| Layer::label(at, text, anchor, Ink::Muted)))
            .with(marks.iter().map(ring));
        let mut values = Values::new(["series", "x (mm)", "y (mm)", "z (mm)", "value"]);
        let row = |position: &Vec3, value: f64| [position.x / MM, position.y / MM, position.z / MM, value];
        let vertices = self.cortex.white.vertices.iter().zip(on_vertices);
        values.add(&[&scale.label], vertices.filter_map(|(vertex, value)| Some(row(vertex, (*value)?))));
        marks.iter().for_each(|(position, name, _)| values.add(&[name], [row(position, f64::NAN)]));
        Chart { show_axes: false, images: vec![self.shading.clone(), overlay], color_bar: Some(scale.clone()), ..chart }
            .showing(values)
    }

    /// As on a slice, with each place moved to the vertex that is nearest.
    pub fn uncertainty(&self, doubt: &Uncertainty, with_places: bool) -> Vec<Layer> {
        uncertainty_layers(doubt, with_places, |place| self.places[self.cortex.nearest(place)])
    }

    /// Makes the visible coarse vertices clickable.
    pub fn clickable(&self, figure: Figure) -> Figure {
        let visible: std::collections::BTreeSet<usize> = self
            .seen
            .iter()
            .flatten()
            .flat_map(|(corners, _)| *corners)
            .filter(|&vertex| Cortex::is_coarse(vertex))
            .collect();
        let target = |vertex: usize| Target {
            name: String::new(),
            at: self.places[vertex],
            position_mm: Some(to_mm(&self.cortex.white.vertices[vertex])),
        };
        Figure { targets: visible.into_iter().map(target).collect(), ..figure }
    }

    /// In metres, from the nearest vertex of the folded surface.
    pub fn distance_to(&self, position: &Vec3) -> f64 {
        (self.cortex.white.vertices[self.cortex.nearest(position)] - position).norm()
    }

    pub fn scene(&self, on_vertices: &[Option<f64>], peak: &Vec3, scale: &ColorScale, recording: &Prepared) -> Scene {
        let color = |(vertex, value): (usize, Option<f64>)| scale.over(base_grey(self.cortex.depth[vertex]), value);
        let sensor = |channel: &Channel| [to_mm(&channel.position), channel.normal.into()];
        Scene {
            peak_mm: to_mm(peak),
            doubts: vec![],
            colors: on_vertices.iter().copied().enumerate().flat_map(color).collect(),
            sensors: recording
                .sensors
                .of_kind(recording.sensors.kinds()[0])
                .iter()
                .map(|&at| sensor(&recording.sensors.channels[at]))
                .collect(),
            sources: recording
                .origin
                .truth
                .iter()
                .take(20)
                .map(|source| (to_mm(&source.position), source.direction.into(), self.cortex.nearest(&source.position)))
                .collect(),
            to_head: (Matrix4::new_scaling(1.0 / MM) * self.to_head * Matrix4::new_scaling(MM))
                .iter()
                .copied()
                .collect(),
            color_bar: ColorBar::of(scale),
        }
    }
}

/// Sulci are darker than gyri.
pub fn base_grey(depth: f64) -> f64 {
    0.66 - 0.13 * (4.0 * depth).tanh()
}

fn interpolate(seen: &[Seen], values: &[Option<f64>]) -> Vec<f32> {
    let blend = |(corners, weights): &([usize; 3], [f32; 3])| {
        corners.iter().zip(weights).map(|(&vertex, weight)| Some(values[vertex]? as f32 * weight)).sum()
    };
    seen.iter().map(|pixel| pixel.as_ref().and_then(blend).unwrap_or(f32::NAN)).collect()
}
