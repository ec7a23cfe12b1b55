//! Whether some place has more power in one state than in another: a window and its control, or a band and its flanks.
//! Each trial, or segment, gives the log of their ratio at each place, and those are flipped. The filters are made from
//! both states together, so swapping the two changes none.

use super::flips::Flips;
use super::{BrainPatterns, MOST_PARTS, whitening};
use crate::core::error::Result;
use crate::core::math::{Matrix, gram, local, product, stats};
use crate::core::progress::Progress;

/// As shares of the largest eigenvalue. The light one finds a weak source in a strong background; under the heavy one, a
/// strong source between two places does not cancel itself.
const LOADINGS: [f64; 2] = [1e-4, 0.02];

pub struct PowerChanges<'a> {
    patterns: &'a BrainPatterns,
    /// For each group of trials, the products in the state that should be stronger, and in the other.
    groups: Vec<[Matrix; 2]>,
    added: usize,
}

impl<'a> PowerChanges<'a> {
    pub fn new(patterns: &'a BrainPatterns) -> Self {
        Self { patterns, groups: vec![], added: 0 }
    }

    /// One trial. Each state is some `Y` (patterns x any), whose `Y Yᵀ` are averaged.
    pub fn add(&mut self, states: [&[Matrix]; 2]) {
        let products = states.map(|roots| roots.iter().map(gram).sum::<Matrix>() / roots.len() as f64);
        match self.groups.get_mut(self.added % MOST_PARTS) {
            Some(group) => group.iter_mut().zip(products).for_each(|(sum, products)| *sum += products),
            None => self.groups.push(products),
        }
        self.added += 1;
    }

    /// Patterns x (places · directions): each place's outputs are uncorrelated and of one size, over both states.
    fn filters(&self, loading: f64) -> Result<Matrix> {
        let rows = whitening(self.groups.iter().flatten().sum(), |eigen| loading * eigen.values[0])?;
        let mut leads = product(&rows, &self.patterns.leads);
        let width = self.patterns.n_directions();
        for first in (0..leads.ncols()).step_by(width) {
            let lead = leads.columns(first, width).into_owned();
            leads.columns_mut(first, width).copy_from(&(&lead * local::inverse_root(&lead.tr_mul(&lead))));
        }
        Ok(product(&rows.transpose(), &leads))
    }

    /// Places x groups, in dB.
    fn changes(&self, loading: f64) -> Result<Matrix> {
        let filters = self.filters(loading)?;
        let n_places = filters.ncols() / self.patterns.n_directions();
        let powers = |products: &Matrix| -> Vec<f64> {
            let terms = product(products, &filters).component_mul(&filters);
            terms.as_slice().chunks_exact(terms.len() / n_places).map(|place| place.iter().sum()).collect()
        };
        let mut changes = Matrix::zeros(n_places, self.groups.len());
        for ([stronger, weaker], mut column) in self.groups.iter().zip(changes.column_iter_mut()) {
            let ratios = powers(stronger).into_iter().zip(powers(weaker)).map(|(a, b)| stats::decibels(a, b));
            column.iter_mut().zip(ratios).for_each(|(change, ratio)| *change = ratio);
            // What changes alike everywhere is no source: the slope of the spectrum, or a filter's edge.
            column.add_scalar_mut(-column.mean());
        }
        Ok(changes)
    }

    /// `bias_db` is how far the two states may differ from place to place without any source, however many the trials.
    pub async fn p_value(&self, bias_db: f64, progress: &dyn Progress) -> Result<f64> {
        let [light, heavy] = [self.changes(LOADINGS[0])?, self.changes(LOADINGS[1])?];
        let mut changes = light.insert_rows(0, heavy.nrows(), 0.0);
        changes.rows_mut(0, heavy.nrows()).copy_from(&heavy);
        let bias = bias_db * changes.ncols() as f64;
        let scores = changes.row_iter().map(|place| stats::ratio(place.sum(), place.norm().hypot(bias).max(1e-9)));
        let observed = scores.fold(f64::MIN, f64::max);
        changes.row_iter_mut().for_each(|mut place| _ = place.try_normalize_mut(1e-9));
        let greatest = |sums: &[f64]| sums.iter().copied().fold(f64::MIN, f64::max);
        Ok(Flips::draw(&changes, observed, greatest, progress).await?.p_value(observed))
    }
}
