//! The whitened lead field of a whole source space, in f64.

use std::sync::Arc;

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::forward::{Model, Site};
use crate::core::limits;
use crate::core::math::Matrix;
use crate::core::progress::Progress;
use crate::core::signal::Whitener;
use crate::core::units::NAM;

/// Points between two reports of progress.
const BATCH: usize = 256;

pub struct WhitenedLeadField {
    pub model: Arc<Model>,
    pub space: Arc<SourceSpace>,
    pub whitener: Arc<Whitener>,
    /// Rank x (points · directions): the whitened readings of 1 nA·m. A point's columns are side by side.
    pub matrix: Matrix,
    pub n_directions: usize,
}

impl WhitenedLeadField {
    pub async fn new(
        model: Arc<Model>,
        space: Arc<SourceSpace>,
        whitener: Arc<Whitener>,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let n_directions = model.site_in(&space, 0).directions().len();
        limits::require_room(space.len(), n_directions * whitener.rank())?;
        let mut matrix = Matrix::zeros(whitener.rank(), space.len() * n_directions);
        for start in (0..space.len()).step_by(BATCH) {
            progress.reached("Lead fields", start as f64 / space.len() as f64).await?;
            let points = start..space.len().min(start + BATCH);
            let sites: Vec<Site> = points.map(|point| model.site_in(&space, point)).collect();
            let columns = whitener.apply(&model.site_leads(&sites)) * NAM;
            matrix.columns_mut(start * n_directions, columns.ncols()).copy_from(&columns);
        }
        Ok(Self { model, space, whitener, matrix, n_directions })
    }

    pub fn n_points(&self) -> usize {
        self.space.len()
    }

    pub fn site(&self, point: usize) -> Site {
        self.model.site_in(&self.space, point)
    }

    /// `L` at one point: rank x directions.
    pub fn at(&self, point: usize) -> Matrix {
        self.columns_of(&self.matrix, point)
    }

    /// A point's columns in any matrix that is laid out as the lead field is.
    pub fn columns_of(&self, matrix: &Matrix, point: usize) -> Matrix {
        matrix.columns(point * self.n_directions, self.n_directions).into_owned()
    }

    /// `L` at a site that need not be in the space.
    pub fn anywhere(&self, site: &Site) -> Matrix {
        self.whitener.apply(&self.model.site_leads(&[*site])) * NAM
    }
}
