//! What measured points of the scalp say of a head, and the template fitted to them.
//!
//! The fit moves, turns and scales the template until its skin passes through the points: iterative closest points,
//! with distances along the skin's normals. Chen and Medioni, Image Vis. Comput. 10 (1992) 145.

use nalgebra::{Point3, SMatrix, SVector, Similarity3, Translation3, UnitQuaternion};

use super::Mesh;
use crate::core::frames::{In, Stored, Transform};
use crate::core::math::fit::fit_sphere;
use crate::core::math::{Vec3, stats};
use crate::core::sensors::Digitised;
use crate::core::units::{MM, from_mm};

/// fsaverage's nasion and left and right ear points in MNI space, in mm.
pub const MNI_FIDUCIALS: [[f64; 3]; 3] =
    [[1.468, 85.067, -34.836], [-80.616, -29.089, -41.311], [84.363, -28.503, -41.277]];

const MOST_POINTS: usize = 400;
const STEPS: usize = 30;
/// How far a point usually is from the fitted skin, and an anchor from the template's, in metres.
const POINT_SPREAD: f64 = 0.004;
const ANCHOR_SPREAD: f64 = 0.012;
/// How far a head is usually turned in its own frame, in radians. A cap is nearly round, and hardly tells.
const TURN_SPREAD: f64 = 0.1;
/// A fit that leaves the points farther off than this, in the median, describes no head.
const WORST_DISTANCE: f64 = 0.010;

/// The face is left out, as it is not near the brain.
fn cranium(scalp: &[Vec3]) -> Option<(Vec3, f64)> {
    let cranium: Vec<Vec3> = scalp.iter().copied().filter(|point| point.z > 0.0 || point.y < 0.0).collect();
    let fit = fit_sphere(&cranium, &vec![1.0; cranium.len()]);
    fit.filter(|(_, radius)| cranium.len() >= 10 && (0.04..0.13).contains(radius))
}

/// The centre of the sphere that fits points of the scalp, if they have a head's shape.
pub fn cranium_center(scalp: &[Vec3]) -> Option<Vec3> {
    cranium(scalp).map(|(center, _)| center)
}

/// The template's nasion and ear points, in its head frame.
pub fn template_fiducials() -> [Vec3; 3] {
    let fiducials = MNI_FIDUCIALS.map(from_mm);
    let to_head = Transform::<Stored>::of_fiducials(fiducials).unwrap_or(Transform::identity());
    fiducials.map(|point| to_head.point(In::new(point)))
}

#[derive(Debug, Clone)]
pub struct Coregistration {
    /// From the template's head frame to the subject's.
    pub motion: Similarity3<f64>,
    /// The points that were fitted, each with its distance from the skin; positive outside it.
    pub residuals: Vec<(Vec3, f64)>,
}

/// The normal equations for a small turn about `center`, a shift and a growth.
struct Step {
    center: Vec3,
    normal: SMatrix<f64, 7, 7>,
    right: SVector<f64, 7>,
}

impl Step {
    fn add(&mut self, slopes: SVector<f64, 7>, residual: f64, weight: f64) {
        self.normal += slopes * slopes.transpose() * weight;
        self.right += slopes * residual * weight;
    }

    /// Draws the template's point `own` towards `measured`, along one direction. A point far off counts for little.
    fn pull(&mut self, of_template: &Vec3, measured: &Vec3, along: &Vec3, spread: f64) {
        let arm = of_template - self.center;
        let turn = arm.cross(along);
        let slopes = [turn.x, turn.y, turn.z, along.x, along.y, along.z, arm.dot(along)];
        let residual = along.dot(&(measured - of_template));
        self.add(slopes.into(), residual, (spread * spread + residual * residual / 4.0).recip());
    }

    fn solve(self) -> Option<Similarity3<f64>> {
        let change = self.normal.cholesky()?.solve(&self.right);
        let turn = UnitQuaternion::from_scaled_axis(change.fixed_rows::<3>(0).into_owned());
        let growth = change[6].clamp(-0.2, 0.2).exp();
        let shift = self.center + change.fixed_rows::<3>(3) - turn * self.center * growth;
        Some(Similarity3::from_parts(shift.into(), turn, growth))
    }
}

impl Coregistration {
    /// `None` if the points are too few, or the template cannot be made to pass near them.
    pub fn new(skin: &Mesh, digitised: &Digitised) -> Option<Self> {
        let points: Vec<Vec3> =
            digitised.points.iter().copied().step_by(digitised.points.len().div_ceil(MOST_POINTS).max(1)).collect();
        let (center, radius) = cranium(&points)?;
        let top: Vec<Vec3> = skin.vertices.iter().copied().filter(|vertex| vertex.z > 0.02).collect();
        let (own_center, own_radius) = cranium(&top)?;
        let scale = radius / own_radius;
        let start =
            Similarity3::from_parts(Translation3::from(center - own_center * scale), UnitQuaternion::identity(), scale);
        let mut fit = Self { motion: start, residuals: vec![] };

        let normals = skin.normals();
        for _ in 0..STEPS {
            let mut step = Step { center, normal: SMatrix::zeros(), right: SVector::zeros() };
            let turn = fit.motion.isometry.rotation;
            fit.residuals.clear();
            for point in &points {
                let on_template = fit.on_template(point);
                let nearest = stats::best(0..normals.len(), |at| -(skin.vertices[at] - on_template).norm_squared())?;
                let (vertex, outward) = (fit.in_head(&skin.vertices[nearest]), turn * normals[nearest]);
                step.pull(&vertex, point, &outward, POINT_SPREAD);
                fit.residuals.push((*point, outward.dot(&(point - vertex))));
            }
            for axis in 0..3 {
                for (measured, of_template) in &digitised.anchors {
                    step.pull(&fit.in_head(of_template), measured, &Vec3::ith(axis, 1.0), ANCHOR_SPREAD);
                }
                step.add(SVector::ith(axis, 1.0), -turn.scaled_axis()[axis], TURN_SPREAD.powi(-2));
            }
            fit.motion = step.solve()? * fit.motion;
        }
        (fit.distance(0.5) < WORST_DISTANCE && (0.4..1.4).contains(&fit.motion.scaling())).then_some(fit)
    }

    pub fn in_head(&self, on_template: &Vec3) -> Vec3 {
        (self.motion * Point3::from(*on_template)).coords
    }

    pub fn on_template(&self, in_head: &Vec3) -> Vec3 {
        self.motion.inverse_transform_point(&Point3::from(*in_head)).coords
    }

    /// The distance from the skin that this `share` of the points are within.
    pub fn distance(&self, share: f64) -> f64 {
        stats::quantile(&self.residuals.iter().map(|(_, residual)| residual.abs()).collect::<Vec<_>>(), share)
    }

    pub fn describe(&self) -> String {
        format!(
            "The anatomy is a template's, not this person's. It is moved, turned by {:.0}° and scaled to {:.0} % to fit {} points of the scalp: half are within {:.1} mm of it, and all within {:.0} mm.",
            self.motion.isometry.rotation.angle().to_degrees(),
            100.0 * self.motion.scaling(),
            self.residuals.len(),
            self.distance(0.5) / MM,
            (self.distance(1.0) / MM).ceil(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::anatomy::{Asset, TemplateHead};
    use crate::core::math::{Random, Stream, spiral_cap};
    use crate::testing::test;

    #[test]
    fn the_fiducials_give_the_templates_own_frame() {
        let template = TemplateHead::read(Asset::Head.built_in()).unwrap();
        for (in_mni, in_head) in MNI_FIDUCIALS.into_iter().zip(template_fiducials()) {
            assert!((template.mni.point(In::new(from_mm(in_mni))) - in_head).norm() < 1e-4);
        }
    }

    #[test]
    fn a_moved_turned_and_scaled_head_is_found_again_despite_stray_points() {
        let skin = TemplateHead::read(Asset::Head.built_in()).unwrap().skin;
        let mut random = Random::new(3, Stream::Trial);
        for scale in [0.6, 0.9, 1.1] {
            let motion = Similarity3::new(random.direction() * 0.008, random.direction() * 0.1, scale);
            let truth = Coregistration { motion, residuals: vec![] };
            let top = skin.vertices.iter().filter(|vertex| vertex.z > 0.0).step_by(8);
            let mut points: Vec<Vec3> = top.map(|vertex| truth.in_head(vertex) + random.direction() * 0.001).collect();
            points.iter_mut().take(3).for_each(|point| *point *= 1.3);
            let anchors = template_fiducials().map(|fiducial| (truth.in_head(&fiducial), fiducial)).into();
            let found = Coregistration::new(&skin, &Digitised { points, anchors, is_template: false }).unwrap();
            let in_cortex = from_mm([-55.0, -20.0, 70.0]);
            assert!((found.in_head(&in_cortex) - truth.in_head(&in_cortex)).norm() < 0.002, "{scale}");
            assert!(found.distance(0.5) < 0.001);
        }
    }

    #[test]
    fn points_of_another_shape_give_no_fit() {
        let skin = TemplateHead::read(Asset::Head.built_in()).unwrap().skin;
        let spiky = |(at, direction): (usize, Vec3)| direction * (0.06 + 0.03 * (at % 3) as f64);
        let points = spiral_cap(90, 1.5).enumerate().map(spiky).collect();
        assert!(Coregistration::new(&skin, &Digitised { points, ..Digitised::default() }).is_none());
    }
}
