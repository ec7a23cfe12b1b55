//! Reads the values of options.

use clap::ValueEnum;

use crate::sensors::Modality;

#[derive(Clone, Copy, ValueEnum)]
pub enum Channels {
    Meg,
    Eeg,
}

impl From<Channels> for Modality {
    fn from(channels: Channels) -> Self {
        match channels {
            Channels::Meg => Self::Meg,
            Channels::Eeg => Self::Eeg,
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
