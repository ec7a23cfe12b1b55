//! Gives channels their positions: from a table, or the standard ones that their names stand for.

use std::collections::HashMap;

use super::info::{Info, Role, StoredChannel, StoredCoil};
use super::names::{self, canonical};
use crate::core::error::{Error, Result, listed};
use crate::core::notes::Topic;
use crate::core::sensors::{ArrayName, Channel, Kind, montages};

impl StoredChannel {
    /// A built-in channel, whose frame is the head frame or, with `Role::Meg`, its own helmet's.
    pub fn from_built_in(channel: &Channel) -> Self {
        let role = match channel.coil {
            Some((coil_type, pose)) => Role::Meg(StoredCoil { coil_type, pose }),
            None if channel.kind == Kind::Electrode => Role::Eeg(Some(channel.position)),
            None => Role::Other,
        };
        Self::new(&channel.name, role)
    }
}

/// Finds a name as it is spelt, and only then loosely.
struct MontageMatch<'a> {
    exact: HashMap<String, &'a StoredChannel>,
    loose: HashMap<String, &'a StoredChannel>,
}

impl<'a> MontageMatch<'a> {
    fn new(known: &'a [StoredChannel]) -> Self {
        let by = |key: fn(&str) -> String| known.iter().rev().map(|channel| (key(&channel.name), channel)).collect();
        Self { exact: by(str::to_lowercase), loose: by(canonical) }
    }

    fn get(&self, name: &str) -> Option<&'a StoredChannel> {
        self.exact.get(&name.to_lowercase()).or_else(|| self.loose.get(&canonical(name))).copied()
    }
}

/// The maker's cap that these names are the numbers of. `Err` if they are such numbers, but of no whole cap.
fn numbered_cap(keys: &[String]) -> Option<std::result::Result<(String, Vec<Channel>), ()>> {
    let is_numbered =
        |key: &&String| key.starts_with(|letter| ('a'..='h').contains(&letter)) && key[1..].parse::<u32>().is_ok();
    let numbered: Vec<&String> = keys.iter().filter(is_numbered).collect();
    // The 10-05 system has such names too, but none past 10.
    if !numbered.iter().any(|key| key[1..].parse::<u32>().is_ok_and(|number| number > 12)) {
        return None;
    }
    let is_it = |(_, cap): &(String, Vec<Channel>)| {
        let has = |key: &&String| cap.iter().any(|channel| channel.name.eq_ignore_ascii_case(key));
        numbered.iter().all(has) && 10 * numbered.len() >= 7 * cap.len()
    };
    Some(montages::numbered().into_iter().find(is_it).ok_or(()))
}

impl Info {
    /// Gives unplaced channels the role and place of their namesakes, and says how many it found.
    pub fn place_by_name(&mut self, known: &[StoredChannel]) -> usize {
        let known = MontageMatch::new(known);
        let mut found = 0;
        for channel in &mut self.channels {
            let Some(namesake) = known.get(&channel.name) else { continue };
            if let (Role::Eeg(None), _) | (Role::Coil, Role::Meg(_)) = (&channel.role, &namesake.role) {
                channel.role = namesake.role.clone();
                if let Some(against) = &mut channel.against {
                    against.position = known.get(&against.name).and_then(StoredChannel::electrode_position);
                }
                found += 1;
            }
        }
        found
    }

    /// Channels that have only numbers take the names of a table that has a row for each.
    fn name_in_order(&mut self, table: &[StoredChannel]) {
        let mut electrodes: Vec<_> =
            self.channels.iter_mut().filter(|channel| matches!(channel.role, Role::Eeg(_))).collect();
        if electrodes.len() != table.len() || !electrodes.iter().all(|channel| names::is_number(&channel.name)) {
            return;
        }
        for (channel, row) in electrodes.iter_mut().zip(table) {
            let projected = self.projectors.iter_mut().flat_map(|projector| &mut projector.names);
            self.bads
                .iter_mut()
                .chain(projected)
                .filter(|name| **name == channel.name)
                .for_each(|name| name.clone_from(&row.name));
            **channel = StoredChannel::new(&row.name, names::role_by_label(&row.name));
        }
        self.notes
            .push("The channels have only numbers, so they take the table's names and positions in order.".into());
    }

    pub fn place_by_table(&mut self, table: &[StoredChannel]) -> Result<()> {
        // The table's frame need not be the file's, so no electrode keeps its old position.
        for channel in self.channels.iter_mut().filter(|channel| matches!(channel.role, Role::Eeg(_))) {
            channel.role = Role::Eeg(None);
        }
        if self.place_by_name(table) == 0 {
            self.name_in_order(table);
            if self.place_by_name(table) == 0 {
                let has_coils = self.channels.iter().any(|channel| matches!(channel.role, Role::Coil));
                return Err(Error::data(if has_coils {
                    "The samples are magnetic fields, and the table gives none of their sensors an axis. Use a table with the same names, and the columns nx, ny and nz."
                } else {
                    "No name in the table of sensors is that of a channel without a position. Use the table that belongs to this recording."
                }));
            }
        }
        self.fif_digitised.clear();
        self.has_standard_positions = false;
        if self.device.is_none() {
            (self.head_shape, self.fiducials) = (vec![], None);
        }
        Ok(())
    }

    /// The default for channels without a position: those of the template's electrodes or a built-in helmet's coils.
    /// Measured electrodes are never mixed with the template's.
    pub fn place_standard_names(&mut self) {
        let unplaced = self.channels.iter().filter(|channel| matches!(channel.role, Role::Eeg(None) | Role::Coil));
        let keys: Vec<String> = unplaced.map(|channel| canonical(&channel.name)).collect();
        if keys.is_empty() || self.channels.iter().any(|channel| channel.electrode_position().is_some()) {
            return;
        }
        let helmets = [ArrayName::Neuromag306, ArrayName::Ctf151, ArrayName::Ctf275];
        let helmets = helmets.map(|array| (format!("{array:?}").to_lowercase(), array.on_template().channels));
        let cap = match numbered_cap(&keys) {
            Some(cap) => cap.ok().map(|(name, cap)| (format!("eeg cap \"{name}\""), cap)),
            None => Some(("eeg1005".into(), montages::standard())),
        };
        for (name, channels) in helmets.into_iter().chain(cap) {
            let found = self.place_by_name(&channels.iter().map(StoredChannel::from_built_in).collect::<Vec<_>>());
            if found > 0 {
                let topic = if channels[0].kind == Kind::Electrode { Topic::StandardMontage } else { Topic::General };
                self.notes.push_on(topic, format!("The file has no positions, so {found} channels take the standard ones of {name} by their names. Add a file of positions to use measured ones."));
            }
        }
        self.has_standard_positions = true;
    }

    /// The channels with this kind of role, for a message; `None` if there are none.
    pub fn listing(&self, is_it: impl Fn(&Role) -> bool) -> Option<String> {
        let names: Vec<&str> =
            self.channels.iter().filter(|channel| is_it(&channel.role)).map(|channel| &*channel.name).collect();
        (!names.is_empty()).then(|| listed(&names))
    }

    pub fn unplaced_note(&self) -> Option<String> {
        self.listing(|role| matches!(role, Role::Eeg(None)))
            .map(|names| format!("Left out, with no known position: {names}."))
    }

    /// Numbers the later ones of channels that share a name.
    pub fn make_names_unique(&mut self) {
        let mut seen = HashMap::new();
        for channel in &mut self.channels {
            let count = *seen.entry(channel.name.clone()).and_modify(|count| *count += 1).or_insert(1);
            if count > 1 {
                self.notes.push_on(
                    Topic::DuplicateName,
                    format!("A duplicate name: the second or later \"{0}\" is called \"{0} #{count}\".", channel.name),
                );
                channel.name = format!("{} #{count}", channel.name);
            }
        }
        self.notes.truncate(20);
    }
}
