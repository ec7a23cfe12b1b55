//! Electrode names as laboratories spell them, and the positions that standard names stand for.

use std::collections::HashMap;

use super::info::{Info, Role, StoredChannel, StoredCoil};
use crate::error::listed;
use crate::sensors::{ArrayName, Channel, Kind};

/// "EEG Fp1-REF", "FP1" and "Fp1." all become "fp1"; the older T3 to T6 become T7, T8, P7 and P8.
pub fn canonical(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let bare = name.strip_prefix("eeg").filter(|rest| rest.contains(char::is_alphabetic)).unwrap_or(&name);
    let is_reference = |suffix: &str| {
        ["ref", "le", "re", "ar", "av", "avg", "car", "a1", "a2", "m1", "m2", "a12"]
            .contains(&suffix.trim_matches([' ', '.']))
    };
    let bare = bare
        .rsplit_once(['-', ':', '_'])
        .filter(|(_, suffix)| is_reference(suffix))
        .map_or(bare, |(electrode, _)| electrode);
    let key: String =
        bare.trim_matches(['-', '_']).chars().filter(|&letter| letter.is_alphanumeric() || letter == '-').collect();
    let renamed = [("t3", "t7"), ("t4", "t8"), ("t5", "p7"), ("t6", "p8"), ("o9", "i1"), ("o10", "i2")]
        .into_iter()
        .find(|(old, _)| *old == key);
    renamed.map_or(key, |(_, new)| new.into())
}

/// What a channel is, going by its label alone.
pub fn role_by_label(label: &str) -> Role {
    let label = label.trim().to_lowercase();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| label.starts_with(prefix));
    let other = [
        "ecg", "ekg", "emg", "eog", "erg", "resp", "temp", "sao2", "spo2", "exg", "gsr", "plet", "pulse", "photic",
        "light", "sound", "misc", "acc", "gyro",
    ];
    match () {
        () if starts(&["status", "trig", "sti ", "sti0", "sti1", "stim", "event", "marker"]) => Role::Trigger,
        () if starts(&other) || ["eog", "ecg", "ekg", "emg"].iter().any(|part| label.contains(part)) => Role::Other,
        () => Role::Eeg(None),
    }
}

impl StoredChannel {
    /// A built-in channel, whose frame is the head frame or, with `Role::Meg`, its own helmet's.
    pub fn from_built_in(channel: &Channel) -> Self {
        let role = match channel.coil {
            Some((coil_type, pose)) => Role::Meg(StoredCoil { coil_type, pose }),
            None if channel.kind == Kind::Electrode => Role::Eeg(Some(channel.position)),
            None => Role::Other,
        };
        Self { name: channel.name.clone(), role, fif_record: None }
    }
}

impl Info {
    /// Gives the channels that pass `may_move` the role and place of their namesakes, and says how many it found.
    pub fn place_by_name(&mut self, known: &[StoredChannel], may_move: impl Fn(&Role) -> bool) -> usize {
        let by_name: HashMap<String, &Role> =
            known.iter().map(|channel| (canonical(&channel.name), &channel.role)).collect();
        let mut found = 0;
        for channel in self.channels.iter_mut().filter(|channel| may_move(&channel.role)) {
            if let Some(&role) = by_name.get(&canonical(&channel.name)) {
                channel.role = role.clone();
                found += 1;
            }
        }
        found
    }

    /// The default for channels without a position: those of the template's electrodes or a built-in helmet's coils.
    /// Measured electrodes are never mixed with the template's.
    pub fn place_standard_names(&mut self) {
        let unplaced = |role: &Role| matches!(role, Role::Eeg(None));
        let count = self.channels.iter().filter(|channel| unplaced(&channel.role)).count();
        if count == 0 || self.channels.iter().any(|channel| matches!(channel.role, Role::Eeg(Some(_)))) {
            return;
        }
        let nets = if count >= 200 { &[ArrayName::Eeg256][..] } else { &[] };
        for &array in
            [ArrayName::Neuromag306, ArrayName::Ctf151, ArrayName::Ctf275, ArrayName::Eeg1005].iter().chain(nets)
        {
            let known: Vec<_> = array.on_template().channels.iter().map(StoredChannel::from_built_in).collect();
            let found = self.place_by_name(&known, unplaced);
            if found > 0 {
                let name = format!("{array:?}").to_lowercase();
                self.notes.push(format!("The file has no positions, so {found} channels take the standard ones of {name} by their names. Add a file of positions to use measured ones."));
            }
        }
    }

    pub fn unplaced_note(&self) -> Option<String> {
        let names: Vec<&str> = self
            .channels
            .iter()
            .filter(|channel| matches!(channel.role, Role::Eeg(None)))
            .map(|channel| channel.name.as_str())
            .collect();
        (!names.is_empty()).then(|| format!("Left out, with no known position: {}.", listed(&names)))
    }

    /// Numbers the later ones of channels that share a name.
    pub fn make_names_unique(&mut self) {
        let mut seen = HashMap::new();
        for channel in &mut self.channels {
            let count = *seen.entry(channel.name.clone()).and_modify(|count| *count += 1).or_insert(1);
            if count > 1 {
                self.notes.push(format!(
                    "A duplicate name: the second or later \"{0}\" is called \"{0} #{count}\".",
                    channel.name
                ));
                channel.name = format!("{} #{count}", channel.name);
            }
        }
        self.notes.truncate(20);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_electrode_agree_and_a_bipolar_pair_is_not_one() {
        for name in ["EEG Fp1-REF", "FP1", "Fp1.", " fp1 ", "EEG-Fp1", "Fp1-A2", "Fp1_LE", "EEG_Fp1"] {
            assert_eq!(canonical(name), "fp1", "{name}");
        }
        assert_eq!(
            ["T3", "EEG T5-REF", "Fp1-F7", "EEG 001", "MEG 0113"].map(canonical),
            ["t7", "p7", "fp1-f7", "eeg001", "meg0113"]
        );
    }
}
