//! The minimum-variance beamformer: of all weights that pass a point's lead field `L` whole, those with the least
//! output power. For the data covariance `C`, and `R = C + εI`,
//!
//! `W = R⁻¹L (LᵀR⁻¹L)⁻¹`, and the map is `tr(WᵀCW)`.
//!
//! Van Veen et al., IEEE TBME 44 (1997) 867. Null constraints: Dalal, Sekihara and Nagarajan, IEEE TBME 53 (2006) 1357.
//! Eigenspace projection: Sekihara et al., IEEE TBME 48 (2001) 760.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::core::anatomy::Region;
use crate::core::error::{Error, Result};
use crate::core::forward::Site;
use crate::core::inverse::suppression::{self, SHARE, null_vectors};
use crate::core::inverse::{
    Abilities, DIMENSION, Filter, Inputs, PointFilter, Preset, Quantity, SearchStep, Solver, Subspace, Suppression,
    WhitenedLeadField, auto_suppression,
};
use crate::core::math::{Eigen, Matrix, Vec3, local, orthonormal_span};
use crate::core::settings::{Input, Setting};
use crate::core::signal::Covariance;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[expect(clippy::enum_variant_names, reason = "these are their names in the literature")]
pub enum Normalization {
    /// `wᵀl = 1`: true moments, but deep voxels glow.
    UnitGain,
    /// `wᵀl = ‖l‖`.
    ArrayGain,
    /// `wᵀw = 1`: output over noise.
    UnitNoiseGain,
}

impl Normalization {
    pub fn quantity(self) -> Quantity {
        match self {
            Self::UnitGain => Quantity::POWER,
            Self::ArrayGain => Quantity::new("Array-gain power", "noise = 1"),
            Self::UnitNoiseGain => Quantity::new("Output power", "noise = 1"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Orientation {
    /// One filter, along the direction of greatest output over noise.
    Scalar,
    /// One filter for each direction, each blind to the others.
    Vector,
}

/// Minimum-variance beamformer.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Lcmv {
    /// Diagonal loading as a share of the mean eigenvalue.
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

const REG: Setting = Setting::new("reg", "Regularisation", "", [0.0, 100.0]).step(0.01).slider([0.0, 1.0]);

impl Solver for Lcmv {
    const SETTINGS: &'static [Setting] = &[
        REG,
        Setting::unbounded("normalization", "Normalisation", "").input(Input::Choice {
            options: &[
                ("unit_noise_gain", "Unit noise gain"),
                ("array_gain", "Array gain"),
                ("unit_gain", "Unit gain"),
            ],
        }),
        Setting::unbounded("orientation", "Orientation", "").input(Input::Choice {
            options: &[("scalar", "Scalar: the best direction"), ("vector", "Vector: all directions")],
        }),
        Setting { key: "eigenspace.dimension", ..DIMENSION },
        SHARE,
    ];

    fn presets() -> Vec<Preset<Self>> {
        vec![
            Preset {
                name: "lcmv",
                label: "LCMV beamformer",
                help: "Minimum-variance beamformer: output power with unit noise gain",
                settings: Self::default(),
            },
            Preset {
                name: "eigenspace",
                label: "Eigenspace beamformer",
                help: "lcmv with its weights projected onto the signal subspace",
                settings: Self { eigenspace: Some(Subspace::default()), ..Self::default() },
            },
        ]
    }

    fn abilities(&self) -> Abilities {
        Abilities {
            maps_window: true,
            maps_instant: true,
            point_by_point: !matches!(self.suppression, Suppression::Auto { .. }),
            uses_trials: true,
            unbiased: self.normalization != Normalization::UnitGain,
            ..Abilities::default()
        }
    }

    fn validate(&self) -> Result<()> {
        REG.check(self.reg)?;
        self.suppression.validate()
    }

    fn subspace(&self) -> Option<Subspace> {
        self.eigenspace
    }

    fn make(&self, inputs: &Arc<Inputs>) -> Result<Filter> {
        let beamformers = match &self.suppression {
            Suppression::None {} => Beamformers::new(self, inputs, vec![], 0.0)?,
            Suppression::Regions { regions, share } => Beamformers::new(self, inputs, regions.clone(), *share)?,
            &Suppression::Auto { share, refine } => {
                Beamformers::new(self, inputs, self.find_regions(inputs, share, refine)?, share)?
            }
        };
        let mut filter = beamformers.filter(inputs);
        filter.notes.extend(few_samples_note(&inputs.spectrum()?, self.reg));
        Ok(filter)
    }
}

/// What the weights of all points share.
struct Beamformer {
    settings: Lcmv,
    /// `P`: it is `R⁻¹`, less what the nulls block.
    inverse: Matrix,
    /// Orthonormal columns that the weights are projected onto.
    eigenspace: Option<Matrix>,
}

impl Beamformer {
    /// `nulls` (rank x any) are fields that must not pass.
    fn new(settings: &Lcmv, covariance: &Covariance, nulls: Option<Matrix>) -> Result<Self> {
        // 1. R = C + εI.
        let mut inverse = covariance.eigen.loaded_inverse(loading(covariance, settings.reg)?);

        // 2. With null vectors N, the place of R⁻¹ is taken by P = R⁻¹ − R⁻¹N (NᵀR⁻¹N)⁻¹ NᵀR⁻¹, for which PN = 0.
        let nulls = suppression::span_of(&nulls.unwrap_or(Matrix::zeros(inverse.nrows(), 0)))?;
        let blocked = &inverse * &nulls;
        inverse -= &blocked * Eigen::of(nulls.tr_mul(&blocked))?.loaded_inverse(0.0) * blocked.transpose();

        // 3. Projecting onto the signal's eigenvectors alone would lose the nulls, so those stay in the span.
        let span = |subspace: Subspace| {
            let signal = covariance.eigen.leading(subspace.dimension(covariance)?);
            let both: Vec<_> = signal.column_iter().chain(nulls.column_iter()).collect();
            orthonormal_span(&Matrix::from_columns(&both), 1e-7)
        };
        Ok(Self { settings: settings.clone(), inverse, eigenspace: settings.eigenspace.map(span).transpose()? })
    }

    /// The unit-gain weights at one point, and the normalised ones.
    fn weights(&self, lead: &Matrix, covariance: &Matrix) -> [Matrix; 2] {
        // 4. A scalar beamformer keeps only the direction η with the greatest output over noise.
        let passed = &self.inverse * lead;
        let directions = match self.settings.orientation {
            Orientation::Vector => Matrix::identity(lead.ncols(), lead.ncols()),
            Orientation::Scalar => local::top_ratio(&passed.tr_mul(&(covariance * &passed)), &passed.tr_mul(&passed)).1,
        };
        let lead = lead * &directions;
        let passed = passed * &directions;

        // 5. W = PL (LᵀPL)⁻¹.
        let unit_gain = &passed * local::inverse(&lead.tr_mul(&passed));

        // 6. Scale it, so that a weak lead field does not make for a bright point.
        let normalized = match self.settings.normalization {
            Normalization::UnitGain => unit_gain.clone(),
            Normalization::ArrayGain => &unit_gain * local::root(&lead.tr_mul(&lead)),
            Normalization::UnitNoiseGain => &passed * local::inverse_root(&passed.tr_mul(&passed)),
        };
        [unit_gain * directions.transpose(), normalized].map(|weights| match &self.eigenspace {
            Some(span) => span * span.tr_mul(&weights),
            None => weights,
        })
    }
}

/// One beamformer for each suppressed region, or a single one without nulls.
#[derive(Clone)]
struct Beamformers {
    each: Arc<[Beamformer]>,
    regions: Vec<Region>,
}

impl Beamformers {
    fn new(settings: &Lcmv, inputs: &Inputs, regions: Vec<Region>, share: f64) -> Result<Self> {
        let covariance = inputs.spectrum()?;
        let WhitenedLeadField { model, space, whitener, .. } = &*inputs.leads;
        let hiding = |region: &Region| {
            Beamformer::new(settings, &covariance, Some(null_vectors(model, space, whitener, region, share)?))
        };
        let each = match &regions[..] {
            [] => Arc::from([Beamformer::new(settings, &covariance, None)?]),
            regions => regions.iter().map(hiding).collect::<Result<_>>()?,
        };
        Ok(Self { each, regions })
    }

    fn at(&self, inputs: &Inputs, site: &Site, lead: &Matrix) -> PointFilter {
        let center = &inputs.leads.space.center;
        let side = suppression::side(&self.regions, &site.position, center);
        let [unit_gain, normalized] = self.each[side].weights(lead, &inputs.covariance);
        let is_blind = self.regions.get(side).is_some_and(|region| region.contains(&site.position, center));
        PointFilter::new(site, unit_gain).mapped_by(if is_blind { normalized * 0.0 } else { normalized })
    }

    fn filter(&self, inputs: &Arc<Inputs>) -> Filter {
        let settings = self.clone();
        let held = inputs.clone();
        let at =
            move |leads: &WhitenedLeadField, point: usize| settings.at(&held, &leads.site(point), &leads.at(point));
        let mut filter = Filter::new(inputs, self.each[0].settings.normalization.quantity(), at);
        filter.suppressed.clone_from(&self.regions);
        filter
    }
}

impl Lcmv {
    /// Runs the schedule of automatic suppression with the plain beamformer.
    fn find_regions(&self, inputs: &Arc<Inputs>, share: f64, refine: bool) -> Result<Vec<Region>> {
        let plain = Self { reg: self.reg, ..Self::default() };
        let leads = &inputs.leads;
        let mut steps = vec![];
        while let Some(regions) = auto_suppression::next_regions(&steps) {
            let beamformers = Beamformers::new(&plain, inputs, regions.to_vec(), share)?;
            let waveform = |position: &Vec3| {
                let site = leads.model.site(position);
                beamformers.at(inputs, &site, &leads.anywhere(&site)).in_channels(leads).principal_series(&inputs.data)
            };
            steps.push(SearchStep::new(regions, &leads.space, &beamformers.filter(inputs).powers(), waveform)?);
        }
        Ok(match steps.last() {
            Some(last) if refine => {
                auto_suppression::nulls_for(&last.refined_peaks(&leads.model, &inputs.spectrum()?)).to_vec()
            }
            last => last.map_or(vec![], |step| step.regions.to_vec()),
        })
    }
}

/// `ε`, if it is enough to make `R` invertible.
pub fn loading(covariance: &Covariance, reg: f64) -> Result<f64> {
    let values = &covariance.eigen.values;
    let rank = values.len();
    let loading = reg * values.mean();
    if values[rank - 1] + loading >= 1e-11 * (values[0] + loading) {
        return Ok(loading);
    }
    let cause = match covariance.n_samples {
        samples if samples < rank => format!("{samples} samples cannot fill {rank} dimensions. Use a longer window"),
        _ => format!("the data fill only {} of {rank} dimensions. Add noise", covariance.eigen.rank(1e-11)),
    };
    let message = format!("The data covariance is singular: {cause}, or raise the regularisation (0.05 is usual).");
    Err(Error::setting("reg", message))
}

/// About the share of a source's power that a sphere's or a template's lead field lacks.
const MISMATCH: f64 = 0.1;
/// A background's strongest pattern is up to so many times its fifth.
const BACKGROUND_RANGE: f64 = 10.0;

/// Dimensions over samples: about the share of a covariance that is chance.
pub fn scarcity(covariance: &Covariance) -> f64 {
    covariance.eigen.values.len() as f64 / covariance.n_samples as f64
}

/// The `reg` under which no source cancels itself. A beamformer nulls whatever part of a source's field its lead field
/// lacks, unless the loading outweighs that part: the share of the strongest pattern that a wrong head misplaces, and
/// what chance correlates with it in few samples. Cox, Zeskind and Owen, IEEE Trans. ASSP 35 (1987) 1365.
pub fn suited_loading(covariance: &Covariance, has_own_shape: bool) -> f64 {
    let values = &covariance.eigen.values;
    let mismatch = if has_own_shape { MISMATCH / 2.0 } else { MISMATCH };
    // A background that has not been whitened has strong patterns too, which the filter is there to null.
    let strength = (values[0] - BACKGROUND_RANGE * values[(values.len() / 4).min(4)]).max(0.0);
    let reg = (mismatch * strength / values.mean() + scarcity(covariance)).clamp(0.05, REG.range[1]);
    let digits = 10f64.powf(1.0 - reg.log10().floor());
    (reg * digits).round() / digits
}

/// A warning, unless `reg` makes up for them.
pub fn few_samples_note(covariance: &Covariance, reg: f64) -> Option<String> {
    let samples = covariance.n_samples;
    let rank = covariance.eigen.values.len();
    let harm = match samples {
        _ if reg >= scarcity(covariance) / 2.0 => return None,
        _ if samples < rank => "so the regularisation stands in for the rest. A longer window is safer",
        // The filter fits the noise of few samples, and uses it to cancel the source. Twice the rank is a rule of thumb.
        _ if samples < 2 * rank => {
            "which is few: the filter may cancel the source itself. Use a longer window, single trials or more regularisation"
        }
        _ => return None,
    };
    Some(format!("The window has {samples} samples for {rank} dimensions, {harm}."))
}
