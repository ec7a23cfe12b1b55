//! What every inverse method gives back.

use super::{FittedDipole, SearchLevel, SearchStep};
use crate::cache::Shared;
use crate::forward::Site;
use crate::head::{Region, SourceSpace};
use crate::math::{Mat3, Matrix, Vec3, product, small, stats};
use crate::recording::Prepared;

/// The weights that read the moment at one place from the data.
pub struct Filter {
    /// 3 x channels: from SI data, before the recording's operator, to the moment's x, y and z in A·m.
    pub weights: Matrix,
}

impl Filter {
    /// `local` (directions x channels) gives the moments along the site's directions.
    pub fn from_local(site: &Site, local: &Matrix) -> Self {
        let directions = site.directions();
        Self { weights: Matrix::from_fn(3, local.nrows(), |axis, direction| directions[direction][axis]) * local }
    }

    /// The moment along `direction` at each sample, in A·m.
    pub fn series_along(&self, direction: &Vec3, recording: &Prepared) -> Vec<f64> {
        let row = self.weights.tr_mul(direction);
        recording.data.tr_mul(&row).data.into()
    }

    /// The direction of greatest output, signed so that its largest component is positive.
    pub fn principal_direction(&self, recording: &Prepared) -> Vec3 {
        let moments = product(&self.weights, &*recording.data);
        let (_, direction) = small::top(&Mat3::from_fn(|a, b| moments.row(a).dot(&moments.row(b))));
        direction * direction[direction.iamax()].signum()
    }

    pub fn principal_series(&self, recording: &Prepared) -> Vec<f64> {
        self.series_along(&self.principal_direction(recording), recording)
    }
}

pub struct Estimate {
    pub space: Shared<SourceSpace>,
    /// One finite, non-negative value a point; zero where the method is blind.
    pub values: Vec<f64>,
    /// What the values are, with their unit.
    pub quantity: &'static str,
    /// The filter of the point with this index.
    pub filter: Box<dyn Fn(usize) -> Filter>,
    pub suppressed: Vec<Region>,
    /// How automatic suppression got there.
    pub steps: Vec<SearchStep>,
    /// What a coarse-to-fine search scanned; empty for a full scan.
    pub levels: Vec<SearchLevel>,
    pub dipoles: Vec<FittedDipole>,
    /// How long it took to make, given what was already cached.
    pub elapsed_ms: f64,
    pub notes: Vec<String>,
}

impl Estimate {
    pub fn new(
        space: &Shared<SourceSpace>,
        quantity: &'static str,
        value: impl Fn(usize) -> f64,
        filter: impl Fn(usize) -> Filter + 'static,
    ) -> Self {
        let values =
            (0..space.len()).map(value).map(|value| if value.is_finite() { value.max(0.0) } else { 0.0 }).collect();
        Self {
            space: space.clone(),
            values,
            quantity,
            filter: Box::new(filter),
            suppressed: vec![],
            steps: vec![],
            levels: vec![],
            dipoles: vec![],
            elapsed_ms: 0.0,
            notes: vec![],
        }
    }

    /// The local maxima, strongest first.
    pub fn peaks(&self) -> Vec<usize> {
        if self.levels.is_empty() {
            return self.space.peaks_among(&self.values, 0..self.space.len());
        }
        let scanned = self.levels.iter().flat_map(|level| &level.points);
        self.space.peaks_among(
            &self.values,
            scanned
                .filter_map(|point| self.space.lattice().and_then(|lattice| lattice.point_at(lattice.cell_of(point)))),
        )
    }

    /// The strongest point among those that pass `keep`.
    pub fn strongest_where(&self, keep: impl Fn(&Vec3) -> bool) -> Option<usize> {
        stats::best((0..self.space.len()).filter(|&at| keep(&self.space.points[at])), |at| self.values[at])
    }

    pub fn strongest(&self) -> usize {
        self.strongest_where(|_| true).unwrap_or(0)
    }
}
