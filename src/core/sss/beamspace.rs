//! Keeps the sensor patterns that belong to one region, from the Gram matrices `G = ∫ L Lᵀ dΩ / v` of the region and
//! of the rest of the head. Özkurt, Sun and Sclabassi (2006), equations 2, 7 and 12, integrated on a grid.

use serde::{Deserialize, Serialize};

use crate::core::anatomy::{Region, Side};
use crate::core::error::{Error, Result};
use crate::core::forward::Model;
use crate::core::math::{Eigen, Matrix, Vec3, Vector, gram};
use crate::core::settings;

/// Added to both Gram matrices, as a share of their mean eigenvalue, so that patterns which no source makes stay out.
const LOADING: f64 = 1e-3;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Beamspace {
    pub region: Region,
    /// Whether to favour the region over the rest (equation 12), or only to hold most of its power (equation 7).
    pub contrast: bool,
    /// How many patterns to keep. If not given: those that the region dominates, or that hold 99 % of its power.
    pub dimension: Option<u32>,
}

impl Default for Beamspace {
    fn default() -> Self {
        Self { region: Region::Half { side: Side::Left }, contrast: true, dimension: None }
    }
}

impl Beamspace {
    pub fn validate(&self) -> Result<()> {
        self.region.validate("beamspace.region")
    }

    /// The projection, to follow `earlier`. `points` sample the head evenly; `levels` are the channels' usual noise.
    pub fn operator(
        &self,
        model: &Model,
        points: &[Vec3],
        levels: &Vector,
        earlier: Option<&Matrix>,
    ) -> Result<Matrix> {
        let (inside, outside): (Vec<Vec3>, Vec<Vec3>) =
            points.iter().partition(|point| self.region.contains(point, &model.center()));
        if inside.is_empty() || outside.is_empty() {
            let message =
                "The beamspace region must hold part of the head, but not all of it. Move it or change its size.";
            return Err(Error::setting("beamspace.region", message));
        }
        let mean_gram = |points: &[Vec3]| {
            let all = gram(&model.leads(points)) / points.len() as f64;
            earlier
                .map_or(all.clone(), |operator| operator * all * operator.transpose())
                .component_div(&(levels * levels.transpose()))
        };
        let region = mean_gram(&inside);
        let size = levels.len();
        let metric = if self.contrast {
            let both = &region + mean_gram(&outside);
            Matrix::identity(size, size) * (LOADING * both.trace() / size as f64) + both
        } else {
            Matrix::identity(size, size)
        };
        let whiten = Eigen::of(metric.clone())?.scaled_rows(size, |value| value.sqrt().recip());
        let eigen = Eigen::of(&whiten * region * whiten.transpose())?;
        let usual = if self.contrast {
            eigen.values.iter().filter(|&&share| share > 0.5).count()
        } else {
            eigen.count_holding(0.99)
        };
        let count = self.dimension.map_or(usual.max(4), |chosen| chosen as usize);
        settings::PATTERNS.check_up_to(count as f64, size as f64)?;

        let filters = eigen.leading(count).transpose() * whiten;
        let projection = metric * filters.transpose() * filters;
        Ok(Matrix::from_fn(size, size, |row, column| projection[(row, column)] * levels[row] / levels[column]))
    }
}
