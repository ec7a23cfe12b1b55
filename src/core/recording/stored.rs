//! A recording of any kind, with what its companion files add.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Condition, Info, StoredChannel, montage};
use crate::core::error::{Error, Result};
use crate::core::sensors::{Modality, Sensors};
use crate::core::signal::{NamedCovariance, Projector};

/// A file that goes with a recording.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Companion {
    Covariance,
    Surfaces,
    Sensors,
    EmptyRoom,
}

impl Companion {
    pub fn name(self) -> &'static str {
        match self {
            Self::Covariance => "a noise covariance",
            Self::Surfaces => "the subject's surfaces",
            Self::Sensors => "a table of sensors",
            Self::EmptyRoom => "an empty-room recording",
        }
    }
}

/// Continuous data, trials or averages, with their MEG and EEG channels together.
///
/// The samples stay in their file until they are selected.
#[derive(Clone)]
pub struct Recording {
    pub(crate) info: Info,
    /// At least one.
    pub(crate) conditions: Vec<Condition>,
    pub(crate) noise: Option<NamedCovariance>,
    pub(crate) empty_room: Option<Arc<Self>>,
    /// Whether the positions are from a table of sensors.
    pub(crate) placed_by_table: bool,
    /// The kinds of event that a sidecar lists, so that the same in the samples are not counted again.
    pub(crate) listed_events: BTreeSet<String>,
}

impl Recording {
    pub(crate) fn new(info: Info, conditions: Vec<Condition>) -> Self {
        Self { info, conditions, noise: None, empty_room: None, placed_by_table: false, listed_events: BTreeSet::new() }
    }

    /// Gives the channels the positions of their namesakes in a table of sensors.
    pub(crate) fn place_by_table(&mut self, table: &[StoredChannel]) -> Result<()> {
        self.info.place_by_table(table)?;
        let electrodes =
            self.info.channels.iter().filter_map(|channel| Some((&*channel.name, channel.electrode_position()?)));
        montage::require_plausible(&electrodes.collect::<Vec<_>>())?;
        self.placed_by_table = true;
        Ok(())
    }

    pub(crate) fn empty_room_for(&self, sensors: &Sensors) -> Option<&Self> {
        self.empty_room.as_deref().filter(|_| sensors.modality() == Modality::Meg)
    }

    /// The channels whose noise the covariance, or else the empty room, says nothing of.
    pub(crate) fn without_noise(&self, sensors: &Sensors) -> Vec<usize> {
        match (&self.noise, self.empty_room_for(sensors)) {
            (Some(noise), _) => noise.lacking(sensors),
            (None, Some(room)) => {
                (0..sensors.len()).filter(|&at| room.info.find(&sensors.channels[at].name).is_none()).collect()
            }
            (None, None) => vec![],
        }
    }

    /// MEG if there is any, unless the covariance is of the EEG alone.
    pub(crate) fn usual_modality(&self) -> Modality {
        let has_noise = |modality| {
            let sensors = self.info.sensors(Some(modality));
            sensors.is_ok_and(|(_, sensors)| self.without_noise(&sensors).len() < sensors.len())
        };
        let is_of_eeg = self.noise.is_some() && !has_noise(Modality::Meg) && has_noise(Modality::Eeg);
        self.info.modality(is_of_eeg.then_some(Modality::Eeg))
    }

    /// Its own, and those that its noise has been through, which the samples must follow.
    pub(super) fn projectors(&self, sensors: &Sensors) -> Vec<Projector> {
        let in_covariance = self.noise.iter().flat_map(|noise| &noise.projectors);
        let in_room = self.empty_room_for(sensors).into_iter().flat_map(|room| &room.info.projectors);
        let others = in_covariance.chain(in_room.filter(|projector| projector.applied));
        self.info
            .projectors
            .iter()
            .cloned()
            .chain(others.map(|projector| Projector { applied: false, ..projector.clone() }))
            .collect()
    }

    /// What was done to the samples before they were saved, in order.
    pub(crate) fn history(&self) -> Vec<String> {
        let info = &self.info;
        let applied = info.projectors.iter().filter(|projector| projector.applied).count();
        let compensated = info.compensation.as_ref().map(|compensation| compensation.references.len());
        let steps = [
            compensated.map(|count| format!("Compensated with {count} reference coils.")),
            info.sss.as_ref().map(|sss| format!("Separated by SSS of orders {} and {}.", sss.orders[0], sss.orders[1])),
            (applied > 0).then(|| format!("Field patterns projected out: {applied}.")),
        ];
        steps.into_iter().flatten().collect()
    }

    pub(crate) fn condition_names(&self) -> Vec<String> {
        self.conditions.iter().filter_map(|condition| condition.name.clone()).collect()
    }

    pub(crate) fn named_or_all(&self, name: Option<&str>) -> Result<Vec<&Condition>> {
        Ok(if name.is_some() { vec![self.condition(name)?] } else { self.conditions.iter().collect() })
    }

    /// The first without a `name`. Letter case counts only where two names differ by nothing else.
    pub(crate) fn condition(&self, name: Option<&str>) -> Result<&Condition> {
        let Some(name) = name else { return Ok(&self.conditions[0]) };
        let find = |same: fn(&str, &str) -> bool| {
            self.conditions.iter().find(|condition| condition.name.as_deref().is_some_and(|stored| same(stored, name)))
        };
        find(|a, b| a == b).or_else(|| find(str::eq_ignore_ascii_case)).ok_or_else(|| {
            let remedy = match self.condition_names().join("\", \"") {
                names if names.is_empty() => "The file is one continuous recording: leave the condition out.".into(),
                names => format!("Choose one of \"{names}\"."),
            };
            Error::setting("condition", format!("There is no condition \"{name}\". {remedy}"))
        })
    }
}
