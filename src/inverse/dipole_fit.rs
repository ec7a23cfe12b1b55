//! The one dipole that best explains a whitened field pattern: a coarse scan, then least squares on the position with
//! the moment solved for at each step.

use super::Problem;
use super::dipole_scan::goodness_of_fit;
use crate::error::Result;
use crate::math::fit::least_squares;
use crate::math::{Matrix, Vec3, Vector, small, stats};

/// The difference step and the final precision, in metres.
const STEP: f64 = 1e-6;
/// Peaks of the scan this close to the best one, as a share of its fit, are refined too.
const RIVAL: f64 = 0.9;

#[derive(Debug, Clone, Copy)]
pub struct FittedDipole {
    pub position: Vec3,
    /// In A·m.
    pub moment: Vec3,
    pub gof_percent: f64,
}

/// The moment along each column of `lead`, and what is left of `pattern`.
fn explain(lead: &Matrix, pattern: &Vector) -> (Vector, Vector) {
    let moment = small::inverse_gram(lead) * lead.tr_mul(pattern);
    let residual = pattern - lead * &moment;
    (moment, residual)
}

/// The best fit near `start`, inside the conductor.
pub fn refine(problem: &Problem<'_>, pattern: &Vector, start: &Vec3) -> FittedDipole {
    let (model, whitener) = (&problem.scanner.model, &problem.whitener);
    let residuals = |candidates: &[Vector]| {
        let positions: Vec<Vec3> =
            candidates.iter().map(|candidate| Vec3::from_row_slice(candidate.as_slice())).collect();
        let leads = whitener.apply(&model.leads(&positions));
        let width = leads.ncols() / positions.len();
        let residual = |(at, position)| {
            model.contains(position).then(|| explain(&leads.columns(at * width, width).into_owned(), pattern).1)
        };
        positions.iter().enumerate().map(residual).collect()
    };
    let position =
        Vec3::from_row_slice(least_squares(Vector::from_row_slice(start.as_slice()), STEP, residuals).as_slice());
    at(problem, pattern, &position)
}

/// The best moment at one position.
pub fn at(problem: &Problem<'_>, pattern: &Vector, &position: &Vec3) -> FittedDipole {
    let model = &problem.scanner.model;
    let (moment, residual) = explain(&problem.whitener.apply(&model.lead(&position)), pattern);
    FittedDipole {
        position,
        moment: model.site(&position).directions().iter().zip(&moment).map(|(direction, &size)| direction * size).sum(),
        gof_percent: 100.0 * (1.0 - stats::ratio(residual.norm_squared(), pattern.norm_squared())),
    }
}

/// The fit, and the scan (in per cent) over the problem's source space that it started from.
pub async fn fit(problem: &Problem<'_>, pattern: &Vector) -> Result<(FittedDipole, Vec<f64>)> {
    let (space, scan) = (&problem.scanner.space, goodness_of_fit(problem, pattern).await?);
    let best = stats::best(0..scan.len(), |point| scan[point]).unwrap_or(0);
    let rivals =
        space.peaks_among(&scan, (0..scan.len()).filter(|&point| point != best && scan[point] > RIVAL * scan[best]));
    let fits = rivals.iter().take(2).map(|&point| refine(problem, pattern, &space.points[point]));
    let first = refine(problem, pattern, &space.points[best]);
    Ok((fits.fold(first, |held, next| if next.gof_percent > held.gof_percent { next } else { held }), scan))
}
