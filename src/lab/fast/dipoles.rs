//! The scans that match one dipole at a time to a pattern or a subspace. All share `LᵀL`.

use crate::core::error::Result;
use crate::core::inverse::methods::ica::{self, Components, Ica};
use crate::core::inverse::methods::music::{self, Music};
use crate::core::inverse::methods::{dipole, pair};
use crate::core::inverse::{FittedDipole, Subspace, Weights, added_inverse};
use crate::core::math::{Matrix, Vector, local, small, stats};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scan::{FormValues, Forms};
use crate::lab::{Problem, Solution};

/// `LᵀL` at every voxel, whitened for a noise scale of 1. It does not depend on the data, so a new time costs one row.
pub async fn lead_grams(problem: &Problem<'_>) -> Result<Shared<FormValues>> {
    let whitener = &problem.unscaled_whitener;
    let forms = problem
        .cached(Shelf("gram forms", 2), whitener, |whitener| Ok(Forms::new(whitener.matrix.clone(), |_| [1.0])))?;
    problem.scanner.scan(&forms).await
}

/// The least-squares moment of a lone dipole at each voxel. Its output is the whitened field that it explains.
fn least_squares(problem: &Problem<'_>) -> impl Fn(usize) -> Weights + use<> {
    let model = problem.scanner.model.clone();
    let space = problem.scanner.space.clone();
    let whitener = problem.whitener.clone();
    move |voxel| {
        let site = model.site_in(&space, voxel);
        let lead = whitener.apply(&model.site_leads(&[site]));
        let gram = lead.tr_mul(&lead);
        let explained = small::root(&small::padded(&gram));
        Weights::from_local(&site, &(local::inverse(&gram) * whitener.rows_for(&lead))).with_output(&site, &explained)
    }
}

/// In per cent at each voxel, for a whitened `pattern`.
async fn goodness_of_fit(problem: &Problem<'_>, pattern: &Vector) -> Result<Vec<f64>> {
    let whitener = &problem.unscaled_whitener;
    let unit = Matrix::from_column_slice(pattern.len(), 1, pattern.normalize().as_slice());
    let forms = Shared::made((whitener, unit), |(whitener, unit)| Forms::new(whitener.rows_for(&unit), |_| [1.0]));
    let inputs = (lead_grams(problem).await?, problem.scanner.space.len());
    let inverses = problem.cached(Shelf("inverse grams", 2), inputs, |(grams, voxels)| {
        Ok(Vec::from_iter((0..voxels).map(|voxel| small::inverse(&grams.at::<1>(voxel)[0]))))
    })?;
    let matches = problem.scanner.scan(&forms).await?;
    let percent = |voxel: usize| 100.0 * matches.at::<1>(voxel)[0].dot(&inverses[voxel]).clamp(0.0, 1.0);
    Ok((0..problem.scanner.space.len()).map(percent).collect())
}

/// The dipole that best explains a whitened `pattern`. The problem's space gives the first guesses.
pub async fn fit(problem: &Problem<'_>, pattern: &Vector) -> Result<FittedDipole> {
    Ok(problem.fitter().anywhere(pattern, &problem.scanner.space, &goodness_of_fit(problem, pattern).await?))
}

pub async fn scan(problem: &Problem<'_>) -> Result<Solution> {
    problem.scanner.anticipate()?;
    scan_for(problem, &problem.pattern()?).await
}

/// The same for any whitened `pattern`.
pub async fn scan_for(problem: &Problem<'_>, pattern: &Vector) -> Result<Solution> {
    let percents = goodness_of_fit(problem, pattern).await?;
    Solution::new(problem, dipole::QUANTITY, percents, least_squares(problem))
}

pub async fn pair(problem: &Problem<'_>) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let (pair, grams) = (problem.best_pair().await?, lead_grams(problem).await?);
    let (model, space) = (problem.scanner.model.clone(), problem.scanner.space.clone());
    let whitener = problem.unscaled_whitener.clone();
    let mut values = vec![0.0; space.len()];
    for side in 0..2 {
        let forms = Shared::made((&pair, &whitener, side), |(pair, whitener, side)| {
            let [span, left] = &pair.sides[side];
            let mut both = span.clone().insert_column(0, 0.0);
            both.set_column(0, &left.column(0));
            Forms::new(whitener.rows_for(&both), |row| if row == 0 { [1.0, 0.0] } else { [0.0, 1.0] })
        });
        let is_served = |point: usize| pair.side(&space.points[point]) == side;
        let scanned = problem.scanner.scan_where(&forms, is_served).await?;
        for point in (0..space.len()).filter(|&point| is_served(point)) {
            let [matched, shared] = scanned.at(point);
            values[point] = 100.0 * matched.dot(&added_inverse(&grams.at::<1>(point)[0], &shared)).clamp(0.0, 1.0);
        }
    }
    let (dipoles, leading) = (pair.dipoles.clone(), pair.peaks(&space, &values));
    let weights = move |point: usize| {
        let site = model.site_in(&space, point);
        let weights = pair.weights(&site.position, &whitener.apply(&model.site_leads(&[site])));
        Weights::from_local(&site, &whitener.rows_for(&weights))
    };
    Ok(Solution { dipoles, leading, ..Solution::new(problem, pair::QUANTITY, values, weights)? })
}

pub async fn music(problem: &Problem<'_>, settings: &Music) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let covariance = problem.covariance().await?;
    let dimension = Subspace { dimension: settings.dimension }.dimension(&covariance)?;
    let inputs = (&problem.unscaled_whitener, &covariance, dimension);
    let forms = problem.cached(Shelf("subspace forms", 2), inputs, |(whitener, covariance, dimension)| {
        Ok(Forms::new(whitener.rows_for(&covariance.eigen.leading(dimension)), |_| [1.0]))
    })?;
    let grams = lead_grams(problem).await?;
    let inside = problem.scanner.scan(&forms).await?;
    let score = |voxel| music::sharpened(small::top_ratio(&inside.at::<1>(voxel)[0], &grams.at::<1>(voxel)[0]).0);
    let (model, space) = (&problem.scanner.model, &problem.scanner.space);
    let mut scores: Vec<f64> = (0..space.len()).map(score).collect();
    // A score magnifies f32's rounding by its own size, so the sharpest are found again in f64.
    let signal = covariance.eigen.leading(dimension);
    let sharpest = stats::ranked((0..scores.len()).filter(|&voxel| scores[voxel] > 100.0), |voxel| scores[voxel]);
    for voxel in sharpest.into_iter().take(32) {
        let lead = problem.whitener.apply(&model.site_leads(&[model.site_in(space, voxel)]));
        scores[voxel] = music::sharpened(music::best_match(&lead, &signal).0);
    }
    Solution::new(problem, music::QUANTITY, scores, least_squares(problem))
}

pub async fn ica(problem: &Problem<'_>, settings: &Ica) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let window = problem.recording.window("window_ms", &problem.times.window)?;
    let Components { unmixing, patterns, note } = settings.components(&problem.whitener, window.view())?;
    let mut scans = vec![];
    let mut dipoles = vec![];
    for pattern in &patterns {
        let scan = goodness_of_fit(problem, pattern).await?;
        dipoles.push(problem.fitter().anywhere(pattern, &problem.scanner.space, &scan));
        scans.push(scan);
    }
    let owners = ica::owners(&scans);
    let scores = owners.iter().enumerate().map(|(point, &owner)| scans[owner][point]).collect();
    let from_channels = unmixing * &problem.whitener.matrix;
    let moments: Vec<_> =
        dipoles.iter().map(|dipole| Matrix::from_column_slice(3, 1, dipole.moment.as_slice())).collect();
    let weights = move |point: usize| Weights::new(&moments[owners[point]] * from_channels.rows(owners[point], 1));
    Ok(Solution {
        dipoles,
        notes: note.into_iter().collect(),
        ..Solution::new(problem, ica::QUANTITY, scores, weights)?
    })
}
