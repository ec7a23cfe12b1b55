//! Prepared data as a recording again, for writing: with all that their file said of them, and what has been done since.

use std::ops::Range;
use std::sync::Arc;

use super::trials::{Reader, Trials};
use super::{Condition, Event, Info, Prepared, Recording, Role, Samples, StoredChannel};
use crate::core::error::{Error, Result};
use crate::core::math::{Matrix, product};
use crate::core::sensors::Kind;
use crate::core::signal::Projector;

/// Where prepared data were read from.
#[derive(Clone)]
pub struct Source {
    pub info: Info,
    /// Of the condition or the event; `None` for continuous data.
    pub name: Option<String>,
    pub trials: Arc<Trials>,
    /// The annotations and the added bad spans of continuous data, from the first sample that was read.
    pub marks: Vec<Event>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Form {
    Continuous,
    Trials,
    Average,
}

/// The prepared sensors, and after them the file's channels `others`.
struct Cleaned {
    data: Prepared,
    others: Vec<usize>,
    /// All trials' mean if not given.
    trial: Option<usize>,
}

impl Cleaned {
    fn sensors(&self, samples: &Range<usize>) -> Result<Matrix> {
        let before = match self.data.averaging.trials.as_ref().zip(self.trial) {
            Some((trials, index)) => {
                self.data.as_prepared(trials.read(index)?).columns_range(samples.clone()).into_owned()
            }
            None => self.data.data.columns_range(samples.clone()).into_owned(),
        };
        let Some(operator) = &self.data.mixing.operator else { return Ok(before) };
        // A bad channel is marked as that, and keeps its samples.
        let mut after = product(&**operator, &before);
        (0..before.nrows())
            .filter(|row| !self.data.mixing.good.contains(row))
            .for_each(|row| after.set_row(row, &before.row(row)));
        Ok(after)
    }

    fn others(&self, source: &Source, samples: &Range<usize>) -> Result<Matrix> {
        let Trials { reader, cuts, field, .. } = &*source.trials;
        let cuts = self.trial.map_or(&cuts[..], |index| &cuts[index..=index]);
        let filtering = Reader { rows: self.others.clone(), ..reader.clone() };
        let mut sum = Matrix::zeros(self.others.len(), samples.len());
        for cut in cuts {
            let part = cut.start + samples.start..cut.start + samples.end;
            let mut data = filtering.read(field, &*cut.samples, part.clone())?;
            let stored = cut.samples.read(&self.others, part)?;
            let is_filtered = |at: usize| matches!(source.info.channels[self.others[at]].role, Role::Reference(_));
            (0..data.nrows()).filter(|&at| !is_filtered(at)).for_each(|at| data.set_row(at, &stored.row(at)));
            sum += data;
        }
        Ok(sum / cuts.len() as f64)
    }
}

impl Samples for Cleaned {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let count = self.data.sensors.len();
        let mut all = self.sensors(&samples)?.insert_rows(count, self.others.len(), 0.0);
        if let Some(source) = self.data.origin.source.as_ref().filter(|_| !self.others.is_empty()) {
            all.rows_range_mut(count..).copy_from(&self.others(source, &samples)?);
        }
        Ok(all.select_rows(channels))
    }
}

impl Prepared {
    pub(crate) fn is_opened(&self) -> bool {
        self.origin.source.is_some()
    }

    pub(crate) fn is_continuous(&self) -> bool {
        self.origin.source.as_ref().is_some_and(|source| source.name.is_none())
    }

    fn info_of_simulation(&self) -> Result<Info> {
        let channels: Vec<_> = self.sensors.channels.iter().map(StoredChannel::from_built_in).collect();
        if channels.iter().any(|channel| matches!(channel.role, Role::Other)) {
            return Err(Error::data(
                "FIF has no code for this array's coils. Save the samples as CSV, or choose another array.",
            ));
        }
        Ok(Info { channels, device: Some(self.sensors.device), ..Info::default() })
    }

    /// Those that the samples have been through, and for EEG the average reference that MNE-Python asks for.
    fn projectors_to_write(&self) -> Vec<Projector> {
        let sensors = &self.sensors;
        let is_own = |projector: &&Projector| projector.names.iter().any(|name| sensors.find(name).is_some());
        let mut all: Vec<Projector> = vec![];
        for projector in self.mixing.projectors.iter().filter(is_own).filter(|_| self.mixing.sss.is_none()) {
            if all.iter().all(|earlier| earlier.label != projector.label || earlier.pattern != projector.pattern) {
                all.push(Projector { applied: true, ..projector.clone() });
            }
        }
        all.extend(self.mixing.removed.iter().cloned());
        if sensors.derivation.is_none()
            && !sensors.floating().is_empty()
            && !all.iter().any(|projector| projector.is_average)
        {
            let names: Vec<String> =
                self.good_of_kind(Kind::Electrode).iter().map(|&at| sensors.channels[at].name.clone()).collect();
            let pattern = vec![(names.len() as f64).sqrt().recip(); names.len()];
            all.push(Projector {
                label: "Average EEG reference".into(),
                is_average: true,
                names,
                pattern,
                applied: false,
            });
        }
        all
    }

    /// Continuous data keep their triggers and other channels, and compensated data their reference coils.
    pub(crate) fn as_recording(&self, form: Form) -> Result<Recording> {
        let mut others = vec![];
        let mut info = match &self.origin.source {
            None => self.info_of_simulation()?,
            Some(source) => {
                let stored = &source.info.channels;
                let is_kept = |channel: &StoredChannel| match channel.role {
                    Role::Reference(_) => source.info.compensation.is_some() || form == Form::Continuous,
                    _ => form == Form::Continuous && channel.modality().is_none(),
                };
                others.extend((0..stored.len()).filter(|&at| is_kept(&stored[at])));
                let channels = source.trials.reader.rows.iter().chain(&others).map(|&at| stored[at].clone()).collect();
                let first_sample = source.info.first_sample.saturating_add(source.trials.cuts[0].start as i32);
                Info { channels, first_sample, has_custom_reference: false, ..source.info.clone() }
            }
        };
        let left_out = (0..self.sensors.len()).filter(|at| !self.mixing.good.contains(at));
        let marked_others =
            info.channels[self.sensors.len()..].iter().filter(|channel| info.bads.contains(&channel.name));
        info.bads =
            left_out.map(|at| &info.channels[at]).chain(marked_others).map(|channel| channel.name.clone()).collect();
        info.projectors = self.projectors_to_write();
        if self.mixing.sss.is_some() {
            (info.sss, info.is_shielded) = (self.mixing.sss.clone(), false);
        }

        let cleaned = |trial| Cleaned { data: self.clone(), others: others.clone(), trial };
        let name = self.origin.source.as_ref().and_then(|source| source.name.clone()).unwrap_or("Dipolab".into());
        let condition = match (form, &self.origin.source, &self.averaging.trials) {
            (Form::Continuous, Some(source), _) => {
                Condition::continuous(self.clock, cleaned(None), source.marks.clone())
            }
            (Form::Trials, _, Some(trials)) => {
                let each = (0..trials.cuts.len()).map(|index| Arc::new(cleaned(Some(index))) as Arc<dyn Samples>);
                let onsets = trials.cuts.iter().filter_map(|cut| cut.onset).collect();
                Condition { onsets, ..Condition::trials(name, self.clock, each.collect()) }
            }
            _ => Condition::average(name, self.clock, cleaned(None), self.averaging.count),
        };
        Ok(Recording::new(info, vec![condition]))
    }
}
