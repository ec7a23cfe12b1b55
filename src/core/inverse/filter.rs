//! What a method makes, and what applying it gives.

use std::sync::Arc;

use super::{Axis, Estimate, FittedDipole, Inputs, Quantity, Weights, WhitenedLeadField};
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::forward::Site;
use crate::core::math::{Matrix, Vec3, local, stats};
use crate::core::units::NAM;

/// The weights at one point, for whitened data `x`.
pub struct PointFilter {
    /// Rank x 3: `momentᵀ x` is the moment's x, y and z in nA·m.
    moment: Matrix,
    /// Rank x any: `outputᵀ x` is what the map measures the size of.
    output: Matrix,
}

impl PointFilter {
    /// `weights` (rank x directions) give the moment along the site's directions.
    pub fn new(site: &Site, weights: Matrix) -> Self {
        let directions = Matrix::from_fn(weights.ncols(), 3, |direction, axis| site.directions()[direction][axis]);
        Self { moment: &weights * directions, output: weights }
    }

    /// `weights` (rank x 1) give the moment as a multiple of `moment_nam`.
    pub fn along(moment_nam: &Vec3, weights: &Matrix) -> Self {
        Self::free(weights * Matrix::from_row_slice(1, 3, moment_nam.as_slice()))
    }

    /// `moment` (rank x 3) gives the moment's x, y and z.
    pub fn free(moment: Matrix) -> Self {
        Self { output: moment.clone(), moment }
    }

    /// The moment that fits the data best, if this point is the only source: `L (LᵀL)⁻¹`.
    pub fn least_squares(leads: &WhitenedLeadField, point: usize) -> Self {
        let lead = leads.at(point);
        Self::new(&leads.site(point), &lead * local::inverse(&lead.tr_mul(&lead)))
    }

    /// For a map of something other than the moment itself.
    pub fn mapped_by(self, output: Matrix) -> Self {
        Self { output, ..self }
    }

    pub fn in_channels(&self, leads: &WhitenedLeadField) -> Weights {
        Weights::new(leads.whitener.rows_for(&self.moment) * NAM)
    }
}

type AtPoint = dyn Fn(&WhitenedLeadField, usize) -> PointFilter + Send + Sync;

/// What a map shows at a point.
enum Measure {
    /// The mean square of the output.
    Power,
    /// Its mean size.
    Magnitude,
    /// A score for each point, which was settled when the filter was made.
    Scores(Vec<f64>),
}

/// A spatial filter: weights for every point of a source space.
pub struct Filter {
    pub(crate) inputs: Arc<Inputs>,
    at: Box<AtPoint>,
    measure: Measure,
    quantity: Quantity,
    pub(crate) dipoles: Vec<FittedDipole>,
    pub(crate) suppressed: Vec<Region>,
    pub(crate) notes: Vec<String>,
}

impl Filter {
    /// A filter whose map is its output's power.
    pub(crate) fn new(
        inputs: &Arc<Inputs>,
        quantity: Quantity,
        at: impl Fn(&WhitenedLeadField, usize) -> PointFilter + Send + Sync + 'static,
    ) -> Self {
        Self {
            inputs: inputs.clone(),
            at: Box::new(at),
            measure: Measure::Power,
            quantity,
            dipoles: vec![],
            suppressed: vec![],
            notes: vec![],
        }
    }

    pub(crate) fn mapping_magnitude(self) -> Self {
        Self { measure: Measure::Magnitude, ..self }
    }

    pub(crate) fn mapping_scores(self, scores: Vec<f64>) -> Self {
        Self { measure: Measure::Scores(scores), ..self }
    }

    pub(crate) fn with_dipoles(self, dipoles: Vec<FittedDipole>) -> Self {
        Self { dipoles, ..self }
    }

    fn point(&self, index: usize) -> PointFilter {
        (self.at)(&self.inputs.leads, index)
    }

    pub(crate) fn weights_at(&self, point: usize) -> Weights {
        self.point(point).in_channels(&self.inputs.leads)
    }

    fn estimate(&self, values: Vec<f64>, quantity: Quantity, axis: Axis) -> Result<Estimate> {
        Estimate::of(self.inputs.leads.space.clone(), values, quantity, axis, self.inputs.data.sensors.frame)
    }

    /// The output's power, or its size, at each of the whitened `samples`.
    fn measured(&self, point: usize, samples: &Matrix) -> Vec<f64> {
        let outputs = self.point(point).output.tr_mul(samples);
        let power = outputs.column_iter().map(|output| output.norm_squared());
        if matches!(self.measure, Measure::Magnitude) { power.map(f64::sqrt).collect() } else { power.collect() }
    }

    /// A map for each of the whitened `samples`.
    pub(super) fn over_samples(&self, samples: &Matrix, axis: Axis) -> Result<Estimate> {
        let n_points = self.inputs.leads.n_points();
        let by_point = (0..n_points).flat_map(|point| self.measured(point, samples));
        let maps = Matrix::from_row_iterator(n_points, samples.ncols(), by_point);
        let quantity = if matches!(self.measure, Measure::Scores(_)) { Quantity::POWER } else { self.quantity };
        self.estimate(maps.data.into(), quantity, axis)
    }

    /// The mean square of each point's output `Wᵀx` in the window, which is the trace of `WᵀCW`.
    pub(crate) fn powers(&self) -> Vec<f64> {
        let outputs = (0..self.inputs.leads.n_points()).map(|point| self.point(point).output);
        outputs.map(|output| stats::not_negative(output.dot(&(&self.inputs.covariance * &output)))).collect()
    }

    /// The method's map of the data that the filter was made from.
    ///
    /// # Errors
    /// If the time to show is in a bad span, or a value is not finite.
    pub fn map(&self) -> Result<Estimate> {
        let Inputs { leads, times, data, .. } = &*self.inputs;
        let values = match &self.measure {
            Measure::Scores(scores) => scores.clone(),
            Measure::Power if !times.instant => self.powers(),
            Measure::Power | Measure::Magnitude => {
                let samples = self.inputs.samples(&times.shown())?;
                (0..leads.n_points()).map(|point| stats::mean(&self.measured(point, &samples))).collect()
            }
        };
        self.estimate(values, self.quantity, times.axis(&data.clock))
    }
}
