//! Where to look, and by which method.

use super::{Adviser, Step};
use crate::core::error::{Error, Result};
use crate::core::forward::Space;
use crate::core::inverse::Method;
use crate::core::math::{Vec3, orthonormal_span};
use crate::lab::clarity;
use crate::lab::fast::dipoles;
use crate::lab::scenario::Analysis;

impl Adviser<'_> {
    pub async fn space(&mut self) -> Result<()> {
        let data = self.lab.load(self.recording, &self.so_far.selection).await?;
        let Space::Ball { step_mm, .. } = self.so_far.analysis.space else { return Ok(()) };
        if let Some(anatomy) = self.lab.anatomy_for(&data.sensors, &self.subject.anatomy).await? {
            self.so_far.analysis.space = Space::Brain { step_mm };
            let reason = if anatomy.is_template() {
                "That of a template, fitted to this head."
            } else {
                "That of the subject's surfaces."
            };
            self.advise(Step::Space, "Search inside the skull", reason);
        }
        Ok(())
    }

    async fn is_clear(&self, analysis: &Analysis) -> Result<bool> {
        let problem = self.lab.opened_problem(self.subject, &self.so_far.selection, analysis).await?;
        clarity::is_clear(&problem, &*self.lab.estimate(&problem, &analysis.method).await?, &analysis.method).await
    }

    /// Whether two dipoles explain most of what one leaves. One dipole may lie between two sources, so the pair is
    /// started from each of its map's maxima.
    async fn has_second_source(&self, analysis: &Analysis) -> Result<bool> {
        let problem = self.lab.opened_problem(self.subject, &self.so_far.selection, analysis).await?;
        let scan = self.lab.estimate(&problem, &analysis.method).await?;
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
            let second = dipoles::fit(&problem, &without(&[first])?).await?.position;
            if without(&[first, second])?.norm_squared() < left_by_one / 3.0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub async fn method(&mut self) -> Result<()> {
        let given = self.so_far.analysis.clone();
        let beamformer = Analysis { method: Method::named("lcmv")?, instant: false, ..given.clone() };
        let of_moment = Analysis { method: Method::named("dipole")?, instant: true, ..given.clone() };
        let has_trials = self.lab.load(self.recording, &self.so_far.selection).await?.has_trials();
        let is_moment = given.time_ms.is_some() || self.is_locked_to_event() || !self.is_long_and_continuous();
        let (analysis, action, reason) = match () {
            () if !is_moment => {
                (beamformer, "Map with a beamformer", "Ongoing activity has many samples, and no moment to look at.")
            }
            () if has_trials
                && given.time_ms.is_none()
                && !self.is_clear(&of_moment).await?
                && self.is_clear(&beamformer).await? =>
            {
                (
                    beamformer,
                    "Map with a beamformer",
                    "Something stands out in the single trials that their average loses.",
                )
            }
            () if self.has_second_source(&of_moment).await? => (
                Analysis { method: Method::named("sloreta")?, ..of_moment },
                "Map with sLORETA",
                "One dipole leaves much that a second explains.",
            ),
            () => (
                of_moment,
                "Scan for one dipole",
                "It suits the peak of a response. If it fits poorly, try sLORETA for several sources.",
            ),
        };
        self.so_far.analysis = analysis;
        self.advise(Step::Method, action, reason);
        Ok(())
    }
}
