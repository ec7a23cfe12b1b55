//! A grid of values, shown in colour.

use serde::{Deserialize, Serialize};

use super::{ColorScale, Point};

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Image {
    /// The outer edges of the first and last column, and of the first and last row.
    pub x: [f64; 2],
    pub y: [f64; 2],
    pub columns: usize,
    /// Row by row. NaN is a cell with nothing in it.
    pub values: Vec<f32>,
    pub scale: ColorScale,
    /// Whether to blend between cells. Square ones show the resolution.
    pub smooth: bool,
    /// Whether weak values let what is behind show through.
    pub fade: bool,
    /// A convex, anticlockwise outline that the image is cut to; empty for none.
    pub clip: Vec<Point>,
}

impl Image {
    /// `value` gets the centre of each cell.
    pub fn sample(
        x: [f64; 2],
        y: [f64; 2],
        [columns, rows]: [usize; 2],
        scale: ColorScale,
        value: impl Fn([f64; 2]) -> Option<f64>,
    ) -> Self {
        let mut image =
            Self { x, y, columns, values: vec![0.0; columns * rows], scale, smooth: false, fade: false, clip: vec![] };
        image.values =
            (0..columns * rows).map(|cell| value(image.center(cell)).map_or(f32::NAN, |value| value as f32)).collect();
        image
    }

    pub fn rows(&self) -> usize {
        self.values.len() / self.columns
    }

    pub fn center(&self, cell: usize) -> [f64; 2] {
        let along =
            |[from, to]: [f64; 2], index: usize, count: usize| from + (to - from) * (index as f64 + 0.5) / count as f64;
        [along(self.x, cell % self.columns, self.columns), along(self.y, cell / self.columns, self.rows())]
    }

    /// Whether a cell has a value and its centre is inside the outline.
    pub fn shows(&self, cell: usize) -> bool {
        let [x, y] = self.center(cell).map(|value| value as f32);
        let mut edges = self.clip.iter().zip(self.clip.iter().cycle().skip(1));
        !self.values[cell].is_nan() && edges.all(|(a, b)| (b[0] - a[0]) * (y - a[1]) >= (b[1] - a[1]) * (x - a[0]))
    }

    pub fn rgba(&self, cell: usize) -> [u8; 4] {
        let value = f64::from(self.values[cell]);
        if value.is_nan() {
            return [0; 4];
        }
        let [red, green, blue] = self.scale.color(value);
        [red, green, blue, if self.fade { (255.0 * self.scale.opacity(value)) as u8 } else { 255 }]
    }
}
