//! The magnetic field of a dipole `q` at `r₀` in a spherically symmetric conductor, at `r` outside it:
//!
//! `B = μ₀/(4πF²) · (F q×r₀ − (q×r₀ · r) ∇F)`, with `a = r − r₀` and `F = |a| (|r||a| + a·r)`.
//!
//! J. Sarvas, Phys. Med. Biol. 32 (1987) 11–22.

use serde::{Deserialize, Serialize};

use crate::math::{Lane, Matrix, Triple, Vec3};
use crate::sensors::{Channel, CoilPoint, Sensors};
use crate::units::MAGNETIC;

#[derive(Clone, Serialize, Deserialize)]
struct Coil {
    origin: Vec3,
    points: Vec<CoilPoint>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Sarvas {
    /// The centre, if all coils have the same sphere.
    pub(super) common_origin: Option<Vec3>,
    coils: Vec<Coil>,
    references: Vec<Coil>,
    /// Channels x references.
    compensation: Matrix,
}

impl Sarvas {
    pub fn new(sensors: &Sensors, center: Vec3) -> Self {
        Self { common_origin: Some(center), ..Self::overlapping(sensors, center, &vec![center; sensors.len()]) }
    }

    /// Each channel has its own origin. Reference coils are far away, and use `center`.
    pub fn overlapping(sensors: &Sensors, center: Vec3, origins: &[Vec3]) -> Self {
        let coil = |channel: &Channel, origin: Vec3| Coil { origin, points: channel.points.clone() };
        let (references, compensation) = match &sensors.compensation {
            Some(compensation) => {
                (compensation.references.iter().map(|own| coil(own, center)).collect(), compensation.weights.clone())
            }
            None => (vec![], Matrix::zeros(sensors.len(), 0)),
        };
        let coils = sensors.channels.iter().zip(origins).map(|(channel, &origin)| coil(channel, origin)).collect();
        Self { common_origin: None, coils, references, compensation }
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
