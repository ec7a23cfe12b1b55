//! Where to look, and by which method.

use serde_json::json;

use super::{Planner, Step, Unused};
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, Space};
use crate::core::inverse::Method;
use crate::core::inverse::methods::dics::{Against, Dics};
use crate::core::math::stats;
use crate::core::significance::{CLEAR, HINT};
use crate::lab::Problem;
use crate::lab::scenario::Analysis;
use crate::lab::trust::Sources;

/// A plan turns from its first question to a second only at this p-value, so that trying both adds next to no false
/// alarms.
const OVERRULING: f64 = 0.002;

impl Planner<'_> {
    /// A plain sphere that the user gave has no skull to keep to.
    pub async fn space(&mut self) -> Result<()> {
        let Space::Ball { step_mm, .. } = self.analysis.space else { return Ok(()) };
        if !self.may(Step::Space) || matches!(self.analysis.head, Some(Head::Sphere { .. })) {
            return Ok(());
        }
        let data = self.lab.load(self.recording, &self.selection).await?;
        if let Some(anatomy) = self.lab.anatomy_for(&data.sensors, &self.subject.anatomy).await? {
            self.analysis.space = Space::Brain { step_mm };
            let reason = match anatomy.is_template() {
                true => "That of a template, fitted to this head.",
                false => "That of the subject's surfaces.",
            };
            self.chose(Step::Space, reason);
        }
        Ok(())
    }

    /// A time that is given is the one that is mapped. Without an event, or as it is, a beamformer's map stays that of
    /// the window that its covariance is from.
    pub fn instant(&mut self) {
        let can = self.analysis.method.abilities();
        let is_of_response = self.is_locked_to_event() && !self.request.data.as_is;
        if self.request.said("instant").is_none() {
            self.analysis.instant =
                self.analysis.time_ms.is_some() && can.maps_instant && (is_of_response || !can.uses_trials);
        }
    }

    async fn problem(&self, analysis: &Analysis) -> Result<Problem<'_>> {
        self.lab.recorded_problem(self.subject, &self.selection, analysis).await
    }

    /// Of the analysis with this `method`, as a map of the window or of the cursor's moment.
    async fn p_value(&self, method: &Method, instant: bool) -> Result<f64> {
        self.problem(&self.analysis).await?.mapping_instant(instant).p_value(method).await
    }

    fn is_ongoing(&self) -> bool {
        !self.is_locked_to_event() && self.is_long_and_continuous()
    }

    /// The sample at which the response stands out most, whatever time is asked for.
    async fn response_peak(&self, problem: &Problem<'_>) -> Result<Option<usize>> {
        if self.is_ongoing() || self.analysis.method.rhythm().is_some() {
            return Ok(None);
        }
        let Some(response) = &*problem.response(&self.analysis.method).await? else { return Ok(None) };
        let samples = response.peak();
        let powers = problem.whitener.powers(problem.recording.data.select_columns(samples).as_view());
        let inside = (0..samples.len()).filter(|&at| problem.times.window.contains(&samples[at]));
        Ok(stats::best(inside, |at| powers[at]).map(|at| samples[at]))
    }

    /// A channel of a usual size that does not fit the field of a clear response.
    pub async fn miswired(&self) -> Result<Option<String>> {
        if !self.may(Step::Bads) {
            return Ok(None);
        }
        let problem = self.problem(&self.analysis).await?;
        let Some(sample) = self.response_peak(&problem).await? else { return Ok(None) };
        let at_peak = problem.at_sample(sample);
        if at_peak.p_value(&Method::named("dipole")?).await? >= CLEAR {
            return Ok(None);
        }
        Ok(at_peak.miswired_channel().await?.map(|at| problem.recording.sensors.channels[at].name.clone()))
    }

    /// The moment of the response, for the time cursor.
    pub async fn time(&mut self) -> Result<()> {
        if !self.may(Step::Time) {
            return Ok(());
        }
        let problem = self.problem(&self.analysis).await?;
        let Some(sample) = self.response_peak(&problem).await? else { return Ok(()) };
        // With no more decimals than it takes to name that sample.
        let clock = &problem.recording.clock;
        let mut rounded =
            [1.0, 10.0, 1000.0].map(|scale| (scale * clock.time_ms(sample)).round() / scale + 0.0).into_iter();
        self.analysis.time_ms = rounded.find(|&time_ms| clock.sample_at("", time_ms) == Ok(sample));
        self.chose(Step::Time, "The response stands out most from the noise then.");
        Ok(())
    }

    /// Whether single trials hold what their average loses, for this `method` that pools them.
    async fn is_induced(&self, method: &Method) -> Result<bool> {
        let pools_trials =
            method.abilities().uses_trials && self.problem(&self.analysis).await?.recording.pools_trials();
        Ok(pools_trials
            && !self.request.gives("time_ms")
            && self.p_value(&Method::named("dipole")?, true).await? >= CLEAR
            && self.p_value(method, false).await? <= OVERRULING)
    }

    pub async fn method(&mut self) -> Result<()> {
        let is_instant_open = self.request.said("instant").is_none();
        if !self.may(Step::Method) {
            // Over the whole epoch, the noise of all other times would outweigh a brief response.
            let (method, can) = (&self.analysis.method, self.analysis.method.abilities());
            let is_open = is_instant_open && self.reasons.contains_key(&Step::Time) && !self.request.gives("window_ms");
            if is_open && can.maps_instant && (!can.uses_trials || self.before_event_ms().is_some()) {
                // Without a response, the chosen moment is only the loudest of the noise.
                let has_moment = self.p_value(&Method::named("dipole")?, true).await? < HINT;
                self.analysis.instant = has_moment && !self.is_induced(method).await?;
            }
            return Ok(());
        }
        let (beamformer, dipole) = (Method::named("lcmv")?, Method::named("dipole")?);
        let (name, reason) = match () {
            () if self.is_ongoing() && self.analysis.time_ms.is_none() => {
                ("lcmv", "Ongoing activity has many samples, and no moment to look at.")
            }
            () if self.is_induced(&beamformer).await? => {
                ("lcmv", "Something stands out in the single trials that their average loses.")
            }
            () if self.p_value(&dipole, true).await? >= CLEAR => {
                ("dipole", "Nothing stands out, so the simplest model serves.")
            }
            () if self.analysis.search.is_some() => ("dipole", "A coarse-to-fine search looks at one point at a time."),
            () => match self.problem(&self.analysis).await?.sources().await?.0 {
                Sources::Pair => {
                    ("pair", "A second dipole explains more than noise and a wrong head would leave to it.")
                }
                Sources::Spread => ("sloreta", "Neither one dipole nor two separate ones explain the field."),
                Sources::None | Sources::One => ("dipole", "A second dipole explains no more than chance."),
            },
        };
        self.analysis.method = Method::named(name)?;
        if is_instant_open {
            self.analysis.instant = self.analysis.method != beamformer;
        }
        self.chose(Step::Method, reason);
        Ok(())
    }

    /// Holds a rhythm against the times before the event, if it rises from them.
    pub async fn control(&mut self) -> Result<()> {
        let Method::Dics(settings) = self.analysis.method else { return Ok(()) };
        let is_open = self.may(Step::Control) && settings.against == Against::Auto;
        let Some(before_ms) = self.before_event_ms().filter(|_| is_open) else { return Ok(()) };
        let controlled = Method::Dics(Dics { control_ms: Some(before_ms), ..settings });
        match self.p_value(&controlled, false).await {
            Ok(p_value) if p_value <= OVERRULING => {
                self.analysis.method = controlled;
                self.chose(Step::Control, "The rhythm rises after the event.");
            }
            Err(Error::Cancelled) => return Err(Error::Cancelled),
            // Those times may be too short for the band.
            _ => {}
        }
        Ok(())
    }

    pub async fn loading(&mut self) -> Result<()> {
        if !self.may(Step::Loading) {
            return Ok(());
        }
        if let Some(reg) = self.problem(&self.analysis).await?.suited_loading(&self.analysis.method).await? {
            self.analysis.method = self.analysis.method.with("reg", json!(reg))?;
            let reason = match self.analysis.method {
                Method::MinimumNorm(_) => "It is the noise over the signal. With less, the map would be of the noise.",
                _ => {
                    "With less, few samples and a head that is a little wrong would make a strong source cancel itself."
                }
            };
            self.chose(Step::Loading, reason);
        }
        Ok(())
    }

    /// The minimum-norm family maps amplitudes, as in other packages. A scenario that does not say so maps power.
    pub fn amplitude(&mut self) {
        if let (Method::MinimumNorm(settings), false) =
            (&mut self.analysis.method, self.request.says_of_method("magnitude"))
        {
            settings.magnitude = true;
        }
    }

    /// Those that were given without naming a method.
    pub fn apply_method_settings(&mut self) -> Result<()> {
        for (key, value) in self.request.analysis.settings_of_any_method().into_iter().flatten() {
            let method = &mut self.analysis.method;
            if method.present_settings().iter().any(|setting| setting.key == key) {
                *method = method.with(key, value.clone())?;
            } else {
                self.unused.push(Unused { key: format!("method.{key}"), why: "the method has no such setting" });
            }
        }
        self.analysis.method.validate()
    }
}
