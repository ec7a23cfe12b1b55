//! The numbers that a chart shows, as a table.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Axis, Chart};

/// Columns of names, then columns of numbers. A heading ends with its unit, or a column of names holds that.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Values {
    pub headings: Vec<String>,
    /// Each has the names that its rows share, and their numbers, row by row. NaN is an empty cell.
    blocks: Vec<(Vec<String>, Vec<f32>)>,
}

impl Values {
    pub fn new(headings: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { headings: headings.into_iter().map(Into::into).collect(), blocks: vec![] }
    }

    pub fn add(&mut self, names: &[&str], rows: impl IntoIterator<Item = impl IntoIterator<Item = f64>>) {
        let numbers = rows.into_iter().flatten().map(|number| number as f32).collect();
        self.blocks.push((names.iter().map(|&name| name.into()).collect(), numbers));
    }

    pub fn rows(&self) -> impl Iterator<Item = (&[String], &[f32])> {
        self.blocks.iter().flat_map(|(names, numbers)| {
            numbers.chunks(self.headings.len() - names.len()).map(move |row| (&names[..], row))
        })
    }
}

impl Chart {
    /// For a chart whose coordinates are not its numbers: lanes, bars, a flattened head.
    pub fn showing(self, values: Values) -> Self {
        Self { values: Some(values), ..self }
    }

    /// Those it was given, or else a row for each cell of a map and each point of a named layer.
    pub fn values(&self) -> Cow<'_, Values> {
        if let Some(given) = &self.values {
            return Cow::Borrowed(given);
        }
        let heading = |axis: &Axis| axis.key.as_ref().unwrap_or(&axis.label).clone();
        let mut values = Values::new(["series".into(), heading(&self.x), heading(&self.y), "value".into()]);
        for image in self.images.iter().filter(|image| !image.scale.label.is_empty()) {
            let row = |cell: usize| image.center(cell).into_iter().chain([image.values[cell].into()]);
            values.add(&[&image.scale.label], (0..image.values.len()).filter(|&cell| image.shows(cell)).map(row));
        }
        for layer in self.layers.iter().filter(|layer| !layer.name.is_empty()) {
            let points = layer.stands_for.as_deref().unwrap_or(layer.data());
            values.add(&[&layer.name], points.iter().map(|&[x, y]| [x.into(), y.into(), f64::NAN]));
        }
        Cow::Owned(values)
    }
}
