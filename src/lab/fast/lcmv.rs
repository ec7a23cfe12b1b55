//! The beamformer's scan, with its nulls and its eigenspace. The algebra at one voxel is in `beamformer`.

use super::beamformer::Beamformer;
use super::dipoles::lead_grams;
use crate::core::anatomy::Region;
use crate::core::error::Result;
use crate::core::forward::{Model, Site};
use crate::core::inverse::methods::lcmv::few_samples_note;
use crate::core::inverse::{
    Lcmv, Normalization, Orientation, SearchStep, Solver, Suppression, Weights, auto_suppression, suppression,
};
use crate::core::math::{Eigen, Mat3, Matrix, Vec3, product, small, stats};
use crate::core::signal::{Covariance, Products};
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scan::Forms;
use crate::lab::{Problem, Solution};

/// Makes the filters without scanning, unless the suppression is automatic.
pub async fn filters(problem: &Problem<'_>, settings: &Lcmv) -> Result<LcmvFilters> {
    settings.validate()?;
    let covariance = problem.covariance().await?;
    let hiding = |regions: &[Region], share: f64| LcmvFilters::new(problem, &covariance, settings.reg, regions, share);
    let filters = match &settings.suppression {
        Suppression::None {} => hiding(&[], 0.0)?,
        Suppression::Regions { regions, share } => hiding(regions, *share)?,
        Suppression::Auto { share, refine } => {
            let mut steps = find_regions(problem, &covariance, settings.reg, *share).await?.to_vec();
            let model = &problem.scanner.model;
            let refined = steps.last().filter(|_| *refine).map(|last| last.refined_peaks(model, &covariance));
            let regions = refined.as_ref().map(auto_suppression::nulls_for).or(steps.last().map(|last| last.regions));
            let filters = hiding(regions.as_ref().map_or(&[], |both| both), *share)?;
            let waveform = |peak: &Vec3| filters.waveform_at(problem, peak);
            steps.extend(regions.zip(refined).map(|(regions, peaks)| SearchStep::with_peaks(regions, peaks, waveform)));
            LcmvFilters { steps, ..filters }
        }
    };
    let Some(subspace) = settings.eigenspace else { return Ok(filters) };
    let dimension = subspace.dimension(&covariance)?;
    let spans = filters.beamformers.iter().map(|beamformer| beamformer.eigenspace(dimension)).collect::<Result<_>>()?;
    Ok(LcmvFilters { spans, ..filters })
}

pub async fn scan(problem: &Problem<'_>, settings: &Lcmv) -> Result<Solution> {
    problem.scanner.anticipate()?;
    let Lcmv { orientation, normalization, .. } = *settings;
    let filters = filters(problem, settings).await?;
    let values = filters.map(problem, orientation, normalization, problem.times.instant).await?;
    Ok(Solution {
        suppressed: filters.regions.clone(),
        steps: filters.steps.clone(),
        notes: few_samples_note(&filters.covariance, settings.reg).into_iter().collect(),
        ..Solution::new(
            problem,
            normalization.quantity(),
            values,
            filters.into_weights(problem, orientation, normalization),
        )?
    })
}

/// The steps of automatic suppression.
async fn find_regions(
    problem: &Problem<'_>,
    covariance: &Shared<Covariance>,
    reg: f64,
    share: f64,
) -> Result<Shared<Vec<SearchStep>>> {
    let inputs = (&problem.mapping_instant(false).without_idle_cursor(), covariance, reg, share);
    let steps = problem.scanner.cache.get_async(
        Shelf("auto suppression", 40),
        inputs,
        |(problem, covariance, reg, share)| async move {
            let mut steps = vec![];
            while let Some(regions) = auto_suppression::next_regions(&steps) {
                let filters = LcmvFilters::new(problem, covariance, reg, &regions, share)?;
                let values = filters.map(problem, Orientation::Scalar, Normalization::UnitNoiseGain, false).await?;
                let waveform = |peak: &Vec3| filters.waveform_at(problem, peak);
                steps.push(SearchStep::new(regions, &problem.scanner.space, &values, waveform)?);
            }
            Ok(steps)
        },
    );
    steps.await
}

fn null_vectors(problem: &Problem<'_>, region: &Region, share: f64) -> Result<Shared<Matrix>> {
    // Only their span counts, so they serve for any level of noise.
    let inputs = (&problem.scanner.model, &problem.whole_space, &problem.unscaled_whitener, region, share);
    problem.cached(Shelf("nulls", 40), inputs, |(model, space, whitener, region, share)| {
        suppression::null_vectors(model, space, whitener, region, share)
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
    pub steps: Vec<SearchStep>,
}

impl LcmvFilters {
    pub fn new(
        problem: &Problem<'_>,
        covariance: &Shared<Covariance>,
        reg: f64,
        regions: &[Region],
        share: f64,
    ) -> Result<Self> {
        let beamformer = |region: Option<&Region>| {
            let nulls = region.map(|region| null_vectors(problem, region, share)).transpose()?;
            problem.cached(Shelf("beamformer", 8), (covariance, reg, &nulls), |(covariance, reg, nulls)| {
                Beamformer::new(covariance, reg, nulls.as_ref())
            })
        };
        let beamformers = match regions {
            [] => vec![beamformer(None)?],
            _ => regions.iter().map(Some).map(beamformer).collect::<Result<_>>()?,
        };
        Ok(Self {
            model: problem.scanner.model.clone(),
            covariance: covariance.clone(),
            regions: regions.to_vec(),
            beamformers,
            spans: vec![],
            steps: vec![],
        })
    }

    /// Which beamformer serves a position.
    fn side(&self, position: &Vec3) -> usize {
        suppression::side(&self.regions, position, &self.model.center())
    }

    pub fn n_nulls(&self, position: &Vec3) -> usize {
        self.beamformers[self.side(position)].nulls.ncols()
    }

    /// The unit-gain filter at any position, on or off the grid.
    pub fn at(&self, site: &Site, orientation: Orientation) -> Weights {
        self.mapped_at(site, orientation, Normalization::UnitGain)
    }

    fn mapped_at(&self, site: &Site, orientation: Orientation, normalization: Normalization) -> Weights {
        let side = self.side(&site.position);
        let lead = self.model.site_leads(&[*site]);
        let mut gram = Mat3::zeros();
        if normalization == Normalization::ArrayGain {
            let whitened = &self.covariance.basis * &lead;
            gram = small::padded(&whitened.tr_mul(&whitened));
        }
        let (weights, to_output) = self.beamformers[side].weights(&lead, gram, orientation, normalization);
        let is_blind =
            self.regions.get(side).is_some_and(|region| region.contains(&site.position, &self.model.center()));
        Weights::from_local(site, &projected(self.spans.get(side), weights).tr_mul(&self.covariance.basis))
            .with_output(site, &(to_output * f64::from(!is_blind)))
    }

    /// Those of each point of the problem's space.
    pub fn into_weights(
        self,
        problem: &Problem<'_>,
        orientation: Orientation,
        normalization: Normalization,
    ) -> impl Fn(usize) -> Weights + use<> {
        let space = problem.scanner.space.clone();
        move |voxel| self.mapped_at(&self.model.site_in(&space, voxel), orientation, normalization)
    }

    fn waveform_at(&self, problem: &Problem<'_>, position: &Vec3) -> Vec<f64> {
        self.at(&self.model.site(position), Orientation::Scalar).principal_series(&problem.recording)
    }

    /// The output power at each voxel, over the window or at the cursor. Zero inside a voxel's own suppressed region.
    pub async fn map(
        &self,
        problem: &Problem<'_>,
        orientation: Orientation,
        normalization: Normalization,
        instant: bool,
    ) -> Result<Vec<f64>> {
        let differs = instant || !self.spans.is_empty();
        let output = |side: usize| differs.then(|| self.output_forms(problem, side, instant)).transpose();
        self.map_of(problem, orientation, normalization, &output).await
    }

    /// The power of other data, with these `products`, through the scalar filters of unit noise gain.
    pub async fn power_of(&self, problem: &Problem<'_>, products: &Shared<Products>) -> Result<Vec<f64>> {
        let forms = |side: usize| {
            let inputs = (&self.beamformers[side], &self.covariance, products);
            let forms = problem.cached(Shelf("output forms", 4), inputs, |(beamformer, covariance, products)| {
                let basis = &covariance.basis;
                let eigen = Eigen::of(product(&product(basis, &products.mean), &basis.transpose()))?;
                let root = eigen.scaled_rows(eigen.rank(1e-14).max(1), |value| value.max(0.0).sqrt());
                Ok(Forms::new(product(&root, beamformer.forms.rows()), |_| [1.0]))
            });
            forms.map(Some)
        };
        self.map_of(problem, Orientation::Scalar, Normalization::UnitNoiseGain, &forms).await
    }

    /// `output` gives each beamformer's forms of the output power, unless that is the power which it was made from.
    async fn map_of(
        &self,
        problem: &Problem<'_>,
        orientation: Orientation,
        normalization: Normalization,
        output: &dyn Fn(usize) -> Result<Option<Shared<Forms>>>,
    ) -> Result<Vec<f64>> {
        let space = &problem.scanner.space;
        let mut values = vec![0.0; space.len()];
        let grams = if normalization == Normalization::ArrayGain { Some(lead_grams(problem).await?) } else { None };
        let noise_scale = if problem.recording.pools_trials() { 1.0 } else { problem.recording.noise.scale };
        let gram = |voxel| grams.as_ref().map_or(Mat3::zeros(), |grams| grams.at::<1>(voxel)[0] / noise_scale.powi(2));
        for (side, beamformer) in self.beamformers.iter().enumerate() {
            let blind =
                |point: &Vec3| self.regions.get(side).is_some_and(|region| region.contains(point, &space.center));
            let served = |voxel: usize| self.side(&space.points[voxel]) == side && !blind(&space.points[voxel]);
            let design = problem.scanner.scan_where(&beamformer.forms, served).await?;
            let output = match output(side)? {
                Some(forms) => Some(problem.scanner.scan_where(&forms, served).await?),
                None => None,
            };
            for voxel in (0..space.len()).filter(|&voxel| served(voxel)) {
                let [passed, noise] = design.at(voxel);
                let steering = beamformer.steering(&[passed, noise, gram(voxel)], orientation, normalization);
                let power = output.as_ref().map_or(passed, |output| output.at::<1>(voxel)[0]);
                values[voxel] = stats::not_negative(steering.dot(&(power * steering)));
            }
        }
        Ok(values)
    }

    /// The output power at the cursor, or after projection. It takes few rows, so moving either is quick.
    fn output_forms(&self, problem: &Problem<'_>, side: usize, instant: bool) -> Result<Shared<Forms>> {
        let shown = (&problem.recording, problem.times.shown());
        let inputs = (&self.beamformers[side], &self.covariance, self.spans.get(side), instant, shown);
        problem.cached(Shelf("output forms", 4), inputs, |(beamformer, covariance, span, instant, (data, shown))| {
            // A square root of the covariance that the weights meet.
            let root = match span.filter(|_| !instant) {
                Some(span) => {
                    let eigen = Eigen::of(span.transpose() * Matrix::from_diagonal(&covariance.eigen.values) * span)?;
                    eigen.scaled_rows(span.ncols(), |value| value.max(0.0).sqrt()) * span.transpose()
                }
                None => projected(span, &covariance.basis * data.window("time_ms", &shown)?.view()).transpose(),
            };
            Ok(Forms::new(product(&root, beamformer.forms.rows()), |_| [1.0]))
        })
    }
}

fn projected(span: Option<&Matrix>, columns: Matrix) -> Matrix {
    match span {
        Some(span) => span * span.tr_mul(&columns),
        None => columns,
    }
}
