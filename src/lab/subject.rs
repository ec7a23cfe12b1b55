//! What is open of one person, with a key to each part.

use super::cache::Shared;
use crate::core::anatomy::Anatomy;
use crate::core::io::Dataset;
use crate::core::recording::{Companion, Recording};
use crate::lab::key::Key;

#[derive(Clone)]
pub struct Subject {
    pub recording: Shared<Recording>,
    pub anatomy: Shared<Anatomy>,
    /// The kinds of file that went with the recording.
    pub companions: Vec<Companion>,
}

/// For sensors that come with no anatomy.
pub fn no_anatomy() -> Shared<Anatomy> {
    Shared::new((), Anatomy::default())
}

impl Subject {
    /// `key` must tell these files from any others that the same lab is given.
    pub fn new(key: impl Key, dataset: &Dataset) -> Self {
        Self {
            recording: Shared::adopt(&key, dataset.recording.clone()),
            anatomy: Shared::adopt(("subject", &key), dataset.anatomy.clone()),
            companions: dataset.companions(),
        }
    }
}
