//! The one shape that answers have.

use serde::Serialize;

use crate::core::inverse::Estimate;
use crate::core::units::Unit;

/// What the rows or the columns of a table stand for.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Labels {
    /// Moments.
    TimesMs(Vec<f64>),
    /// Frequencies.
    FrequenciesHz(Vec<f64>),
    /// Places, or kinds of value.
    Names(Vec<String>),
    /// This many points of the source space, in the order of the map's values.
    Points(usize),
}

impl Labels {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::TimesMs(all) | Self::FrequenciesHz(all) => all.len(),
            Self::Names(all) => all.len(),
            Self::Points(count) => *count,
        }
    }
}

/// Numbers in rows and columns.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Table {
    /// What they are, with any unit.
    pub quantity: String,
    /// What each row is of.
    pub rows: Labels,
    /// What each column is of.
    pub columns: Labels,
    /// Row by row. One that cannot be measured, as where a wavelet reaches past the data, is NaN, and in JSON null.
    pub values: Vec<Vec<f64>>,
    /// Of time courses and rhythms, whose `quantity` gives it in words. That of a power is its square.
    #[serde(skip)]
    pub(crate) unit: Option<Unit>,
}

impl Table {
    pub(crate) fn new(
        quantity: impl Into<String>,
        rows: Labels,
        columns: Labels,
        value: impl Fn(usize, usize) -> f64,
    ) -> Self {
        let values = (0..rows.len()).map(|row| (0..columns.len()).map(|column| value(row, column)).collect()).collect();
        Self { quantity: quantity.into(), rows, columns, values, unit: None }
    }

    pub(crate) fn in_unit(self, unit: Unit) -> Self {
        Self { unit: Some(unit), ..self }
    }

    pub(crate) fn of_film(film: &Estimate) -> Self {
        let (rows, columns) = (Labels::TimesMs(film.starts()), Labels::Points(film.space.len()));
        Self {
            quantity: film.quantity.label(),
            rows,
            columns,
            values: film.maps().map(Vec::from).collect(),
            unit: None,
        }
    }

    /// One row, with a value for each point.
    pub(crate) fn of_map(quantity: &str, values: &[f64]) -> Self {
        Self::new(quantity, Labels::Names(vec![quantity.into()]), Labels::Points(values.len()), |_, point| {
            values[point]
        })
    }
}
