//! Independent components of the signal subspace, by FastICA, and one dipole for each. The map is the best goodness of
//! fit over the components.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::dipole::goodness_of_fit;
use crate::core::error::Result;
use crate::core::inverse::{
    Abilities, DIMENSION, Filter, Fitter, Inputs, PointFilter, Preset, Quantity, Solver, Subspace, WhitenedLeadField,
};
use crate::core::math::{Matrix, Vector, gram, stats};
use crate::core::settings::Setting;
use crate::core::signal::{Covariance, Products, Whitener, fast_ica};
use crate::core::units::NAM;

pub const QUANTITY: Quantity = Quantity::new("Best fit of a component", "%");
const COMPONENTS: Setting =
    Setting { range: [1.0, 20.0], ..DIMENSION }.noun("number of components").slider([1.0, 20.0]);

/// A dipole for each independent component.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Ica {
    /// Of the signal subspace; estimated from the eigenvalues if not given.
    pub dimension: Option<u32>,
}

pub struct Components {
    /// A warning, if they were not all found.
    pub note: Option<String>,
    /// Components x rank: from whitened data to each one's time course, whose largest swing from its median is 1.
    pub unmixing: Matrix,
    /// The whitened field of each, at that swing.
    pub patterns: Vec<Vector>,
}

/// For each point, the component whose scan is highest there.
pub fn owners(scans: &[Vec<f64>]) -> Vec<usize> {
    let owner = |point: usize| stats::best(0..scans.len(), |component| scans[component][point]).unwrap_or(0);
    (0..scans[0].len()).map(owner).collect()
}

impl Ica {
    /// `samples` are the channels in the window. Their means go first: FastICA takes them to be zero.
    pub fn components(&self, whitener: &Whitener, samples: nalgebra::DMatrixView<'_, f64>) -> Result<Components> {
        let means = samples.column_mean();
        let mut samples = samples.into_owned();
        samples.column_iter_mut().for_each(|mut sample| sample -= &means);
        let n_samples = samples.ncols();
        let covariance = &Covariance::new(&Products { mean: gram(&samples) / n_samples as f64, n_samples }, whitener)?;
        let eigen = &covariance.eigen;
        let mut count = Subspace { dimension: self.dimension }.dimension(covariance)?.min(eigen.rank(1e-12));
        if self.dimension.is_none() {
            count = count.min(COMPONENTS.range[1] as usize);
        }
        COMPONENTS.check(count as f64)?;
        let sphering = eigen.scaled_rows(count, |value| value.sqrt().recip());
        let sphered = &sphering * &whitener.matrix * samples;
        let fast_ica::Unmixed { rotation, unsettled } = fast_ica::unmix(&sphered)?;
        let note = (!unsettled.is_empty()).then(|| format!("FastICA did not converge on {} of the {count} components, so their dipoles may be mixtures. Ask for fewer, or use a longer window.", unsettled.len()));
        let mixing = &rotation * eigen.scaled_rows(count, f64::sqrt);
        // ICA leaves scale and sign open. This choice makes a fitted dipole the source at its strongest.
        let swings: Vec<f64> =
            (&rotation * sphered).row_iter().map(|course| largest_swing(course.transpose().as_slice())).collect();
        let mut unmixing = rotation * sphering;
        unmixing.row_iter_mut().zip(&swings).for_each(|(mut row, swing)| row /= *swing);
        let patterns = mixing.row_iter().zip(&swings).map(|(row, &swing)| row.transpose() * swing).collect();
        Ok(Components { patterns, unmixing, note })
    }
}

/// With its sign. The median stands for rest, which the mean of a pulse does not.
fn largest_swing(course: &[f64]) -> f64 {
    let rest = stats::median(course);
    stats::best(0..course.len(), |sample| (course[sample] - rest).abs()).map_or(1.0, |sample| course[sample] - rest)
}

impl Solver for Ica {
    const SETTINGS: &'static [Setting] = &[COMPONENTS];

    fn presets() -> Vec<Preset<Self>> {
        let help = "The best fit of any independent component, in per cent";
        vec![Preset { name: "ica", label: "ICA and dipole fits", help, settings: Self::default() }]
    }

    fn abilities(&self) -> Abilities {
        Abilities { maps_window: true, unbiased: true, ..Abilities::default() }
    }

    fn validate(&self) -> Result<()> {
        Ok(())
    }

    fn subspace(&self) -> Option<Subspace> {
        Some(Subspace { dimension: self.dimension })
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let leads = &inputs.leads;
        let window = inputs.data.window("window_ms", &inputs.times.window)?;
        let Components { unmixing, patterns, note } = self.components(&leads.whitener, window.view())?;

        let fitter = Fitter { model: &leads.model, whitener: &leads.whitener };
        let scans: Vec<Vec<f64>> = patterns.iter().map(|pattern| goodness_of_fit(leads, pattern)).collect();
        let dipoles: Vec<_> =
            patterns.iter().zip(&scans).map(|(pattern, scan)| fitter.anywhere(pattern, &leads.space, scan)).collect();

        // A point reads the time course of the component that it fits best, along that component's dipole.
        let owners = owners(&scans);
        let scores = owners.iter().enumerate().map(|(point, &owner)| scans[owner][point]).collect();
        let moments_nam: Vec<_> = dipoles.iter().map(|dipole| dipole.moment / NAM).collect();
        let at = move |_: &WhitenedLeadField, point: usize| {
            PointFilter::along(&moments_nam[owners[point]], &unmixing.rows(owners[point], 1).transpose())
        };
        let mut filter = Filter::new(inputs, QUANTITY, at).mapping_scores(scores).with_dipoles(dipoles);
        filter.notes.extend(note);
        Ok(filter)
    }
}
