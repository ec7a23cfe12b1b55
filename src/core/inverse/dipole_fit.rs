//! The one dipole that best explains a whitened field pattern: a coarse scan, then least squares on the position with
//! the moment solved for at each step.

use crate::core::anatomy::SourceSpace;
use crate::core::forward::Model;
use crate::core::math::fit::least_squares;
use crate::core::math::{Mat3, Matrix, Vec3, Vector, local, small, stats};
use crate::core::signal::Whitener;

/// The difference step and the final precision, in metres.
const STEP: f64 = 1e-6;
/// Peaks of the scan this close to the best one, as a share of its fit, are refined too.
const RIVAL: f64 = 0.9;

/// MEG is taken as blind to a direction whose field is under this share of the strongest's, as in MNE-Python.
const SILENT: f64 = 0.2;

/// Whitened noise has so much power along one direction less than once in 10,000 times.
const NO_NOISE: f64 = 16.0;

#[derive(Debug, Clone, Copy)]
pub struct FittedDipole {
    pub position: Vec3,
    /// In A·m.
    pub moment: Vec3,
    pub gof_percent: f64,
}

/// The projection away from a lead field's faintest direction, if that is silent.
fn seen_by(lead: &Matrix) -> Mat3 {
    let gram = small::padded(&lead.tr_mul(lead));
    let (greatest, _) = small::top(&gram);
    let (gap, faintest) = small::top(&(Mat3::identity() * greatest - gram));
    let is_silent = greatest - gap < SILENT * SILENT * greatest;
    Mat3::identity() - faintest * faintest.transpose() * f64::from(is_silent)
}

pub struct Fitter<'a> {
    pub model: &'a Model,
    pub whitener: &'a Whitener,
}

impl Fitter<'_> {
    /// The projection of a moment onto the directions that the sensors see. Outside a sphere, MEG reads a little of
    /// every direction; a moment along the all but silent one would be noise, many times magnified.
    pub fn visible(&self, position: &Vec3) -> Mat3 {
        match self.model.has_faint_direction() {
            true => seen_by(&self.whitener.apply(&self.model.lead(position))),
            false => Mat3::identity(),
        }
    }

    /// The moment along each column of a whitened `lead`, and what is left of `pattern`.
    fn explain(lead: &Matrix, pattern: &Vector, drops_silent: bool) -> (Vector, Vector) {
        let mut moment = local::inverse(&lead.tr_mul(lead)) * lead.tr_mul(pattern);
        if drops_silent {
            moment = small::corner(&seen_by(lead), lead.ncols()) * moment;
        }
        let residual = pattern - lead * &moment;
        (moment, residual)
    }

    /// The best moment at one position.
    pub fn at(&self, pattern: &Vector, &position: &Vec3, drops_silent: bool) -> FittedDipole {
        let (sizes, residual) = Self::explain(&self.whitener.apply(&self.model.lead(&position)), pattern, drops_silent);
        let site = self.model.site(&position);
        let moment: Vec3 = site.directions().iter().zip(&sizes).map(|(direction, &size)| direction * size).sum();
        FittedDipole {
            position,
            moment: self.visible(&position) * moment,
            gof_percent: 100.0 * (1.0 - stats::ratio(residual.norm_squared(), pattern.norm_squared())),
        }
    }

    fn descend(&self, pattern: &Vector, start: &Vec3, drops_silent: bool) -> FittedDipole {
        let residuals = |candidates: &[Vector]| {
            let positions: Vec<Vec3> =
                candidates.iter().map(|candidate| Vec3::from_row_slice(candidate.as_slice())).collect();
            let leads = self.whitener.apply(&self.model.leads(&positions));
            let width = leads.ncols() / positions.len();
            let residual = |(at, position)| {
                self.model
                    .contains(position)
                    .then(|| Self::explain(&leads.columns(at * width, width).into_owned(), pattern, drops_silent).1)
            };
            positions.iter().enumerate().map(residual).collect()
        };
        let position = least_squares(Vector::from_row_slice(start.as_slice()), STEP, residuals);
        self.at(pattern, &Vec3::from_row_slice(position.as_slice()), drops_silent)
    }

    /// The best fit near `start`, inside the conductor.
    pub fn near(&self, pattern: &Vector, start: &Vec3) -> FittedDipole {
        let free = self.descend(pattern, start, false);
        if !self.model.has_faint_direction() {
            return free;
        }
        // The silent direction's field guides the place only if it is no noise: if it is far over that, or most of what
        // the others leave.
        let seen = self.descend(pattern, &free.position, true);
        let [left, gain] = [100.0 - seen.gof_percent, free.gof_percent - seen.gof_percent];
        if gain > left / 2.0 || gain / 100.0 * pattern.norm_squared() > NO_NOISE { free } else { seen }
    }

    /// The best fit anywhere, from the goodness of fit at each point of `space`.
    pub fn anywhere(&self, pattern: &Vector, space: &SourceSpace, scan: &[f64]) -> FittedDipole {
        let best = stats::best(0..scan.len(), |point| scan[point]).unwrap_or(0);
        let close = (0..scan.len()).filter(|&point| point != best && scan[point] > RIVAL * scan[best]);
        let rivals = space.peaks_among(scan, close).into_iter().take(2);
        let better =
            |held: FittedDipole, next: FittedDipole| if next.gof_percent > held.gof_percent { next } else { held };
        let refined = |point: usize| self.near(pattern, &space.points[point]);
        rivals.map(refined).fold(refined(best), better)
    }
}
