//! The whitened lead field of a whole source space, in f64.

use std::sync::{Arc, OnceLock};

use crate::core::anatomy::SourceSpace;
use crate::core::error::Result;
use crate::core::forward::{Model, Site};
use crate::core::limits;
use crate::core::math::lanewise::dot;
use crate::core::math::{Mat3, Matrix, Vec3, on_all_cores, product, small};
use crate::core::progress::Progress;
use crate::core::signal::Whitener;
use crate::core::units::{MM, NAM};

/// Points between two reports of progress.
const BATCH: usize = 256;

/// Of one more dipole with this `gram` (`LᵀL`), of which other fields hold the part `shared`: what turns `Lᵀb` into the
/// power of `b` that it explains, as a quadratic form. The loading keeps it from scoring on top of one of the others.
pub fn added_inverse(gram: &Mat3, shared: &Mat3) -> Mat3 {
    small::inverse(&(gram - shared + Mat3::identity() * 1e-4 * gram.trace()))
}

pub struct WhitenedLeadField {
    pub model: Arc<Model>,
    pub space: Arc<SourceSpace>,
    pub whitener: Arc<Whitener>,
    /// Rank x (points · directions): the whitened readings of 1 nA·m. A point's columns are side by side.
    pub matrix: Matrix,
    pub n_directions: usize,
    grams: OnceLock<Vec<Mat3>>,
}

/// Lead fields on a grid of about a thousand points, whatever the head's size: enough to know what fields a brain makes,
/// and where to start a fit.
pub struct Probes {
    model: Arc<Model>,
    space: Arc<SourceSpace>,
    leads: Matrix,
}

impl Probes {
    pub fn new(model: Arc<Model>) -> Result<Self> {
        let radius_mm = (model.radius() / MM).min(85.0);
        let space = model.ball_grid(radius_mm / 6.2, radius_mm)?;
        let parts = on_all_cores(space.points.chunks(BATCH / 4), |points| model.leads(points) * NAM);
        let values: Vec<f64> = parts.iter().flatten().copied().collect();
        let leads = Matrix::from_vec(model.n_channels(), values.len() / model.n_channels(), values);
        Ok(Self { model, space: Arc::new(space), leads })
    }

    pub fn whitened(&self, whitener: Arc<Whitener>) -> WhitenedLeadField {
        let (model, space) = (self.model.clone(), self.space.clone());
        let (matrix, n_directions) = (whitener.apply(&self.leads), self.leads.ncols() / space.len());
        WhitenedLeadField { model, space, whitener, matrix, n_directions, grams: OnceLock::new() }
    }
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
        Ok(Self { model, space, whitener, matrix, n_directions, grams: OnceLock::new() })
    }

    /// Points x columns: the power that one more dipole explains of each column of `left`, which is what the
    /// orthonormal fields `held` have left of some data.
    pub fn gains(&self, held: &Matrix, left: &Matrix) -> Matrix {
        let (width, n_held) = (self.n_directions, held.ncols());
        let both = Matrix::from_iterator(left.nrows(), n_held + left.ncols(), held.iter().chain(left).copied());
        let readings = product(&both.transpose(), &self.matrix);
        // Of the first `rows` of a point's columns.
        let gram = |all: &Matrix, rows: usize, point: usize| {
            let column = |direction: usize| &all.as_slice()[(point * width + direction) * all.nrows()..][..rows];
            Mat3::from_fn(|a, b| if a.max(b) < width { dot(column(a), column(b)) } else { 0.0 })
        };
        let grams =
            self.grams.get_or_init(|| (0..self.n_points()).map(|at| gram(&self.matrix, left.nrows(), at)).collect());
        let mut gains = Matrix::zeros(left.ncols(), self.n_points());
        for (point, mut gains) in gains.column_iter_mut().enumerate() {
            let inverse = added_inverse(&grams[point], &gram(&readings, n_held, point));
            for (row, gain) in (n_held..).zip(gains.iter_mut()) {
                let along =
                    Vec3::from_fn(|axis, _| if axis < width { readings[(row, point * width + axis)] } else { 0.0 });
                *gain = along.dot(&(inverse * along));
            }
        }
        gains.transpose()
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
