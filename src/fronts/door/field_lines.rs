//! Lines of the magnetic field outside the head. They arch over a current, from one side of it to the other.

use crate::core::anatomy::Interior;
use crate::core::forward::magnetic_field;
use crate::core::math::Vec3;
use crate::core::units::{MM, to_mm};

const STEP: f64 = 3.0 * MM;
/// Each way from the top of an arch.
const MOST_STEPS: usize = 80;
/// Where the arches have their tops: degrees along the current, seen from the centre, and mm above the scalp.
const TOPS: [[f64; 2]; 11] = [
    [0.0, 12.0],
    [0.0, 30.0],
    [0.0, 52.0],
    [-13.0, 13.0],
    [13.0, 13.0],
    [-13.0, 30.0],
    [13.0, 30.0],
    [-13.0, 48.0],
    [13.0, 48.0],
    [-26.0, 26.0],
    [26.0, 26.0],
];

/// In mm, each along the field. A current that points straight out has none.
pub fn around(scalp: &Interior, center: &Vec3, position: &Vec3, moment: &Vec3) -> Vec<Vec<[f64; 3]>> {
    let source = position - center;
    let Some(across) = source.cross(moment).try_normalize(1e-4 * source.norm() * moment.norm()) else { return vec![] };
    let outward = source.normalize();
    let heading = |at: &Vec3| magnetic_field(&source, moment, &(at - center)).normalize();
    // The midpoint rule, until the line has gone into the scalp.
    let follow = |top: Vec3, step: f64| {
        let next =
            move |at: &Vec3| (!scalp.contains(at)).then(|| at + heading(&(at + heading(at) * step / 2.0)) * step);
        std::iter::successors(Some(top), next).take(MOST_STEPS).collect::<Vec<_>>()
    };
    let arch = |[degrees, height_mm]: [f64; 2]| {
        let (sin, cos) = degrees.to_radians().sin_cos();
        let ray = outward * cos + across.cross(&outward) * sin;
        let inside = (0..400).take_while(|&step| scalp.contains(&(center + ray * f64::from(step) * 0.5 * MM))).count();
        let top = center + ray * (0.5 * inside as f64 + height_mm) * MM;
        follow(top, -STEP).iter().rev().chain(&follow(top, STEP)[1..]).map(to_mm).collect()
    };
    TOPS.into_iter().map(arch).collect()
}
