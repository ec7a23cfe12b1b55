//! Sensors flattened onto a disc, seen from above, and a smooth map of their readings.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::slice::circle;
use crate::core::error::{Error, Result};
use crate::core::inverse::FittedDipole;
use crate::core::math::{Matrix, Vec3, Vector, stats};
use crate::core::sensors::{Kind, Sensors};
use crate::core::signal::TrueSource;
use crate::core::units::MM;
use crate::fronts::plot::{Anchor, Axis, Chart, ColorScale, Image, Ink, Layer, Mark, Point, Shape, Values, contours};
use crate::lab::cache::{Cache, Shared, Shelf};

const CELLS: usize = 56;
/// The head's outline, over the reach of the layout.
const OUTLINE: f64 = 1.03;
/// A layout of less reach covers only the top of the head, and its outline is not the head's.
const PATCH: f64 = 0.6;

/// Azimuthal equidistant projection about the vertex: the equator is the unit circle.
pub fn flatten(position: &Vec3, center: &Vec3) -> [f64; 2] {
    let offset = position - center;
    let stretch = stats::ratio(offset.xy().norm().atan2(offset.z) / FRAC_PI_2, offset.xy().norm());
    [offset.x * stretch, offset.y * stretch]
}

/// A dipole where the line from the centre through it meets the map. Its tail is the part along the scalp.
pub fn pin(position: &Vec3, direction: &Vec3, center: &Vec3, ink: Ink) -> Layer {
    let outward = (position - center).try_normalize(0.0).unwrap_or(Vec3::z());
    let along = direction - outward * outward.dot(direction);
    let [from, to] = [0.0, MM].map(|step| flatten(&(outward + along * step), &Vec3::zeros()));
    let scale = stats::ratio(along.norm(), distance(from, to));
    let heading = [0, 1].map(|axis| ((to[axis] - from[axis]) * scale) as f32);
    Layer::new(Mark::Pin { at: from.map(|value| value as f32), heading, length: 20.0 }, ink, 3.5)
}

/// Each points the way that its current flows at `sample`.
pub fn source_pins(sources: &[TrueSource], sample: usize, center: &Vec3) -> Vec<Layer> {
    let pin_of = |source: &TrueSource| {
        pin(&source.position, &(source.direction * source.moment[sample].signum()), center, Ink::Truth)
    };
    sources.iter().take(20).map(|source| pin_of(source).named("True source")).collect()
}

pub fn fitted_pin(dipole: &FittedDipole, center: &Vec3) -> Layer {
    let direction = dipole.moment.try_normalize(0.0).unwrap_or_default();
    pin(&dipole.position, &direction, center, Ink::OverMap).named("Fitted dipole")
}

/// Blank axes with a nose, and left and right marked, around a layout that reaches `reach` from the centre.
pub fn head_chart(reach: f64) -> Chart {
    let chart = Chart::map(Axis::new("", [-1.17 * reach, 1.17 * reach]), Axis::new("", [-1.05 * reach, 1.13 * reach]));
    let nose = [[-0.09, 1.03], [0.0, 1.12], [0.09, 1.03]].map(|point| point.map(|value| value * reach));
    let nose = (reach > PATCH).then(|| Layer::line(nose, Ink::Muted).sized(1.3));
    Chart { show_axes: false, ..chart }.with(nose).with([
        Layer::line(circle([0.0; 2], OUTLINE * reach), Ink::Muted).sized(1.2),
        Layer::label([-1.11 * reach, 0.0], "L", Anchor::Center, Ink::Muted),
        Layer::label([1.11 * reach, 0.0], "R", Anchor::Center, Ink::Muted),
    ])
}

/// Multiquadric interpolation over the sensors of one kind. Planar gradiometers at one site count as one.
pub struct FieldMapper {
    pub kind: Kind,
    /// Each site's place in the layout, and its channels.
    sites: Vec<([f64; 2], Vec<usize>)>,
    /// Of each site: those of its channels.
    names: Vec<String>,
    reach: f64,
    /// Around the sensors. Beyond it the map is extrapolated, and has no contours.
    hull: Vec<Point>,
    /// From readings to the weights of the sites' kernels, with a constant last.
    solve: Matrix,
    /// Cells x weights.
    spread: Matrix,
}

impl FieldMapper {
    /// For the kind best suited to a map, among the channels `used`.
    pub fn cached(cache: &Cache, sensors: &Shared<Sensors>, used: &[usize], center: &Vec3) -> Result<Shared<Self>> {
        cache.get(Shelf("field mapper", 3), (sensors, used, center), |(sensors, used, center)| {
            Self::new(sensors, used, center)
        })
    }

    pub fn new(sensors: &Sensors, used: &[usize], center: &Vec3) -> Result<Self> {
        let kind = used.iter().map(|&at| sensors.channels[at].kind).min().unwrap_or(Kind::Magnetometer);
        let mut sites: Vec<([f64; 2], Vec<usize>)> = vec![];
        for &channel in used.iter().filter(|&&at| sensors.channels[at].kind == kind) {
            let at = flatten(&sensors.channels[channel].position, center);
            match sites.iter_mut().find(|(site, _)| distance(*site, at) < 1e-3) {
                Some((_, channels)) => channels.push(channel),
                None => sites.push((at, vec![channel])),
            }
        }
        // Of a magnetometer's three axes, the map shows the one out of the head.
        for (_, channels) in sites.iter_mut().filter(|_| kind == Kind::Magnetometer) {
            let outward = |at: usize| sensors.channels[at].normal.dot(&(sensors.channels[at].position - center)).abs();
            *channels = Vec::from_iter(stats::best(channels.iter().copied(), outward));
        }
        let (count, farthest) = (sites.len(), sites.iter().map(|(at, _)| distance(*at, [0.0; 2])).fold(0.05, f64::max));
        let spacing = 1.8 * farthest / (count.max(12) as f64).sqrt();
        let reach = farthest + spacing / 2.0;
        let kernel = |at: [f64; 2], site: usize| {
            sites.get(site).map_or(1.0, |(place, _)| (distance(at, *place).powi(2) + spacing * spacing).sqrt())
        };
        let system = Matrix::from_fn(count + 1, count + 1, |row, column| match sites.get(row) {
            Some((at, _)) => kernel(*at, column) - if row == column { 0.02 * spacing } else { 0.0 },
            None => f64::from(column < count),
        });
        let solve =
            system.try_inverse().ok_or_else(|| Error::data("The sensors' positions cannot be mapped. Check them."))?;
        let cells = blank_image(reach, ColorScale::diverging("", 1.0));
        let mut spread = Matrix::from_fn(CELLS * CELLS, count + 1, |cell, site| kernel(cells.center(cell), site));
        // Far from every sensor nothing is known, and the map fades out.
        for (cell, mut row) in spread.row_iter_mut().enumerate() {
            let gap = sites.iter().map(|(at, _)| distance(*at, cells.center(cell))).fold(f64::INFINITY, f64::min);
            row *= (-((gap / spacing - 1.5).max(0.0) / 1.5).powi(2)).exp();
        }
        let hull = rounded_hull(&sites.iter().map(|(at, _)| *at).collect::<Vec<_>>(), spacing / 2.0);
        let name =
            |channels: &[usize]| Vec::from_iter(channels.iter().map(|&at| &*sensors.channels[at].name)).join(" and ");
        let names = sites.iter().map(|(_, channels)| name(channels)).collect();
        Ok(Self { kind, sites, names, reach, hull, solve, spread })
    }

    pub fn is_patch(&self) -> bool {
        self.reach <= PATCH
    }

    /// Each site's first channel, and its place.
    pub fn targets(&self, sensors: &Sensors) -> Vec<(String, [f64; 2])> {
        self.sites.iter().map(|(at, channels)| (sensors.channels[channels[0]].name.clone(), *at)).collect()
    }

    /// Each site's reading in display units, from all channels' `values` in SI.
    fn readings(&self, values: &[f64]) -> Vec<f64> {
        let reading = |channels: &[usize]| {
            let readings: Vec<f64> =
                channels.iter().map(|&channel| values[channel] / self.kind.unit().in_si()).collect();
            if self.kind == Kind::PlanarGradiometer { stats::rms(&readings) } else { stats::mean(&readings) }
        };
        self.sites.iter().map(|(_, channels)| reading(channels)).collect()
    }

    pub fn peak(&self, values: &[f64]) -> f64 {
        stats::peak(&self.readings(values))
    }

    /// The colours span at least `least_peak`, in display units.
    pub fn chart(&self, values: &[f64], least_peak: f64) -> Chart {
        let (peak, unit) = (self.peak(values).max(least_peak), self.kind.unit());
        let scale = match self.kind {
            Kind::PlanarGradiometer => ColorScale::sequential(format!("Gradient ({unit})"), [0.0, peak]),
            Kind::Electrode => ColorScale::diverging(format!("Potential ({unit})"), peak),
            _ => ColorScale::diverging(format!("Field ({unit})"), peak),
        };
        let (readings, mut table) = (self.readings(values), Values::new(["Channel", &scale.label]));
        self.names.iter().zip(&readings).for_each(|(name, &reading)| table.add(&[name], [[reading]]));
        let cells = &self.spread * (&self.solve * Vector::from(readings).push(0.0));
        let values = cells.iter().map(|&value| value as f32).collect();
        let image = Image { values, smooth: true, clip: self.hull.clone(), ..blank_image(self.reach, scale.clone()) };
        let levels = [-0.8, -0.55, -0.3, 0.3, 0.55, 0.8].map(|part| part * scale.range[1]);
        let chart = head_chart(self.reach).with([
            Layer::new(Mark::Segments(contours(&image, &levels)), Ink::OverField, 0.5),
            Layer::points(self.sites.iter().map(|(at, _)| *at), Shape::Dot, Ink::OverField).sized(1.0),
        ]);
        let clip = circle([0.0; 2], OUTLINE * self.reach).map(|point| point.map(|value| value as f32)).collect();
        Chart { images: vec![Image { clip, ..image }], color_bar: Some(scale), ..chart }.showing(table)
    }
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}

fn blank_image(reach: f64, scale: ColorScale) -> Image {
    let edges = [-OUTLINE * reach, OUTLINE * reach];
    Image::sample(edges, edges, [CELLS; 2], scale, |_| None)
}

/// The convex hull grown by `margin`: in each direction, the outermost point moved that much further.
pub fn rounded_hull(points: &[[f64; 2]], margin: f64) -> Vec<Point> {
    let outermost = |step: u8| {
        let (sin, cos) = (TAU * f64::from(step) / 48.0).sin_cos();
        let [x, y] = points[stats::best(0..points.len(), |at| points[at][0] * cos + points[at][1] * sin)?];
        Some([(x + margin * cos) as f32, (y + margin * sin) as f32])
    };
    (0..48).filter_map(outermost).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::forward::Model;
    use crate::core::sensors::ArrayName;

    #[test]
    fn a_map_fills_the_outline_and_a_dipoles_pin_points_to_its_positive_side() {
        let sensors = ArrayName::Eeg1010.centered();
        let center = Vec3::zeros();
        let mapper = FieldMapper::new(&sensors, &Vec::from_iter(0..sensors.len()), &center).unwrap();
        let model = Model::sphere(&sensors, center, None).unwrap();
        for (position, direction) in [([-0.04, 0.0, 0.04], Vec3::y()), ([0.0, -0.04, 0.04], Vec3::x())] {
            let chart = mapper.chart(model.readings(&[(position.into(), direction * 1e-8)]).as_slice(), 0.0);
            let image = &chart.images[0];
            let shown = || (0..image.values.len()).filter(|&cell| image.shows(cell));
            assert!((shown().count() as f64 / image.values.len() as f64 - TAU / 8.0).abs() < 0.01);
            let Mark::Pin { at, heading, .. } = pin(&position.into(), &direction, &center, Ink::Truth).mark else {
                panic!()
            };
            let top = image.center(stats::best(shown(), |cell| image.values[cell].into()).unwrap());
            let way = [0, 1].map(|axis| top[axis] as f32 - at[axis]);
            assert!(way[0] * heading[0] + way[1] * heading[1] > 0.85 * way[0].hypot(way[1]));
        }
    }
}
