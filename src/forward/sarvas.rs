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
        let mut scratch = Scratch::new(sources.len());
        let references: Vec<_> =
            self.references.iter().map(|coil| coil.leads(sources, &mut scratch).to_vec()).collect();
        for (channel, coil) in self.coils.iter().enumerate() {
            let leads = coil.leads(sources, &mut scratch);
            for (reference, &weight) in references.iter().zip(self.compensation.row(channel).iter()) {
                for (lead, &seen) in leads.iter_mut().zip(reference) {
                    *lead = *lead - seen * T::splat(weight);
                }
            }
            emit(channel, leads);
        }
    }
}

/// The whole vector `B` at `at`, for the `moment` at `source`. Both places are measured from the sphere's centre.
pub fn magnetic_field(source: &Vec3, moment: &Vec3, at: &Vec3) -> Vec3 {
    let a = at - source;
    let (a_length, r_length) = (a.norm(), at.norm());
    let f = a_length * (r_length * a_length + a.dot(at));
    let gradient =
        at * (a_length * a_length / r_length + a_length) + a * (a_length + 2.0 * r_length + a.dot(at) / a_length);
    let crossed = moment.cross(source);
    (crossed * f - gradient * crossed.dot(at)) * (MAGNETIC / (f * f))
}

/// Room for one coil's work, with an entry for each source.
struct Scratch<T> {
    /// `r₀`, from the coil's own origin.
    sources: Vec<Triple<T>>,
    /// `|a|`, `a·r`, `a·n` and `1/F` at one point of the coil.
    terms: Vec<[T; 4]>,
    sums: Vec<Triple<T>>,
}

impl<T: Lane> Scratch<T> {
    fn new(count: usize) -> Self {
        let zeros = vec![Triple::zero(); count];
        Self { sources: zeros.clone(), terms: vec![[T::splat(0.0); 4]; count], sums: zeros }
    }
}

impl Coil {
    /// `B·n = q · (r₀ × v)` with `v = n/F − (∇F·n) r/F²`, so `v` is summed over the coil and crossed once.
    fn leads<'a, T: Lane>(&self, positions: &[Triple<T>], scratch: &'a mut Scratch<T>) -> &'a mut [Triple<T>] {
        let (Scratch { sources, terms, sums }, origin) = (scratch, Triple::splat(&self.origin));
        sources.iter_mut().zip(positions).for_each(|(source, &position)| *source = position - origin);
        sums.fill(Triple::zero());
        for point in &self.points {
            let offset = point.position - self.origin;
            let (r, n) = (Triple::splat(&offset), Triple::splat(&point.weighted_normal));
            let (r_length, r_inverse) = (T::splat(offset.norm()), T::splat(offset.norm().recip()));
            let (one, r_n) = (T::splat(1.0), r.dot(n));
            // Three short loops are a fifth faster than one, in which each step waits for a root and a division.
            for ([a_length, a_r, a_n, _], &r0) in terms.iter_mut().zip(&*sources) {
                let a = r - r0;
                (*a_length, *a_r, *a_n) = (a.dot(a).sqrt(), a.dot(r), a.dot(n));
            }
            for [a_length, a_r, _, f_inverse] in terms.iter_mut() {
                *f_inverse = one / (*a_length * (r_length * *a_length + *a_r));
            }
            for (sum, &[a_length, a_r, a_n, f_inverse]) in sums.iter_mut().zip(&*terms) {
                // ∇F = (a²/r + a) r + (a + 2r + a·r/a) a
                let along_a = a_length + r_length + r_length + a_r * (r_length * a_length + a_r) * f_inverse;
                let gradient_n = (a_length * a_length * r_inverse + a_length) * r_n + along_a * a_n;
                *sum = *sum + (n - r * (gradient_n * f_inverse)) * f_inverse;
            }
        }
        for (sum, &r0) in sums.iter_mut().zip(&*sources) {
            *sum = r0.cross(*sum) * T::splat(MAGNETIC);
        }
        sums
    }
}
