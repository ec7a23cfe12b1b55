//! The page has no shared memory, so it runs a long study on two cores as two parts, each in a worker of its own.

use serde::Deserialize;

#[derive(Debug, Clone, Copy, Default, PartialEq, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS), ts(rename = "StudyPart"))]
#[serde(rename_all = "snake_case")]
pub enum Part {
    #[default]
    Whole,
    /// What follows the controls at once.
    Main,
    /// Experiments that share little work with that. Short studies have none.
    Aside,
}

impl Part {
    pub fn has_main(self) -> bool {
        self != Self::Aside
    }

    pub fn has_aside(self) -> bool {
        self != Self::Main
    }
}
