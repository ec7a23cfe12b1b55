//! The units that files give their channels in, and what those say of a channel.

use super::table::simplified;
use crate::core::recording::{Role, names};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unit {
    /// With its size in SI.
    Potential(f64),
    Field(f64),
    Laplacian(f64),
}

impl Unit {
    pub fn named(text: &str) -> Option<Self> {
        // UTF-8 that was read as Latin-1 has an Â before each such sign.
        let key = simplified(&text.replace('Â', "")).replace('²', "2");
        let (prefix, base) = key.split_at(key.find(['v', 't'])?);
        let size = match prefix {
            "" => 1.0,
            "m" | "milli" => 1e-3,
            "u" | "micro" => 1e-6,
            "n" | "nano" => 1e-9,
            "p" => 1e-12,
            "f" => 1e-15,
            _ => return None,
        };
        Some(match base {
            "v" | "volt" | "volts" => Self::Potential(size),
            "t" | "tm" => Self::Field(size),
            "tcm" => Self::Field(size * 100.0),
            "vm2" => Self::Laplacian(size),
            "vcm2" => Self::Laplacian(size * 1e4),
            "vmm2" => Self::Laplacian(size * 1e6),
            _ => return None,
        })
    }

    /// Whether `text` is what other code pages make of "µV": a V after letters that mean nothing.
    pub fn has_lost_micro(text: &str) -> bool {
        let is_meaningless = |start: &str| {
            !start.is_empty()
                && !start.contains(['µ', 'μ'])
                && start.chars().all(|letter| !letter.is_ascii_alphanumeric() && !"([ ".contains(letter))
        };
        text.trim().strip_suffix(['V', 'v']).is_some_and(is_meaningless)
    }

    pub fn size(self) -> f64 {
        let (Self::Potential(size) | Self::Field(size) | Self::Laplacian(size)) = self;
        size
    }

    /// What a channel with this label and unit is. `None` is a unit of something else.
    pub fn role(unit: Option<Self>, label: &str) -> Role {
        match (names::role_by_label(label), unit) {
            (Role::Eeg(_), Some(Self::Field(_))) => Role::Coil,
            (Role::Eeg(_), Some(Self::Laplacian(_))) => Role::Laplacian,
            (Role::Eeg(_), None) => Role::Other,
            (role, _) => role,
        }
    }

    /// For a format whose usual unit is µV: also says whether that had to be assumed.
    pub fn or_microvolts(text: &str) -> (Option<Self>, bool) {
        let is_assumed = text.trim().is_empty() || Self::has_lost_micro(text);
        (if is_assumed { Some(Self::Potential(1e-6)) } else { Self::named(text) }, is_assumed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_micro_sign_survives_any_code_page() {
        for text in ["uV", "µV", "μV", "Âµv", "?V", ".V", "æV", "\u{83}ÊV", "\u{fffd}V", "", "microvolts"] {
            assert_eq!(Unit::or_microvolts(text).0, Some(Unit::Potential(1e-6)), "{text}");
        }
        assert_eq!(Unit::or_microvolts("V"), (Some(Unit::Potential(1.0)), false));
        assert!(matches!(
            ["µV/m²", "fT/cm", "µS"].map(Unit::named),
            [Some(Unit::Laplacian(_)), Some(Unit::Field(_)), None]
        ));
    }
}
