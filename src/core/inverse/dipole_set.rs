//! Several dipoles that explain whitened data together. Each is first put where it explains most of what the others
//! leave (Ziskind and Wax, IEEE Trans. ASSP 36 (1988) 1553), and then all are moved at once, by least squares.

use super::WhitenedLeadField;
use crate::core::error::{Error, Result};
use crate::core::frames::Frame;
use crate::core::math::fit::least_squares;
use crate::core::math::{Eigen, Matrix, Vec3, Vector, gram, orthonormal_span, stats};
use crate::core::progress::Progress;
use crate::core::units::MM;

/// The difference step and the final precision, in metres.
const STEP: f64 = 1e-6;
/// How many starts are followed up at each choice. The best single dipole often lies between two sources.
const RIVALS: usize = 3;
/// Of many samples, this many of their strongest patterns are fitted.
const PATTERNS: usize = 12;

#[derive(Clone)]
pub struct DipoleSet {
    pub positions: Vec<Vec3>,
    /// The power that it leaves.
    left: f64,
}

pub struct SetFitter<'a> {
    guesses: &'a WhitenedLeadField,
    /// Rank x any.
    data: Matrix,
    /// The x of the plane that a symmetric pair is mirrored in.
    midline: f64,
}

fn best_first(sets: Vec<DipoleSet>) -> Vec<DipoleSet> {
    stats::ranked(0..sets.len(), |at| -sets[at].left).into_iter().map(|at| sets[at].clone()).collect()
}

impl<'a> SetFitter<'a> {
    /// `samples` (rank x any) are whitened as the `guesses` are, which lie on a grid in this `frame`.
    pub fn new(guesses: &'a WhitenedLeadField, samples: &Matrix, frame: Frame) -> Result<Self> {
        let midline = if frame == Frame::Head { 0.0 } else { guesses.model.center().x };
        let mut data = samples.clone();
        if samples.ncols() > PATTERNS {
            let eigen = Eigen::of(gram(samples))?;
            data = eigen.scaled_rows(eigen.rank(1e-14).clamp(1, PATTERNS), f64::sqrt).transpose();
        }
        Ok(Self { guesses, data, midline })
    }

    fn lead(&self, positions: &[Vec3]) -> Matrix {
        self.guesses.whitener.apply(&self.guesses.model.leads(positions))
    }

    /// Orthonormal columns that span `lead`, and what they leave of the data.
    fn without(&self, lead: &Matrix) -> Option<(Matrix, Matrix)> {
        let span = orthonormal_span(lead, 1e-6).ok()?;
        let left = &self.data - &span * span.tr_mul(&self.data);
        Some((span, left))
    }

    /// The nearest optimum. `placed` turns free coordinates into the dipoles' positions.
    fn refined(&self, start: &[Vec3], placed: impl Fn(Vec<Vec3>) -> Vec<Vec3>) -> DipoleSet {
        let positions = |free: &Vector| placed(free.as_slice().chunks_exact(3).map(Vec3::from_row_slice).collect());
        // One product whitens the lead fields of all the candidates.
        let residuals = |candidates: &[Vector]| -> Vec<Option<Vector>> {
            let sets: Vec<Vec<Vec3>> = candidates.iter().map(positions).collect();
            let leads = self.lead(&sets.concat());
            let width = leads.ncols() / sets.len();
            let residual = |(at, set): (usize, &Vec<Vec3>)| {
                let is_inside = set.iter().all(|position| self.guesses.model.contains(position));
                let (_, left) = self.without(&leads.columns(at * width, width).into_owned()).filter(|_| is_inside)?;
                Some(Vector::from_vec(left.data.into()))
            };
            sets.iter().enumerate().map(residual).collect()
        };
        let start = Vector::from_iterator(3 * start.len(), start.iter().flatten().copied());
        let best = least_squares(start, STEP, residuals);
        let left = residuals(std::slice::from_ref(&best)).pop().flatten();
        DipoleSet { positions: positions(&best), left: left.map_or(f64::INFINITY, |left| left.norm_squared()) }
    }

    fn peaks(&self, scores: &[f64]) -> Vec<Vec3> {
        let space = &self.guesses.space;
        space.peaks_among(scores, 0..scores.len()).into_iter().take(RIVALS).map(|point| space.points[point]).collect()
    }

    /// The guesses that explain most of what dipoles at the `others` leave.
    fn additions(&self, others: &[Vec3]) -> Vec<Vec3> {
        let Some((span, left)) = self.without(&self.lead(others)) else { return vec![] };
        self.peaks(self.guesses.gains(&span, &left).column_sum().as_slice())
    }

    /// Tries each dipole in turn at the best place that the others leave for it.
    fn swept(&self, mut set: DipoleSet) -> DipoleSet {
        for index in 0..set.positions.len() {
            let mut others = set.positions.clone();
            let held = others.remove(index);
            if let Some(&better) =
                self.additions(&others).first().filter(|&candidate| (candidate - held).norm() > 15.0 * MM)
            {
                others.insert(index, better);
                set = Some(self.refined(&others, |unchanged| unchanged))
                    .filter(|moved| moved.left < set.left)
                    .unwrap_or(set);
            }
        }
        set
    }

    fn with_mirror_image(&self, place: &Vec3) -> Vec<Vec3> {
        vec![*place, Vec3::new(2.0 * self.midline - place.x, place.y, place.z)]
    }

    /// Two dipoles at mirrored places, each with its own moment.
    pub fn symmetric(&self) -> Result<DipoleSet> {
        let (guesses, space) = (self.guesses, &self.guesses.space);
        // The guess that is nearest to a mirror image stands in for it.
        let explained = |(point, place): (usize, &Vec3)| {
            let image = self.with_mirror_image(place)[1];
            let is_pair = place.x < self.midline - 2.0 * MM && guesses.model.contains(&image);
            let other =
                space.lattice().and_then(|lattice| lattice.point_at(lattice.cell_of(&image))).filter(|_| is_pair)?;
            let columns = [point, other].map(|point| point * guesses.n_directions..(point + 1) * guesses.n_directions);
            let lead = guesses.matrix.select_columns(&Vec::from_iter(columns.into_iter().flatten()));
            Some(orthonormal_span(&lead, 1e-6).ok()?.tr_mul(&self.data).norm_squared())
        };
        let scores: Vec<f64> = space.points.iter().enumerate().map(|guess| explained(guess).unwrap_or(0.0)).collect();
        let starts = self.peaks(&scores);
        let pairs = starts.iter().map(|start| self.refined(&[*start], |free| self.with_mirror_image(&free[0])));
        best_first(pairs.collect()).into_iter().next().ok_or_else(|| {
            Error::setting(
                "symmetric",
                "No mirrored pair of places is inside this head. Fit free dipoles, or centre the head.",
            )
        })
    }

    /// The best set of one dipole, of two, and so on up to `count`.
    pub async fn up_to(&self, count: usize, progress: &dyn Progress) -> Result<Vec<DipoleSet>> {
        let mut rivals = vec![DipoleSet { positions: vec![], left: 0.0 }];
        let mut best = vec![];
        for size in 1..=count {
            let grown = |set: &DipoleSet| {
                let with = |added: Vec3| [&set.positions[..], &[added]].concat();
                self.additions(&set.positions).into_iter().map(with).collect::<Vec<_>>()
            };
            let mut starts: Vec<Vec<Vec3>> = rivals.iter().take(2).flat_map(grown).collect();
            starts.extend((size == 2).then(|| self.symmetric().ok()).flatten().map(|pair| pair.positions));
            let mut found = vec![];
            for (index, start) in starts.iter().enumerate() {
                progress
                    .reached("Fitting dipoles", (size as f64 - 1.0 + index as f64 / starts.len() as f64) / count as f64)
                    .await?;
                found.push(self.swept(self.refined(start, |unchanged| unchanged)));
            }
            rivals = best_first(found);
            rivals.dedup_by(|a, b| (a.left - b.left).abs() < 1e-4 * b.left);
            best.push(rivals.first().cloned().ok_or_else(|| {
                Error::setting("count", format!("Nothing is left of the data for dipole {size} to explain. Fit fewer."))
            })?);
        }
        Ok(best)
    }
}
