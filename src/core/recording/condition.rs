//! The samples of a recording. They stay in their file until they are asked for.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::core::error::Result;
use crate::core::math::Matrix;
use crate::core::signal::Clock;

/// Something that happened in a continuous recording.
#[derive(Debug, Clone, PartialEq)]
pub struct Event {
    pub sample: usize,
    /// How many samples it lasts; 0 for a moment.
    pub length: usize,
    pub name: String,
    /// If not, it is an annotation.
    pub is_trigger: bool,
    /// Whether it is a trigger that passed through a lower value on its way up.
    pub stepped: bool,
}

impl Event {
    pub fn new(sample: usize, length: usize, name: impl Into<String>) -> Self {
        Self { sample, length, name: name.into(), is_trigger: false, stepped: false }
    }

    /// From a place and a length in samples; `None` if it lies outside a recording of `total` samples.
    pub fn within(total: usize, start: f64, length: f64, name: impl Into<String>) -> Option<Self> {
        let [start, end] = [start, start + length.max(0.0)].map(f64::round);
        let first = start.max(0.0);
        (end >= 0.0 && start < total as f64)
            .then(|| Self::new(first as usize, (end.min(total as f64) - first) as usize, name))
    }

    fn starts_with(&self, word: &str) -> bool {
        self.name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
    }

    /// The samples that it marks as not to be used, if its name starts with "bad", as in MNE-Python. A moment marks one
    /// sample, so that no trial reaches across it.
    pub fn bad_span(&self) -> Option<Range<usize>> {
        self.starts_with("bad").then(|| self.sample..self.sample.saturating_add(self.length.max(1)))
    }

    /// Its bad span; or an empty one where two runs were joined, which neither a trial nor a filter may cross.
    pub fn barrier(&self) -> Option<Range<usize>> {
        let is_join = self.starts_with("edge ") || self.starts_with("new segment/") || self.name == "boundary";
        self.bad_span().or(is_join.then_some(self.sample..self.sample))
    }

    /// Whether it is something that happened, and no mere mark on the samples.
    pub fn is_counted(&self) -> bool {
        !self.starts_with("bad") && !self.starts_with("edge ")
    }

    pub fn counts(events: &[Self]) -> BTreeMap<String, usize> {
        let mut counts = BTreeMap::new();
        events
            .iter()
            .filter(|event| event.is_counted())
            .for_each(|event| *counts.entry(event.name.clone()).or_default() += 1);
        counts
    }
}

pub trait Samples: Send + Sync {
    /// These channels x these samples, in SI.
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix>;

    /// Whether the file keeps marks between its samples.
    fn has_annotations(&self) -> bool {
        false
    }

    /// The marks that the file keeps with these samples, which may be about others.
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
struct Mean(Vec<Arc<dyn Samples>>);

impl Samples for Mean {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let mut mean = Matrix::zeros(channels.len(), samples.len());
        for trial in &self.0 {
            mean += trial.read(channels, samples.clone())? / self.0.len() as f64;
        }
        Ok(mean)
    }
}

/// Two runs of samples, end to end.
pub struct Joined {
    pub first: Arc<dyn Samples>,
    /// Of the first.
    pub length: usize,
    pub second: Arc<dyn Samples>,
}

impl Samples for Joined {
    fn read(&self, channels: &[usize], samples: Range<usize>) -> Result<Matrix> {
        let join = self.length.clamp(samples.start, samples.end);
        let mut data = Matrix::zeros(channels.len(), samples.len());
        if join > samples.start {
            data.columns_range_mut(..join - samples.start).copy_from(&self.first.read(channels, samples.start..join)?);
        }
        if join < samples.end {
            let rest = self.second.read(channels, join - self.length..samples.end - self.length)?;
            data.columns_range_mut(join - samples.start..).copy_from(&rest);
        }
        Ok(data)
    }
}

#[derive(Clone)]
pub enum Content {
    /// With the annotations that are known without reading the samples.
    Continuous {
        annotations: Vec<Event>,
    },
    Trials(Vec<Arc<dyn Samples>>),
    /// The mean of `count` trials that the file no longer has.
    Average {
        count: usize,
    },
}

/// Where a trial came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Onset {
    /// Its place among the trials of all conditions.
    pub order: usize,
    /// Of its event, counted from the start of acquisition.
    pub sample: i32,
    pub code: i32,
}

/// One average, the trials of one kind of event, or the whole of a continuous recording.
#[derive(Clone)]
pub struct Condition {
    /// `None` for continuous data.
    pub name: Option<String>,
    pub clock: Clock,
    /// Of trials, their mean.
    pub samples: Arc<dyn Samples>,
    pub content: Content,
    /// One for each trial, or none if they are not known.
    pub onsets: Vec<Onset>,
}

impl Condition {
    pub fn continuous(clock: Clock, samples: impl Samples + 'static, annotations: Vec<Event>) -> Self {
        Self {
            name: None,
            clock,
            samples: Arc::new(samples),
            content: Content::Continuous { annotations },
            onsets: vec![],
        }
    }

    pub fn average(name: String, clock: Clock, samples: impl Samples + 'static, count: usize) -> Self {
        Self {
            name: Some(name),
            clock,
            samples: Arc::new(samples),
            content: Content::Average { count },
            onsets: vec![],
        }
    }

    pub fn trials(name: String, clock: Clock, trials: Vec<Arc<dyn Samples>>) -> Self {
        Self {
            name: Some(name),
            clock,
            samples: Arc::new(Mean(trials.clone())),
            content: Content::Trials(trials),
            onsets: vec![],
        }
    }

    /// How many trials `samples` are the mean of.
    pub fn n_averaged(&self) -> usize {
        match &self.content {
            Content::Continuous { .. } => 1,
            Content::Trials(trials) => trials.len(),
            Content::Average { count } => *count,
        }
    }

    /// The first and last time of each of the bad spans among `events`.
    pub fn bad_spans_ms(&self, events: &[Event]) -> Vec<[f64; 2]> {
        events.iter().filter_map(Event::bad_span).map(|span| self.clock.part(&span).span_ms()).collect()
    }

    pub fn known_annotations(&self) -> &[Event] {
        if let Content::Continuous { annotations } = &self.content { annotations } else { &[] }
    }
}
