//! Reads the values of options.

use clap::ValueEnum;

use crate::core::recording::Rejection;
use crate::core::sensors::Modality;

#[derive(Clone, Copy, ValueEnum)]
pub enum Channels {
    Meg,
    Eeg,
    /// In one inverse
    Both,
}

impl From<Channels> for Modality {
    fn from(channels: Channels) -> Self {
        match channels {
            Channels::Meg => Self::Meg,
            Channels::Eeg => Self::Eeg,
            Channels::Both => Self::Both,
        }
    }
}

pub fn orders(text: &str) -> Result<[u32; 2], String> {
    let whole =
        numbers::<2>(text).ok().filter(|orders| orders.iter().all(|order| order.fract() == 0.0 && *order >= 0.0));
    whole.map(|orders| orders.map(|order| order as u32)).ok_or_else(|| "give two whole numbers, such as 8,3".into())
}

pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Option<Vec<f64>> =
        text.split(',').map(|part| part.trim().parse().ok().filter(|value: &f64| value.is_finite())).collect();
    values.and_then(|values| values.try_into().ok()).ok_or_else(|| format!("give {N} numbers, separated by commas"))
}

/// Each number ends in its unit, which says what kind of sensor it is for.
pub fn limits(text: &str) -> Result<Rejection, String> {
    let mut all = Rejection::default();
    for part in text.to_lowercase().split(',') {
        let (number, unit) = part.split_at(part.find(['f', 'u', 'µ', 'μ']).unwrap_or(part.len()));
        let wrong = || "give each limit with its unit, such as 150uV or 4000fT,2000fT/cm".to_string();
        let limit = match unit.trim() {
            "ft" => &mut all.field_ft,
            "ft/cm" => &mut all.gradient_ft_cm,
            "uv" | "µv" | "μv" => &mut all.potential_uv,
            _ => return Err(wrong()),
        };
        *limit = number.trim().parse().map_err(|_| wrong())?;
    }
    Ok(all)
}
