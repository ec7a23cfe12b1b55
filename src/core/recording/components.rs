//! Independent components of a recording, to take blinks and heartbeats out of it. With the patterns `A` of the unwanted
//! ones and the rows `W` that read their time courses, data and lead fields both pass through `I − A W`.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::artefacts::Verdict;
use super::excerpt::Excerpt;
use super::{Prepared, Recording, Selection, rank, screening};
use crate::core::error::{Error, Result};
use crate::core::math::{Eigen, Matrix, gram, product, stats};
use crate::core::notes::Notes;
use crate::core::settings;
use crate::core::signal::fast_ica::Unmixed;
use crate::core::signal::{Clock, Projector, fast_ica};

/// With fewer samples than this for each pair of components, ICA finds accidents.
const SAMPLES_PER_PAIR: usize = 5;

/// Which independent components to take out of the data.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub struct Unmixing {
    /// How many to find, if the data hold so many.
    pub components: u32,
    /// Their numbers, from 1 for the strongest. If not given, those that look like the eyes or the heart.
    pub remove: Option<Vec<u32>>,
}

impl Default for Unmixing {
    fn default() -> Self {
        Self { components: 20, remove: None }
    }
}

/// The strongest first.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "only the page shows courses and shares"))]
pub struct Components {
    /// Channels x components, in SI for a time course of 1.
    pub patterns: Matrix,
    /// Components x channels.
    unmixing: Matrix,
    /// Components x the excerpt's samples, each with a power of 1.
    pub courses: Matrix,
    /// Each one's share of the data's power.
    pub shares: Vec<f64>,
    pub verdicts: Vec<Verdict>,
    /// Those that FastICA did not converge on.
    unsettled: Vec<usize>,
    pub good: Vec<usize>,
}

impl Excerpt {
    /// Its samples, with the channels that can be used and the recording's projectors.
    pub(super) fn screened(&self, recording: &Recording, selection: &Selection) -> Result<Prepared> {
        let mut samples = self.samples.clone();
        let marked = selection.marked_bad(recording, &self.sensors);
        let good = screening::usable_channels(&self.sensors, &mut samples, &marked, &mut Notes::default())?;
        let clock = Clock { sfreq_hz: self.sfreq_hz, start: 0.0, n_samples: samples.ncols() };
        let mut data = Prepared::new(Arc::new(self.sensors.clone()), clock, samples, Arc::new(Matrix::zeros(0, 0)));
        data.mixing.good = good;
        data.mixing.projectors = recording.projectors(&self.sensors);
        Ok(data)
    }

    /// The names of the channels that seem broken, and are not marked so.
    pub fn odd_channels(&self, recording: &Recording, selection: &Selection) -> Result<Vec<String>> {
        let data = self.screened(recording, selection)?;
        Ok(screening::odd_channels(&data.sensors, &data.data, &data.mixing.good))
    }
}

/// From the channels to their projected values, each kind of sensor scaled to the same typical size; and those sizes.
fn balanced(data: &Prepared) -> Result<(Matrix, Vec<f64>)> {
    let size = data.sensors.len();
    let mut operator = data.mixing.projection(&data.sensors, |_| true)?.unwrap_or_else(|| Matrix::identity(size, size));
    let variances = product(&operator, &gram(&*data.data)).component_mul(&operator).column_sum();
    let mut levels = vec![0.0; size];
    for kind in data.sensors.kinds() {
        let of_kind = data.good_of_kind(kind);
        let level = stats::median(&of_kind.iter().map(|&at| variances[at]).collect::<Vec<_>>()).sqrt();
        of_kind.iter().for_each(|&at| levels[at] = level);
    }
    operator.row_iter_mut().zip(&levels).for_each(|(mut row, &level)| row *= stats::ratio(1.0, level));
    Ok((operator, levels))
}

impl Components {
    pub fn find(excerpt: &Excerpt, recording: &Recording, selection: &Selection, wanted: u32) -> Result<Self> {
        settings::ICA_COMPONENTS.check(wanted)?;
        let mut data = excerpt.screened(recording, selection)?;
        let filled = rank::filled_subspace(&data, &data.data, recording.info.stated_rank(&data.sensors))?;
        data.mixing.subspace = filled.map(|(projection, _)| Arc::new(projection));
        let n_samples = data.clock.n_samples;

        // 1. Sphere the strongest dimensions.
        let (balancing, levels) = balanced(&data)?;
        let samples = product(&balancing, &*data.data);
        let eigen = Eigen::of(gram(&samples) / n_samples as f64)?;
        let count = (wanted as usize).min(eigen.rank(1e-9)).min((n_samples / SAMPLES_PER_PAIR).isqrt());
        if count < 2 {
            return Err(Error::setting("ica", "There are too few samples or channels for ICA. Switch it off."));
        }
        let sphering = eigen.scaled_rows(count, |value| value.sqrt().recip());
        let white = product(&sphering, &samples);

        // 2. Turn them until they are independent; then order them, and give each pattern a positive peak.
        let Unmixed { rotation, unsettled } = fast_ica::unmix(&white)?;
        let colouring = eigen.scaled_rows(count, f64::sqrt);
        let mixing = (&rotation * &colouring).transpose();
        let order = stats::ranked(0..count, |component| mixing.column(component).norm_squared());
        let sign = |component: usize| mixing[(mixing.column(component).iamax(), component)].signum();
        let rotation = Matrix::from_fn(count, count, |row, column| sign(order[row]) * rotation[(order[row], column)]);
        let mut patterns = (&rotation * colouring).transpose();
        let courses = product(&rotation, &white);

        let verdict = |at: usize| {
            let course: Vec<f64> = courses.row(at).iter().copied().collect();
            Verdict::on(&course, patterns.column(at).iamax(), excerpt)
        };
        let verdicts = (0..count).map(verdict).collect();
        let shares = patterns.column_iter().map(|pattern| pattern.norm_squared() / eigen.values.sum()).collect();
        patterns.row_iter_mut().zip(levels).for_each(|(mut row, level)| row *= level);
        Ok(Self {
            patterns,
            unmixing: rotation * sphering * balancing,
            courses,
            shares,
            verdicts,
            unsettled: (0..count).filter(|&at| unsettled.contains(&order[at])).collect(),
            good: data.mixing.good,
        })
    }

    /// Those that `unmixing` asks to remove, counted from 0.
    pub fn unwanted(&self, unmixing: &Unmixing) -> Result<Vec<usize>> {
        let count = self.verdicts.len();
        let Some(numbers) = &unmixing.remove else {
            return Ok((0..count).filter(|&at| self.verdicts[at].is_unwanted()).collect());
        };
        numbers.iter().try_for_each(|&number| settings::ICA_REMOVED.check_up_to(number, count as f64))?;
        Ok((0..count).filter(|&at| numbers.contains(&(at as u32 + 1))).collect())
    }

    /// Such as "1 (eyes), 7".
    pub fn describe(&self, components: &[usize]) -> String {
        let name = |&at: &usize| match self.verdicts[at].label() {
            Some(label) => format!("{} ({label})", at + 1),
            None => (at + 1).to_string(),
        };
        components.iter().map(name).collect::<Vec<_>>().join(", ")
    }

    /// `I − A W`.
    pub fn without(&self, unwanted: &[usize]) -> Matrix {
        let size = self.patterns.nrows();
        Matrix::identity(size, size) - self.patterns.select_columns(unwanted) * self.unmixing.select_rows(unwanted)
    }

    pub(super) fn remove_from(&self, data: &mut Prepared, unmixing: &Unmixing) -> Result<()> {
        let unwanted = self.unwanted(unmixing)?;
        let count = self.verdicts.len();
        if unwanted.is_empty() {
            data.notes.remark([format!("None of the {count} independent components is removed.")]);
            return Ok(());
        }
        let unsettled: Vec<usize> = unwanted.iter().copied().filter(|at| self.unsettled.contains(at)).collect();
        data.notes.extend((!unsettled.is_empty()).then(|| {
            format!("FastICA did not converge on a component that is removed: {}. It may hold brain activity too. Look at it, or find fewer components.", self.describe(&unsettled))
        }));
        data.mixing.good.retain(|channel| self.good.contains(channel));
        let operator =
            data.mixing.subspace.iter().fold(self.without(&unwanted), |operator, earlier| operator * &**earlier);
        data.mixing.subspace = Some(Arc::new(operator));
        let projector = |&at: &usize| Projector {
            label: format!("Independent component {}", at + 1),
            is_average: false,
            names: data.mixing.good.iter().map(|&channel| data.sensors.channels[channel].name.clone()).collect(),
            pattern: self.patterns.column(at).select_rows(&data.mixing.good).normalize().data.into(),
            applied: true,
        };
        data.mixing.removed = unwanted.iter().map(projector).collect();
        let step = format!("Independent components removed, of {count}: {}.", self.describe(&unwanted));
        data.notes.remark([step.clone()]);
        data.history.push(step);
        Ok(())
    }
}
