//! DICS is the beamformer's scan, with a cross-spectrum in the place of the covariance.

use std::ops::Range;

use super::lcmv::LcmvFilters;
use crate::cache::{Shared, Shelf};
use crate::error::Result;
use crate::inverse::methods::dics::Dics;
use crate::inverse::{Normalization, Orientation, Solver};
use crate::lab::{Problem, Solution};
use crate::signal::{Covariance, Products};

pub struct CrossSpectra {
    pub active: Products,
    /// In the control window, or in the flanks if the band is held against those.
    pub control: Option<Products>,
    /// How they were estimated.
    notes: Vec<String>,
}

pub async fn cross_spectra(problem: &Problem<'_>, settings: &Dics) -> Result<Shared<CrossSpectra>> {
    let data = &problem.recording;
    let window = &problem.times.window;
    let quiet = settings.control_ms.map(|span| problem.times.control(&data.clock, span)).transpose()?;
    let make = async {
        let meter = data.band_meter(&settings.band(), window, quiet.as_ref())?;
        let products_in = async |window: &Range<usize>| data.band_products(&meter, window, problem.scanner.host).await;
        let mut control = None;
        if let Some(quiet) = &quiet {
            control = Some(products_in(quiet).await?.0);
        }
        let (active, flanks) = products_in(window).await?;
        let flanks = settings.reference(flanks.as_ref(), data, problem.whitener_for(true))?.cloned();
        let of_flanks = flanks.is_some().then(|| {
let hz = |bin: usize| bin as f64 * meter.multitaper.step_hz;
let sides: Vec<String> = meter.flanks.iter().map(|own| match own.len() {
1 => format!("{:.1}", hz(own.start)),
_ => format!("{:.1} to {:.1}", hz(own.start), hz(own.end - 1)),
}).collect();
format!("The band is held against {} Hz, through one filter. For its plain power, as in MNE-Python, set `against` to the noise; the brain's background then draws the peak inwards.", sides.join(" and "))
});
        let [low, high] = settings.frequencies_hz;
        let length = meter.multitaper.length();
        let note = format!(
            "The band is {low} to {high} Hz, smoothed by {:.1} Hz to each side. Tapers: {}. Segments of {:.0} ms{}: {}.",
            meter.bandwidth_hz / 2.0,
            meter.multitaper.n_tapers(),
            1000.0 * length as f64 / data.clock.sfreq_hz,
            if data.has_trials() { ", from single trials" } else { "" },
            data.segments(window, length).len() * data.n_trials(),
        );
        Ok(CrossSpectra { active, control: control.or(flanks), notes: [note].into_iter().chain(of_flanks).collect() })
    };
    problem
        .scanner
        .cache
        .get_async(Shelf("cross-spectra", 2), (data, window, &quiet, settings.band(), settings.against), make)
        .await
}

pub async fn scan(problem: &Problem<'_>, settings: &Dics) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let spectra = cross_spectra(problem, settings).await?;
    let CrossSpectra { active, control, .. } = &*spectra;
    let plain = settings.sets_noise_aside(&problem.recording).then(|| problem.plain_whitener()).transpose()?;
    let whitener = plain.as_ref().unwrap_or(problem.whitener_for(true));
    let common = problem.cached(Shelf("band covariance", 2), &spectra, || {
        Covariance::new(&control.iter().fold(active.clone(), |own, control| own.pooled(control)), whitener)
    })?;
    let filters = LcmvFilters::new(problem, &common, settings.reg, &[], 0.0)?;
    let values = match control {
        None => filters.map(problem, Orientation::Scalar, Normalization::UnitNoiseGain, false).await?,
        Some(control) => {
            let in_window = filters.power_of(problem, active, (&spectra, "window")).await?;
            let in_control = filters.power_of(problem, control, (&spectra, "control")).await?;
            in_window.into_iter().zip(in_control).map(|(active, control)| settings.contrast(active, control)).collect()
        }
    };

    let data = &problem.recording;
    let (count, rank) = (common.n_samples, common.eigen.values.len());
    let notes = [
plain.map(|_| "The noise window is not used for this map: it holds an ongoing rhythm too.".into()),
        (count < rank).then(|| format!("The band has about {count} independent samples for {rank} dimensions, so the regularisation stands in for the rest. More trials, a longer window or a wider band are safer.")),
        (data.is_opened() && !data.has_trials() && data.n_averaged > 1).then(|| "These data are an average, which has lost every rhythm that is not locked to the event. Use the single trials.".into()),
    ];
    let weights = filters.into_weights(problem, Orientation::Scalar, Normalization::UnitNoiseGain);
    Ok(Solution {
        notes: spectra.notes.iter().cloned().chain(notes.into_iter().flatten()).collect(),
        ..Solution::new(problem, settings.quantity(control.is_some()), values, weights)
    })
}
