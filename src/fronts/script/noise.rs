//! The noise covariance, and the rank that it is whitened in.

use super::files::extension;
use super::python::{dict, number};
use super::trials::channel_type;
use super::{Opened, Writer};
use crate::core::error::Result;
use crate::core::math::Matrix;
use crate::core::recording::{Form, Recording};
use crate::core::sensors::{Kind, Modality};

impl Writer<'_> {
    fn empty_room(&mut self, opened: &Opened<'_>, room: &Recording) {
        let Some(file) = opened.roles.empty_room else { return };
        let path = if extension(file) == "res4" { self.place.dataset(&file.name) } else { self.place.path(&file.name) };
        let shielded = if room.info.is_shielded { ", allow_maxshield=\"yes\"" } else { "" };
        self.code.step("The noise of the empty room, filtered and projected as the data are.");
        self.code.add(format!("room = mne.io.read_raw({path}, preload=True{shielded})"));
        if room.info.grade() != opened.subject.recording.info.grade() {
            self.code.add(format!("room.apply_gradient_compensation({})", opened.subject.recording.info.grade()));
        }
        self.code.add("room.pick(info.ch_names)");
        let mut of_data = opened.subject.recording.info.band_hz;
        if let Some([low, high]) = self.plan.selection.band_hz {
            of_data = [Some(of_data[0].unwrap_or(low).max(low)), Some(of_data[1].unwrap_or(high).min(high))];
        }
        let sfreq_hz = room.conditions[0].clock.sfreq_hz;
        let [low, high] =
            [of_data[0].unwrap_or(0.0).max(0.0), of_data[1].unwrap_or(f64::INFINITY).min(0.45 * sfreq_hz)];
        self.filter(
            "room",
            Form::Continuous,
            (of_data != room.info.band_hz && low < high).then_some([low, high]),
            &room.conditions[0].clock,
        );
        let cleared = if room.info.projectors.iter().any(|projector| projector.applied) { "" } else { ".del_proj()" };
        self.code.add(format!(
            "room{cleared}.add_proj(info[\"projs\"]).apply_proj()\nnoise_cov = mne.compute_raw_covariance(room)"
        ));
        self.code.differs("The script takes the noise from all of the empty room at once; Dipolab from up to twelve pieces of 10 s, each less its mean.");
    }

    fn noise_window(&mut self, opened: &Opened<'_>) -> Result<()> {
        let (selection, data) = (&self.plan.selection, &self.plan.problem.recording);
        let stored = &opened.subject.recording.condition(selection.condition.as_deref())?.clock;
        let clock = if selection.epochs.is_some() { &data.clock } else { stored };
        let samples = clock.samples_in("noise_window_ms", "noise window", selection.noise_window_ms)?;
        let quiet = match self.form {
            Form::Trials => format!("epochs.copy().crop({})", self.ends(clock, &samples)),
            _ => self.average_in(clock, &samples),
        };
        self.code.step("The noise, from a quiet window.");
        self.code.add(format!("quiet = {quiet}.apply_baseline((None, None))"));
        self.code.add("noise_cov = mne.compute_covariance(quiet, rank=\"full\", on_few_samples=\"ignore\")");
        if self.form == Form::Trials {
            self.code.add("noise_cov[\"data\"] *= noise_cov.nfree / (noise_cov.nfree + 1 - len(quiet))  # Each trial has lost its mean.");
        }
        if self.form == Form::Average {
            self.code.add("evoked.nave = 1  # This is the noise of the average itself.");
        }
        if selection.minus.is_some() {
            self.code
                .differs("The script estimates one noise for both conditions; Dipolab one for each, and adds them.");
        }
        Ok(())
    }

    fn shrink(&mut self) {
        let amount = self.plan.problem.recording.noise.shrinkage;
        if amount == 0.0 {
            return;
        }
        self.code.step("Shrink it towards uncorrelated noise, by the share that Dipolab found best.");
        self.code.add(format!(
            r#"share, kinds = {}, np.array(info.get_channel_types())
typical = [np.median(np.diag(noise_cov.data)[kinds == kind]) for kind in kinds]
noise_cov["data"] = (1 - share) * noise_cov.data + share * np.diag(typical)"#,
            number(format!("{amount:.2e}").parse().unwrap_or(amount))
        ));
    }

    /// Whether the noise is taken to have its usual levels.
    fn assumes_noise(&self) -> bool {
        let data = &self.plan.problem.recording;
        data.noise.is_assumed || self.plan.analysis.method.sets_noise_aside(data)
    }

    pub(super) fn recorded_noise(&mut self, opened: &Opened<'_>) -> Result<()> {
        let plan = self.plan;
        self.code.add(format!("info = {}.info.copy()", self.held()));
        if self.assumes_noise() {
            self.code.step("Assume uncorrelated noise of 20 fT, 5 fT/cm and 0.2 microvolts.");
            self.code.add("noise_cov = mne.make_ad_hoc_cov(info)");
            return Ok(());
        }
        if plan.selection.noise_window_ms.is_some() {
            self.noise_window(opened)?;
        } else if let Some(file) = opened.roles.covariance {
            self.code.step("The noise, from its file.");
            self.code
                .add(format!("noise_cov = mne.read_cov({}).pick_channels(info.ch_names)", self.place.path(&file.name)));
        } else if let Some(room) = opened.subject.recording.empty_room_for(&plan.problem.recording.sensors) {
            self.empty_room(opened, room);
        }
        self.shrink();
        if plan.modality() == Modality::Both {
            self.code
                .differs("MNE-Python whitens MEG and EEG apart, so the script leaves out the noise that they share.");
        }
        Ok(())
    }

    /// Passes noise and lead fields through any `cleaning`, and defines `rank`.
    pub(super) fn finish_noise(&mut self) {
        let problem = &self.plan.problem;
        let data = &problem.recording;
        self.code.step("Whitening must know how many dimensions the data have.");
        let total = problem.whitener.rank();
        let of_electrodes = |operator: &Matrix| {
            data.sensors.of_kind(Kind::Electrode).into_iter().map(|at| operator[(at, at)]).sum::<f64>()
        };
        let kinds = data.sensors.kinds().into_iter().filter(|&kind| kind != Kind::Electrode);
        let meg =
            kinds.map(channel_type).reduce(|first, next| if first == next { first } else { "meg" }).unwrap_or("meg");
        let ranks = match self.plan.modality() {
            Modality::Meg => vec![(meg, total)],
            Modality::Eeg => vec![("eeg", total)],
            Modality::Both => {
                let eeg = data.mixing.operator.as_deref().map_or(0.0, of_electrodes).round() as usize;
                vec![(meg, total.saturating_sub(eeg)), ("eeg", eeg)]
            }
        };
        self.code.add(format!("rank = {}", dict(ranks.into_iter().map(|(name, rank)| (name, rank.to_string())))));
        if self.assumes_noise()
            && self.form != Form::Continuous
            && (data.averaging.count > 1 || data.averaging.is_difference)
        {
            self.code.add("evoked.nave = 1  # The assumed noise does not fall with the number of trials.");
        }
        if self.has_cleaning {
            self.code.add(format!(
                r#"cleaned = cleaning @ {SQUARE} @ cleaning.T
noise_cov = mne.Covariance(cleaned, info.ch_names, [], noise_cov["projs"], noise_cov.nfree)
forward["sol"]["data"] = cleaning @ forward["sol"]["data"]"#
            ));
        }
    }
}

/// A covariance may keep only its diagonal.
pub const SQUARE: &str = r#"(np.diag(noise_cov.data) if noise_cov["diag"] else noise_cov.data)"#;
