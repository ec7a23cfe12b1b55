//! DICS is the beamformer's scan, with a cross-spectrum in the place of the covariance.

use std::ops::Range;

use super::lcmv::LcmvFilters;
use crate::core::error::Result;
use crate::core::inverse::methods::dics::{Against, Dics};
use crate::core::inverse::methods::lcmv::scarcity;
use crate::core::inverse::{Method, Normalization, Orientation, Solver};
use crate::core::notes::Notes;
use crate::core::signal::{BandMeter, Covariance, Products};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::{Problem, Solution};

const AVERAGED: &str =
    "These data are an average, which has lost every rhythm that is not locked to the event. Use the single trials.";
const ALONG_NORMALS: &str = "On the cortex, a source must point along the surface's normal, and a beamformer loses one that does not. Compare with a grid.";
const NO_FLANKS: &str = "The data have no frequencies beside this band, so it is held against white noise, and the brain's background draws the peak inwards. Widen any band-pass, narrow the band, or give a control window.";

pub struct CrossSpectra {
    pub active: Shared<Products>,
    /// In the control window, or in the flanks if the band is held against those.
    pub control: Option<Shared<Products>>,
    /// How they were estimated.
    notes: Notes,
}

fn note_on_flanks(meter: &BandMeter) -> String {
    let hz = |bin: usize| bin as f64 * meter.multitaper.step_hz;
    let side = |bins: &Range<usize>| match bins.len() {
        1 => format!("{:.1}", hz(bins.start)),
        _ => format!("{:.1} to {:.1}", hz(bins.start), hz(bins.end - 1)),
    };
    format!(
        "The band is held against {} Hz, through one filter. For its plain power, as in MNE-Python, hold it against the noise; the brain's background then draws the peak inwards.",
        meter.flanks.iter().map(side).collect::<Vec<_>>().join(" and ")
    )
}

fn notes_on_control(problem: &Problem<'_>, span_ms: [f64; 2]) -> Result<[Option<String>; 2]> {
    let (clock, window) = (&problem.recording.clock, &problem.times.window);
    let control = problem.times.control(clock, span_ms)?;
    let [from, to] = clock.part(&control).span_ms();
    let shared = control.end.min(window.end).saturating_sub(control.start.max(window.start));
    Ok([
        (10 * shared > control.len().min(window.len()))
            .then(|| "The window and the control window overlap, which hides a change. Set them apart.".into()),
        (to - from < 0.9 * (span_ms[1] - span_ms[0])).then(|| {
            format!("The data hold only {from:.0} to {to:.0} ms of the control window. A longer epoch would hold more.")
        }),
    ])
}

/// What may make the map mislead.
fn warnings(problem: &Problem<'_>, settings: &Dics, common: &Covariance) -> Result<Vec<String>> {
    let data = &problem.recording;
    let (count, rank) = (common.n_samples, common.eigen.values.len());
    let of_control = settings.control_ms.map(|span| notes_on_control(problem, span)).transpose()?;
    let all = [
        data.note_on_filter(&settings.band()),
        (data.is_opened() && !data.pools_trials() && data.averaging.count > 1).then(|| AVERAGED.into()),
        data.note_on_part(),
        problem.scanner.space.normals.as_ref().map(|_| ALONG_NORMALS.into()),
        (count < rank && settings.reg < scarcity(common) / 2.0).then(|| format!("The band has about {count} independent samples for {rank} dimensions, so the regularisation stands in for the rest. More trials, a longer window or a wider band are safer.")),
    ];
    Ok(of_control.into_iter().flatten().chain(all).flatten().collect())
}

pub async fn cross_spectra(problem: &Problem<'_>, settings: &Dics) -> Result<Shared<CrossSpectra>> {
    let data = &problem.recording;
    let window = &problem.times.window;
    let quiet = settings.control_ms.map(|span| problem.times.control(&data.clock, span)).transpose()?;
    // These two act only on the spectra once they are there.
    let of_spectra = Dics { reg: 0.0, decrease: false, ..*settings };
    let inputs = (problem.scanner.host, data, problem.whitener_for(true), window, &quiet, of_spectra);
    let spectra = problem.scanner.cache.get_async(Shelf("cross-spectra", 2), inputs, |inputs| async move {
let (host, data, whitener, window, quiet, settings) = inputs;
        let meter = data.band_meter(&settings.band(), window, quiet.as_ref())?;
        let products_in = async |window: &Range<usize>| data.band_products(&meter, window, host).await;
        let mut control = None;
        if let Some(quiet) = quiet {
            control = Some(products_in(quiet).await?.0);
        }
        let (active, flanks) = products_in(window).await?;
        let is_unflanked = flanks.is_none() && quiet.is_none() && settings.against == Against::Auto;
        let flanks = settings.reference(flanks.as_ref(), data, whitener)?.cloned();
        let [low, high] = settings.frequencies_hz;
        let length = meter.multitaper.length();
        let note = format!(
            "The band is {low} to {high} Hz, smoothed by {:.1} Hz to each side. Tapers: {}. Segments of {:.0} ms{}: {}.",
            meter.bandwidth_hz / 2.0,
            meter.multitaper.n_tapers(),
            1000.0 * length as f64 / data.clock.sfreq_hz,
            if data.pools_trials() { ", from single trials" } else { "" },
            data.segments(window, length).len() * data.n_pooled(),
        );
        let mut notes = Notes::from_iter(is_unflanked.then(|| NO_FLANKS.into()));
        notes.remark(flanks.as_ref().map(|_| note_on_flanks(&meter)).into_iter().chain([note]));
        let control = control.or(flanks).map(|control| Shared::new((inputs, "control"), control));
Ok(CrossSpectra { active: Shared::new(inputs, active), control, notes })
    });
    spectra.await
}

/// What the one filter is made from.
pub async fn common_covariance(problem: &Problem<'_>, settings: &Dics) -> Result<Shared<Covariance>> {
    let spectra = cross_spectra(problem, settings).await?;
    let inputs = (&spectra.active, &spectra.control, problem.whitener_of(&Method::Dics(*settings))?);
    problem.cached(Shelf("band covariance", 2), inputs, |(active, control, whitener)| {
        Covariance::new(&control.iter().fold(Products::clone(active), |sum, control| sum.pooled(control)), &whitener)
    })
}

pub async fn scan(problem: &Problem<'_>, settings: &Dics) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let spectra = cross_spectra(problem, settings).await?;
    let CrossSpectra { active, control, .. } = &*spectra;
    let common = common_covariance(problem, settings).await?;
    let filters = LcmvFilters::new(problem, &common, settings.reg, &[], 0.0)?;
    let values = match control {
        None => filters.map(problem, Orientation::Scalar, Normalization::UnitNoiseGain, false).await?,
        Some(control) => {
            let in_window = filters.power_of(problem, active).await?;
            let in_control = filters.power_of(problem, control).await?;
            in_window.into_iter().zip(in_control).map(|(active, control)| settings.contrast(active, control)).collect()
        }
    };

    let of_noise = settings
        .sets_noise_aside(&problem.recording)
        .then(|| "The noise window is not used for this map: it holds an ongoing rhythm too.".into());
    let mut notes = Notes::from_iter(warnings(problem, settings, &common)?);
    notes.merge(&spectra.notes);
    notes.remark(of_noise);
    let weights = filters.into_weights(problem, Orientation::Scalar, Normalization::UnitNoiseGain);
    Ok(Solution { notes, ..Solution::new(problem, settings.quantity(control.is_some()), values, weights)? })
}
