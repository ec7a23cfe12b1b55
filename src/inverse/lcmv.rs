//! The minimum-variance method: its settings, and its map. The algebra is in `beamformer`.

use serde::{Deserialize, Serialize};

use super::beamformer::Beamformer;
use super::dipole_scan::lead_grams;
use super::suppression::null_vectors;
use super::{Estimate, Filter, Normalization, Orientation, Problem, Subspace, Suppression, auto_suppression};
use crate::cache::{Shared, Shelf};
use crate::error::{Result, within};
use crate::forward::{Model, Site};
use crate::head::Region;
use crate::math::{Eigen, Mat3, Matrix, Vec3, product};
use crate::scan::Forms;
use crate::signal::Covariance;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Lcmv {
    /// Diagonal loading as a share of the mean eigenvalue, 0 to 100.
    pub reg: f64,
    pub normalization: Normalization,
    pub orientation: Orientation,
    pub suppression: Suppression,
    /// Projects the weights onto the signal subspace.
    pub eigenspace: Option<Subspace>,
}

impl Default for Lcmv {
    fn default() -> Self {
        Self {
            reg: 0.05,
            normalization: Normalization::UnitNoiseGain,
            orientation: Orientation::Scalar,
            suppression: Suppression::None {},
            eigenspace: None,
        }
    }
}

impl Lcmv {
    pub fn validate(&self) -> Result<()> {
        within("reg", "The regularisation", self.reg, 0.0..=100.0, "")?;
        self.suppression.validate()
    }

    /// Makes the filters without scanning, unless the suppression is automatic.
    pub async fn filters(&self, problem: &Problem<'_>) -> Result<LcmvFilters> {
        let filters = match &self.suppression {
            Suppression::None {} => LcmvFilters::new(problem, self.reg, &[], 0.0),
            Suppression::Regions { regions, share } => LcmvFilters::new(problem, self.reg, regions, *share),
            Suppression::Auto { share } => {
                let steps = auto_suppression::search(problem, self.reg, *share).await?;
                let regions = steps.last().map_or(vec![], |step| step.regions.to_vec());
                Ok(LcmvFilters { steps: steps.to_vec(), ..LcmvFilters::new(problem, self.reg, &regions, *share)? })
            }
        }?;
        let Some(subspace) = self.eigenspace else { return Ok(filters) };
        let dimension = subspace.dimension(&filters.covariance)?;
        let spans =
            filters.beamformers.iter().map(|beamformer| beamformer.eigenspace(dimension)).collect::<Result<_>>()?;
        Ok(LcmvFilters { spans, ..filters })
    }

    pub async fn estimate(&self, problem: &Problem<'_>) -> Result<Estimate> {
        let filters = self.filters(problem).await?;
        let values = filters.map(problem, self.orientation, self.normalization, problem.instant).await?;
        let (space, orientation) = (problem.scanner.space.clone(), self.orientation);
        let (suppressed, steps) = (filters.regions.clone(), filters.steps.clone());
        let notes = few_samples_note(&filters.covariance).into_iter().collect();
        let filter = move |voxel: usize| filters.at(&filters.model.site_in(&space, voxel), orientation);
        let estimate =
            Estimate::new(&problem.scanner.space, self.normalization.quantity(), |voxel| values[voxel], filter);
        Ok(Estimate { suppressed, steps, notes, ..estimate })
    }
}

fn few_samples_note(covariance: &Covariance) -> Option<String> {
    let (samples, rank) = (covariance.n_samples, covariance.basis.nrows());
    (samples < rank).then(|| {
        format!("The window has {samples} samples for {rank} dimensions, so the regularisation stands in for the rest. A longer window is safer.")
    })
}

/// One beamformer for each suppressed region, or a single one without nulls.
pub struct LcmvFilters {
    model: Shared<Model>,
    covariance: Shared<Covariance>,
    regions: Vec<Region>,
    beamformers: Vec<Shared<Beamformer>>,
    /// What each beamformer's weights are projected onto; empty for no projection.
    spans: Vec<Matrix>,
    pub steps: Vec<super::SearchStep>,
}

impl LcmvFilters {
    pub fn new(problem: &Problem<'_>, reg: f64, regions: &[Region], share: f64) -> Result<Self> {
        let covariance = problem.covariance()?;
        let beamformer = |region: Option<&Region>| {
            let nulls = region.map(|region| null_vectors(problem, region, share)).transpose()?;
            problem.cached(Shelf("beamformer", 8), (&covariance, reg, &nulls), || {
                Beamformer::new(&covariance, reg, nulls.as_ref())
            })
        };
        let beamformers = match regions {
            [] => vec![beamformer(None)?],
            _ => regions.iter().map(Some).map(beamformer).collect::<Result<_>>()?,
        };
        Ok(Self {
            model: problem.scanner.model.clone(),
            covariance,
            regions: regions.to_vec(),
            beamformers,
            spans: vec![],
            steps: vec![],
        })
    }

    /// Which beamformer serves a position: the one that suppresses the farther region.
    pub fn side(&self, position: &Vec3) -> usize {
        let distance = |region: &Region| region.distance(position, &self.model.center());
        usize::from(matches!(&self.regions[..], [first, second] if distance(second) > distance(first)))
    }

    pub fn n_nulls(&self, position: &Vec3) -> usize {
        self.beamformers[self.side(position)].nulls.ncols()
    }

    /// The unit-gain filter at any position, on or off the grid.
    pub fn at(&self, site: &Site, orientation: Orientation) -> Filter {
        let side = self.side(&site.position);
        let weights =
            self.projected(side, self.beamformers[side].weights(&self.model.site_leads(&[*site]), orientation));
        Filter::from_local(site, &weights.tr_mul(&self.covariance.basis))
    }

    /// The output power at each voxel, over the window or at the cursor. Zero inside a voxel's own suppressed region.
    pub async fn map(
        &self,
        problem: &Problem<'_>,
        orientation: Orientation,
        normalization: Normalization,
        instant: bool,
    ) -> Result<Vec<f64>> {
        let space = &problem.scanner.space;
        let mut values = vec![0.0; space.len()];
        let grams = if normalization == Normalization::ArrayGain { Some(lead_grams(problem).await?) } else { None };
        let gram = |voxel| {
            grams
                .as_ref()
                .map_or(Mat3::zeros(), |grams| grams.at::<1>(voxel)[0] / problem.recording.noise_scale.powi(2))
        };
        for (side, beamformer) in self.beamformers.iter().enumerate() {
            let blind =
                |point: &Vec3| self.regions.get(side).is_some_and(|region| region.contains(point, &space.center));
            let served = |voxel: usize| self.side(&space.points[voxel]) == side && !blind(&space.points[voxel]);
            let design = problem.scanner.scan_where(&beamformer.forms, served).await?;
            let output = match instant || !self.spans.is_empty() {
                true => Some(problem.scanner.scan_where(&self.output_forms(problem, side, instant)?, served).await?),
                false => None,
            };
            for voxel in (0..space.len()).filter(|&voxel| served(voxel)) {
                let [passed, noise] = design.at(voxel);
                let steering = beamformer.steering(&[passed, noise, gram(voxel)], orientation, normalization);
                let power = output.as_ref().map_or(passed, |output| output.at::<1>(voxel)[0]);
                values[voxel] = steering.dot(&(power * steering));
            }
        }
        Ok(values)
    }

    fn projected(&self, side: usize, columns: Matrix) -> Matrix {
        match self.spans.get(side) {
            Some(span) => span * span.tr_mul(&columns),
            None => columns,
        }
    }

    /// The output power at the cursor, or after projection. It takes few rows, so moving either is quick.
    fn output_forms(&self, problem: &Problem<'_>, side: usize, instant: bool) -> Result<Shared<Forms>> {
        let (beamformer, span) = (&self.beamformers[side], self.spans.get(side));
        problem.cached(
            Shelf("output forms", 4),
            (beamformer, span.map(Matrix::ncols), instant.then_some(problem.cursor)),
            || {
                // A square root of the covariance that the weights meet.
                let root = match span.filter(|_| !instant) {
                    Some(span) => {
                        let eigen =
                            Eigen::of(span.transpose() * Matrix::from_diagonal(&self.covariance.eigen.values) * span)?;
                        eigen.scaled_rows(span.ncols(), |value| value.max(0.0).sqrt()) * span.transpose()
                    }
                    None => self.projected(side, &self.covariance.basis * problem.sample()).transpose(),
                };
                Ok(Forms::new(product(&root, beamformer.forms.rows()), |_| [1.0]))
            },
        )
    }
}
