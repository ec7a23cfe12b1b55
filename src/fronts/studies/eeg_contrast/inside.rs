//! The two ideas of the method: the search, and the closed-form orientation.

use crate::core::error::{Error, Result};
use crate::core::inverse::Method;
use crate::core::math::{Vec3, small, stats};
use crate::core::units::MM;
use crate::fronts::figures::backdrop::Backdrop;
use crate::fronts::figures::slice::Plane;
use crate::fronts::figures::{Figure, rounded};
use crate::fronts::plot::{Axis, Chart, ColorScale, Image, Ink, Layer, Shape};
use crate::lab::{Problem, Solution};

pub fn search(estimate: &Solution, backdrop: &Backdrop) -> Figure {
    let plane = Plane::SAGITTAL;
    let through = estimate.space.points[estimate.strongest()];
    let mut chart = backdrop.chart(&plane, &through, 8.0 * MM);
    for (index, level) in estimate.levels.iter().enumerate() {
        let mut places: Vec<[f64; 2]> = level.points.iter().map(|point| plane.project(point)).collect();
        places.sort_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        places.dedup();
        let name = format!("{:.0} mm: {}", level.step / MM, level.points.len());
        chart
            .layers
            .push(Layer::points(places, Shape::Dot, Ink::Series([0, 4, 1, 2, 3][index % 5])).sized(1.0).named(name));
    }
    let scanned = estimate.n_scanned();
    let summary = format!("It looked at {scanned} of {} points, here seen through the head.", estimate.space.len());
    Figure::new("search", "The search, level by level", summary, chart)
}

/// Opposite directions have the same contrast, so half of the sphere shows them all: the half that points backwards.
pub async fn orientation(problem: &Problem<'_>, estimate: &Solution, method: &Method, peak: usize) -> Result<Figure> {
    let Method::MaxContrast(settings) = method else {
        return Err(Error::setting("method", "This figure needs the maximum-contrast method."));
    };
    let [active, control] = problem.contrast_at(settings, &estimate.space.points[estimate.strongest()]).await?;
    let (best, direction) = small::top_ratio(&active, &control);
    let contrast_at = |[turn, tilt]: [f64; 2]| {
        let ((turn_sin, turn_cos), (tilt_sin, tilt_cos)) = (turn.to_radians().sin_cos(), tilt.to_radians().sin_cos());
        let along = Vec3::new(turn_sin * tilt_cos, -turn_cos * tilt_cos, tilt_sin);
        Some(stats::ratio(along.dot(&(active * along)), along.dot(&(control * along))))
    };
    let angles = |direction: Vec3| {
        let backwards = direction * -direction.y.signum();
        [backwards.x.atan2(-backwards.y), backwards.z.atan2(backwards.xy().norm())].map(f64::to_degrees)
    };
    let scale = ColorScale::sequential("Contrast f", [0.0, best]).by_root();
    let half = [-90.0, 90.0];
    let image = Image { smooth: true, ..Image::sample(half, half, [90, 90], scale.clone(), contrast_at) };
    let truth = problem.recording.origin.truth[peak].direction;
    let chart = Chart::map(
        Axis::new("Turn from backwards, to the right (°)", half).every(45.0),
        Axis::new("Tilt upwards (°)", half).every(45.0),
    )
    .with([
        Layer::points([angles(direction)], Shape::Cross, Ink::OverMap).sized(11.0).named("Closed form"),
        Layer::points([angles(truth)], Shape::Ring, Ink::Truth).sized(8.0).named("True"),
    ]);
    let off = direction.try_normalize(0.0).map_or(0.0, |unit| unit.dot(&truth).abs().min(1.0).acos().to_degrees());
    let summary = format!(
        "One eigenvector gives the best of all directions: f = {}, {off:.0}° from the true one.",
        rounded(best)
    );
    Ok(Figure::new(
        "orientation",
        "Contrast against orientation",
        summary,
        Chart { images: vec![image], color_bar: Some(scale), ..chart },
    ))
}
