//! Filters, independent components and SSS.

use super::python::{dict, list, number, rounded, triple};
use super::{Export, Opened, Writer};
use crate::core::error::Result;
use crate::core::math::stats;
use crate::core::recording::{Components, Form, Prepared, spread, usual_band};
use crate::core::signal::{Band, Clock, NOTCH_WIDTH_HZ, SensorNoise};

/// A component's pattern at its strongest channels and at some others of their kind, with a peak of 100.
fn sketch(components: &Components, component: usize, data: &Prepared) -> String {
    let pattern = components.patterns.column(component);
    let levels = SensorNoise::default().levels(&data.sensors);
    let peak = stats::best(data.mixing.good.iter().copied(), |at| pattern[at].abs() / levels[at]).unwrap_or(0);
    let alike = data.good_of_kind(data.sensors.channels[peak].kind);
    let mut chosen: Vec<usize> =
        stats::ranked(alike.iter().copied(), |at| pattern[at].abs()).into_iter().take(4).collect();
    chosen.extend(spread(alike.len(), 12).map(|index| alike[index]));
    chosen.sort_unstable();
    chosen.dedup();
    dict(
        chosen
            .into_iter()
            .map(|at| (&*data.sensors.channels[at].name, rounded(100.0 * pattern[at] / pattern[peak], 0))),
    )
}

impl Writer<'_> {
    /// `form` and `clock` are those of the `variable`.
    pub(super) fn filter(&mut self, variable: &str, form: Form, band_hz: Option<[f64; 2]>, clock: &Clock) {
        let sfreq_hz = clock.sfreq_hz;
        let skip = if form == Form::Continuous { ", skip_by_annotation=(\"edge\", \"bad\")" } else { "" };
        if let Some([low, high]) = band_hz {
            if Band::new([low, high], sfreq_hz).is_ok_and(|band| band.outlasts(clock.n_samples)) {
                self.code.differs("In data this short, MNE-Python's high-pass spreads the first and the last sample over the rest. Dipolab's starts from the level of many.");
            }
            if low > 0.0 {
                self.code.add(format!("{variable}.filter({}, None, method=\"iir\"{skip})", number(low)));
            }
            self.code.add(format!("{variable}.filter(None, {}, method=\"iir\"{skip})", number(high)));
        }
        let notches =
            self.plan.selection.notch_hz.into_iter().flat_map(|mains| Band::notches_hz(band_hz, mains, sfreq_hz));
        let notches: Vec<String> = notches.map(number).collect();
        if !notches.is_empty() {
            let half = NOTCH_WIDTH_HZ / 2.0;
            self.code.add(format!("for hz in {}:  # With its edges swapped, a band is a notch.", list(notches)));
            self.code.add(format!("    {variable}.filter(hz + {half}, hz - {half}, method=\"iir\", iir_params=dict(order=1, ftype=\"butter\"){skip})"));
        }
    }

    pub(super) fn repair(&mut self, opened: &Opened<'_>) {
        let (selection, held) = (&self.plan.selection, self.held());
        if let Some(span_ms) = selection.pulse_ms {
            let [from, to] = span_ms.map(|time_ms| number(time_ms / 1000.0));
            let around = match self.form {
                Form::Continuous => format!(
                    "[at + np.arange(round({from} * rate), round({to} * rate) + 1) for at in events[:, 0] - raw.first_samp]"
                ),
                _ => format!("[np.flatnonzero(({held}.times > {from} - 1e-7) & ({held}.times < {to} + 1e-7))]"),
            };
            self.code.step("Bridge the stimulator's pulse with a straight line.");
            self.code.add(format!(
                r#"rate = {held}.info["sfreq"]
spoilt = np.concatenate({around})
sound = np.setdiff1d(np.arange(len({held}.times)), spoilt)
{held}.apply_function(lambda samples: np.interp(np.arange(len(samples)), sound, samples[sound]))"#
            ));
            if selection.minus.is_some() && self.form == Form::Average {
                self.code.differs("The script bridges the pulse in the difference, and Dipolab in each of its parts.");
            }
        }
        if let Some((joins_ms, raw)) = selection.joins_ms.as_ref().zip(opened.subject.recording.continuous()) {
            let samples = joins_ms.iter().filter_map(|&time_ms| raw.clock.sample_at("", time_ms).ok());
            self.code.step("Move the runs that are joined to one level.");
            self.code.add(format!(
                "raw.apply_function(lambda samples: np.concatenate([run - np.median(run) for run in np.split(samples, {})]))",
                list(samples.map(|sample| sample.to_string()))
            ));
            self.code.differs(
                "The script takes each joined run's median from all of it, and Dipolab from the part that is read.",
            );
        }
    }

    /// Says whether any component is removed.
    pub(super) fn filter_and_unmix(&mut self, opened: &Opened<'_>, components: Option<&Components>) -> Result<bool> {
        let (plan, held) = (self.plan, self.held());
        let (selection, data) = (&plan.selection, &plan.problem.recording);
        let sfreq_hz = opened.subject.recording.conditions[0].clock.sfreq_hz;
        let unwanted = components
            .zip(selection.ica.as_ref())
            .map(|(found, ica)| found.unwanted(ica))
            .transpose()?
            .unwrap_or_default();
        if let Some(components) = components.filter(|_| !unwanted.is_empty()) {
            let band = usual_band(sfreq_hz)
                .map_or(String::new(), |[low, high]| format!(".filter({low}, {high}, method=\"iir\")"));
            let (count, step) = (components.verdicts.len(), ((sfreq_hz / 100.0) as usize).max(1));
            self.code.step("Find independent components, and remove those with the patterns that Dipolab removed. On your own data, look at ica.plot_components(), or try ica.find_bads_eog().");
            self.code.add(format!(
                r#"ica = mne.preprocessing.ICA({count}, method="infomax", max_iter=100,  random_state=0)
ica.fit({held}.copy(){band}, decim={step})
patterns = ica.pre_whitener_ * ica.get_components()
unwanted = []"#
            ));
            for &component in &unwanted {
                let label =
                    components.verdicts[component].label().map_or(String::new(), |label| format!("  # {label}"));
                self.code.add(format!("unwanted.append({}){label}", sketch(components, component, data)));
            }
            self.code.add(format!(
                r#"for sketch in unwanted:
    seen = patterns[[ica.ch_names.index(name) for name in sketch]]
    likeness = np.abs(list(sketch.values()) @ seen) / np.linalg.norm(seen, axis=0) / np.linalg.norm([*sketch.values()])
    likeness[ica.exclude] = 0
    ica.exclude.append(int(likeness.argmax()))
    log.warning(f"Removing component {{ica.exclude[-1]}}, which is {{likeness.max():.0%}} like Dipolab's.")
ica.apply({held})"#
            ));
            self.code.differs("MNE-Python's FastICA needs scikit-learn, so the script uses Infomax. Its components are near Dipolab's, not the same; it says how near.");
        }
        if selection.band_hz.is_some() || selection.notch_hz.is_some() {
            self.code.step("Filter forwards and backwards, with Butterworth filters.");
            self.filter(held, self.form, selection.band_hz, &opened.subject.recording.conditions[0].clock);
            if self.form != Form::Continuous {
                self.code.differs("MNE-Python continues the ends of short data otherwise before it filters, which changes the slowest waves.");
            }
        }
        Ok(!unwanted.is_empty())
    }

    pub(super) fn project_components(&mut self) {
        let held = self.held();
        self.code.step("As projectors, the removed patterns leave the lead fields too.");
        self.code.add(format!(
            r#"for index in ica.exclude:
    pattern = patterns[:, [index]].T / np.linalg.norm(patterns[:, index])
    table = dict(nrow=1, ncol=pattern.size, row_names=None, col_names=ica.ch_names, data=pattern)
    {held}.add_proj(mne.Projection(data=table, desc=f"ICA {{index}}")).apply_proj()"#
        ));
    }

    /// Defines `cleaning` as the matrix of SSS, if the analysis has that.
    pub(super) fn separate(&mut self) {
        let plan = self.plan;
        let Some(sss) = &plan.analysis.sss else { return };
        let origin = triple(&sss.origin(&plan.problem.scanner.model.center()), 6);
        let (inner, outer) = (sss.inner_order, sss.outer_order);
        self.code.step("Signal space separation. What it makes of the identity is its matrix, for data, noise and lead fields alike.");
        if matches!(self.export, Some(Export::Simulation { .. })) {
            self.code.add(
                "info[\"proc_history\"].clear()  # The file has been through it, and a second time changes nothing.",
            );
        }
        self.code.add(format!(
            r#"identity = mne.io.RawArray(np.eye(len(info.ch_names)), info)
settings = dict(int_order={inner}, ext_order={outer}, regularize=None, bad_condition="warning")
cleaning = mne.preprocessing.maxwell_filter(identity, origin={origin}, **settings).get_data()
{}.apply_function(lambda data: cleaning @ data, channel_wise=False)"#,
            self.held()
        ));
        self.has_cleaning = true;
    }

    /// Defines `cleaning` as the projection onto the dimensions that the data fill.
    pub(super) fn find_filled(&mut self, rank: usize) {
        let samples = match self.form {
            Form::Continuous => "raw.get_data(reject_by_annotation=\"omit\")",
            Form::Trials => "np.hstack(epochs.get_data())",
            Form::Average => "evoked.data",
        };
        self.code
            .step("Earlier processing has left the data fewer dimensions. Noise and lead fields are held to the same.");
        self.code.add(format!(
            r#"levels = np.sqrt(mne.make_ad_hoc_cov(info).data)[:, None]
scaled = {samples} / levels
filled = np.linalg.eigh(scaled @ scaled.T)[1][:, -{rank}:]
cleaning = (levels * filled) @ (filled / levels).T"#
        ));
        self.has_cleaning = true;
    }

    /// SSS, or what earlier processing calls for.
    pub(super) fn restrict(&mut self) -> Result<()> {
        let plan = self.plan;
        self.separate();
        let data = &plan.problem.recording;
        if data.mixing.subspace.is_some() {
            let mut whole = data.prepared.clone();
            whole.mixing.subspace = None;
            let most = whole
                .mixing
                .projection(&whole.sensors, |_| true)?
                .map_or(data.sensors.len(), |projection| projection.trace().round() as usize);
            let rank = plan.problem.whitener.rank();
            if rank + data.mixing.removed.len() < most {
                self.find_filled(rank);
            }
        }
        Ok(())
    }
}
