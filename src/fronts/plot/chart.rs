//! What a chart shows.

use serde::{Deserialize, Serialize};

use super::{Axis, ColorScale, Image, Ink, Values};

pub type Point = [f32; 2];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Shape {
    Dot,
    Ring,
    /// Open in the middle, so that it does not hide what it marks.
    Cross,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Anchor {
    Left,
    Center,
    Right,
}

/// Sizes are in CSS pixels, positions in the axes' units.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub enum Mark {
    Line {
        points: Vec<Point>,
        dashed: bool,
    },
    Segments(Vec<[Point; 2]>),
    Points {
        points: Vec<Point>,
        shape: Shape,
    },
    /// A ring with a tail of `length` pixels towards `heading`, which is in the axes' units.
    Pin {
        at: Point,
        heading: Point,
        length: f32,
    },
    Area {
        points: Vec<Point>,
        opacity: f32,
    },
    Label {
        at: Point,
        text: String,
        anchor: Anchor,
    },
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Layer {
    pub mark: Mark,
    pub ink: Ink,
    /// A line's width, or a point's radius.
    pub size: f32,
    /// Layers with a name are data, and are exported; the others are decoration.
    pub name: String,
    pub in_legend: bool,
    /// What is exported, where that is not the points that are drawn. NaN is a coordinate that means nothing.
    pub stands_for: Option<Vec<Point>>,
}

fn narrow(points: impl IntoIterator<Item = [f64; 2]>) -> Vec<Point> {
    points.into_iter().map(|point| point.map(|value| value as f32)).collect()
}

impl Layer {
    pub fn new(mark: Mark, ink: Ink, size: f32) -> Self {
        Self { mark, ink, size, name: String::new(), in_legend: false, stands_for: None }
    }

    pub fn line(points: impl IntoIterator<Item = [f64; 2]>, ink: Ink) -> Self {
        Self::new(Mark::Line { points: narrow(points), dashed: false }, ink, 1.8)
    }

    pub fn dashed(points: impl IntoIterator<Item = [f64; 2]>, ink: Ink) -> Self {
        Self::new(Mark::Line { points: narrow(points), dashed: true }, ink, 1.3)
    }

    pub fn points(points: impl IntoIterator<Item = [f64; 2]>, shape: Shape, ink: Ink) -> Self {
        Self::new(Mark::Points { points: narrow(points), shape }, ink, if shape == Shape::Dot { 2.8 } else { 5.0 })
    }

    pub fn area(points: impl IntoIterator<Item = [f64; 2]>, ink: Ink, opacity: f32) -> Self {
        Self::new(Mark::Area { points: narrow(points), opacity }, ink, 0.0)
    }

    pub fn rectangle([x0, x1]: [f64; 2], [y0, y1]: [f64; 2], ink: Ink, opacity: f32) -> Self {
        Self::area([[x0, y0], [x1, y0], [x1, y1], [x0, y1]], ink, opacity)
    }

    pub fn label(at: [f64; 2], text: impl Into<String>, anchor: Anchor, ink: Ink) -> Self {
        Self::new(Mark::Label { at: at.map(|value| value as f32), text: text.into(), anchor }, ink, 11.0)
    }

    pub fn sized(self, size: f32) -> Self {
        Self { size, ..self }
    }

    /// Exported, and listed in the legend.
    pub fn named(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), in_legend: true, ..self }
    }

    /// Exported, but not in the legend.
    pub fn unlisted(self, name: impl Into<String>) -> Self {
        Self { name: name.into(), in_legend: false, ..self }
    }

    pub fn standing_for(self, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { stands_for: Some(narrow(points)), ..self }
    }

    /// The points that are drawn.
    pub fn data(&self) -> &[Point] {
        match &self.mark {
            Mark::Line { points, .. } | Mark::Points { points, .. } | Mark::Area { points, .. } => points,
            Mark::Pin { at, .. } => std::slice::from_ref(at),
            Mark::Segments(_) | Mark::Label { .. } => &[],
        }
    }
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Chart {
    pub x: Axis,
    pub y: Axis,
    /// Whether a unit is as long on both axes, as on a map.
    pub equal_units: bool,
    pub show_axes: bool,
    /// Drawn first, in order.
    pub images: Vec<Image>,
    pub layers: Vec<Layer>,
    pub color_bar: Option<ColorScale>,
    /// See [`Chart::showing`].
    pub values: Option<Values>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            equal_units: false,
            show_axes: true,
            images: vec![],
            layers: vec![],
            color_bar: None,
            values: None,
        }
    }

    /// Fits the y axis, and zero, around `layers`.
    pub fn around(x: Axis, y_label: impl Into<String>, layers: Vec<Layer>) -> Self {
        let values = layers.iter().flat_map(Layer::data).map(|point| f64::from(point[1]));
        let y = Axis::around(y_label, values.chain([0.0]));
        Self { layers, ..Self::new(x, y) }
    }

    pub fn map(x: Axis, y: Axis) -> Self {
        Self { equal_units: true, ..Self::new(x, y) }
    }

    pub fn smoothed(mut self, smooth: bool) -> Self {
        self.images.iter_mut().for_each(|image| image.smooth = smooth);
        self
    }

    /// Whether a point is within the axes.
    pub fn shows(&self, point: Point) -> bool {
        [&self.x, &self.y].iter().zip(point).all(|(axis, value)| (0.0..=1.0).contains(&axis.fraction(value.into())))
    }

    pub fn with(mut self, layers: impl IntoIterator<Item = Layer>) -> Self {
        self.layers.extend(layers);
        self
    }
}
