//! Coarse-to-fine search for any scanning method: scan every 2ⁿth point of the grid, keep the best, halve the step
//! around them, and repeat. Chen, Chen and Hsieh (2006), section B.2.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::{Estimate, Method, Problem};
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result, beyond_landing};
use crate::head::{Lattice, Region, SourceSpace};
use crate::math::{Vec3, stats};
use crate::settings;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    /// How many grids, 1 to 5. The last is the source space's own.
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

/// The points that one level scanned.
#[derive(Clone)]
pub struct SearchLevel {
    pub step: f64,
    pub points: Vec<Vec3>,
}

/// The points at most `reach` strides from `point` along each axis.
fn around(lattice: &Lattice, point: &Vec3, stride: i64, reach: i64) -> Vec<usize> {
    let ([x, y, z], steps) = (lattice.cell_of(point), || (-reach..=reach).map(move |step| step * stride));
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

    /// The map is on the whole grid. A point that was not scanned shows the value of the coarser one that stands for it.
    pub async fn run(&self, problem: &Problem<'_>, method: &Method) -> Result<Estimate> {
        beyond_landing!();
        let space = &problem.scanner.space;
        let Some(lattice) = space.lattice().filter(|_| method.scans_point_by_point()) else {
            let message = "A coarse-to-fine search needs a grid and a method that looks at one point at a time. Switch it off, or change those.";
            return Err(Error::setting("search", message));
        };
        let coarsest = 1i64 << (self.levels - 1);
        let mut level =
            Vec::clone(&*problem.cached(Shelf("search start", 4), (space, self.levels, self.region), || {
                let on_grid =
                    |&point: &usize| lattice.cell_of(&space.points[point]).iter().all(|index| index % coarsest == 0);
                Ok((0..space.len()).filter(on_grid).filter(|&point| self.allows(space, point)).collect::<Vec<_>>())
            })?);
        if level.is_empty() {
            return Err(Error::setting(
                "search.region",
                "The search region holds no point of the coarsest grid. Make it larger, or use fewer levels.",
            ));
        }

        let (mut found, mut shown) = (vec![None; space.len()], vec![0.0; space.len()]);
        let (mut parts, mut levels) = (Vec::<Estimate>::new(), vec![]);
        for stride in (0..self.levels).rev().map(|power| 1i64 << power) {
            let fresh: Vec<usize> = level.iter().copied().filter(|&point| found[point].is_none()).collect();
            if !fresh.is_empty() {
                let part = method.scan(&problem.restricted(Shared::new((space, &fresh), space.subset(&fresh)))).await?;
                fresh.iter().zip(&part.values).for_each(|(&point, &value)| found[point] = Some(value));
                levels.push(SearchLevel { step: lattice.step * stride as f64, points: part.space.points.clone() });
                parts.push(part);
            }
            for &point in &level {
                let ([x, y, z], offsets) = (lattice.cell_of(&space.points[point]), || -stride / 2..(stride + 1) / 2);
                let cube = offsets()
                    .flat_map(|dx| offsets().flat_map(move |dy| offsets().map(move |dz| [x + dx, y + dy, z + dz])));
                cube.filter_map(|cell| lattice.point_at(cell))
                    .for_each(|other| shown[other] = found[point].unwrap_or(0.0));
            }
            if stride > 1 {
                let kept = self.survivors(space, lattice, level, &found, stride);
                let near: BTreeSet<usize> =
                    kept.iter().flat_map(|&point| around(lattice, &space.points[point], stride / 2, 1)).collect();
                level = near.into_iter().filter(|&point| self.allows(space, point)).collect();
            }
        }

        let (quantity, suppressed, notes, whole) =
            (parts[0].quantity, parts[0].suppressed.clone(), parts[0].notes.clone(), space.clone());
        let filter = move |point: usize| {
            let position = &whole.points[point];
            let miss = |part: usize| (parts[part].space.points[parts[part].space.nearest(position)] - position).norm();
            let part = &parts[stats::best(0..parts.len(), |part| -miss(part)).unwrap_or(0)];
            (part.filter)(part.space.nearest(position))
        };
        // A stand-in value is a hair lower, so that only scanned points can be peaks.
        let estimate =
            Estimate::new(space, quantity, |point| found[point].unwrap_or(shown[point] * (1.0 - 1e-12)), filter);
        Ok(Estimate { suppressed, notes, levels, ..estimate })
    }
}
