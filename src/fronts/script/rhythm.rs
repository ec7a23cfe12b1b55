//! DICS, from the same segments and frequencies as the lab's.

use std::ops::Range;

use super::Writer;
use super::methods::TIE;
use super::noise::SQUARE;
use super::python::{list, number, rounded};
use crate::core::error::Result;
use crate::core::inverse::methods::dics::Dics;
use crate::core::recording::{Form, Prepared};
use crate::core::signal::BandMeter;

/// The first sample of each segment of the `window`, after `skipped` that the lab has not read.
fn starts(data: &Prepared, window: &Range<usize>, length: usize, skipped: usize) -> String {
    let of_run = |run: &Range<usize>| match &data.segments(run, length)[..] {
        [] => None,
        [only] => Some((skipped + only.start).to_string()),
        all @ [first, .., last] => {
            Some(format!("*np.linspace({}, {}, {}, dtype=int)", skipped + first.start, skipped + last.start, all.len()))
        }
    };
    list(data.clean_runs(window).iter().filter_map(of_run))
}

/// Frequencies just outside the first and the last of the `bins`.
fn edges(meter: &BandMeter, bins: &Range<usize>) -> String {
    let step_hz = meter.multitaper.step_hz;
    let decimals = (1.0 - step_hz.log10()).ceil() as i32;
    [bins.start as f64 - 0.25, bins.end as f64 - 0.75].map(|bin| rounded(bin * step_hz, decimals)).join(", ")
}

impl Writer<'_> {
    pub(super) async fn dics(&mut self, settings: &Dics) -> Result<()> {
        let plan = self.plan;
        let problem = &plan.problem;
        let (data, window) = (&problem.recording, &problem.times.window);
        let quiet = settings.control_ms.map(|span| problem.times.control(&data.clock, span)).transpose()?;
        let meter = data.band_meter(&settings.band(), window, quiet.as_ref())?;
        let is_ratio = problem.has_band_control(settings).await?;
        let length = meter.multitaper.length();
        let mut skipped = 0;
        if let Some(opened) = plan.opened.filter(|_| plan.selection.epochs.is_none()) {
            let stored = &opened.subject.recording.condition(plan.selection.condition.as_deref())?.clock;
            skipped = stored.sample_at("span_ms", data.clock.time_ms(0))?;
        }
        let samples = match self.form {
            Form::Continuous => "raw.get_data()[None]",
            Form::Trials => "epochs.get_data()",
            Form::Average => "evoked.data[None]",
        };
        let (band, in_window) = (edges(&meter, &meter.bins), starts(data, window, length, skipped));
        self.code.step("The real part of a band's cross-spectrum, over the segments that begin at some samples. It is scaled so that white noise gives its covariance.");
        self.code.add(format!(
            r#"def cross_spectrum(starts, fmin, fmax):
    segments = np.concatenate([samples[:, :, start : start + {length}] for start in starts])
    csd = mne.time_frequency.csd_array_multitaper(segments, info["sfreq"], fmin=fmin, fmax=fmax, bandwidth={})
    return csd.mean().get_data().real * info["sfreq"] / 2

def as_csd(matrix):
    return mne.time_frequency.CrossSpectralDensity(matrix[np.triu_indices(len(matrix))], info.ch_names, {}, {length})

samples = {samples}
starts = {in_window}  # From {:.0} ms.
active = cross_spectrum(starts, {band})"#,
            // Rounded down, a width that just holds a taper would lose it.
            number(meter.bandwidth_hz * (1.0 + 1e-6)),
            number((settings.frequencies_hz[0] + settings.frequencies_hz[1]) / 2.0),
            data.clock.time_ms(window.start),
        ));
        if self.form == Form::Average {
            self.code.differs("An average has few segments, so its cross-spectrum is nearly singular. The peaks' heights then hang on small details, and can differ by a factor of two.");
        }
        if let Some(quiet) = &quiet {
            self.code.add(format!("control = cross_spectrum({}, {band})", starts(data, quiet, length, skipped)));
        } else if is_ratio {
            let sides = meter.flanks.iter().map(|bins| format!("cross_spectrum(starts, {})", edges(&meter, bins)));
            self.code.add(format!("control = np.mean({}, axis=0)  # The frequencies beside the band.", list(sides)));
        }

        self.code.step(if is_ratio {
            "The DICS beamformer: one filter for both, and the ratio of the powers that it passes."
        } else {
            "The DICS beamformer, and the power that it passes."
        });
        let shared = self.beamformer_settings(settings.reg);
        let common = if is_ratio { "(active + control) / 2" } else { "active" };
        self.code.add(format!(
            r#"noise = {SQUARE}
common = {common} + 1e-6 * noise  # {TIE}
settings = dict(pick_ori="max-power", weight_norm="unit-noise-gain", {shared})
filters = mne.beamformer.make_dics(info, forward, as_csd(common), reg, as_csd(noise), **settings)"#
        ));
        let power = |name: &str| format!("mne.beamformer.apply_dics_csd(as_csd({name}), filters)[0].data[:, 0]");
        let [above, below] = if settings.decrease { ["control", "active"] } else { ["active", "control"] };
        self.code.add(format!("values = {}{}", power(above), if is_ratio { "" } else { self.times_trials() }));
        if is_ratio {
            self.code.add(format!("values /= {}", power(below)));
        }
        Ok(())
    }
}
