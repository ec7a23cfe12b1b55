//! Draws layers in pixels, with plotters' elements.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::render::{Drawn, Frame, Pixel, Sheet};
use super::{Anchor, Ink, Layer, Mark, Point, Shape};

pub struct Pen<'a, B: DrawingBackend> {
    pub area: &'a DrawingArea<B, Shift>,
    pub sheet: &'a Sheet,
}

impl<B: DrawingBackend> Pen<'_, B> {
    fn stroke(&self, ink: Ink, width: f32) -> ShapeStyle {
        self.sheet.theme.color(ink).stroke_width(self.sheet.pixels(width.into()).max(1) as u32)
    }

    pub fn text(&self, text: &str, at: Pixel, anchor: Anchor, ink: Ink, size: f64) -> Drawn<B> {
        let across = match anchor {
            Anchor::Left => HPos::Left,
            Anchor::Center => HPos::Center,
            Anchor::Right => HPos::Right,
        };
        self.area.draw_text(text, &self.sheet.font(size, ink).pos(Pos::new(across, VPos::Center)), at)
    }

    fn path(&self, pixels: Vec<Pixel>, style: ShapeStyle, dashed: bool) -> Drawn<B> {
        if dashed {
            let (dash, gap) = (self.sheet.pixels(5.0), self.sheet.pixels(4.0));
            return self.area.draw(&plotters::element::DashedPathElement::new(pixels, dash, gap, style));
        }
        self.area.draw(&PathElement::new(pixels, style))
    }

    /// Light inks get a dark edge, so that they show on any colour of a map or a legend.
    fn edged(&self, ink: Ink, width: f32, draw: impl Fn(ShapeStyle) -> Drawn<B>) -> Drawn<B> {
        if matches!(ink, Ink::OverMap | Ink::Truth | Ink::Current) {
            draw(self.stroke(Ink::OverField, width + 1.5))?;
        }
        draw(self.stroke(ink, width))
    }

    fn point(&self, (x, y): Pixel, shape: Shape, ink: Ink, radius: f32) -> Drawn<B> {
        let reach = self.sheet.pixels(radius.into()).max(1);
        match shape {
            Shape::Dot => self.edged(ink, 0.5, |style| {
                self.area.draw(&Circle::new((x, y), reach + style.stroke_width as i32 / 2, style.filled()))
            }),
            Shape::Ring => self.edged(ink, 1.6, |style| self.area.draw(&Circle::new((x, y), reach, style))),
            Shape::Cross => self.edged(ink, 1.5, |style| {
                [(1, 1), (1, -1), (-1, 1), (-1, -1)].iter().try_for_each(|(dx, dy)| {
                    let along = |tenths: i32| (x + dx * reach * tenths / 10, y + dy * reach * tenths / 10);
                    self.path(vec![along(5), along(10)], style, false)
                })
            }),
        }
    }

    /// `tail` is in CSS pixels, and starts at the ring.
    fn pin(&self, (x, y): Pixel, radius: f32, tail: [f64; 2], ink: Ink) -> Drawn<B> {
        let length = tail[0].hypot(tail[1]);
        if length > 1.0 {
            let out = |distance: f64| {
                (x + self.sheet.pixels(tail[0] / length * distance), y + self.sheet.pixels(tail[1] / length * distance))
            };
            self.edged(ink, 2.0, |style| {
                self.path(vec![out(radius.into()), out(f64::from(radius) + length)], style, false)
            })?;
        }
        self.point((x, y), Shape::Ring, ink, radius)
    }

    pub fn layer(&self, layer: &Layer, frame: &Frame) -> Drawn<B> {
        let (ink, size) = (layer.ink, layer.size);
        let held =
            |points: &[Point]| points.iter().map(|&point| frame.rect.clamp(frame.pixel(point))).collect::<Vec<_>>();
        let visible = |point: &Point| Some(frame.pixel(*point)).filter(|&pixel| frame.rect.clamp(pixel) == pixel);
        match &layer.mark {
            Mark::Line { points, dashed } => {
                let pixels = thinned(held(points));
                self.edged(ink, size, |style| self.path(pixels.clone(), style, *dashed))
            }
            Mark::Segments(segments) => {
                segments.iter().try_for_each(|ends| self.path(held(ends), self.stroke(ink, size), false))
            }
            Mark::Points { points, shape } => {
                points.iter().filter_map(visible).try_for_each(|at| self.point(at, *shape, ink, size))
            }
            Mark::Pin { at, heading, length } => visible(at).map_or(Ok(()), |from| {
                self.pin(from, size, frame.heading(*heading).map(|part| part * f64::from(*length)), ink)
            }),
            Mark::Area { points, opacity } => {
                self.area.draw(&Polygon::new(held(points), self.sheet.theme.color(ink).mix(f64::from(*opacity))))
            }
            Mark::Label { at, text, anchor } => {
                let inset = self.sheet.pixels(if *anchor == Anchor::Center { 0.0 } else { 6.0 });
                let (x, y) = frame.rect.clamp(frame.pixel(*at));
                self.text(
                    text,
                    (if *anchor == Anchor::Right { x - inset } else { x + inset }, y),
                    *anchor,
                    ink,
                    size.into(),
                )
            }
        }
    }

    /// The layer's sign in the legend, centred on `(x, y)`.
    pub fn swatch(&self, layer: &Layer, (x, y): Pixel) -> Drawn<B> {
        let reach = self.sheet.pixels(7.0);
        let (left, right) = ((x - reach, y), (x + reach, y));
        match &layer.mark {
            Mark::Points { shape, .. } => self.point((x, y), *shape, layer.ink, layer.size.clamp(2.5, 5.0)),
            Mark::Pin { .. } => self.pin((x - reach / 2, y), 3.0, [7.0, 0.0], layer.ink),
            Mark::Area { opacity, .. } => {
                let color = self.sheet.theme.color(layer.ink).mix(f64::from(*opacity).max(0.25));
                self.area
                    .draw(&Rectangle::new([(left.0, y - reach * 2 / 3), (right.0, y + reach * 2 / 3)], color.filled()))
            }
            mark => {
                let dashed = matches!(mark, Mark::Line { dashed: true, .. });
                self.edged(layer.ink, layer.size.max(1.5), |style| self.path(vec![left, right], style, dashed))
            }
        }
    }
}

/// Of a run of points in one pixel column, only the ends and the extremes can be seen.
fn thinned(pixels: Vec<Pixel>) -> Vec<Pixel> {
    let visible = |run: &[Pixel]| match run {
        [first, .., last] if run.len() > 4 => {
            let heights = run.iter().map(|pixel| pixel.1);
            let extremes = [heights.clone().min(), heights.max()].map(|y| (first.0, y.unwrap_or(first.1)));
            vec![*first, extremes[0], extremes[1], *last]
        }
        _ => run.to_vec(),
    };
    pixels.chunk_by(|a, b| a.0 == b.0).flat_map(visible).collect()
}
