//! How far off a peak or a dipole may be.

use crate::core::error::Result;
use crate::core::inverse::{Method, Planting};
use crate::core::math::{AT_ONCE, Vec3, on_all_cores, stats};
use crate::core::units::MM;
use crate::lab::Problem;

/// For a source, and for a lesser maximum or one of many fits.
const DRAWS: usize = 200;
const FEW_DRAWS: usize = 20;

/// Where the source behind a peak or a dipole may truly be.
#[derive(Debug, Clone)]
pub struct Uncertainty {
    /// Of the peak or the dipole.
    pub center: Vec3,
    /// In metres. It holds 95 in 100 of the places.
    pub radius: f64,
    /// All equally likely.
    pub places: Vec<Vec3>,
}

impl Uncertainty {
    /// The `places` scatter about a dipole fit, so whatever draws a method's peak away from that widens the radius.
    fn around(center: &Vec3, places: Vec<Vec3>) -> Self {
        let distances: Vec<f64> = places.iter().map(|place| (place - center).norm()).collect();
        // Of n draws, the kth is farther than a fresh one k times in n + 1.
        let count = places.len() as f64;
        let share = ((0.95 * (count + 1.0) - 1.0) / (count - 1.0)).min(1.0);
        Self { center: *center, radius: stats::quantile(&distances, share), places }
    }

    /// Rounded up, since a fraction would claim more than is known.
    pub fn radius_mm(&self) -> f64 {
        (self.radius / MM).ceil()
    }
}

impl Problem<'_> {
    /// `places` takes a peak with its index.
    async fn around_each(
        &self,
        peaks: &[Vec3],
        places: impl Fn(usize, &Vec3) -> Result<Vec<Vec3>> + Sync,
    ) -> Result<Vec<Uncertainty>> {
        let mut all = vec![];
        for some in peaks.chunks(AT_ONCE) {
            self.scanner.host.reached("Planting sources", all.len() as f64 / peaks.len() as f64).await?;
            all.extend(on_all_cores((all.len()..).zip(some), |(index, peak)| {
                Ok(Uncertainty::around(peak, places(index, peak)?))
            }));
        }
        all.into_iter().collect()
    }

    /// Of each of the `peaks` at the cursor. The first stand for the `sources`, and the rest for one more beside those.
    pub async fn uncertainties_at_cursor(
        &self,
        sources: &[Vec3],
        peaks: &[Vec3],
        is_quick: bool,
    ) -> Result<Vec<Uncertainty>> {
        let _timed = self.scanner.cache.stopwatch.stage("radius");
        let (probes, observed) = (self.probes(&self.unscaled_whitener)?, self.observed().await?);
        let planting = Planting { probes: &probes, errors: &*self.head_errors()?, observed: &observed };
        let places = |index: usize, peak: &Vec3| match stats::best(0..sources.len(), |at| -(sources[at] - peak).norm())
            .filter(|_| index < sources.len())
        {
            Some(source) => planting.places(sources, source, if is_quick { FEW_DRAWS } else { DRAWS }),
            None => planting.places(&[sources, &[*peak]].concat(), sources.len(), FEW_DRAWS),
        };
        self.around_each(peaks, places).await
    }

    /// Of the `peaks` of a map by `method`, strongest first.
    pub async fn uncertainties(&self, method: &Method, peaks: &[Vec3]) -> Result<Vec<Uncertainty>> {
        if method.abilities().follows_cursor(self.times.instant) {
            let mut sources = self.sources().await?.1.clone();
            if matches!(method, Method::Pair(_)) {
                sources = self.best_pair().await?.dipoles.iter().map(|dipole| dipole.position).collect();
            }
            return self.uncertainties_at_cursor(&sources, peaks, false).await;
        }
        let _timed = self.scanner.cache.stopwatch.stage("radius");
        let patterns = self.window_patterns(method).await?;
        let (probes, errors) = (self.probes(&patterns.whitener)?, self.head_errors()?);
        let (probes, errors) = (&*probes, &*errors);
        let places = |index: usize, peak: &Vec3| {
            let observed = patterns.observed(&probes.anywhere(&probes.model.site(peak)))?;
            let planting = Planting { probes, errors, observed: &observed };
            planting.places(&[planting.refined(peak)], 0, if index == 0 { DRAWS } else { FEW_DRAWS })
        };
        self.around_each(peaks, places).await
    }
}
