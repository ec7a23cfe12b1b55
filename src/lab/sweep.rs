//! Measures one thing after another, with progress and a chance to cancel between them, and keeps the results.

use super::Lab;
use crate::core::error::Result;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::key::{Key, Listener};

/// A kind of sweep.
#[derive(Clone, Copy)]
pub struct Stage {
    /// What the user is told. It also names the shelf that the results are kept on.
    name: &'static str,
    kept: usize,
    /// Which of how many sweeps this is, where several make up one progress bar.
    part: [usize; 2],
}

impl Stage {
    /// The results of the last `kept` sweeps are kept.
    pub const fn new(name: &'static str, kept: usize) -> Self {
        Self { name, kept, part: [0, 1] }
    }

    pub fn part(self, index: usize, count: usize) -> Self {
        Self { part: [index, count], ..self }
    }

    fn shelf(&self) -> Shelf {
        Shelf(self.name, self.kept)
    }
}

impl Lab {
    /// `measure` for each of `values`, with the same `inputs`.
    pub async fn sweep<'a, I: Key + Copy, V: Key, T: 'static, Measuring: Future<Output = Result<T>>>(
        &'a self,
        stage: Stage,
        inputs: I,
        values: &'a [V],
        measure: fn(&'a Self, I, &'a V) -> Measuring,
    ) -> Result<Shared<Vec<T>>> {
        // The stage's name stands for its `measure`.
        let all = (self, inputs, values, Listener((stage, measure)));
        let swept =
            self.cache.get_async(stage.shelf(), all, |(lab, inputs, values, Listener((stage, measure)))| async move {
                let [part, parts] = stage.part.map(|number| number as f64);
                let mut results = vec![];
                for (index, value) in values.iter().enumerate() {
                    lab.host.reached(stage.name, (part + index as f64 / values.len() as f64) / parts).await?;
                    results.push(measure(lab, inputs, value).await?);
                }
                Ok(results)
            });
        swept.await
    }

    /// Whether that sweep's results are still kept.
    pub fn has_swept<T: 'static>(&self, stage: Stage, inputs: impl Key, values: &[impl Key]) -> bool {
        self.cache.known::<Vec<T>>(stage.shelf(), (inputs, values)).is_some()
    }
}
