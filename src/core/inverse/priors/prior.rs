//! The source covariance `R`, which is only ever applied to the lead field, never stored.

use serde::{Deserialize, Serialize};

use super::columns::{Columns, narrow};
use super::{geodesic, smoothness};
use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::inverse::WhitenedLeadField;
use crate::core::math::{Mat3, Matrix, stats};
use crate::core::progress::{Progress, unwatched};
use crate::core::settings::Setting;
use crate::core::units::MM;

pub const REACH: Setting =
    Setting::new("prior.reach_mm", "Reach of the prior", "mm", [1.0, 80.0]).noun("prior's reach").step(5.0);
pub const EXPONENT: Setting = Setting::new("prior.exponent", "Exponent", "", [0.0, 4.0]).step(0.5);

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Prior {
    /// `R = I`, which favours sources near the sensors.
    Identity {},
    /// `R_jj = 1 / ‖l_j‖²`.
    Weighted {},
    /// `R_ij = k(d_ij) ⟨l_i, l_j⟩ / (‖l_i‖ ‖l_j‖)^exponent`, where `k` falls to zero at `reach_mm`.
    Similarity { reach_mm: f64, exponent: f64 },
    /// `R_ij = k(d_ij)`.
    Distance { reach_mm: f64 },
    /// `R_ij = ⟨l_i, l_j⟩ / (‖l_i‖ ‖l_j‖)`, however far apart the points are.
    Cosine {},
    /// Like `distance`, with distances along the cortex, or on a grid from face to face.
    Geodesic { reach_mm: f64 },
    /// LORETA: the smoothest depth-weighted current.
    Smooth {},
}

/// Wendland's kernel. Unlike a Gaussian that is cut off, it is positive definite and exactly zero beyond its reach.
pub(super) fn nearness(distance: f64, reach: f64) -> f64 {
    let part = (distance / reach).min(1.0);
    (1.0 - part).powi(4) * (4.0 * part + 1.0)
}

impl Prior {
    pub const USUAL_SIMILARITY: Self = Self::Similarity { reach_mm: 35.0, exponent: 2.0 };

    pub fn validate(&self) -> Result<()> {
        if let Self::Similarity { exponent, .. } = *self {
            EXPONENT.check(exponent)?;
        }
        self.reach_mm().map_or(Ok(()), |reach_mm| REACH.check(reach_mm))
    }

    fn reach_mm(&self) -> Option<f64> {
        if let Self::Similarity { reach_mm, .. } | Self::Distance { reach_mm } | Self::Geodesic { reach_mm } = *self {
            Some(reach_mm)
        } else {
            None
        }
    }

    /// Each point's `‖l‖` to the power that this prior divides by, over that of a typical point.
    fn scales(&self, leads: &Columns) -> Vec<f64> {
        let exponent = match *self {
            Self::Similarity { exponent, .. } => exponent,
            Self::Weighted {} | Self::Cosine {} | Self::Smooth {} => 1.0,
            Self::Identity {} | Self::Distance { .. } | Self::Geodesic { .. } => 0.0,
        };
        let norms: Vec<f64> = (0..leads.n_points())
            .map(|point| leads.inner(leads.point(point), leads.point(point)).trace().sqrt())
            .collect();
        let typical = stats::median(&norms);
        // A nearly silent point must not take over. Smoothing draws to the centre already, where MEG is blind.
        let floor = typical * if *self == (Self::Smooth {}) { 0.7 } else { 0.02 };
        norms.iter().map(|norm| stats::ratio(typical, norm.max(floor)).powf(exponent)).collect()
    }

    /// `R_ij`, up to a factor that is the same for all. Not for the smooth and the geodesic prior.
    fn block(&self, leads: &Columns, scales: &[f64], distance: f64, [i, j]: [usize; 2]) -> Mat3 {
        let near = self
            .reach_mm()
            .map_or(f64::from(i == j || *self == Self::Cosine {}), |reach_mm| nearness(distance, reach_mm * MM));
        let shape = if matches!(self, Self::Similarity { .. } | Self::Cosine {}) {
            leads.inner(leads.point(i), leads.point(j))
        } else {
            Mat3::identity()
        };
        shape * (near * scales[i] * scales[j])
    }

    /// The trace of each block in the row of `point`, over that of the point itself.
    pub fn row(&self, leads: &Columns, space: &SourceSpace, point: usize) -> Vec<f64> {
        if let Self::Geodesic { reach_mm } = self {
            return geodesic::row(space, reach_mm * MM, point);
        }
        let scales = self.scales(leads);
        let entry = |other: usize| {
            self.block(leads, &scales, (space.points[other] - space.points[point]).norm(), [point, other]).trace()
        };
        (0..space.len()).map(|other| stats::ratio(entry(other), entry(point))).collect()
    }

    /// `L R`, scaled to the size of `L`.
    pub fn times(&self, leads: &WhitenedLeadField) -> Result<Matrix> {
        let columns = Columns { matrix: narrow(&leads.matrix), n_directions: leads.n_directions };
        Ok(unwatched(async |progress| self.apply(&columns, &leads.space, progress).await)?.matrix.map(f64::from))
    }

    /// The same in f32.
    pub async fn apply(&self, leads: &Columns, space: &SourceSpace, progress: &dyn Progress) -> Result<Columns> {
        let scales = self.scales(leads);
        let each = |power: i32| scales.iter().map(|scale| Mat3::identity() * scale.powi(power)).collect::<Vec<_>>();
        let mut weighted = match *self {
            Self::Identity {} | Self::Weighted {} => leads.mixed(&each(2)),
            Self::Similarity { reach_mm, .. } | Self::Distance { reach_mm } => {
                self.spread(leads, &scales, space, reach_mm * MM, progress).await?
            }
            // With unit columns U, R is UᵀU, so L R = (L Uᵀ) U.
            Self::Cosine {} => {
                let unit = leads.mixed(&each(1));
                let outer = unit.outer(leads, progress).await?;
                unit.multiplied(&(&outer / outer.amax().max(f64::MIN_POSITIVE)), progress).await?
            }
            Self::Geodesic { reach_mm } => geodesic::apply(leads, space, reach_mm * MM, progress).await?,
            Self::Smooth {} => {
                let once = smoothness::invert_laplacian(leads.mixed(&each(1)), space, progress).await?;
                smoothness::invert_laplacian(once, space, progress).await?.mixed(&each(1))
            }
        };
        // sLORETA's values keep this scale, so it must not depend on the whitener's axes, as a largest entry would.
        weighted.matrix *= stats::ratio(leads.norm(), weighted.norm()) as f32;
        Ok(weighted)
    }

    /// Visits each pair within `reach` once, by a sweep along y.
    async fn spread(
        &self,
        leads: &Columns,
        scales: &[f64],
        space: &SourceSpace,
        reach: f64,
        progress: &dyn Progress,
    ) -> Result<Columns> {
        let points = &space.points;
        let mut result = leads.zeros();
        let order = stats::ranked(0..points.len(), |point| -points[point].y);
        let sorted: Vec<_> = order.iter().map(|&point| points[point]).collect();
        for (rank, &i) in order.iter().enumerate() {
            progress.reached("Building the prior", rank as f64 / points.len() as f64).await?;
            let ahead = sorted[rank..].iter().take_while(|other| other.y - points[i].y < reach).zip(&order[rank..]);
            for (squared, j) in ahead
                .map(|(other, &j)| ((other - points[i]).norm_squared(), j))
                .filter(|(squared, _)| *squared < reach * reach)
            {
                let block = self.block(leads, scales, squared.sqrt(), [i, j]);
                result.add_mixed(j, leads.point(i), &block);
                if i != j {
                    result.add_mixed(i, leads.point(j), &block.transpose());
                }
            }
        }
        Ok(result)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::core::forward::Model;
    use crate::core::math::{Random, Stream, Vec3};
    use crate::core::sensors::ArrayName;
    use crate::testing::test;

    #[test]
    fn no_prior_depends_on_the_axes_of_the_whitened_channels() {
        let model = Model::sphere(&ArrayName::Magnes37.centered(), Vec3::zeros(), None).unwrap();
        let space = model.ball_grid(20.0, 60.0).unwrap();
        let mut random = Random::new(1, Stream::Trial);
        let (leads, turn) = (random.normal_matrix(12, 2 * space.len()), random.normal_matrix(12, 12).qr().q());
        let reach_mm = 35.0;
        let by_reach = [Prior::USUAL_SIMILARITY, Prior::Distance { reach_mm }, Prior::Geodesic { reach_mm }];
        for prior in [Prior::Weighted {}, Prior::Cosine {}, Prior::Smooth {}].into_iter().chain(by_reach) {
            let times = |leads: &Matrix| {
                let columns = Columns { matrix: narrow(leads), n_directions: 2 };
                unwatched(async |progress| prior.apply(&columns, &space, progress).await).unwrap().matrix.map(f64::from)
            };
            assert!((times(&(&turn * &leads)) - &turn * times(&leads)).norm() < 1e-3 * leads.norm(), "{prior:?}");
        }
    }
}
