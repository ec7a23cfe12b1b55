//! Runs a coarse-to-fine search, level by level.

use super::{Problem, SearchLevel, Solution};
use crate::core::anatomy::Lattice;
use crate::core::error::{Error, Result};
use crate::core::inverse::{Method, Search};
use crate::core::math::{Vec3, stats};
use crate::lab::cache::{Shared, Shelf};

/// The points of the finest grid that one of a coarser grid stands for.
fn cube(lattice: &Lattice, center: &Vec3, stride: i64) -> impl Iterator<Item = usize> {
    let [x, y, z] = lattice.cell_of(center);
    let offsets = move || -stride / 2..(stride + 1) / 2;
    let cells =
        offsets().flat_map(move |dx| offsets().flat_map(move |dy| offsets().map(move |dz| [x + dx, y + dy, z + dz])));
    cells.filter_map(|cell| lattice.point_at(cell))
}

/// The map is on the whole grid. A point that was not scanned shows the value of the coarser one that stands for it.
pub async fn run(
    search: &Search,
    problem: &Problem<'_>,
    method: &Method,
    scan: impl AsyncFn(&Problem<'_>) -> Result<Solution>,
) -> Result<Solution> {
    let space = &problem.scanner.space;
    let Some(lattice) = space.lattice().filter(|_| method.abilities().point_by_point) else {
        let message = "A coarse-to-fine search needs a grid and a method that looks at one point at a time. Switch it off, or change those.";
        return Err(Error::setting("search", message));
    };
    let start = problem.cached(Shelf("search start", 4), (space, search), |(space, search)| {
        space.lattice().map_or(Ok(vec![]), |lattice| search.first_level(space, lattice))
    });
    let mut level = start?.to_vec();

    let mut found = vec![None; space.len()];
    let mut shown = vec![0.0; space.len()];
    let mut parts: Vec<Solution> = vec![];
    let mut levels = vec![];
    for stride in search.strides() {
        let fresh: Vec<usize> = level.iter().copied().filter(|&point| found[point].is_none()).collect();
        if !fresh.is_empty() {
            let subset = Shared::made((space, &fresh), |(space, fresh)| space.subset(fresh));
            let part = scan(&problem.restricted(subset)).await?;
            fresh.iter().zip(&part.values).for_each(|(&point, &value)| found[point] = Some(value));
            levels.push(SearchLevel { step: lattice.step * stride as f64, points: part.space.points.clone() });
            parts.push(part);
        }
        for &point in &level {
            cube(lattice, &space.points[point], stride).for_each(|other| shown[other] = found[point].unwrap_or(0.0));
        }
        if stride > 1 {
            level = search.next_level(space, lattice, level, &found, stride);
        }
    }

    // A stand-in value is a hair lower, so that only scanned points can be peaks.
    let values = found.iter().zip(shown).map(|(found, shown)| found.unwrap_or(shown * (1.0 - 1e-12))).collect();
    let quantity = parts[0].quantity;
    let suppressed = parts[0].suppressed.clone();
    let notes = parts[0].notes.clone();
    let whole = space.clone();
    let weights = move |point: usize| {
        let position = &whole.points[point];
        let miss = |part: usize| (parts[part].space.points[parts[part].space.nearest(position)] - position).norm();
        let part = &parts[stats::best(0..parts.len(), |part| -miss(part)).unwrap_or(0)];
        (part.weights)(part.space.nearest(position))
    };
    Ok(Solution { suppressed, notes, levels, ..Solution::new(problem, quantity, values, weights)? })
}
