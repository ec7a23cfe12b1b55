//! What each EEG channel is measured against. One reference for all drops out with the average; bipolar pairs and mixed
//! references do not, so they go into the lead field.

use std::collections::BTreeMap;

use super::info::{Info, StoredChannel};
use super::montage;
use super::names::canonical;
use crate::core::error::listed;
use crate::core::sensors::{Channel, Derivation, Sensors};

fn reference_key(channel: &StoredChannel) -> String {
    let key = channel.against.as_ref().map_or(String::new(), |against| canonical(&against.name));
    if key == "ref" { String::new() } else { key }
}

impl Info {
    /// For the electrodes in these rows; `None` if they all have one reference.
    pub(super) fn derivation(&self, rows: &[usize]) -> Option<Derivation> {
        let mut groups = BTreeMap::<String, Vec<usize>>::new();
        rows.iter()
            .enumerate()
            .for_each(|(at, &row)| groups.entry(reference_key(&self.channels[row])).or_default().push(at));
        if groups.len() < 2 {
            return None;
        }
        let placed: Vec<_> =
            self.channels.iter().filter_map(|channel| Some((&*channel.name, channel.electrode_position()?))).collect();
        let mut derivation = Derivation { against: vec![None; rows.len()], ..Derivation::default() };
        for (key, members) in groups {
            let against = self.channels[rows[members[0]]].against.as_ref();
            let of_namesake = || {
                self.channels
                    .iter()
                    .find_map(|channel| channel.electrode_position().filter(|_| canonical(&channel.name) == key))
            };
            let place = |stated: Option<_>| stated.or_else(of_namesake).or_else(|| montage::usual_place(&key, &placed));
            match against.and_then(|against| Some((&against.name, place(against.position)?))) {
                Some((name, position)) => {
                    members.iter().for_each(|&at| derivation.against[at] = Some(derivation.references.len()));
                    derivation.references.push(Channel::electrode(name, position));
                }
                None => derivation.floating.push(members),
            }
        }
        Some(derivation)
    }
}

pub(super) fn notes(sensors: &Sensors) -> Vec<String> {
    let Some(derivation) = &sensors.derivation else { return vec![] };
    let references: Vec<&str> = derivation.references.iter().map(|reference| &*reference.name).collect();
    let floating: Vec<&str> = derivation.floating.iter().flatten().map(|&at| &*sensors.channels[at].name).collect();
    let notes = [
        (!references.is_empty()).then(|| {
            format!("The channels have different references, and each is modelled against its own: {}. The map of the sensors shows them as they are, not the scalp's potential.", listed(&references))
        }),
        (!floating.is_empty()).then(|| {
            format!("These have a reference with no known position, so only their differences from others with the same one are used: {}.", listed(&floating))
        }),
    ];
    notes.into_iter().flatten().collect()
}
