//! The magnetic field of a dipole `q` at `r₀` in a spherically symmetric conductor, at `r` outside it:
//!
//! `B = μ₀/(4πF²) · (F q×r₀ − (q×r₀ · r) ∇F)`, with `a = r − r₀` and `F = |a| (|r||a| + a·r)`.
//!
//! J. Sarvas, Phys. Med. Biol. 32 (1987) 11–22.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use crate::core::math::{Lane, Matrix, Pack, Triple, Vec3, WIDE_LANES, Wide, one_by_one, widest};
use crate::core::sensors::{Channel, CoilPoint, Sensors};
use crate::core::units::MAGNETIC;

/// One coil, or one in each lane. All of a coil's points measure along its normal `n`.
#[derive(Clone, Serialize, Deserialize)]
struct Coil<T> {
    origin: [T; 3],
    normal: [T; 3],
    points: Vec<Point<T>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Point<T> {
    /// `r`, from the coil's own origin.
    at: [T; 3],
    length: T,
    /// `r·n`.
    height: T,
    /// `2 r·n / |r|`.
    slant: T,
    weight: T,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Sarvas {
    /// The centre, if all coils have the same sphere.
    pub(super) common_origin: Option<Vec3>,
    /// The reference coils, then the channels.
    coils: Vec<Coil<f64>>,
    /// Channels x references.
    compensation: Matrix,
    /// The same coils side by side, with their indices.
    #[serde(skip)]
    packed: OnceLock<Vec<(Vec<usize>, Coil<Wide>)>>,
}

impl Sarvas {
    pub fn new(sensors: &Sensors, center: Vec3) -> Self {
        Self { common_origin: Some(center), ..Self::overlapping(sensors, center, &vec![center; sensors.len()]) }
    }

    /// Each channel has its own origin. Reference coils are far away, and use `center`.
    pub fn overlapping(sensors: &Sensors, center: Vec3, origins: &[Vec3]) -> Self {
        let (references, compensation) = match &sensors.compensation {
            Some(compensation) => (&compensation.references[..], compensation.weights.clone()),
            None => (&[][..], Matrix::zeros(sensors.len(), 0)),
        };
        let references = references.iter().map(|reference| Coil::new(reference, &center));
        let channels = sensors.channels.iter().zip(origins).map(|(channel, origin)| Coil::new(channel, origin));
        Self { common_origin: None, coils: references.chain(channels).collect(), compensation, packed: OnceLock::new() }
    }

    pub fn n_channels(&self) -> usize {
        self.compensation.nrows()
    }

    /// For many sources, side by side in the lanes.
    pub fn for_each_channel<T: Lane>(&self, sources: &[Triple<T>], emit: impl FnMut(usize, &[Triple<T>])) {
        let mut scratch = Scratch::new(sources.len());
        let fill =
            |coil: usize, leads: &mut [Triple<T>]| self.coils[coil].leads(T::splat, sources, &mut scratch, leads);
        self.compensated(sources.len(), fill, emit);
    }

    /// The same for any number of sources in f64. Here the coils are side by side, so one source is as quick as many.
    pub fn for_each_channel_at(&self, positions: &[Vec3], emit: impl FnMut(usize, &[Triple<f64>])) {
        let count = positions.len();
        let sources: Vec<Triple<Wide>> = positions.iter().map(Triple::splat).collect();
        let (mut scratch, mut leads) = (Scratch::new(count), sources.clone());
        let mut all = vec![Triple::zero(); self.coils.len() * count];
        for (members, coils) in self.packed.get_or_init(|| self.pack()) {
            coils.leads(|field| field, &sources, &mut scratch, &mut leads);
            for (lane, coil) in members.iter().enumerate() {
                for (slot, Triple([x, y, z])) in all[coil * count..].iter_mut().zip(&leads) {
                    *slot = Triple([x.0[lane], y.0[lane], z.0[lane]]);
                }
            }
        }
        self.compensated(count, |coil, leads| leads.copy_from_slice(&all[coil * count..][..count]), emit);
    }

    /// `fill(coil, leads)` gives a coil's own leads for the `count` sources.
    fn compensated<T: Lane>(
        &self,
        count: usize,
        mut fill: impl FnMut(usize, &mut [Triple<T>]),
        mut emit: impl FnMut(usize, &[Triple<T>]),
    ) {
        let mut leads = vec![Triple::zero(); count];
        let mut references = vec![leads.clone(); self.compensation.ncols()];
        references.iter_mut().enumerate().for_each(|(coil, leads)| fill(coil, leads));
        for channel in 0..self.n_channels() {
            fill(references.len() + channel, &mut leads);
            for (index, reference) in references.iter().enumerate() {
                let weight = T::splat(self.compensation[(channel, index)]);
                one_by_one(leads.iter_mut().zip(reference)).for_each(|(lead, &seen)| *lead = *lead - seen * weight);
            }
            emit(channel, &leads);
        }
    }

    /// Coils with equally many points go together. Spare lanes repeat the last.
    fn pack(&self) -> Vec<(Vec<usize>, Coil<Wide>)> {
        let n_points = |&coil: &usize| self.coils[coil].points.len();
        let mut order: Vec<usize> = (0..self.coils.len()).collect();
        order.sort_by_key(n_points);
        let pack = |members: &[usize]| {
            let each = |number: &dyn Fn(&Coil<f64>) -> f64| {
                Pack(std::array::from_fn(|lane| number(&self.coils[members[lane.min(members.len() - 1)]])))
            };
            let point = |index: usize| Point {
                at: [0, 1, 2].map(|axis| each(&|coil| coil.points[index].at[axis])),
                length: each(&|coil| coil.points[index].length),
                height: each(&|coil| coil.points[index].height),
                slant: each(&|coil| coil.points[index].slant),
                weight: each(&|coil| coil.points[index].weight),
            };
            let coils = Coil {
                origin: [0, 1, 2].map(|axis| each(&|coil| coil.origin[axis])),
                normal: [0, 1, 2].map(|axis| each(&|coil| coil.normal[axis])),
                points: (0..n_points(&members[0])).map(point).collect(),
            };
            (members.to_vec(), coils)
        };
        order.chunk_by(|a, b| n_points(a) == n_points(b)).flat_map(|alike| alike.chunks(WIDE_LANES)).map(pack).collect()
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
    /// `r₀` from the coil's own origin, `r₀²` and `r₀·n`.
    sources: Vec<(Triple<T>, T, T)>,
    /// `|a|`, `E` and `1/(2F)` at one point of the coil.
    terms: Vec<[T; 3]>,
    /// The two sums over the points.
    sums: Vec<(T, Triple<T>)>,
}

impl<T: Lane> Scratch<T> {
    fn new(count: usize) -> Self {
        let (zero, zeros) = (T::splat(0.0), Triple::zero());
        Self {
            sources: vec![(zeros, zero, zero); count],
            terms: vec![[zero; 3]; count],
            sums: vec![(zero, zeros); count],
        }
    }
}

impl Coil<f64> {
    fn new(channel: &Channel, origin: &Vec3) -> Self {
        let normal = channel.normal.normalize();
        let point = |point: &CoilPoint| {
            let (at, weight) = (point.position - origin, point.weighted_normal.dot(&normal));
            debug_assert!((point.weighted_normal - normal * weight).norm() <= 1e-9 * weight.abs());
            let (length, height) = (at.norm(), at.dot(&normal));
            Point { at: at.into(), length, height, slant: 2.0 * height / length, weight }
        };
        Self { origin: (*origin).into(), normal: normal.into(), points: channel.points.iter().map(point).collect() }
    }
}

impl<C: Copy> Coil<C> {
    /// `B·n = q · (r₀ × v)` with `v = n/F − (∇F·n) r/F²`, so `v` is summed over the coil and crossed once. With
    /// `s = |a| + |r|` and `E = s² − r₀²`, it takes fewest steps as
    ///
    /// `2F = |a| E` and `2 ∇F·n = s |a| (2 r·n / |r|) + (a·n) (2s + E/|a|)`.
    ///
    /// `widen` brings the coil's numbers into the sources' lanes.
    fn leads<T: Lane>(
        &self,
        widen: impl Fn(C) -> T,
        positions: &[Triple<T>],
        Scratch { sources, terms, sums }: &mut Scratch<T>,
        leads: &mut [Triple<T>],
    ) {
        widest(
            #[inline(always)]
            || {
                let vector = |&[x, y, z]: &[C; 3]| Triple([widen(x), widen(y), widen(z)]);
                let (origin, n, one) = (vector(&self.origin), vector(&self.normal), T::splat(1.0));
                for (source, &position) in one_by_one(sources.iter_mut().zip(positions)) {
                    let r0 = position - origin;
                    *source = (r0, r0.dot(r0), r0.dot(n));
                }
                sums.fill((T::splat(0.0), Triple::zero()));
                for point in &self.points {
                    let (r, r_length) = (vector(&point.at), widen(point.length));
                    let (r_n, slant, weight) = (widen(point.height), widen(point.slant), widen(point.weight));
                    // Short loops are faster than one, in which each step waits for a root and a division.
                    for ([a_length, ..], &(r0, ..)) in one_by_one(terms.iter_mut().zip(&*sources)) {
                        *a_length = (r - r0).dot(r - r0).sqrt();
                    }
                    for ([a_length, e, inverse], &(_, r0_squared, _)) in one_by_one(terms.iter_mut().zip(&*sources)) {
                        *e = (*a_length + r_length) * (*a_length + r_length) - r0_squared;
                        *inverse = one / (*a_length * *e);
                    }
                    for (((along_n, along_r), &[a_length, e, inverse]), &(.., r0_n)) in
                        one_by_one(sums.iter_mut().zip(&*terms).zip(&*sources))
                    {
                        let (s, share) = (a_length + r_length, weight * inverse);
                        let gradient = s * a_length * slant + (r_n - r0_n) * (s + s + e * e * inverse);
                        (*along_n, *along_r) = (*along_n + share, *along_r + r * (share * inverse * gradient));
                    }
                }
                for ((lead, &(along_n, along_r)), &(r0, ..)) in one_by_one(leads.iter_mut().zip(&*sums).zip(&*sources))
                {
                    *lead = r0.cross(n * along_n - along_r) * T::splat(2.0 * MAGNETIC);
                }
            },
        );
    }
}
