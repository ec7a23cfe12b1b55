//! Two dipoles, fitted together to the data `b` at one moment. Each has the half of the head that is nearer to it, and
//! there the map is the dipole scan of what the other leaves: with `P` projecting the other's lead field away,
//!
//! `g = bᵀ PL (LᵀPL)⁻¹ LᵀP b / bᵀPb`.
//!
//! Ziskind and Wax, IEEE Trans. ASSP 36 (1988) 1553.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::frames::Frame;
use crate::core::inverse::{
    Abilities, Filter, FittedDipole, Fitter, Inputs, JointFit, PointFilter, Preset, Probes, Quantity, SetFitter,
    Solver, WhitenedLeadField,
};
use crate::core::math::{Matrix, Vec3, Vector, local, orthonormal_span, stats};
use crate::core::progress::{Progress, unwatched};
use crate::core::settings::Setting;

pub const QUANTITY: Quantity = Quantity::new("Fit beside the other dipole", "%");

/// The best two dipoles at the time cursor, and how well each fits elsewhere.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema), ts(type = "Record<never, never>"))]
#[serde(default, deny_unknown_fields)]
pub struct Pair {}

pub struct FittedPair {
    /// The one that explains more beside the other comes first.
    pub dipoles: Vec<FittedDipole>,
    /// For each: orthonormal columns that span the other's lead field, and what those leave of the data, at length 1.
    pub sides: [[Matrix; 2]; 2],
}

impl FittedPair {
    /// To a `pattern` that is whitened as the `probes` are.
    pub async fn new(
        probes: &WhitenedLeadField,
        pattern: &Vector,
        frame: Frame,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let data = Matrix::from_column_slice(pattern.len(), 1, pattern.as_slice());
        let mut positions = SetFitter::new(probes, &data, frame)?.up_to(2, progress).await?.remove(1).positions;
        let beside = |other: &Vec3| -> Result<[Matrix; 2]> {
            let span = orthonormal_span(&probes.anywhere(&probes.model.site(other)), 1e-6)?;
            let left = &data - &span * span.tr_mul(&data);
            Ok([span, left])
        };
        let mut sides = [beside(&positions[1])?, beside(&positions[0])?];
        if sides[0][1].norm() < sides[1][1].norm() {
            positions.reverse();
            sides.reverse();
        }
        sides.iter_mut().for_each(|[_, left]| _ = left.try_normalize_mut(0.0));
        let fitter = Fitter { model: &probes.model, whitener: &probes.whitener };
        Ok(Self { dipoles: JointFit::new(&fitter, &positions, &data)?.dipoles_at(0), sides })
    }

    /// The index of the dipole that is nearer.
    pub fn side(&self, place: &Vec3) -> usize {
        stats::best(0..2, |side| -(self.dipoles[side].position - place).norm()).unwrap_or(0)
    }

    /// Rank x directions: the weights that fit a moment with this `lead` at a `place`, and pass nothing of the other.
    pub fn weights(&self, place: &Vec3, lead: &Matrix) -> Matrix {
        let [span, _] = &self.sides[self.side(place)];
        let apart = lead - span * span.tr_mul(lead);
        &apart * local::inverse(&apart.tr_mul(&apart))
    }

    /// The point of a map that stands for each dipole.
    pub fn peaks(&self, space: &SourceSpace, values: &[f64]) -> Vec<usize> {
        let best =
            |side| stats::best((0..space.len()).filter(|&at| self.side(&space.points[at]) == side), |at| values[at]);
        stats::ranked((0..2).filter_map(best), |point| values[point])
    }
}

impl Solver for Pair {
    const SETTINGS: &'static [Setting] = &[];

    fn presets() -> Vec<Preset<Self>> {
        let help = "Two dipoles at one moment, and the goodness of fit of each beside the other";
        vec![Preset { name: "pair", label: "Pair of dipoles", help, settings: Self {} }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_instant: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        Ok(())
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let (leads, pattern) = (&inputs.leads, inputs.pattern()?);
        let probes = Probes::new(leads.model.clone())?.whitened(leads.whitener.clone());
        let frame = inputs.data.sensors.frame;
        let pair = unwatched(async |progress| FittedPair::new(&probes, &pattern, frame, progress).await)?;
        let gains = pair.sides.each_ref().map(|[span, left]| leads.gains(span, left));
        let percent = |(point, place)| 100.0 * gains[pair.side(place)][point];
        let (scores, dipoles) = (leads.space.points.iter().enumerate().map(percent).collect(), pair.dipoles.clone());
        let at = move |leads: &WhitenedLeadField, point: usize| {
            PointFilter::new(&leads.site(point), pair.weights(&leads.space.points[point], &leads.at(point)))
        };
        Ok(Filter::new(inputs, QUANTITY, at).mapping_scores(scores).with_dipoles(dipoles))
    }
}
