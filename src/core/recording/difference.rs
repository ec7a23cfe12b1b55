//! One condition less another.

use std::sync::Arc;

use super::copy::Source;
use super::{Epochs, Prepared, Recording, Selection};
use crate::core::error::{Error, Result, listed};

const FIELD: &str = "minus";

impl Selection {
    /// The selection of what is subtracted, if anything is.
    pub(super) fn subtrahend(&self, recording: &Recording) -> Result<Option<Self>> {
        let Some(name) = self.minus.clone() else { return Ok(None) };
        if let Some(epochs) = &self.epochs {
            return Ok(Some(Self { epochs: Some(Epochs { event: name, ..epochs.clone() }), ..self.clone() }));
        }
        if recording.conditions[0].name.is_none() {
            let message = "A continuous recording has no conditions to subtract. Average around an event first.";
            return Err(Error::setting(FIELD, message));
        }
        recording.condition(Some(&name)).map_err(|error| Error::setting(FIELD, error.to_string()))?;
        Ok(Some(Self { condition: Some(name), ..self.clone() }))
    }
}

impl Prepared {
    fn name(&self) -> String {
        self.origin.source.as_ref().and_then(|source| source.name.clone()).unwrap_or_default()
    }

    /// The difference of the averages, with the noise of both. It has no single trials.
    pub(super) fn minus(mut self, other: Self) -> Result<Self> {
        let (first, second) = (self.name(), other.name());
        let is_good_in_one = |at: &usize| self.mixing.good.contains(at) != other.mixing.good.contains(at);
        let uneven: Vec<&str> =
            (0..self.sensors.len()).filter(is_good_in_one).map(|at| &*self.sensors.channels[at].name).collect();
        let fault = match () {
            () if first == second => format!("\"{first}\" less itself is zero. Choose another to subtract."),
            () if self.clock != other.clock => {
                format!("\"{first}\" and \"{second}\" have different times. Choose a part that both have.")
            }
            () if !uneven.is_empty() => {
                format!("Only one of the two conditions can use {}. Mark that bad.", listed(&uneven))
            }
            () => String::new(),
        };
        if !fault.is_empty() {
            return Err(Error::setting(FIELD, fault));
        }
        (self.data, self.averaging.is_difference) = (Arc::new(&*self.data - &*other.data), true);
        if !self.noise.is_assumed {
            let scale = self.noise.scale.hypot(other.noise.scale);
            let share = |side: &Self| &*side.noise.covariance * (side.noise.scale / scale).powi(2);
            (self.noise.covariance, self.noise.scale) = (Arc::new(share(&self) + share(&other)), scale);
        }
        // As many trials as would have this much noise.
        let (own_count, other_count) = (self.averaging.count as f64, other.averaging.count as f64);
        self.averaging.count = (own_count * other_count / (own_count + other_count)).round().max(1.0) as usize;
        self.history.push(format!("Subtracted the average of \"{second}\"."));
        self.notes.merge(&other.notes);
        if self.averaging.trials.take().is_some() {
            self.notes.remark([
                "A difference is of the two averages. What is not locked to the event, as most rhythms, is not in it."
                    .into(),
            ]);
        }
        let renamed = |source: Arc<Source>| {
            Arc::new(Source { name: Some(format!("{first} - {second}")), ..Source::clone(&source) })
        };
        self.origin.source = self.origin.source.take().map(renamed);
        Ok(self)
    }
}
