//! A simulation: made again by the script, or else read from the lab's file of it.

use super::channels::STANDARD_PLACES;
use super::python::{list, number, string, strings, triple};
use super::translation::array_for;
use super::trials::by_kind;
use super::{Export, Writer};
use crate::core::error::{Error, Result};
use crate::core::math::Vec3;
use crate::core::recording::Form;
use crate::core::sensors::{ArrayName, CAP_CENTER_MM, Kind};
use crate::core::signal::{BrainNoise, SensorNoise, Waveform};
use crate::core::units::{MM, MS, NAM};
use crate::lab::Lab;
use crate::lab::scenario::{Scenario, Simulation, Source};

/// In terms of `times` in seconds; `None` for one that is made of the lab's random numbers.
fn formula(waveform: &Waveform) -> Option<String> {
    let since = |center_ms: f64| format!("(times - {})", number(center_ms * MS));
    let plus = |deg: f64| if deg == 0.0 { String::new() } else { format!(" + np.radians({})", number(deg)) };
    let burst = |hz: f64, phase: String, center_ms: f64, width_ms: f64| {
        format!(
            "np.cos(2 * np.pi * {} * {1}{phase}) * bell({1} / {2})",
            number(hz),
            since(center_ms),
            number(width_ms * MS)
        )
    };
    Some(match *waveform {
        Waveform::Sine { frequency_hz, phase_deg } => {
            format!("np.sin(2 * np.pi * {} * times{})", number(frequency_hz), plus(phase_deg))
        }
        Waveform::Burst { frequency_hz, phase_deg, center_ms, width_ms } => {
            burst(frequency_hz, plus(phase_deg), center_ms, width_ms)
        }
        Waveform::Induced { frequency_hz, center_ms, width_ms, lag_deg } => {
            let phase =
                lag_deg.map_or(" + random.uniform(0, 2 * np.pi)".into(), |lag| format!(" + phase{}", plus(-lag)));
            burst(frequency_hz, phase, center_ms, width_ms)
        }
        Waveform::Pulse { center_ms, duration_ms } => {
            format!("np.cos(np.pi * np.clip({} / {}, -0.5, 0.5)) ** 2", since(center_ms), number(duration_ms * MS))
        }
        Waveform::Evoked { center_ms, width_ms } => {
            format!("response({} / {})", since(center_ms), number(width_ms * MS))
        }
        Waveform::Noise {} | Waveform::Autoregressive { .. } => return None,
    })
}

impl Writer<'_> {
    /// What of the simulation the script cannot make.
    fn lacking(&self, scenario: &Scenario) -> Result<Vec<&'static str>> {
        // Every key is named, so that a new one cannot be passed over in silence.
        let Simulation {
            sensors,
            electrodes,
            head,
            sources,
            brain_noise,
            keep_trials,
            trials,
            gain_error_percent,
            head_shift_mm,
            interference,
            opm: _,
            sampling: _,
            sensor_noise: _,
            snr: _,
        } = &scenario.simulation;
        let problem = &self.plan.problem;
        let truth = &problem.recording.origin.truth;
        let innermost = self.layers()?.map_or(f64::INFINITY, |layers| layers.radii_mm[0] * MM);
        let is_outside = |position: Vec3| (position - problem.scanner.model.center()).norm() >= innermost;
        let all = [
            (matches!(sensors, ArrayName::Magnes37 | ArrayName::Opm), "this array"),
            (electrodes.is_some(), "a cap inside the helmet"),
            (
                scenario.analysis.head.as_ref().is_some_and(|inverted_with| inverted_with != head),
                "another head than the analysis's",
            ),
            (sources.is_empty(), "no source"),
            (truth.iter().any(|source| source.dipoles.len() > 1), "a source of many dipoles"),
            (truth.iter().any(|source| is_outside(source.position)), "a source outside the innermost shell"),
            (sources.iter().any(|source| formula(&source.waveform).is_none()), "a random waveform"),
            (scenario.simulation.has_induced() && *trials > 1 && !keep_trials, "the average of an induced rhythm"),
            (brain_noise.is_some(), "brain noise"),
            (*gain_error_percent != 0.0 || *head_shift_mm != [0.0; 3], "model errors"),
            (interference.is_some(), "interference"),
        ];
        Ok(all.into_iter().filter_map(|(is_there, what)| is_there.then_some(what)).collect())
    }

    fn array(&mut self, simulation: &Simulation) {
        let on_template = simulation.head.needs_anatomy();
        let sfreq = number(simulation.sampling.sfreq_hz);
        let name = array_for(simulation.sensors);
        self.code.step("The sensors.");
        let system = match name {
            ArrayName::Neuromag306 => "neuromag",
            ArrayName::Ctf151 => "ctf151",
            ArrayName::Ctf275 => "ctf275",
            _ => {
                let montage = if name == ArrayName::Eeg256 { "GSN-HydroCel-256" } else { "fsaverage_1005" };
                let is_whole = matches!(name, ArrayName::Eeg256 | ArrayName::Eeg1005);
                let names = if is_whole {
                    "montage.ch_names".into()
                } else {
                    strings(self.plan.problem.recording.sensors.names())
                };
                self.code
                    .add(format!("montage = mne.channels.make_standard_montage({})\nnames = {names}", string(montage)));
                self.code.add(format!("info = mne.create_info(names, {sfreq}, \"eeg\").set_montage(montage)"));
                if !on_template {
                    let center = triple(&(Vec3::from(CAP_CENTER_MM) * MM), 3);
                    self.code.add(format!(
                        "for channel in info[\"chs\"]:\n    channel[\"loc\"][:3] -= {center}  # Around the origin."
                    ));
                }
                return self.code.differs(STANDARD_PLACES);
            }
        };
        let shift = if on_template { name.on_template().device.shift } else { Vec3::zeros() };
        self.code.add(format!(
            r#"helmet = mne.channels.read_meg_canonical_info("{system}")
info = mne.create_info(helmet.ch_names, {sfreq}, helmet.get_channel_types())
for channel, coil in zip(info["chs"], helmet["chs"]):
    channel.update(loc=coil["loc"], coil_type=coil["coil_type"])
info["dev_head_t"] = mne.Transform("meg", "head", mne.transforms.translation(*{}))"#,
            triple(&shift, 4)
        ));
    }

    fn moments(&mut self, simulation: &Simulation, seed: u32) {
        let Simulation { sources, sampling, .. } = simulation;
        let has = |is_it: fn(&Waveform) -> bool| sources.iter().any(|source| is_it(&source.waveform));
        self.code.step("Their moments in one trial, in A m.");
        self.code.add(format!(
            "times = {} + np.arange({}) / info[\"sfreq\"]",
            number(sampling.start_ms * MS),
            sampling.n_samples
        ));
        self.code.add(format!("random = np.random.default_rng({seed})"));
        if has(|waveform| !matches!(waveform, Waveform::Sine { .. } | Waveform::Pulse { .. })) {
            self.code.add("\ndef bell(x):\n    return np.exp(-(x**2))");
        }
        if has(|waveform| matches!(waveform, Waveform::Evoked { .. })) {
            self.code
                .add("\ndef response(x):\n    return bell(x) - 0.3 * bell((x + 2) / 0.8) - 0.45 * bell((x - 3) / 1.4)");
        }
        self.code.add("\ndef moments():");
        if has(|waveform| matches!(waveform, Waveform::Induced { lag_deg: Some(_), .. })) {
            self.code.add("    phase = random.uniform(0, 2 * np.pi)");
        }
        self.code.add("    waves = []");
        for (index, Source { waveform, correlation, .. }) in sources.iter().enumerate() {
            self.code.add(format!("    waves.append({})", formula(waveform).unwrap_or_default()));
            if index > 0 && *correlation != 0.0 {
                let [shared, private] = [*correlation, (1.0 - correlation.powi(2)).sqrt()].map(number);
                self.code.add(format!("    waves[-1] = {shared} * waves[0] * np.linalg.norm(waves[-1]) / (np.linalg.norm(waves[0]) or 1) + {private} * waves[-1]"));
            }
        }
        let strengths = list(sources.iter().map(|source| number(source.amplitude_nam * NAM)));
        self.code.add(format!("    return np.diag({strengths}) @ waves"));
    }

    /// `levels` are those of the noise in one trial.
    fn make(&mut self, scenario: &Scenario, levels: &str) -> Result<()> {
        let simulation = &scenario.simulation;
        let truth = &self.plan.problem.recording.origin.truth;
        self.array(simulation);
        self.head()?;
        let places = list(truth.iter().map(|source| triple(&source.dipoles[0].0, 6)));
        let directions = list(truth.iter().map(|source| triple(&source.dipoles[0].1, 5)));
        self.code.step("The sources, and what each sensor reads of them.");
        self.code.add(format!(
            r#"places = np.array({places})
directions = np.array({directions})
ones = np.ones(len(places))
sources, _ = mne.make_forward_dipole(mne.Dipole(0 * ones, places, ones, directions, ones), head, info)"#
        ));
        self.moments(simulation, scenario.seed);
        let (trials, start) = (simulation.trials, Self::start(&simulation.sampling.clock()));
        self.code.step("Record them, with white noise.");
        self.code.add(format!(
            r#"levels = np.sqrt(mne.make_ad_hoc_cov(info, std=dict({levels})).data)[:, None]

def readings(noise):
    return sources["sol"]["data"] @ moments() + noise * random.normal(size=(len(levels), len(times)))
"#
        ));
        self.code.add(match self.form {
            Form::Trials => {
                format!("epochs = mne.EpochsArray([readings(levels) for _ in range({trials})], info, tmin={start})")
            }
            _ => format!(
                "evoked = mne.EvokedArray(readings(levels / np.sqrt({trials})), info, tmin={start}, nave={trials})"
            ),
        });
        self.project();
        self.code.differs("The script simulates the sources itself, in its own head and with other random numbers. Its noise has the same level, not the same samples.");
        Ok(())
    }

    fn read_export(&mut self, lacking: &[&str]) -> Result<()> {
        let plan = self.plan;
        let lacking = lacking.join(", ");
        if plan.asked.recording.as_recording(self.form).is_err() {
            let message = format!(
                "The script cannot simulate {lacking}, and FIF has no code for this array's coils. Choose another array, such as ctf151."
            );
            return Err(Error::setting("sensors", message));
        }
        let export = self.export.insert(Export::Simulation {
            data: plan.asked.recording.clone(),
            form: self.form,
            key: plan.key,
        });
        let path = self.place.path(&export.name());
        self.code.step("Read the simulation, as Dipolab has prepared it.");
        self.code.add(match self.form {
            Form::Trials => format!("epochs = mne.read_epochs({path})"),
            _ => format!("evoked = mne.read_evokeds({path}, 0)"),
        });
        if self.form == Form::Average {
            self.align(&plan.problem.recording.clock);
        }
        self.code.differs(format!("The script reads Dipolab's samples, because the simulation has {lacking}."));
        Ok(())
    }

    pub(super) async fn simulation(&mut self, lab: &Lab, scenario: &Scenario) -> Result<()> {
        let (plan, simulation) = (self.plan, &scenario.simulation);
        let data = &plan.problem.recording;
        self.form = if data.has_trials() { Form::Trials } else { Form::Average };

        // The noise of one trial. A ratio of signal to noise scales it, by a factor that only the data tell.
        let Simulation { snr, brain_noise, trials, .. } = simulation;
        let noise =
            if snr.is_some() && brain_noise.is_none() { SensorNoise::default() } else { simulation.sensor_noise };
        let (actual, assumed) = (noise.levels(&data.sensors), noise.covariance(&data.sensors).diagonal());
        let brain =
            brain_noise.filter(|background| background.measured).map(|background| background.amplitude_nam * NAM);
        let mut variance = assumed[0];
        if let Some(amplitude) = brain {
            variance += (BrainNoise::mixing(&*lab.true_model(simulation).await?)?.row(0) * amplitude).norm_squared();
        }
        let scale = (data.noise.covariance[(0, 0)] / variance * f64::from(*trials)).sqrt() * data.noise.scale;
        let first = |kind: Kind| data.sensors.of_kind(kind)[0];
        let kinds = data.sensors.kinds();

        let lacking = self.lacking(scenario)?;
        if lacking.is_empty() {
            self.make(scenario, &by_kind(&kinds, |kind| scale * actual[first(kind)]))?;
        } else {
            self.read_export(&lacking)?;
        }
        self.code.step("The analysis knows the noise of one trial.");
        self.code.add(format!("info = {}.info.copy()", self.held()));
        let levels = by_kind(&kinds, |kind| scale * assumed[first(kind)].sqrt());
        self.code.add(format!("noise_cov = mne.make_ad_hoc_cov(info, std=dict({levels}))"));
        self.brain_noise = brain.map(|amplitude| scale * amplitude);
        if lacking.is_empty() {
            self.separate();
            self.subtract_baseline();
            self.average();
            return Ok(());
        }
        let Scenario { analysis: asked, .. } = scenario;
        if asked.beamspace.is_some() || asked.sss.as_ref().is_some_and(|sss| sss.depth.is_some()) {
            self.code.differs("The file's samples have been through the beamspace or the depth filter, and the script's lead fields have not. For a map that can be trusted, switch those off.");
        }
        self.separate();
        self.average();
        self.head()
    }

    /// Adds the brain's noise to `noise_cov`, if the analysis knows of it.
    pub(super) fn add_brain_noise(&mut self) {
        let Some(amplitude) = self.brain_noise else { return };
        self.code.step("The analysis knows the brain's noise too: that of 150 dipoles below the surface.");
        self.code.add(format!(
            r#"depths = np.linalg.norm(grid - 1000 * center, axis=1)
deep = forward["sol"]["data"][:, np.repeat(depths <= max(68, depths.min()), 3)]
brain = {}**2 * 150 * deep @ deep.T / (deep.shape[1] / 3)
noise_cov = mne.Covariance(np.diag(noise_cov.data) + brain, info.ch_names, [], [], 0)"#,
            number(amplitude)
        ));
        self.code.differs("The script builds the covariance of the brain's noise from its own grid, and not from the dipoles that made that noise.");
    }
}
