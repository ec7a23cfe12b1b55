//! A method's map, with what else the lab learnt on the way.

use std::ops::Deref;

use super::Problem;
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::inverse::{Estimate, FittedDipole, Quantity, SearchStep, Weights};
use crate::core::math::Vec3;
use crate::core::notes::Notes;

/// The points that one level of a search scanned.
#[derive(Clone)]
pub struct SearchLevel {
    pub step: f64,
    pub points: Vec<Vec3>,
}

pub struct Solution {
    /// It has one map.
    pub map: Estimate,
    /// Those of the point with this index.
    pub weights: Box<dyn Fn(usize) -> Weights>,
    pub suppressed: Vec<Region>,
    /// How automatic suppression got there.
    pub steps: Vec<SearchStep>,
    /// What a coarse-to-fine search scanned; empty for a full scan.
    pub levels: Vec<SearchLevel>,
    pub dipoles: Vec<FittedDipole>,
    /// The points that stand for the sources, where a lesser maximum of one could outrank another.
    pub leading: Vec<usize>,
    /// How long it took to make, given what was already cached.
    pub elapsed_ms: f64,
    pub notes: Notes,
}

impl Solution {
    /// `values` has one for each point of the problem's space.
    pub fn new(
        problem: &Problem<'_>,
        quantity: Quantity,
        values: Vec<f64>,
        weights: impl Fn(usize) -> Weights + 'static,
    ) -> Result<Self> {
        let data = &problem.recording;
        let axis = problem.times.axis(&data.clock);
        Ok(Self {
            map: Estimate::of(problem.scanner.space.plain(), values, quantity, axis, data.sensors.frame)?,
            weights: Box::new(weights),
            suppressed: vec![],
            steps: vec![],
            levels: vec![],
            dipoles: vec![],
            leading: vec![],
            elapsed_ms: 0.0,
            notes: Notes::default(),
        })
    }

    /// Any that lead, then the local maxima, strongest first.
    pub fn peak_points(&self) -> Vec<usize> {
        let lesser = self.maxima().into_iter().filter(|point| !self.leading.contains(point));
        self.leading.iter().copied().chain(lesser).collect()
    }

    /// After a search, only scanned points count.
    fn maxima(&self) -> Vec<usize> {
        match self.space.lattice().filter(|_| !self.levels.is_empty()) {
            None => self.space.peaks_among(&self.values, 0..self.space.len()),
            Some(lattice) => {
                let scanned = self.levels.iter().flat_map(|level| &level.points);
                self.space
                    .peaks_among(&self.values, scanned.filter_map(|point| lattice.point_at(lattice.cell_of(point))))
            }
        }
    }

    /// How many points a search scanned.
    pub fn n_scanned(&self) -> usize {
        self.levels.iter().map(|level| level.points.len()).sum()
    }
}

impl Deref for Solution {
    type Target = Estimate;

    fn deref(&self) -> &Estimate {
        &self.map
    }
}
