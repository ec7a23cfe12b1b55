//! Channels' names, as laboratories spell them.

use super::info::Role;

/// In lower case, and without a leading "EEG".
fn bare(name: &str) -> String {
    let name = name.trim().to_lowercase();
    let rest = name.strip_prefix("eeg").filter(|rest| rest.contains(char::is_alphabetic)).unwrap_or(&name);
    rest.trim_matches(['-', '_', ':', ' ']).into()
}

/// The two electrodes of a name such as "Fp1-F7".
fn pair(bare: &str) -> Option<(&str, &str)> {
    let is_usual_reference =
        |text: &str| ["ref", "le", "re", "ar", "av", "avg", "car", "a1", "a2", "m1", "m2", "a12"].contains(&text);
    let (electrode, reference) = bare.split_once(['-', '–', '−', ':', '_', '/'])?;
    let reference = reference.trim_matches([' ', '.']);
    let is_joined_as_pair = !bare[electrode.len()..].starts_with('_') || is_usual_reference(reference);
    let is_electrode = |text: &str| text.starts_with(|letter: char| letter.is_alphabetic() || letter == '(');
    (is_joined_as_pair && is_electrode(reference)).then_some((electrode, reference))
}

/// The electrode that a channel is at. "EEG Fp1-REF", "FP1", "Fp1." and "Fp1-F7" all become "fp1"; the older T3 to T6
/// become T7, T8, P7 and P8. A prime is kept: C3′ is another place than C3.
pub fn canonical(name: &str) -> String {
    let bare = bare(name);
    let electrode = pair(&bare).map_or(&*bare, |(electrode, _)| electrode).replace(['′', '’', '`', '´'], "'");
    let key: String = electrode.chars().filter(|&letter| letter.is_alphanumeric() || "-'+".contains(letter)).collect();
    let renamed = [("t3", "t7"), ("t4", "t8"), ("t5", "p7"), ("t6", "p8"), ("o9", "i1"), ("o10", "i2")]
        .into_iter()
        .find(|(old, _)| *old == key);
    renamed.map_or(key, |(_, new)| new.into())
}

/// The electrode that a name such as "Fp1-F7" or "C3:M2" says its channel is measured against.
pub fn reference_in(name: &str) -> Option<String> {
    pair(&bare(name)).map(|(_, reference)| reference.to_uppercase())
}

/// Whether a name is only a count, such as "EEG 001" or "Ch7".
pub fn is_number(name: &str) -> bool {
    let key = canonical(name);
    let digits = ["eeg", "channel", "chan", "ch"].iter().find_map(|word| key.strip_prefix(word)).unwrap_or(&key);
    digits.parse::<u32>().is_ok()
}

/// What a channel is, going by its label alone.
pub fn role_by_label(label: &str) -> Role {
    let label = label.trim().to_lowercase();
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| label.starts_with(prefix));
    let other = [
        "erg", "resp", "temp", "sao2", "spo2", "exg", "gsr", "plet", "pulse", "photic", "light", "sound", "misc",
        "acc", "gyro",
    ];
    match () {
        () if starts(&["status", "trig", "sti ", "sti0", "sti1", "stim", "event", "marker"]) => Role::Trigger,
        () if label.contains("eog") => Role::Eog,
        () if label.contains("ecg") || label.contains("ekg") => Role::Ecg,
        () if starts(&other) || label.contains("emg") => Role::Other,
        () => Role::Eeg(None),
    }
}

/// What a channel is, going by the name of its type in BIDS or EEGLAB; `None` for one that says nothing.
pub fn role_by_type(name: &str) -> Option<Role> {
    Some(match name.trim().to_lowercase().as_str() {
        "eeg" => Role::Eeg(None),
        "eog" | "heog" | "veog" => Role::Eog,
        "ecg" | "ekg" => Role::Ecg,
        "trig" | "stim" | "trigger" => Role::Trigger,
        "csd" => Role::Laplacian,
        "emg" | "misc" | "resp" | "gsr" | "temp" | "audio" | "eyegaze" | "pupil" | "ppg" | "sysclock" | "bio"
        | "other" | "adc" | "dac" | "ecog" | "seeg" | "dbs" => Role::Other,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_electrode_agree() {
        for name in ["EEG Fp1-REF", "FP1", "Fp1.", " fp1 ", "EEG-Fp1", "Fp1-A2", "Fp1_LE", "EEG_Fp1", "Fp1 - F7"] {
            assert_eq!(canonical(name), "fp1", "{name}");
        }
        assert_eq!(
            ["T3", "EEG T5-REF", "C3′", "EEG 001", "MEG 0113", "MLC11-606"].map(canonical),
            ["t7", "p7", "c3'", "eeg001", "meg0113", "mlc11-606"]
        );
    }

    #[test]
    fn a_name_gives_its_reference() {
        let found = ["EEG Fp1-F7", "C3:M2", "EEG-Cz", "MLC11-606", "Cz_raw", "O1_A2"].map(reference_in);
        assert_eq!(found.each_ref().map(Option::as_deref), [Some("F7"), Some("M2"), None, None, None, Some("A2")]);
    }
}
