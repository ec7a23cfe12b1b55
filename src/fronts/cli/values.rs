//! Reads the values of options.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::json;

use crate::core::recording::Rejection;
use crate::core::sensors::Modality;
use crate::lab::plan::Step;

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

/// JSON has no NaN or infinity, so a request would take either for nothing.
pub fn number(text: &str) -> Result<f64, String> {
    text.trim().parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(|| "give a number".into())
}

pub fn steps() -> impl TypedValueParser<Value = Step> {
    let name = |step: &Step| json!(step).as_str().unwrap_or_default().to_string();
    PossibleValuesParser::new(Step::OPTIONAL.iter().map(name)).try_map(|name| serde_json::from_value(json!(name)))
}

pub fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let values: Option<Vec<f64>> = text.split(',').map(|part| number(part).ok()).collect();
    values.and_then(|values| values.try_into().ok()).ok_or_else(|| format!("give {N} numbers, separated by commas"))
}

/// Each number ends in its unit, which says what kind of sensor it is for.
pub fn limits(text: &str) -> Result<Rejection, String> {
    let mut all = Rejection::default();
    for part in text.to_lowercase().split(',') {
        let (digits, unit) = part.split_at(part.find(['f', 'u', 'µ', 'μ']).unwrap_or(part.len()));
        let wrong = || "give each limit with its unit, such as 150uV or 4000fT,2000fT/cm".to_string();
        let limit = match unit.trim() {
            "ft" => &mut all.field_ft,
            "ft/cm" => &mut all.gradient_ft_cm,
            "uv" | "µv" | "μv" => &mut all.potential_uv,
            _ => return Err(wrong()),
        };
        *limit = number(digits).map_err(|_| wrong())?;
    }
    Ok(all)
}
