//! A plane through a source map.

use crate::core::anatomy::{Region, SourceSpace};
use crate::core::inverse::FittedDipole;
use crate::core::math::{Vec3, stats};
use crate::core::signal::TrueSource;
use crate::core::units::{MM, from_mm};
use crate::fronts::plot::{Anchor, Axis, Chart, ColorScale, Image, Ink, Layer, Mark, Shape};
use crate::lab::trust::Uncertainty;

/// Two head-frame directions, and what the chart calls them.
#[derive(Clone, Copy)]
pub struct Plane {
    across: Vec3,
    up: Vec3,
    labels: [&'static str; 2],
    /// The letters on the left and right edges.
    sides: [&'static str; 2],
}

const X: Vec3 = Vec3::new(1.0, 0.0, 0.0);
const Y: Vec3 = Vec3::new(0.0, 1.0, 0.0);
const Z: Vec3 = Vec3::new(0.0, 0.0, 1.0);

impl Plane {
    pub const AXIAL: Self = Self { across: X, up: Y, labels: ["x (mm)", "y (mm)"], sides: ["L", "R"] };
    pub const CORONAL: Self = Self { across: X, up: Z, labels: ["x (mm)", "z (mm)"], sides: ["L", "R"] };
    pub const SAGITTAL: Self = Self { across: Y, up: Z, labels: ["y (mm)", "z (mm)"], sides: ["Back", "Front"] };
    /// From above, in a frame with x to the nose and y to the left. Left is still drawn on the left.
    pub const AXIAL_Y_LEFT: Self = Self {
        across: Vec3::new(-1.0, 0.0, 0.0),
        up: Y,
        labels: ["paper's y (mm)", "paper's x (mm)"],
        sides: ["L", "R"],
    };
    pub const CORONAL_Y_LEFT: Self = Self { up: Z, labels: ["paper's y (mm)", "z (mm)"], ..Self::AXIAL_Y_LEFT };

    pub fn project(&self, point: &Vec3) -> [f64; 2] {
        [self.across.dot(point) / MM, self.up.dot(point) / MM]
    }

    pub fn normal(&self) -> Vec3 {
        self.across.cross(&self.up).abs()
    }

    /// The point at chart coordinates `[u, v]`, on the plane through `through`.
    pub fn lift(&self, [u, v]: [f64; 2], through: &Vec3) -> Vec3 {
        (self.across * u + self.up * v) * MM + self.normal() * self.normal().dot(through)
    }

    /// Empty axes around the box between two corners.
    pub fn chart(&self, low: &Vec3, high: &Vec3) -> Chart {
        let ([left, bottom], [right, top]) = (self.project(low), self.project(high));
        Chart::map(Axis::new(self.labels[0], [left, right]), Axis::new(self.labels[1], [bottom, top]))
    }

    pub fn side_labels(&self, chart: &Chart, ink: Ink) -> [Layer; 2] {
        let ([left, right], [bottom, top]) = (chart.x.range, chart.y.range);
        let height = top - 0.06 * (top - bottom);
        [
            Layer::label([left, height], self.sides[0], Anchor::Left, ink),
            Layer::label([right, height], self.sides[1], Anchor::Right, ink),
        ]
    }

    /// The map on the lattice plane nearest to `through`. Off a lattice, each cell shows the strongest point near it.
    pub fn map(&self, space: &SourceSpace, values: &[f64], through: &Vec3, scale: ColorScale) -> Chart {
        let ([low, high], step) = (space.bounds(), space.lattice().map_or(2.0 * MM, |lattice| lattice.step));
        let mut chart = self.chart(&low, &high);
        let size = [&chart.x, &chart.y].map(|axis| (axis.length() * MM / step).round().max(1.0) as usize);
        let through = through.sup(&low.add_scalar(step / 2.0)).inf(&high.add_scalar(-step / 2.0));
        let on_lattice = |at| {
            space
                .lattice()
                .and_then(|lattice| lattice.point_at(lattice.cell_of(&self.lift(at, &through))))
                .map(|point| values[point])
        };
        let mut image = Image::sample(chart.x.range, chart.y.range, size, scale.clone(), on_lattice);
        let near_plane = |(point, _): &(&Vec3, &f64)| {
            space.lattice().is_none() && self.normal().dot(&(*point - through)).abs() < 2.0 * step
        };
        for (point, &value) in space.points.iter().zip(values).filter(near_plane) {
            let [u, v] = self.project(point);
            let [column, row] = [chart.x.fraction(u) * size[0] as f64, chart.y.fraction(v) * size[1] as f64]
                .map(|place| place as usize);
            let around = |middle: usize, count: usize| middle.saturating_sub(1)..count.min(middle + 2);
            for cell in
                around(row, size[1]).flat_map(|row| around(column, size[0]).map(move |column| row * size[0] + column))
            {
                image.values[cell] = image.values[cell].max(value as f32);
            }
        }
        let ink = if image.values[image.values.len() - 1].is_nan() { Ink::Muted } else { Ink::OverMap };
        chart.layers.extend(self.side_labels(&chart, ink));
        Chart { images: vec![image], color_bar: Some(scale), ..chart }
    }

    fn pin(&self, position: &Vec3, direction: &Vec3) -> Mark {
        let [at, heading] = [*position, direction * MM].map(|vector| self.project(&vector).map(|value| value as f32));
        Mark::Pin { at, heading, length: 19.0 }
    }

    /// Each source as a pin along its orientation, wherever it lies across the plane.
    pub fn sources(&self, sources: &[TrueSource]) -> Vec<Layer> {
        sources
            .iter()
            .map(|source| {
                Layer::new(self.pin(&source.position, &source.direction), Ink::Truth, 10.5).named("True source")
            })
            .collect()
    }

    pub fn fitted(&self, dipole: &FittedDipole) -> Layer {
        Layer::new(self.pin(&dipole.position, &dipole.moment.try_normalize(0.0).unwrap_or_default()), Ink::OverMap, 7.0)
            .named("Fitted dipole")
    }

    pub fn uncertainty(&self, doubt: &Uncertainty, with_places: bool) -> Vec<Layer> {
        uncertainty_layers(doubt, with_places, |place| self.project(place))
    }

    pub fn peaks(&self, peaks: &[Vec3]) -> Layer {
        Layer::points(peaks.iter().map(|peak| self.project(peak)), Shape::Cross, Ink::OverMap).sized(13.0).named("Peak")
    }

    /// The outline of a region, as far as it can be told in this plane.
    pub fn region(&self, region: &Region, space: &SourceSpace) -> Layer {
        let rectangle = |low: &Vec3, high: &Vec3| {
            let ([x0, y0], [x1, y1]) = (self.project(low), self.project(high));
            Layer::dashed([[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]], Ink::OverMap)
        };
        match *region {
            Region::Point { position_mm } => {
                Layer::points([self.project(&from_mm(position_mm))], Shape::Ring, Ink::OverMap).sized(15.0)
            }
            Region::Ball { position_mm, radius_mm } => {
                Layer::dashed(circle(self.project(&from_mm(position_mm)), radius_mm), Ink::OverMap)
            }
            Region::Box { min_mm, max_mm } => rectangle(&from_mm(min_mm), &from_mm(max_mm)),
            Region::Half { side } => {
                let inside =
                    || space.points.iter().filter(|point| side.direction().dot(&(*point - space.center)) > 1e-9);
                let margin = space.lattice().map_or(0.0, |lattice| lattice.step / 2.0);
                let low = inside().fold(Vec3::repeat(1.0), |low, point| low.inf(point));
                rectangle(
                    &low.add_scalar(-margin),
                    &inside().fold(low, |high, point| high.sup(point)).add_scalar(margin),
                )
            }
        }
        .named("Suppressed")
    }
}

/// The outline of a source's radius, and if wanted the places where it may be. `project` takes those into the chart.
pub fn uncertainty_layers(doubt: &Uncertainty, with_places: bool, project: impl Fn(&Vec3) -> [f64; 2]) -> Vec<Layer> {
    let ring =
        Layer::line(circle(project(&doubt.center), doubt.radius_mm()), Ink::Truth).sized(1.2).named("95 % radius");
    let places = with_places.then(|| {
        Layer::points(doubt.places.iter().map(project), Shape::Dot, Ink::Truth).sized(1.1).named("Other places")
    });
    places.into_iter().chain([ring]).collect()
}

pub fn circle([x, y]: [f64; 2], radius: f64) -> impl Iterator<Item = [f64; 2]> {
    (0..=72)
        .map(move |step| f64::from(step * 5).to_radians().sin_cos())
        .map(move |(sin, cos)| [x + radius * cos, y + radius * sin])
}

/// From the lowest value that is not masked to the highest, so that a flat floor does not hide the pattern.
pub fn power_scale(quantity: &str, values: &[f64]) -> ColorScale {
    let floor = values.iter().copied().filter(|&value| value > 0.0).fold(f64::INFINITY, f64::min);
    let peak = stats::peak(values);
    let scale = ColorScale::sequential(quantity, [if floor < peak && floor > 0.01 * peak { floor } else { 0.0 }, peak]);
    if scale.fraction(stats::mean(values)) < 0.08 { scale.by_root() } else { scale }
}
