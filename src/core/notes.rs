//! Repairs and assumptions that the user should hear of. Code goes by a note's topic, never by its words.

use std::ops::Deref;

/// What a note is about, where a later step depends on that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// Nothing depends on it.
    General,
    /// What was done, or mended. It asks nothing of the user.
    Remark,
    /// The fields of active shielding are still in the samples.
    Shielding,
    /// The sensors' frame stands in for the head frame.
    NoHeadPosition,
    /// Electrodes have the positions of a standard montage.
    StandardMontage,
    /// Positions on a unit sphere were scaled to a head.
    UnitSphere,
    /// BIDS sidecars have changed what the file says.
    Sidecars,
    /// A channel was renamed to tell it from another.
    DuplicateName,
    /// How the format is read, as every reader of it does: no repair, and no guess.
    Convention,
}

/// They read as their texts, in order.
#[derive(Debug, Clone, Default)]
pub struct Notes {
    texts: Vec<String>,
    topics: Vec<Topic>,
}

impl Notes {
    pub fn push(&mut self, text: String) {
        self.push_on(Topic::General, text);
    }

    pub fn push_on(&mut self, topic: Topic, text: impl Into<String>) {
        self.texts.push(text.into());
        self.topics.push(topic);
    }

    pub fn remark(&mut self, texts: impl IntoIterator<Item = String>) {
        texts.into_iter().for_each(|text| self.push_on(Topic::Remark, text));
    }

    pub fn remarks(texts: impl IntoIterator<Item = String>) -> Self {
        let mut notes = Self::default();
        notes.remark(texts);
        notes
    }

    /// Those that only the user can answer.
    pub fn warnings(&self) -> Vec<String> {
        let is_warning = |topic| !matches!(topic, Topic::Remark | Topic::Sidecars | Topic::Convention);
        self.each().filter(|(topic, _)| is_warning(*topic)).map(|(_, text)| text.clone()).collect()
    }

    fn each(&self) -> impl Iterator<Item = (Topic, &String)> {
        self.topics.iter().copied().zip(&self.texts)
    }

    /// Adds those of `other` that are not here yet.
    pub fn merge(&mut self, other: &Self) {
        for (topic, text) in other.each() {
            if !self.texts.contains(text) {
                self.push_on(topic, text);
            }
        }
    }

    pub fn prepend(&mut self, earlier: Self) {
        let later = std::mem::replace(self, earlier);
        self.merge(&later);
    }

    pub fn remove(&mut self, unwanted: Topic) {
        let all = std::mem::take(self);
        all.each().filter(|(topic, _)| *topic != unwanted).for_each(|(topic, text)| self.push_on(topic, text));
    }

    pub fn truncate(&mut self, count: usize) {
        self.texts.truncate(count);
        self.topics.truncate(count);
    }

    pub fn has(&self, topic: Topic) -> bool {
        self.topics.contains(&topic)
    }

    pub fn are_all_on(&self, topic: Topic) -> bool {
        self.topics.iter().all(|&other| other == topic)
    }
}

impl Extend<String> for Notes {
    fn extend<T: IntoIterator<Item = String>>(&mut self, texts: T) {
        texts.into_iter().for_each(|text| self.push(text));
    }
}

/// As warnings.
impl FromIterator<String> for Notes {
    fn from_iter<T: IntoIterator<Item = String>>(texts: T) -> Self {
        let mut notes = Self::default();
        notes.extend(texts);
        notes
    }
}

impl Deref for Notes {
    type Target = [String];

    fn deref(&self) -> &[String] {
        &self.texts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_note_that_only_mentions_a_topic_stays_when_that_is_removed() {
        let mut notes = Notes::default();
        notes.push_on(Topic::Shielding, "Active shielding was on.");
        notes.push("Left out, flat: shielding.".into());
        notes.prepend(Notes::from_iter(["First.".into()]));
        notes.remove(Topic::Shielding);
        assert_eq!(*notes, ["First.", "Left out, flat: shielding."]);
    }
}
