//! Which points Champagne works on. Its steps cost as much as there are points, and nearly all end at zero, so:
//!
//! 1. Start with a few hundred from all over the space, each with the same power.
//! 2. Step, and prune those that are weak and still shrinking.
//! 3. Scan every point for those that would grow if they were let in, admit the best, and go back to 2.
//! 4. Once, let all points around the strong ones start again as equals. Else two that flank a source can keep it.
//!
//! When none would grow, the result is a fixed point of the steps on the whole space. The schedule is ours.

use std::collections::BTreeMap;

use super::methods::champagne::Belief;
use crate::core::anatomy::SourceSpace;
use crate::core::error::{Error, Result};
use crate::core::math::{Mat3, Matrix, inverse_factor, product, small, stats};
use crate::core::progress::Progress;

const FIRST_POINTS: usize = 300;
const MOST_ROUNDS: usize = 10;
const MOST_STEPS: usize = 300;
/// Of the best points and of the best local maxima, each, in one round.
const ADMITTED: usize = 12;
/// The round in which strong points start again, at most so many, each with so many around it.
const RESTART_ROUND: usize = 3;
const RESTARTED: usize = 6;
const AROUND: usize = 33;
/// A round also ends when its steps have taken so many multiply-adds; those that start with many points may take four times as many.
const ROUND_WORK: usize = 500_000_000;
/// Shares of the strongest point's power.
const PRUNED: f64 = 2e-3;
const SETTLED: f64 = 1e-4;
/// Of the noise's power. Under it, there is no source, and more steps would only underflow.
const NOTHING: f64 = 1e-6;

/// A whole source space, with whitened lead fields for moments in nA·m.
pub trait Survey {
    fn space(&self) -> &SourceSpace;

    /// Side by side.
    fn leads(&self, points: &[usize]) -> Matrix;

    /// `LᵀMᵀML` at every point, for both matrices `M`.
    async fn grams(&self, rows: [Matrix; 2]) -> Result<Vec<[Mat3; 2]>>;

    /// Hears how things stand, now and then.
    fn show(&self, _belief: &Belief) -> Result<()> {
        Ok(())
    }
}

impl Belief {
    /// Of each point's field.
    fn powers(&self) -> Vec<f64> {
        let power = |slot: usize| self.inner(&self.leads, &self.leads, slot).dot(&self.variances[slot]);
        (0..self.points.len()).map(power).collect()
    }

    /// The `Γ` that gives a point this power, evenly over its directions.
    fn even(&self, slot: usize, power: f64) -> Mat3 {
        let size = self.n_directions();
        let variance = stats::ratio(power, self.inner(&self.leads, &self.leads, slot).trace());
        Mat3::from_fn(|row, column| if row == column && row < size { variance } else { 0.0 })
    }

    fn only(&self, slots: &[usize]) -> Self {
        let size = self.n_directions();
        let columns: Vec<usize> = slots.iter().flat_map(|slot| slot * size..(slot + 1) * size).collect();
        Self {
            points: slots.iter().map(|&slot| self.points[slot]).collect(),
            variances: slots.iter().map(|&slot| self.variances[slot]).collect(),
            leads: self.leads.select_columns(&columns),
        }
    }

    fn with_whole_leads(&self, survey: &impl Survey) -> Self {
        Self { leads: survey.leads(&self.points), ..self.clone() }
    }
}

fn first_belief(survey: &impl Survey, signal: &Matrix) -> Belief {
    // Steps of the golden ratio do not fall in with the rows of a grid.
    let count = survey.space().len();
    let scattered = |at: usize| ((at as f64 * 0.618_033_988_75).fract() * count as f64) as usize;
    let points: Vec<usize> =
        if count <= FIRST_POINTS { (0..count).collect() } else { (0..FIRST_POINTS).map(scattered).collect() };
    evenly(survey, points.iter().map(|&point| (point, signal.norm_squared() / points.len() as f64)).collect())
}

/// These points, each with its power.
fn evenly(survey: &impl Survey, powers: BTreeMap<usize, f64>) -> Belief {
    let points: Vec<usize> = powers.keys().copied().collect();
    let mut belief = Belief { leads: survey.leads(&points), points, variances: vec![] };
    belief.variances = powers.values().enumerate().map(|(slot, &power)| belief.even(slot, power)).collect();
    belief
}

async fn settle(
    survey: &impl Survey,
    mut belief: Belief,
    signal: &Matrix,
    round: usize,
    progress: &dyn Progress,
) -> Result<Belief> {
    let mut signal = signal.clone();
    let mut work = 0;
    for step in 1..=MOST_STEPS {
        progress.reached("Learning the sources", round as f64 / MOST_ROUNDS as f64).await?;
        // A step sees only the span of the lead fields, which is small once most are pruned.
        if 4 * belief.leads.ncols() < 3 * belief.leads.nrows() {
            let (span, leads) = belief.leads.clone().qr().unpack();
            (signal, belief.leads) = (span.tr_mul(&signal), leads);
        }
        let (rows, columns) = belief.leads.shape();
        work += rows * rows * (2 * columns + rows);

        let before = belief.powers();
        belief.step(&signal)?;
        let after = belief.powers();
        let most = stats::peak(&after);
        let stays = |&slot: &usize| after[slot] >= PRUNED * most || after[slot] > 0.99 * before[slot];
        belief = belief.only(&(0..after.len()).filter(stays).collect::<Vec<_>>());

        let is_settled = before.iter().zip(&after).all(|(before, after)| (after - before).abs() < SETTLED * most);
        if most < NOTHING
            || (is_settled && step >= 10)
            || (work > ROUND_WORK * if round == 0 || round == RESTART_ROUND { 4 } else { 1 } && step >= 5)
        {
            break;
        }
        if round == 0 && step.is_power_of_two() && step < 32 {
            survey.show(&belief.with_whole_leads(survey))?;
        }
    }
    Ok(belief.with_whole_leads(survey))
}

/// Points outside the belief, each with its `Γ`. One grows where `LᵀΣ⁻¹BBᵀΣ⁻¹L` exceeds `Z` in some direction.
async fn newcomers(survey: &impl Survey, belief: &Belief, signal: &Matrix) -> Result<Vec<(usize, Mat3)>> {
    let whiten = inverse_factor(&belief.covariance())
        .ok_or_else(|| Error::setting("reg", "Champagne has lost its precision. Raise the regularisation."))?;
    let heard = product(&product(&whiten, signal).transpose(), &whiten);
    let grams = survey.grams([whiten, heard]).await?;

    let mut growths: Vec<f64> = grams.iter().map(|[gain, heard]| small::greatest_ratio(heard, gain)).collect();
    belief.points.iter().for_each(|&point| growths[point] = 0.0);
    let growing = || (0..growths.len()).filter(|&point| growths[point] > 1.02);
    let lists = [stats::ranked(growing(), |point| growths[point]), survey.space().peaks_among(&growths, growing())];
    let mut points: Vec<usize> = lists.iter().flat_map(|list| list.iter().take(ADMITTED).copied()).collect();
    points.sort_unstable();
    points.dedup();
    // Alone, a point would do best with (growth − 1) Z⁻¹. These share what there is to explain.
    let start = |&point: &usize| (point, small::inverse(&grams[point][0]) * (growths[point] - 1.0) / 4.0);
    Ok(points.iter().map(start).collect())
}

/// With the power of each strong point shared evenly among those around it.
fn restarted(survey: &impl Survey, belief: &Belief) -> Belief {
    let (powers, places) = (belief.powers(), &survey.space().points);
    let strong = stats::ranked((0..powers.len()).filter(|&slot| powers[slot] > 0.05 * stats::peak(&powers)), |slot| {
        powers[slot]
    });
    let mut shares = BTreeMap::new();
    for (slot, &point) in belief.points.iter().enumerate() {
        let count = if strong.iter().take(RESTARTED).any(|&candidate| candidate == slot) { AROUND } else { 1 };
        let around = match count {
            1 => vec![point],
            _ => stats::ranked(0..places.len(), |other| -((places[other] - places[point]).norm() * 1e6).round()),
        };
        around
            .into_iter()
            .take(count)
            .for_each(|other| *shares.entry(other).or_insert(0.0) += powers[slot] / count as f64);
    }
    evenly(survey, shares)
}

/// `signal` is Champagne's `B`.
pub async fn learn(survey: &impl Survey, signal: &Matrix, progress: &dyn Progress) -> Result<Belief> {
    let mut belief = settle(survey, first_belief(survey, signal), signal, 0, progress).await?;
    for round in 1..MOST_ROUNDS {
        survey.show(&belief)?;
        if round == RESTART_ROUND {
            belief = settle(survey, restarted(survey, &belief), signal, round, progress).await?;
            continue;
        }
        let (points, variances): (Vec<usize>, Vec<Mat3>) =
            newcomers(survey, &belief, signal).await?.into_iter().unzip();
        if points.is_empty() && round > RESTART_ROUND {
            break;
        }
        // A Γ of rank 1 could never turn towards what the newcomers leave to it.
        for (slot, power) in belief.powers().into_iter().enumerate() {
            let loosening = belief.even(slot, 0.01 * power);
            belief.variances[slot] += loosening;
        }
        belief.points.extend(points);
        belief.variances.extend(variances);
        belief = settle(survey, belief.with_whole_leads(survey), signal, round, progress).await?;
    }
    Ok(belief)
}
