//! Where to look, and by which method.

use super::{Planner, Step, Unused};
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, Space};
use crate::core::inverse::Method;
use crate::core::math::{Vec3, orthonormal_span};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::fast::dipoles;
use crate::lab::scenario::Analysis;
use crate::lab::{Problem, Solution, clarity};

/// Whether two dipoles explain most of what one leaves. One dipole may lie between two sources, so the pair is
/// started from each of its map's maxima.
async fn needs_two_dipoles(problem: &Problem<'_>, scan: Shared<Solution>) -> Result<bool> {
    let [best] = scan.dipoles[..] else { return Ok(false) };
    let pattern = problem.pattern()?;
    let model = &problem.scanner.model;
    let without = |places: &[Vec3]| {
        let sites: Vec<_> = places.iter().map(|place| model.site(place)).collect();
        let span = orthonormal_span(&problem.whitener.apply(&model.site_leads(&sites)), 1e-6)?;
        Ok::<_, Error>(&pattern - &span * span.tr_mul(&pattern))
    };
    let left_by_one = without(&[best.position])?.norm_squared();
    if left_by_one < (0.03 * pattern.norm_squared()).max(2.0 * problem.whitener.rank() as f64) {
        return Ok(false);
    }
    for point in scan.peak_points().into_iter().take(3) {
        let first = scan.space.points[point];
        let second = dipoles::fit(problem, &without(&[first])?).await?.position;
        if without(&[first, second])?.norm_squared() < left_by_one / 3.0 {
            return Ok(true);
        }
    }
    Ok(false)
}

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

    /// A time that is given is the one that is mapped. A beamformer's map stays that of the window that its covariance
    /// is from.
    pub fn instant(&mut self) {
        let can = self.analysis.method.abilities();
        if self.request.said("instant").is_none() {
            self.analysis.instant = self.analysis.time_ms.is_some() && can.maps_instant && !can.uses_trials;
        }
    }

    async fn is_significant(&self, analysis: &Analysis) -> Result<bool> {
        let problem = self.lab.recorded_problem(self.subject, &self.selection, analysis).await?;
        clarity::is_significant(&problem, &*self.lab.estimate(&problem, &analysis.method).await?, &analysis.method)
            .await
    }

    async fn has_second_source(&self, analysis: &Analysis) -> Result<bool> {
        let problem = self.lab.recorded_problem(self.subject, &self.selection, analysis).await?;
        let inputs = (&problem, self.lab.estimate(&problem, &analysis.method).await?);
        let verdict = self
            .lab
            .cache
            .get_async(Shelf("second source", 8), inputs, |(problem, scan)| needs_two_dipoles(problem, scan));
        Ok(*verdict.await?)
    }

    pub async fn method(&mut self) -> Result<()> {
        if !self.may(Step::Method) {
            return Ok(());
        }
        let given = self.analysis.clone();
        let beamformer = Analysis { method: Method::named("lcmv")?, instant: false, ..given.clone() };
        let of_moment = Analysis { method: Method::named("dipole")?, instant: true, ..given.clone() };
        let pools_trials = self.lab.load(self.recording, &self.selection).await?.pools_trials();
        let is_moment = given.time_ms.is_some() || self.is_locked_to_event() || !self.is_long_and_continuous();
        let (chosen, reason) = match () {
            () if !is_moment => (beamformer, "Ongoing activity has many samples, and no moment to look at."),
            () if pools_trials
                && given.time_ms.is_none()
                && !self.is_significant(&of_moment).await?
                && self.is_significant(&beamformer).await? =>
            {
                (beamformer, "Something stands out in the single trials that their average loses.")
            }
            // A coarse-to-fine search cannot run sLORETA.
            () if given.search.is_none() && self.has_second_source(&of_moment).await? => (
                Analysis { method: Method::named("sloreta")?, ..of_moment },
                "One dipole leaves much that a second explains.",
            ),
            () => (of_moment, "It suits the peak of a response. If it fits poorly, try sLORETA for several sources."),
        };
        let instant = if self.request.said("instant").is_some() { given.instant } else { chosen.instant };
        self.analysis = Analysis { instant, ..chosen };
        self.chose(Step::Method, reason);
        Ok(())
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
