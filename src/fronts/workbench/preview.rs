//! While a source moves, the three slices on the screen are scanned before the rest of the grid.

use super::View;
use super::source_views::MapView;
use crate::core::error::Result;
use crate::core::units::from_mm;
use crate::fronts::figures::Report;
use crate::fronts::figures::backdrop::Backdrop;
use crate::lab::cache::Shared;
use crate::lab::scenario::{Scenario, Simulation};
use crate::lab::{Lab, Solution};

/// A smaller grid is scanned whole about as soon.
const LEAST_VOXELS: usize = 8000;

/// What the page shows now.
#[derive(Clone)]
pub struct Shown {
    pub scenario: Scenario,
    pub crosshair_mm: [f64; 3],
}

impl Shown {
    fn differs_only_in_sources(&self, next: &Scenario) -> bool {
        let simulation = Simulation { sources: next.simulation.sources.clone(), ..self.scenario.simulation.clone() };
        *next != self.scenario && *next == Scenario { simulation, ..self.scenario.clone() }
    }

    /// The same slices for the `next` scenario, if that is worth doing.
    pub async fn preview(&self, lab: &Lab, next: &Scenario, view: &View) -> Result<Option<Report>> {
        let method = &next.analysis.method;
        if !self.differs_only_in_sources(next) || !method.abilities().point_by_point || next.analysis.search.is_some() {
            return Ok(None);
        }
        let problem = lab.simulated_problem(next).await?;
        let problem = problem.mapping_instant(method.abilities().follows_cursor(problem.times.instant));
        let space = &problem.scanner.space;
        let Some(lattice) = space.lattice().filter(|_| space.len() >= LEAST_VOXELS) else { return Ok(None) };
        let voxel = space.nearest(&from_mm(self.crosshair_mm));
        let in_slices = |&point: &usize| (space.points[point] - space.points[voxel]).abs().min() < lattice.step / 2.0;
        let points: Vec<usize> = (0..space.len()).filter(in_slices).collect();
        let Solution { map, suppressed, weights, .. } = problem
            .restricted(Shared::made((space, &points), |(space, points)| space.subset(points)))
            .solve(method)
            .await?;
        // The rest takes the least value, which leaves the colour scale to the slices.
        let mut values = vec![map.values.iter().copied().fold(f64::INFINITY, f64::min); space.len()];
        points.iter().zip(&map.values).for_each(|(&point, &value)| values[point] = value);
        let weights = move |point: usize| weights(points.binary_search(&point).unwrap_or(0));
        let estimate = Solution { suppressed, ..Solution::new(&problem, map.quantity, values, weights)? };
        let backdrop = Backdrop::of(lab, &problem).await?;
        Ok(Some(
            MapView { problem: &problem, estimate: &estimate, backdrop: backdrop.as_ref(), view, doubts: &[] }
                .slices(method, voxel),
        ))
    }
}

#[cfg(test)]
mod tests {
    use pollster::block_on;

    use super::*;
    use crate::lab::host::Inline;

    #[test]
    fn only_a_change_of_sources_is_previewed_and_its_slices_read_as_the_whole_map_does() {
        let (lab, shown) =
            (Lab::new(Inline), Shown { scenario: Scenario::default(), crosshair_mm: [-45.0, 10.0, 35.0] });
        let view = &View::default();
        let mut next = Scenario::default();
        next.simulation.sources[0].position_mm[1] += 5.0;
        assert!(block_on(shown.preview(&lab, &Scenario { seed: 2, ..next.clone() }, view)).unwrap().is_none());
        let preview = block_on(shown.preview(&lab, &next, view)).unwrap().unwrap();
        let problem = block_on(lab.simulated_problem(&next)).unwrap();
        let estimate = block_on(lab.estimate(&problem, &next.analysis.method)).unwrap();
        let voxel = estimate.space.nearest(&from_mm(shown.crosshair_mm));
        let whole = MapView { problem: &problem, estimate: &estimate, backdrop: None, view, doubts: &[] }
            .slices(&next.analysis.method, voxel);
        assert_eq!(preview.figures.len(), 3);
        for (first, later) in preview.figures.iter().zip(&whole.figures) {
            assert_eq!([&first.title, &first.subject, &first.summary], [&later.title, &later.subject, &later.summary]);
        }
    }
}
