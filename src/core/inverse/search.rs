//! Coarse-to-fine search for any scanning method: scan every 2ⁿth point of the grid, keep the best, halve the step
//! around them, and repeat. Chen, Chen and Hsieh (2006), section B.2.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use crate::core::anatomy::{Lattice, Region, SourceSpace};
use crate::core::error::{Error, Result};
use crate::core::math::{Vec3, stats};
use crate::core::settings;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    /// How many grids. The last is the source space's own.
    pub levels: u32,
    /// How many points of a level are refined. A quarter of the places go first to separate peaks.
    pub keep: u32,
    /// Where to search; everywhere if not given.
    pub region: Option<Region>,
}

impl Default for Search {
    fn default() -> Self {
        Self { levels: 3, keep: 40, region: None }
    }
}

/// The points at most `reach` strides from `point` along each axis.
fn around(lattice: &Lattice, point: &Vec3, stride: i64, reach: i64) -> Vec<usize> {
    let [x, y, z] = lattice.cell_of(point);
    let steps = || (-reach..=reach).map(move |step| step * stride);
    steps()
        .flat_map(|dx| steps().flat_map(move |dy| steps().map(move |dz| [x + dx, y + dy, z + dz])))
        .filter_map(|cell| lattice.point_at(cell))
        .collect()
}

impl Search {
    pub fn validate(&self) -> Result<()> {
        settings::LEVELS.check(self.levels)?;
        settings::POINTS_KEPT.check(self.keep)?;
        self.region.iter().try_for_each(|region| region.validate("search.region"))
    }

    fn allows(&self, space: &SourceSpace, point: usize) -> bool {
        self.region.is_none_or(|region| region.contains(&space.points[point], &space.center))
    }

    /// Strong points crowd around the strongest peak, so the other local maxima are given places first.
    fn survivors(
        &self,
        space: &SourceSpace,
        lattice: &Lattice,
        level: Vec<usize>,
        found: &[Option<f64>],
        stride: i64,
    ) -> BTreeSet<usize> {
        let value = |point: usize| found[point].unwrap_or(0.0);
        let level = stats::ranked(level, value);
        let is_peak = |&point: &usize| {
            around(lattice, &space.points[point], stride, 1).into_iter().all(|other| value(other) <= value(point))
        };
        let mut kept: BTreeSet<usize> =
            level.iter().copied().filter(is_peak).take((self.keep as usize).div_ceil(4)).collect();
        for point in level {
            if kept.len() < self.keep as usize {
                kept.insert(point);
            }
        }
        kept
    }

    /// How many cells of the finest grid are between the points of each level, coarsest first.
    pub fn strides(&self) -> impl Iterator<Item = i64> + use<> {
        (0..self.levels).rev().map(|power| 1 << power)
    }

    pub fn first_level(&self, space: &SourceSpace, lattice: &Lattice) -> Result<Vec<usize>> {
        let coarsest = 1i64 << (self.levels - 1);
        let on_grid = |&point: &usize| lattice.cell_of(&space.points[point]).iter().all(|index| index % coarsest == 0);
        let level: Vec<usize> = (0..space.len()).filter(on_grid).filter(|&point| self.allows(space, point)).collect();
        if level.is_empty() {
            let message = "The search region holds no point of the coarsest grid. Make it larger, or use fewer levels.";
            return Err(Error::setting("search.region", message));
        }
        Ok(level)
    }

    /// The points of the next finer grid around the best of `level`. `found` has the value of each scanned point.
    pub fn next_level(
        &self,
        space: &SourceSpace,
        lattice: &Lattice,
        level: Vec<usize>,
        found: &[Option<f64>],
        stride: i64,
    ) -> Vec<usize> {
        let kept = self.survivors(space, lattice, level, found, stride);
        let near: BTreeSet<usize> =
            kept.iter().flat_map(|&point| around(lattice, &space.points[point], stride / 2, 1)).collect();
        near.into_iter().filter(|&point| self.allows(space, point)).collect()
    }
}
