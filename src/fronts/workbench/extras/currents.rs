//! A dipole's currents in a uniform ball, on the cut through the dipole and the centre. Lengths are in mm.

use nalgebra::Vector2;

use crate::core::math::Vec3;
use crate::core::signal::TrueSource;
use crate::core::units::MM;
use crate::fronts::figures::slice::circle;
use crate::fronts::figures::{Figure, Report, arrow};
use crate::fronts::plot::{Anchor, Axis, Chart, Ink, Layer};

pub type Point = Vector2<f64>;

const RADIUS: f64 = 90.0;
/// The primary current is drawn this long.
const LENGTH: f64 = 12.0;
const LINES: u8 = 20;
const STEP: f64 = 0.5;

/// The potential at `at` of a point source at `source`, up to a factor and a constant: Neumann's function for a ball,
/// `1/|r − r₀| + R/D + ln(2R² / (R² − r·r₀ + D)) / R`, where `D² = R⁴ − 2R² r·r₀ + r²r₀²`.
pub fn potential(radius: f64, source: &Point, at: &Point) -> f64 {
    let (square, along) = (radius * radius, at.dot(source));
    let image = (square * square - 2.0 * square * along + at.norm_squared() * source.norm_squared()).sqrt();
    (at - source).norm().recip() + radius / image + (2.0 * square / (square - along + image)).ln() / radius
}

/// The direction of the current that leaves the primary one at `head` and comes back to it at `tail`.
pub fn flow(radius: f64, [tail, head]: &[Point; 2], at: &Point) -> Point {
    let both = |place: Point| potential(radius, head, &place) - potential(radius, tail, &place);
    let fall = |nudge: Point| both(at - nudge) - both(at + nudge);
    Point::new(fall(Point::x() * 1e-3), fall(Point::y() * 1e-3)).try_normalize(0.0).unwrap_or_default()
}

/// From beside the head to beside the tail, by the midpoint rule.
pub fn streamline(radius: f64, ends: &[Point; 2], start: Point) -> Vec<Point> {
    let next = |at: &Point| {
        let middle = at + flow(radius, ends, at) * (STEP / 2.0);
        ((at - ends[0]).norm() > 2.0 * STEP).then(|| at + flow(radius, ends, &middle) * STEP)
    };
    std::iter::successors(Some(start), next).take(3000).collect()
}

pub fn report(source: &TrueSource, center: &Vec3) -> Report {
    let offset = (source.position - center) / MM;
    let radius = RADIUS.max(offset.norm() + LENGTH);
    let outward = offset.try_normalize(0.0).unwrap_or(Vec3::z()).dot(&source.direction).clamp(-1.0, 1.0);
    let direction = Point::new((1.0 - outward * outward).sqrt(), outward);
    let ends = [-0.5, 0.5].map(|side| Point::new(0.0, offset.norm()) + direction * (side * LENGTH));

    let mut layers = vec![Layer::area(circle([0.0; 2], radius), Ink::Muted, 0.12)];
    for index in 0..LINES {
        // The lines that leave forwards go farthest, so they start closest together.
        let share = 2.0 * (f64::from(index) + 0.5) / f64::from(LINES) - 1.0;
        let turn = nalgebra::Rotation2::new(2.4 * share * share.abs().powf(0.7));
        let line = streamline(radius, &ends, ends[1] + turn * direction);
        layers.push(Layer::line(line.iter().map(|&at| at.into()), Ink::Series(0)).sized(1.0).named("Return current"));
        if line.len() > 100 {
            let middle = line.len() / 2;
            layers.push(arrow([line[middle - 1], line[middle]].map(Into::into), 3.5, Ink::Series(0)).sized(1.2));
        }
    }
    layers.push(arrow(ends.map(Into::into), 5.0, Ink::Series(1)).sized(3.5).named("Primary current"));
    layers.push(Layer::label([0.0, 1.07 * radius], "Scalp", Anchor::Center, Ink::Muted));

    let [across, up] = [("Across (mm)", [-1.05, 1.05]), ("Outwards (mm)", [-1.03, 1.15])]
        .map(|(label, span)| Axis::new(label, span.map(|end| end * radius)));
    let summary = format!(
        "In a uniform ball, {:.0} mm under the scalp and tilted by {:.0}°. Closer lines need not mean more current.",
        radius - offset.norm(),
        outward.asin().to_degrees()
    );
    let chart = Chart { show_axes: false, ..Chart::map(across, up) }.with(layers);
    Report::of([Figure::new("currents", "The current and its way back", summary, chart)])
}
