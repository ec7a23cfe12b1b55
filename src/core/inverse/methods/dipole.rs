//! The dipole scan: how much of the data `b` at one moment is explained by one dipole with the lead field `L`,
//!
//! `g = bᵀ L (LᵀL)⁻¹ Lᵀ b / bᵀb`.
//!
//! Sarvas, Phys. Med. Biol. 32 (1987) 11.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::error::Result;
use crate::core::inverse::{
    Abilities, Filter, Fitter, Inputs, PointFilter, Preset, Quantity, Solver, WhitenedLeadField,
};
use crate::core::math::{Vector, local, stats};
use crate::core::settings::Setting;

pub const QUANTITY: Quantity = Quantity::new("Goodness of fit", "%");

/// Goodness of fit of one dipole at each voxel, at the time cursor; and the best dipole off the grid.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema), ts(type = "Record<never, never>"))]
#[serde(default, deny_unknown_fields)]
pub struct Dipole {}

/// `g` in per cent at each point.
pub fn goodness_of_fit(leads: &WhitenedLeadField, pattern: &Vector) -> Vec<f64> {
    let percent = |point: usize| {
        let lead = leads.at(point);
        let matched = lead.tr_mul(pattern);
        100.0 * matched.dot(&(local::inverse(&lead.tr_mul(&lead)) * &matched)) / pattern.norm_squared()
    };
    (0..leads.n_points()).map(percent).collect()
}

impl Solver for Dipole {
    const SETTINGS: &'static [Setting] = &[];

    fn presets() -> Vec<Preset<Self>> {
        let help = "Goodness of fit of one dipole at one moment, in per cent";
        vec![Preset { name: "dipole", label: "Dipole scan", help, settings: Self {} }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_instant: true, point_by_point: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        Ok(())
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let leads = &inputs.leads;
        let pattern = inputs.pattern()?;
        let scan = goodness_of_fit(leads, &pattern);
        let best = stats::best(0..scan.len(), |point| scan[point]).unwrap_or(0);
        let dipole =
            Fitter { model: &leads.model, whitener: &leads.whitener }.near(&pattern, &leads.space.points[best]);
        Ok(Filter::new(inputs, QUANTITY, PointFilter::least_squares).mapping_scores(scan).with_dipoles(vec![dipole]))
    }
}
