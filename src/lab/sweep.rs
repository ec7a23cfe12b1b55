//! Measures one thing after another, with progress and a chance to cancel between them, and keeps the results.

use std::fmt::Debug;

use super::Lab;
use crate::core::error::Result;
use crate::lab::cache::{Shared, Shelf};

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

    pub fn shelf(&self) -> Shelf {
        Shelf(self.name, self.kept)
    }
}

impl Lab {
    /// `measure` for each of `values`. `key` must hold all that the results depend on.
    pub async fn sweep<V, T: 'static>(
        &self,
        stage: Stage,
        key: impl Debug,
        values: &[V],
        measure: impl AsyncFn(&V) -> Result<T>,
    ) -> Result<Shared<Vec<T>>> {
        let [part, parts] = stage.part.map(|number| number as f64);
        let each = async {
            let mut results = vec![];
            for (index, value) in values.iter().enumerate() {
                self.host.reached(stage.name, (part + index as f64 / values.len() as f64) / parts).await?;
                results.push(measure(value).await?);
            }
            Ok(results)
        };
        self.cache.get_async(stage.shelf(), key, each).await
    }
}
