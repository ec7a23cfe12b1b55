//! Whether a map's peak stands out from what noise alone gives. Every method puts its peak somewhere, so the test is on
//! the data: their whitened power along that place's lead field. Of noise alone, that is χ²-distributed.

use std::ops::Range;

use super::fast::dics;
use super::{Problem, Solution};
use crate::core::error::Result;
use crate::core::forward::Site;
use crate::core::inverse::methods::dics::Dics;
use crate::core::inverse::{FittedDipole, Method};
use crate::core::math::{Eigen, Matrix, gram, orthonormal_span, product, stats};
use crate::core::recording::spread;
use crate::core::signal::{Clock, Whitener};
use crate::lab::cache::{Shared, Shelf};

/// That noise passes one of the tests somewhere in the head, if it is as the covariance says.
const CHANCE: f64 = 0.01;
/// No covariance is quite that of the noise.
const MARGIN: f64 = 1.5;
/// Without a measure of the noise, a source must have this many times the power of the background.
const DOMINANT: f64 = 10.0;
const MOST_SAMPLES: usize = 20_000;
/// Of those, for comparing one direction with all the others.
const MOST_COMPARED: usize = 2000;

const NOTHING_STANDS_OUT: &str = "Nothing stands out from the noise, so the peak's place may be chance. Average more trials, or choose the times of the response.";
const NOTHING_STANDS_OUT_OF_THE_REST: &str = "Nothing stands out from the rest of the signal, so the peak's place may be chance. The noise is only assumed: give a baseline, a covariance or an empty room.";
const NO_RHYTHM_STANDS_OUT: &str = "Nothing stands out in this band, so the peak's place may be chance. Look for the rhythm in a sensor's spectrum, or use more trials or a longer window.";

struct Test<'a> {
    problem: &'a Problem<'a>,
    whitener: &'a Shared<Whitener>,
    /// Whether that is for noise that was not measured.
    is_assumed: bool,
    /// Rank x directions: orthonormal columns that span the peak's whitened lead field.
    basis: Matrix,
    /// How many samples it takes to make an independent one.
    memory: f64,
}

/// How many samples of these series make an independent one: `1 + 2 Σ ρ²` over the lags.
fn memory(mut series: Matrix) -> f64 {
    for mut row in series.row_iter_mut() {
        row.add_scalar_mut(-row.mean());
        row.try_normalize_mut(0.0);
    }
    let values = series.as_slice();
    let alike = |lag: usize| values.iter().zip(&values[lag * series.nrows()..]).map(|(a, b)| a * b).sum::<f64>();
    let correlations = (1..series.ncols().min(200)).map(|lag| stats::ratio(alike(lag), alike(0)));
    1.0 + 2.0
        * correlations
            .take_while(|&correlation| correlation > 0.1)
            .map(|correlation| correlation * correlation)
            .sum::<f64>()
}

impl<'a> Test<'a> {
    /// `None` where the sensors are blind to the site.
    fn new(
        problem: &'a Problem<'a>,
        site: &Site,
        whitener: &'a Shared<Whitener>,
        is_assumed: bool,
    ) -> Result<Option<Self>> {
        let basis = orthonormal_span(&whitener.apply(&problem.scanner.model.site_leads(&[*site])), 0.05)?;
        let memory = *problem.cached(Shelf("memory", 2), (&problem.recording, whitener), |(recording, whitener)| {
            let data = &recording.data;
            let some_rows = whitener.matrix.select_rows(&spread(whitener.rank(), 12).collect::<Vec<_>>());
            Ok(memory(product(&some_rows, data.columns(0, data.ncols().min(2000)))))
        })?;
        Ok((!basis.is_empty()).then_some(Self { problem, whitener, is_assumed, basis, memory }))
    }

    async fn average_exceeds(&self, active: &[usize], quiet: Option<&Range<usize>>) -> Result<bool> {
        match self.level(active, quiet).await? {
            Some(level) => self.exceeds(&self.along(active), level),
            None => Ok(self.is_a_burst(active, quiet)? || self.dominates(active, quiet)?),
        }
    }

    /// The usable ones, thinned out if they are very many.
    fn samples(&self, range: &Range<usize>, but: Option<&Range<usize>>) -> Vec<usize> {
        let all = self.problem.recording.usable(range).filter(|sample| !but.is_some_and(|but| but.contains(sample)));
        all.step_by(range.len().div_ceil(MOST_SAMPLES).max(1)).collect()
    }

    /// Directions x samples.
    fn along(&self, samples: &[usize]) -> Matrix {
        let (rows, data) = (self.whitener.rows_for(&self.basis).transpose(), &self.problem.recording.data);
        Matrix::from_fn(rows.ncols(), samples.len(), |direction, at| {
            rows.column(direction).dot(&data.column(samples[at]))
        })
    }

    fn independent(&self, n_samples: usize) -> f64 {
        (n_samples as f64 / self.memory).max(1.0)
    }

    /// The most that noise of power 1 gives in its strongest direction, as a mean over `count` independent samples, if it
    /// is looked at in so many `windows`. The head has about three independent places for each dimension.
    fn bound(&self, count: f64, windows: f64) -> f64 {
        let looks = 3.0 * self.whitener.rank() as f64 * windows;
        MARGIN * stats::chi_squared_bound(count + self.basis.ncols() as f64 - 1.0, CHANCE / looks) / count
    }

    /// Whether the mean over the samples, or the strongest of them, is beyond noise of this `level`.
    fn exceeds(&self, active: &Matrix, level: f64) -> Result<bool> {
        let mean = Eigen::of(gram(active))?.values[0] / active.ncols() as f64;
        let strongest = active.column_iter().map(|sample| sample.norm_squared()).fold(0.0, f64::max);
        let moments = self.independent(self.problem.times.window.len());
        Ok(mean > level * self.bound(self.independent(active.ncols()), 1.0)
            || strongest > level * self.bound(1.0, moments))
    }

    /// The noise's power in each direction, where it is known or can be seen: from the scatter of the trials, from the
    /// covariance, or at `quiet` times.
    async fn level(&self, active: &[usize], quiet: Option<&Range<usize>>) -> Result<Option<f64>> {
        let problem = self.problem;
        let data = &problem.recording;
        let measured = (!self.is_assumed).then_some(1.0);
        let seen = if data.has_trials() && data.averaging.count >= 3 {
            let rows = self.whitener.rows_for(&self.basis);
            let window = &problem.times.window;
            let scatter = &problem.samples().trial_products("window_ms", window).await?.mean
                - data.average_products("window_ms", window)?.mean;
            Some(Eigen::of(&rows * scatter * rows.transpose())?.values[0] / (data.averaging.count - 1) as f64)
        } else if let Some(quiet) = quiet.map(|quiet| self.samples(quiet, None)) {
            let along = self.along(&quiet);
            let powers = Eigen::of(gram(&along) / quiet.len() as f64)?.values;
            // Where nothing else tells the noise, the level is raised by its own error; and, where the quiet times hold
            // few independent samples, by what a random walk gains on its way from them, which is six times for each length.
            let count = quiet.len() as f64 / memory(along);
            let farthest = active.iter().map(|sample| sample.abs_diff(quiet[quiet.len() / 2])).max().unwrap_or(0);
            let lengths = (farthest as f64 / quiet.len() as f64).min(10.0);
            let raised = 1.0 + 2.0 / count.sqrt() + 6.0 * lengths * (4.0 / count).powi(2).min(1.0);
            Some(if measured.is_some() { powers.mean() } else { powers[0] * raised })
        } else {
            None
        };
        Ok(seen.into_iter().chain(measured).reduce(f64::max))
    }

    /// Whether the peak is far above its own usual power.
    fn is_a_burst(&self, active: &[usize], quiet: Option<&Range<usize>>) -> Result<bool> {
        let all = self.samples(&(0..self.problem.recording.clock.n_samples), quiet);
        let powers: Vec<f64> = self.along(&all).column_iter().map(|sample| sample.norm_squared()).collect();
        // The median of χ² is about 0.6 under its degrees of freedom.
        let usual = stats::median(&powers) / (self.basis.ncols() as f64 - 0.6);
        // Blinks and interference come in bursts too, so a long window is not searched for one.
        Ok((10.0..500.0).contains(&self.independent(all.len())) && self.exceeds(&self.along(active), usual)?)
    }

    /// Whether the peak's power is above that of the other directions and, unless those are white, lies in the few that
    /// dominate. Ongoing activity can pass, so this serves only where nothing tells the noise.
    fn dominates(&self, active: &[usize], quiet: Option<&Range<usize>>) -> Result<bool> {
        let data = &self.problem.recording;
        let along = self.along(active);
        let all = self.samples(&(0..data.clock.n_samples), quiet);
        let thinned = |samples: &[usize]| Vec::from_iter(spread(samples.len(), MOST_COMPARED).map(|at| samples[at]));
        let shown = thinned(active);
        let power: f64 = self.whitener.powers(data.data.select_columns(&shown).as_view()).iter().sum();
        let others = (self.whitener.rank() - self.basis.ncols()) * shown.len();
        let at_peak: f64 = spread(active.len(), MOST_COMPARED).map(|at| along.column(at).norm_squared()).sum();
        let elsewhere = (power - at_peak) / others as f64;
        if !self.exceeds(&along, elsewhere)? {
            return Ok(false);
        }
        // It is the same for every place and time, and often it is the covariance that the map was made from.
        let is_window = all.len() <= MOST_COMPARED && all.iter().copied().eq(data.usable(&self.problem.times.window));
        let (of_map, of_samples);
        let eigen = if is_window && self.whitener.id() == self.problem.whitener.id() {
            of_map = self.problem.average_covariance()?;
            &of_map.eigen
        } else {
            let inputs = (data, self.whitener, thinned(&all));
            of_samples = self.problem.cached(Shelf("background", 2), inputs, |(data, whitener, samples)| {
                Eigen::of(gram(&whitener.apply(&data.data.select_columns(&samples))))
            })?;
            &*of_samples
        };
        let filled = eigen.rank(1e-12);
        let background = background(eigen.values.as_slice());
        let is_white = filled < 8 || background < 3.0 * eigen.values[filled / 2];
        let dominant = eigen.leading(eigen.values.iter().take_while(|&&value| value > DOMINANT * background).count());
        Ok(is_white || Eigen::of(self.basis.tr_mul(&dominant) * dominant.tr_mul(&self.basis))?.values[0] > 0.8)
    }

    /// The same of the single trials, which keep what is not locked to their start.
    async fn trials_exceed(&self, quiet: Option<&Range<usize>>) -> Result<bool> {
        let problem = self.problem;
        let data = &problem.recording;
        let rows = problem.unscaled_whitener.rows_for(&self.basis);
        let window = &problem.times.window;
        let products = problem.samples().products("window_ms", window).await?;
        let power = Eigen::of(&rows * &products.mean * rows.transpose())?.values[0];
        let level = match data.noise.is_assumed {
            true => DOMINANT * background(problem.covariance().await?.eigen.values.as_slice()),
            false => 1.0,
        };
        if quiet.is_none() && power > level * self.bound(self.independent(products.n_samples), 1.0) {
            return Ok(true);
        }
        let before_event = before_event(&data.clock);
        let Some(quiet) = quiet.or(before_event.as_ref()) else { return Ok(false) };
        // A longer run holds more of the slow noise, so the window is taken in parts as long as the quiet times.
        let length = quiet.len().min(window.len());
        let starts = window.clone().step_by(length).map(|start| start.min(window.end - length));
        let parts: Vec<Range<usize>> =
            [quiet.end - length].into_iter().chain(starts).map(|start| start..start + length).collect();
        let mut powers = vec![0.0; parts.len()];
        let add = |trial: Matrix| {
            let along = product(&rows, &trial);
            for (power, part) in powers.iter_mut().zip(&parts) {
                *power += along.columns_range(part.clone()).column_variance().sum();
            }
        };
        data.each_trial("Comparing with the noise", problem.scanner.host, add).await?;
        let count = self.independent(length) * data.averaging.count as f64;
        Ok(stats::peak(&powers[1..]) > powers[0] * self.bound(count, parts.len() as f64))
    }
}

fn before_event(clock: &Clock) -> Option<Range<usize>> {
    clock.samples_in("", "", Some([f64::MIN, 0.0])).ok().filter(|samples| samples.len() >= 4)
}

/// Of eigenvalues, the fifth stands for what is not one of a few strong sources.
fn background(values: &[f64]) -> f64 {
    values[(values.len() / 4).min(4)]
}

/// The noise in one band is seldom known, so a rhythm is held against its control window or its flanks, or else against the rest of its
/// own map.
async fn rhythm_is_clear(problem: &Problem<'_>, solution: &Solution, settings: &Dics) -> Result<bool> {
    let spectra = dics::cross_spectra(problem, settings).await?;
    // The log of a ratio of two powers varies as one power does that has this many samples.
    let degrees = 1.0
        / spectra.control.iter().chain([&spectra.active]).map(|products| 1.0 / products.n_samples as f64).sum::<f64>();
    let bound = stats::chi_squared_bound(degrees, CHANCE / (3.0 * problem.whitener.rank() as f64)) / degrees;
    let usual = stats::median(&solution.values);
    let level = match (&spectra.control, settings.control_ms) {
        (None, _) => MARGIN * usual,
        (_, Some(_)) => bound.sqrt().max(1.1),
        // A notch, or the slope of the spectrum, raises the band over its flanks at every place.
        (_, None) => bound.sqrt().max(1.1) * usual.max(1.0),
    };
    Ok(stats::peak(&solution.values) > level * bound)
}

pub async fn is_significant(problem: &Problem<'_>, solution: &Solution, method: &Method) -> Result<bool> {
    if let Method::Dics(settings) = method {
        return rhythm_is_clear(problem, solution, settings).await;
    }
    is_clear_at(problem, &problem.scanner.model.site_in(&solution.space, solution.strongest()), method).await
}

pub async fn is_clear_at(problem: &Problem<'_>, site: &Site, method: &Method) -> Result<bool> {
    let _timed = problem.scanner.cache.stopwatch.stage("clarity");
    let data = &problem.recording;
    let Some(test) = Test::new(problem, site, &problem.whitener, data.noise.is_assumed)? else { return Ok(false) };

    // Quiet times count only where the map shows others than those.
    let can = method.abilities();
    let shown = problem.mapping_instant(can.follows_cursor(problem.times.instant)).times.shown();
    let control = method.control_ms(data).map(|span| data.clock.samples_in("control_ms", "control window", Some(span)));
    let quiet = control.transpose()?.or(data.temporal.baseline.clone());
    let quiet =
        quiet.filter(|quiet| test.samples(quiet, None).len() >= 4 && !test.samples(&shown, Some(quiet)).is_empty());
    let active = test.samples(&shown, quiet.as_ref());
    if active.is_empty() {
        return Ok(false);
    }
    let mut in_average = test.average_exceeds(&active, quiet.as_ref()).await?;

    // A noise window of few samples is overfitted, so that all other times look like more than noise. The peak must then
    // pass a test that does not rest on it too.
    let is_rough = |count: usize| test.independent(count) < 2.0 * problem.whitener.rank() as f64;
    if in_average && !data.has_trials() && data.noise.n_samples.is_some_and(is_rough) {
        let whitener = problem.plain_whitener()?;
        let Some(plain) = Test::new(problem, site, &whitener, true)? else { return Ok(false) };
        let before = before_event(&data.clock)
            .filter(|before| quiet.is_none() && active[0] >= before.end && test.samples(before, None).len() >= 4);
        in_average = test.is_a_burst(&active, quiet.as_ref())?
            || plain.average_exceeds(&active, quiet.as_ref()).await?
            || (before.is_some() && plain.average_exceeds(&active, before.as_ref()).await?);
    }
    Ok(in_average || (can.uses_trials && data.pools_trials() && test.trials_exceed(quiet.as_ref()).await?))
}

/// What to say of a map that is not clear.
pub fn note(problem: &Problem<'_>, method: &Method) -> String {
    match method {
        Method::Dics(_) => NO_RHYTHM_STANDS_OUT,
        _ if problem.recording.noise.is_assumed => NOTHING_STANDS_OUT_OF_THE_REST,
        _ => NOTHING_STANDS_OUT,
    }
    .into()
}

/// A warning if one dipole leaves much of the field unexplained, and that is not noise.
pub fn note_on_fit(problem: &Problem<'_>, dipole: &FittedDipole) -> Result<Option<String>> {
    let data = &problem.recording;
    let left = 1.0 - dipole.gof_percent / 100.0;
    let over_noise = left * problem.pattern()?.norm_squared() / problem.whitener.rank() as f64;
    Ok((data.is_opened() && left > 0.3 && over_noise > 4.0).then(|| {
        format!(
            "One dipole leaves {:.0} % unexplained, which is more than the noise{}. With several sources it lies between them: compare with sLORETA.",
            100.0 * left,
            if data.noise.is_assumed { " that is assumed" } else { "" }
        )
    }))
}
