//! The samples of a recording. They stay in their file until they are asked for.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use crate::error::Result;
use crate::math::Matrix;
use crate::signal::Clock;

/// Something that happened in a continuous recording.
#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    pub sample: usize,
    pub name: String,
}

impl Event {
    pub fn counts(events: &[Self]) -> BTreeMap<String, usize> {
        let mut counts = BTreeMap::new();
        events.iter().for_each(|event| *counts.entry(event.name.clone()).or_default() += 1);
        counts
    }
}

pub trait Samples {
    /// These channels x these samples, in SI.
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix>;

    /// The marks that the file keeps with these samples.
    fn annotations(&self, _samples: Range<usize>) -> Result<Vec<Event>> {
        Ok(vec![])
    }
}

impl Samples for Matrix {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        Ok(self.columns_range(samples).select_rows(channels))
    }
}

/// The mean of some trials, read one at a time.
struct Mean(Vec<Rc<dyn Samples>>);

impl Samples for Mean {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let mut mean = Matrix::zeros(channels.len(), samples.len());
        for trial in &self.0 {
            mean += trial.read(channels, samples.clone())? / self.0.len() as f64;
        }
        Ok(mean)
    }
}

#[derive(Clone)]
pub enum Content {
    /// The samples in `bad_spans` are not to be used.
    Continuous {
        bad_spans: Vec<Range<usize>>,
    },
    Trials(Vec<Rc<dyn Samples>>),
    /// The mean of `count` trials that the file no longer has.
    Average {
        count: usize,
    },
}

/// One average, the trials of one kind of event, or the whole of a continuous recording.
#[derive(Clone)]
pub struct Condition {
    /// `None` for continuous data.
    pub name: Option<String>,
    pub clock: Clock,
    /// Of trials, their mean.
    pub samples: Rc<dyn Samples>,
    pub content: Content,
}

impl Condition {
    pub fn continuous(clock: Clock, samples: impl Samples + 'static, bad_spans: Vec<Range<usize>>) -> Self {
        Self { name: None, clock, samples: Rc::new(samples), content: Content::Continuous { bad_spans } }
    }

    pub fn average(name: String, clock: Clock, samples: impl Samples + 'static, count: usize) -> Self {
        Self { name: Some(name), clock, samples: Rc::new(samples), content: Content::Average { count } }
    }

    pub fn trials(name: String, clock: Clock, trials: Vec<Rc<dyn Samples>>) -> Self {
        Self { name: Some(name), clock, samples: Rc::new(Mean(trials.clone())), content: Content::Trials(trials) }
    }

    /// How many trials `samples` are the mean of.
    pub fn n_averaged(&self) -> usize {
        match &self.content {
            Content::Continuous { .. } => 1,
            Content::Trials(trials) => trials.len(),
            Content::Average { count } => *count,
        }
    }

    pub fn bad_spans(&self) -> &[Range<usize>] {
        if let Content::Continuous { bad_spans } = &self.content { bad_spans } else { &[] }
    }
}
