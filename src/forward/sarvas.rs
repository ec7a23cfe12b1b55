//! The magnetic field of a dipole `q` at `r₀` in a spherically symmetric conductor, at `r` outside it:
//!
//! `B = μ₀/(4πF²) · (F q×r₀ − (q×r₀ · r) ∇F)`, with `a = r − r₀` and `F = |a| (|r||a| + a·r)`.
//!
//! J. Sarvas, Phys. Med. Biol. 32 (1987) 11–22.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::math::{Lane, Matrix, Triple, Vec3};
use crate::sensors::{Channel, CoilPoint, Sensors};
use crate::units::MAGNETIC;

/// A sphere smaller than this, in metres, means that the centre is in the wrong place.
const SMALLEST_RADIUS: f64 = 0.02;

#[derive(Clone, Serialize, Deserialize)]
struct Coil {
    origin: Vec3,
    points: Vec<CoilPoint>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Sarvas {
    pub center: Vec3,
    /// The field does not depend on the conductor's size, so it reaches to the nearest coil.
    pub radius: f64,
    coils: Vec<Coil>,
    references: Vec<Coil>,
    /// Channels x references.
    compensation: Matrix,
}

impl Sarvas {
    pub fn new(sensors: &Sensors, center: Vec3) -> Result<Self> {
        let radius = sensors.clearance(&center);
        sensors.require_around("head.origin_mm", "The sphere's centre", &center, SMALLEST_RADIUS)?;
        let coils = |channels: &[Channel]| -> Vec<Coil> {
            channels.iter().map(|channel| Coil { origin: center, points: channel.points.clone() }).collect()
        };
        let (references, compensation) = match &sensors.compensation {
            Some(compensation) => (coils(&compensation.references), compensation.weights.clone()),
            None => (vec![], Matrix::zeros(sensors.len(), 0)),
        };
        Ok(Self { center, radius, coils: coils(&sensors.channels), references, compensation })
    }

    pub fn n_channels(&self) -> usize {
        self.coils.len()
    }

    pub fn for_each_channel<T: Lane>(&self, sources: &[Triple<T>], mut emit: impl FnMut(usize, &[Triple<T>])) {
        let references: Vec<_> = self.references.iter().map(|coil| coil.leads(sources)).collect();
        for (channel, coil) in self.coils.iter().enumerate() {
            let mut leads = coil.leads(sources);
            for (reference, &weight) in references.iter().zip(self.compensation.row(channel).iter()) {
                for (lead, &seen) in leads.iter_mut().zip(reference) {
                    *lead = *lead - seen * T::splat(weight);
                }
            }
            emit(channel, &leads);
        }
    }
}

impl Coil {
    /// `B·n = q · (r₀ × v)` with `v = n/F − (∇F·n) r/F²`, so `v` is summed over the coil and crossed once.
    fn leads<T: Lane>(&self, sources: &[Triple<T>]) -> Vec<Triple<T>> {
        let origin = Triple::splat(&self.origin);
        let sources: Vec<Triple<T>> = sources.iter().map(|&source| source - origin).collect();
        let mut sums = vec![Triple::zero(); sources.len()];
        for point in &self.points {
            let offset = point.position - self.origin;
            let (r, n) = (Triple::splat(&offset), Triple::splat(&point.weighted_normal));
            let (r_length, r_inverse) = (T::splat(offset.norm()), T::splat(offset.norm().recip()));
            let (one, r_n) = (T::splat(1.0), r.dot(n));
            for (sum, &r0) in sums.iter_mut().zip(&sources) {
                let a = r - r0;
                let (a_squared, a_r) = (a.dot(a), a.dot(r));
                let a_length = a_squared.sqrt();
                let f_over_a = r_length * a_length + a_r;
                let f_inverse = one / (a_length * f_over_a);
                // ∇F = (a²/r + a) r + (a + 2r + a·r/a) a
                let along_a = a_length + r_length + r_length + a_r * f_over_a * f_inverse;
                let gradient_n = (a_squared * r_inverse + a_length) * r_n + along_a * a.dot(n);
                *sum = *sum + (n - r * (gradient_n * f_inverse)) * f_inverse;
            }
        }
        for (sum, r0) in sums.iter_mut().zip(sources) {
            *sum = r0.cross(*sum) * T::splat(MAGNETIC);
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::forward::Model;
    use crate::frames::Transform;
    use crate::math::{Random, Stream};
    use crate::sensors::{ArrayName, Kind};

    /// Point magnetometers at `(position, normal)`, about a sphere at the origin.
    fn probes(poses: &[(Vec3, Vec3)]) -> Model {
        let channel = |&(position, normal): &(Vec3, Vec3)| {
            let points = vec![CoilPoint { position, weighted_normal: normal }];
            Channel { name: String::new(), kind: Kind::Magnetometer, position, normal, points }
        };
        let sensors = Sensors {
            channels: poses.iter().map(channel).collect(),
            compensation: None,
            device: Transform::identity(),
        };
        let coils =
            sensors.channels.iter().map(|channel| Coil { origin: Vec3::zeros(), points: channel.points.clone() });
        let compensation = Matrix::zeros(poses.len(), 0);
        Model::Sarvas(Sarvas {
            center: Vec3::zeros(),
            radius: 0.1,
            coils: coils.collect(),
            references: vec![],
            compensation,
        })
    }

    #[test]
    fn the_radial_field_is_that_of_the_primary_current_alone() {
        let mut random = Random::new(1, Stream::Trial);
        for _ in 0..50 {
            let (normal, source, moment) = (random.direction(), random.direction() * 0.07, random.direction());
            let a = normal * 0.11 - source;
            let biot_savart = MAGNETIC * moment.cross(&a).dot(&normal) / a.norm().powi(3);
            let sarvas = probes(&[(normal * 0.11, normal)]).fields(&[(source, moment)])[0];
            assert!((sarvas - biot_savart).abs() < 1e-9 * biot_savart.abs());
        }
    }

    #[test]
    fn the_field_outside_has_no_divergence_and_no_curl() {
        let (at, step) = (Vec3::new(0.03, -0.06, 0.09), 1e-5);
        let dipole = [(Vec3::new(0.02, -0.01, 0.05), Vec3::new(1.0, 2.0, -0.5))];
        let gradient = crate::math::Mat3::from_fn(|component, along| {
            let (normal, shift) = (Vec3::ith(component, 1.0), Vec3::ith(along, step));
            let field = probes(&[(at + shift, normal), (at - shift, normal)]).fields(&dipole);
            (field[0] - field[1]) / (2.0 * step)
        });
        assert!(gradient.trace().abs() < 1e-6 * gradient.amax());
        assert!((gradient - gradient.transpose()).amax() < 1e-6 * gradient.amax());
    }

    #[test]
    fn radial_and_central_dipoles_are_silent() {
        let sensors = ArrayName::Neuromag306.build(Transform::identity());
        let model = Model::Sarvas(Sarvas::new(&sensors, Vec3::zeros()).unwrap());
        let position = Vec3::new(0.01, 0.03, 0.05);
        let fields = model.fields(&[(position, position), (Vec3::zeros(), Vec3::x()), (position, Vec3::x())]);
        assert!(fields.columns(0, 2).amax() < 1e-14 * fields.amax());
    }

    #[test]
    fn a_centre_outside_the_helmet_is_refused() {
        let sensors = ArrayName::Ctf151.build(Transform::identity());
        for z in [0.09, 0.3] {
            assert!(Sarvas::new(&sensors, Vec3::z() * z).err().unwrap().to_string().contains("not inside the helmet"));
        }
    }
}
