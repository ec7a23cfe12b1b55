//! Which test suits the data and the map.

use std::ops::Range;

use crate::core::error::Result;
use crate::core::inverse::Method;
use crate::core::inverse::methods::dics::Dics;
use crate::core::math::{Matrix, product};
use crate::core::significance::{
    Background, Bins, BrainPatterns, CLEAR, LEAST_PARTS, PowerChanges, Response, best_of, dominance,
};
use crate::lab::Problem;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::fast::dics;
use crate::lab::scenario::Explore;

/// The background's spectrum falls more steeply in some places than in others, which a band has from its flanks: more
/// with one flank than with two.
const FLANK_BIAS_DB: [f64; 2] = [0.3, 0.15];
/// No number of flips that is drawn could give less.
const BEYOND_FLIPS: f64 = 0.001;
/// A second test that backs up the first may add this share to its false alarms.
const SECOND_SHARE: f64 = 0.05;

/// Patterns x samples, cut into parts of this `length` that cover the `window`, each without its mean.
fn parts(problem: &Problem<'_>, amplitudes: &Matrix, window: &Range<usize>, length: usize) -> Vec<Matrix> {
    let centred = |samples: Range<usize>| {
        let mut part = amplitudes.columns_range(samples).into_owned();
        let mean = part.column_mean();
        part.column_iter_mut().for_each(|mut sample| sample -= &mean);
        part
    };
    problem.recording.segments(window, length).into_iter().map(centred).collect()
}

impl Problem<'_> {
    fn is_short(&self) -> bool {
        Explore::follows_all_of(&self.recording.clock)
    }

    fn has_trials_to_flip(&self) -> bool {
        self.recording.n_trials() >= LEAST_PARTS
    }

    /// A whitener that was fitted to some of the samples makes all the others look like more than noise. One that
    /// `is_impartial` owes nothing to these data.
    fn patterns(&self, is_impartial: bool, is_wide: bool) -> Result<Shared<BrainPatterns>> {
        let is_plain = is_impartial && self.recording.noise.n_samples.is_some();
        let whitener = if is_plain { self.plain_whitener()? } else { self.unscaled_whitener.clone() };
        let inputs = (self.probes(&whitener)?, is_wide);
        self.cached(Shelf("brain patterns", 4), inputs, |(probes, is_wide)| BrainPatterns::new(probes.plain(), is_wide))
    }

    /// The method's control window, or else the baseline, unless the window has nothing else.
    pub(super) fn quiet(&self, method: &Method) -> Result<Option<Range<usize>>> {
        let (data, window) = (&self.recording, &self.times.window);
        let control = method.control_ms(data).map(|span| self.times.control(&data.clock, span)).transpose()?;
        let leaves_some = |quiet: &Range<usize>| window.start < quiet.start || window.end > quiet.end;
        Ok(control
            .or(data.temporal.baseline.clone())
            .filter(|quiet| data.longest_run(quiet) >= 4 && leaves_some(quiet)))
    }

    /// How far each moment of the average stands out; `None` if nothing tells what the noise would do.
    pub async fn response(&self, method: &Method) -> Result<Shared<Option<Response>>> {
        let inputs = (&self.mapping_instant(false).without_idle_cursor(), self.quiet(method)?);
        let tested = self.scanner.cache.get_async(Shelf("response", 4), inputs, |(problem, quiet)| async move {
            let (data, window, host) = (&problem.recording, &problem.times.window, problem.scanner.host);
            let bins = Bins::coarse(data, window, quiet.as_ref());
            let is_known = match () {
                () if bins.len() < LEAST_PARTS => !data.noise.is_assumed,
                () => data.noise.is_exact && data.temporal.baseline.is_none(),
            };
            Ok(match () {
                () if problem.has_trials_to_flip() && !is_known => {
                    Some(Response::of_trials(data, &*problem.patterns(false, false)?, bins, host).await?)
                }
                () if is_known || (!problem.is_short() && bins.len() >= LEAST_PARTS) => {
                    let patterns = problem.patterns(false, false)?;
                    Some(Response::of_known_noise(data, &patterns, Bins::fine(data, window), !is_known)?)
                }
                () if bins.len() >= LEAST_PARTS => {
                    Some(Response::of_average(data, &*problem.patterns(true, false)?, bins, host).await?)
                }
                () => None,
            })
        });
        tested.await
    }

    fn background(&self) -> Background {
        let noise = &self.recording.noise;
        // In a short stretch of real data, drift and heartbeats do not average out to what a covariance says of them.
        let is_measured =
            self.recording.is_opened() && !noise.is_assumed && noise.n_samples.is_none() && !self.is_short();
        if noise.is_exact || is_measured { Background::White } else { Background::Unknown }
    }

    /// Of long data, the window less the cycle at each end over which a high-pass spreads the end sample's one pattern.
    fn settled_window(&self) -> Range<usize> {
        let (data, window) = (&self.recording, &self.times.window);
        let low = data.temporal.band_hz.map(|[low, _]| low).filter(|&low| low > 0.0 && !self.is_short());
        let cycle = low.map_or(0, |low| (data.clock.sfreq_hz / low) as usize).min(window.len() / 4);
        window.start.max(cycle)..window.end.min(data.clock.n_samples - cycle)
    }

    /// Of activity that lasts: in the single trials if the method pools them, and against any quiet times.
    async fn lasting_p_value(&self, method: &Method, quiet: Option<Range<usize>>) -> Result<Shared<f64>> {
        let uses_trials = method.abilities().uses_trials && self.recording.pools_trials();
        let quiet = quiet.filter(|_| !self.recording.noise.is_exact);
        let inputs = (&self.mapping_instant(false).without_idle_cursor(), quiet, uses_trials);
        let tested =
            self.scanner.cache.get_async(Shelf("lasting", 4), inputs, |(problem, quiet, uses_trials)| async move {
                let (data, window, samples) = (&problem.recording, &problem.times.window, problem.samples());
                if let Some(quiet) = quiet.as_ref().filter(|_| uses_trials && problem.has_trials_to_flip()) {
                    let (length, patterns) = (quiet.len().min(window.len()), problem.patterns(true, true)?);
                    let mut changes = PowerChanges::new(&patterns);
                    let add = |trial: Matrix| {
                        let amplitudes = product(&patterns.rows, &trial);
                        let [active, control] = [window, quiet].map(|span| parts(problem, &amplitudes, span, length));
                        changes.add([&active, &control]);
                    };
                    data.each_trial("Testing against the noise", samples.host, add).await?;
                    return changes.p_value(0.0, samples.host).await;
                }
                let products_in = async |span: &Range<usize>| match uses_trials {
                    true => samples.products("window_ms", span).await,
                    false => samples.average_products("window_ms", span),
                };
                let control = match &quiet {
                    Some(quiet) => Some(products_in(quiet).await?),
                    None => None,
                };
                let patterns = problem.patterns(problem.is_short(), false)?;
                let background = if control.is_some() { Background::Unknown } else { problem.background() };
                dominance(&patterns, &*products_in(&problem.settled_window()).await?, control.as_deref(), background)
            });
        tested.await
    }

    /// A band against its control window or its flanks, trial by trial or segment by segment; `None` if those are few.
    async fn rhythm_changes(&self, settings: &Dics) -> Result<Option<f64>> {
        let (data, window, host) = (&self.recording, &self.times.window, self.scanner.host);
        let quiet = settings.control_ms.map(|span| self.times.control(&data.clock, span)).transpose()?;
        let meter = data.band_meter(&settings.band(), window, quiet.as_ref())?;
        let segments_in = |span: &Range<usize>| data.segments(span, meter.multitaper.length());
        let (active, control) = (segments_in(window), quiet.as_ref().map(segments_in));
        let pairs = control.as_ref().map_or(active.len(), |control| control.len().min(active.len()));
        if pairs * data.n_pooled() < LEAST_PARTS {
            return Ok(None);
        }
        let bands = [std::slice::from_ref(&meter.bins), &meter.flanks].concat();
        let roots = meter.roots(&bands);
        let patterns = self.patterns(true, true)?;
        let mut changes = PowerChanges::new(&patterns);
        let mut add = |trial: &Matrix| {
            let amplitudes = product(&patterns.rows, trial);
            let of = |segment: &Range<usize>| roots.of(amplitudes.columns_range(segment.clone()));
            for pair in 0..pairs {
                // The state with more segments has several in each pair.
                let in_band = |segments: &[Range<usize>]| -> Vec<Matrix> {
                    segments.iter().skip(pair).step_by(pairs).map(|segment| of(segment).remove(0)).collect()
                };
                let mut states = match &control {
                    Some(control) => [in_band(&active), in_band(control)],
                    None => {
                        let mut band = of(&active[pair]);
                        let flanks = band.split_off(1);
                        [band, flanks]
                    }
                };
                states.rotate_left(usize::from(settings.decrease));
                changes.add([&states[0], &states[1]]);
            }
        };
        match data.pools_trials() {
            true => data.each_trial("Testing against the noise", host, |trial| add(&trial)).await?,
            false => add(&data.data),
        }
        changes
            .p_value(if control.is_some() { 0.0 } else { FLANK_BIAS_DB[usize::from(meter.flanks.len() > 1)] }, host)
            .await
            .map(Some)
    }

    async fn rhythm_p_value(&self, settings: &Dics) -> Result<Shared<f64>> {
        let inputs = (&self.mapping_instant(false).without_idle_cursor(), Dics { reg: 0.0, ..*settings });
        let tested = self.scanner.cache.get_async(Shelf("rhythm test", 4), inputs, |(problem, settings)| async move {
            let (spectra, patterns) = (dics::cross_spectra(problem, &settings).await?, problem.patterns(true, false)?);
            let Some(control) = &spectra.control else {
                return dominance(&patterns, &spectra.active, None, problem.background());
            };
            let mut states = [&*spectra.active, &**control];
            states.rotate_left(usize::from(settings.decrease));
            match problem.rhythm_changes(&settings).await? {
                Some(p_value) => Ok(p_value),
                None => dominance(&patterns, states[0], Some(states[1]), Background::Unknown),
            }
        });
        tested.await
    }

    /// How often noise alone would give as much as the data hold at the times, and in the band, that `method` maps.
    pub async fn p_value(&self, method: &Method) -> Result<f64> {
        let _timed = self.scanner.cache.stopwatch.stage("significance");
        if let Method::Dics(settings) = method {
            return Ok(*self.rhythm_p_value(settings).await?);
        }
        let (data, can) = (&self.recording, method.abilities());
        let cursor = can.follows_cursor(self.times.instant).then_some(self.times.cursor);
        // The test of a response sees what lasts too, if it has trials or a baseline to go by.
        let quiet = self.quiet(method)?;
        let has_baseline = self.is_short() && quiet.is_some();
        let pools_trials = cursor.is_none() && can.uses_trials && data.pools_trials();
        let takes_both = pools_trials || !(self.has_trials_to_flip() || has_baseline) || data.noise.is_exact;
        let mut lasting = if takes_both { Some(*self.lasting_p_value(method, quiet.clone()).await?) } else { None };
        // One burst says nothing of the mean over a long recording.
        let is_brief = cursor.is_some() || self.is_short() || self.has_trials_to_flip();
        if let Some(p_value) = lasting.filter(|&p_value| !is_brief || (cursor.is_none() && p_value < BEYOND_FLIPS)) {
            return Ok(best_of(&vec![p_value; 1 + usize::from(is_brief)]));
        }
        let Some(response) = &*self.response(method).await? else { return Ok(lasting.unwrap_or(1.0)) };
        let p_value = cursor.map_or_else(|| response.p_value(), |sample| response.p_value_at(sample));
        if cursor.is_some_and(|sample| !response.is_active_at(sample)) {
            lasting = lasting.map(|_| 1.0);
        } else if lasting.is_none() && !self.has_trials_to_flip() && p_value >= CLEAR {
            // A baseline whitens away a very strong response that a filter has spread into it, or one that never stops.
            let others = [*self.lasting_p_value(method, quiet).await?, *self.lasting_p_value(method, None).await?];
            return Ok(p_value.min(best_of(&others) / SECOND_SHARE));
        }
        Ok(lasting.map_or(p_value, |lasting| best_of(&[p_value, lasting])))
    }
}
