//! Simulated and opened data, in one shape.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::Clock;
use crate::cache::Shared;
use crate::error::Result;
use crate::forward::Model;
use crate::head::Surfaces;
use crate::math::{Matrix, Vec3, orthonormal_span, product};
use crate::sensors::{Modality, Sensors};

/// A field pattern to remove (signal-space projection).
#[derive(Debug, Clone)]
pub struct Projector {
    pub names: Vec<String>,
    pub pattern: Vec<f64>,
    /// Whether the stored samples are already without it.
    pub applied: bool,
}

/// What a simulation knows and a measurement does not.
#[derive(Clone)]
pub struct TrueSource {
    pub position: Vec3,
    /// A unit vector.
    pub direction: Vec3,
    /// The `(position, share of a unit moment)` of each dipole: one, or a patch of them.
    pub dipoles: Vec<(Vec3, Vec3)>,
    /// The moment at each sample, in A·m.
    pub moment: Vec<f64>,
}

impl TrueSource {
    /// Channels x sources: each one's reading at 1 A·m.
    pub fn fields(sources: &[Self], model: &Model) -> Matrix {
        let mut fields = Matrix::zeros(model.n_channels(), sources.len());
        fields
            .column_iter_mut()
            .zip(sources)
            .for_each(|(mut field, source)| field.copy_from(&model.fields(&source.dipoles).column_sum()));
        fields
    }
}

#[derive(Clone)]
pub struct Recording {
    pub sensors: Shared<Sensors>,
    pub clock: Clock,
    /// Channels x samples, in SI, before `operator`.
    pub data: Rc<Matrix>,
    /// The covariance of the noise in `data`.
    pub noise: Shared<Matrix>,
    /// The noise's amplitude is this times what `noise` says. Kept apart, so that what depends only on the noise's
    /// shape is reused when its level changes.
    pub noise_scale: f64,
    /// The subject's own, if they were opened with it.
    pub surfaces: Option<Shared<Surfaces>>,
    /// The channels that are not marked bad, ascending.
    pub good: Vec<usize>,
    pub projectors: Vec<Projector>,
    /// Channels x channels: the projection onto the dimensions that earlier processing left, if that is not all.
    pub subspace: Option<Shared<Matrix>>,
    /// Channels x channels: everything that mixes channels (projectors, dropped bad channels, SSS). Data, noise and lead
    /// fields all pass through it, which is how they share one rank.
    pub operator: Option<Shared<Matrix>>,
    /// What the noise is taken to pass through, if not `operator`. Whitening would undo a mere weighting.
    pub noise_operator: Option<Shared<Matrix>>,
    pub truth: Vec<TrueSource>,
    /// Repairs and assumptions that the user should hear of.
    pub notes: Vec<String>,
    cleaned: OnceCell<Rc<Matrix>>,
}

impl Recording {
    pub fn new(sensors: Shared<Sensors>, clock: Clock, data: Matrix, noise: Shared<Matrix>) -> Self {
        Self {
            good: (0..sensors.len()).collect(),
            sensors,
            clock,
            data: Rc::new(data),
            noise,
            noise_scale: 1.0,
            surfaces: None,
            projectors: vec![],
            subspace: None,
            operator: None,
            noise_operator: None,
            truth: vec![],
            notes: vec![],
            cleaned: OnceCell::new(),
        }
    }

    /// The data after `operator`: what the figures show.
    pub fn cleaned(&self) -> &Matrix {
        match &self.operator {
            Some(operator) => self.cleaned.get_or_init(|| Rc::new(product(&**operator, &*self.data))),
            None => &self.data,
        }
    }

    pub fn with_operator(self, operator: Option<Shared<Matrix>>) -> Self {
        Self { operator, noise_operator: None, cleaned: OnceCell::new(), ..self }
    }

    /// Subtracts from each channel its mean over `samples`.
    pub fn without_baseline(self, samples: Range<usize>) -> Self {
        let mean = self.data.columns_range(samples).column_mean();
        let mut data = Rc::unwrap_or_clone(self.data);
        data.column_iter_mut().for_each(|mut column| column -= &mean);
        Self { data: Rc::new(data), cleaned: OnceCell::new(), ..self }
    }

    /// `I − UUᵀ` on the good channels and zero on the bad, where `U` spans the projectors that pass `include`.
    /// `None` stands for the identity.
    pub fn projection(&self, include: impl Fn(&Projector) -> bool) -> Result<Option<Matrix>> {
        // The same projector often comes with both data and covariance, differing by rounding.
        const ALIKE: f64 = 1e-2;
        let size = self.sensors.len();
        let good: HashMap<&str, usize> =
            self.good.iter().map(|&at| (self.sensors.channels[at].name.as_str(), at)).collect();
        let mut patterns = Matrix::zeros(size, self.projectors.len());
        for (projector, mut column) in self.projectors.iter().zip(patterns.column_iter_mut()) {
            for (name, &value) in projector.names.iter().zip(&projector.pattern).filter(|_| include(projector)) {
                if let Some(&channel) = good.get(name.as_str()) {
                    column[channel] = value;
                }
            }
            column.try_normalize_mut(0.0);
        }
        // Potentials have no zero of their own, so data and lead fields are both referred to the good channels' mean.
        if self.sensors.modality() == Modality::Eeg {
            patterns = patterns.insert_column(0, 0.0);
            self.good.iter().for_each(|&channel| patterns[(channel, 0)] = (self.good.len() as f64).sqrt().recip());
        }
        let span = orthonormal_span(&patterns, ALIKE)?;
        if span.is_empty() && self.good.len() == size {
            return Ok(self.subspace.as_deref().cloned());
        }
        let mut projection = -(&span * span.transpose());
        self.good.iter().for_each(|&channel| projection[(channel, channel)] += 1.0);
        Ok(Some(self.subspace.iter().fold(projection, |projection, subspace| projection * &**subspace)))
    }
}
