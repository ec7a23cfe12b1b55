//! BIDS names files by pairs such as `sub-01`, then a suffix. A sidecar applies to every file that has all its pairs.

use crate::core::error::Result;
use crate::core::io::NamedFile;
use crate::core::io::siblings::{Siblings, stem_and_extension};

/// Sidecars are inherited from the folders of the session, the subject and the dataset.
const LEVELS: usize = 5;

pub struct Name<'a> {
    pairs: Vec<(&'a str, &'a str)>,
    pub suffix: &'a str,
}

impl<'a> Name<'a> {
    pub fn of(path: &'a str) -> Self {
        let mut parts: Vec<&str> = stem_and_extension(path).0.split('_').collect();
        let suffix = parts.pop().unwrap_or_default();
        Self { pairs: parts.into_iter().map(|part| part.split_once('-').unwrap_or((part, ""))).collect(), suffix }
    }

    pub fn get(&self, key: &str) -> Option<&'a str> {
        self.pairs.iter().find(|(name, _)| *name == key).map(|(_, value)| *value)
    }

    /// A recording has no space, and takes the electrodes of any.
    fn is_served_by(&self, sidecar: &Name<'_>) -> bool {
        sidecar.pairs.iter().all(|&(key, value)| self.get(key).map_or(key == "space", |held| held == value))
    }

    /// Its sidecars with this suffix and extension: the nearest first, and of those the most particular.
    pub fn sidecars(&self, suffix: &str, extension: &str, siblings: &Siblings<'_>) -> Result<Vec<NamedFile>> {
        let mut found = vec![];
        for up in 0..if self.get("sub").is_some() { LEVELS } else { 1 } {
            let mut here = siblings.list(up);
            let is_top = here.iter().any(|other| other.name == "dataset_description.json");
            here.retain(|other| {
                let name = Name::of(&other.name);
                name.suffix == suffix && stem_and_extension(&other.name).1 == extension && self.is_served_by(&name)
            });
            here.sort_by_key(|other| std::cmp::Reverse(Name::of(&other.name).pairs.len()));
            for other in &here {
                if found.iter().all(|(name, _)| *name != other.name) {
                    found.push((other.name.clone(), siblings.open(other)?));
                }
            }
            if is_top {
                break;
            }
        }
        Ok(found.into_iter().map(|(_, file)| file).collect())
    }
}
