//! Lays a chart out and draws it on any plotters backend.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::marks::Pen;
use super::{Anchor, Axis, Chart, ColorScale, Image, Ink, Layer, Point, Theme};

pub type Pixel = (i32, i32);
pub type Failure<B> = DrawingAreaErrorKind<<B as DrawingBackend>::ErrorType>;
pub type Drawn<B> = Result<(), Failure<B>>;

// In CSS pixels.
const FONT: f64 = 11.5;
const SMALLEST_FONT: f64 = 8.0;
const LEGEND_ROW: f64 = 17.0;
const BELOW_AXIS: f64 = 38.0;

/// Backends cannot measure text cheaply, so widths are estimated.
fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * FONT * 0.56
}

/// The font size at which an upright label stays beside an axis this high, with 20 pixels to spare at each end.
fn upright_size(label: &str, height_css: f64) -> f64 {
    (FONT * (height_css + 40.0) / text_width(label)).clamp(SMALLEST_FONT, FONT)
}

/// How a chart is to look.
pub struct Sheet {
    pub theme: Theme,
    /// Backend pixels to a CSS pixel. Plotters has whole pixels only, so use 2 or more.
    pub scale: f64,
    /// Drawn above the chart, for exports; the page has its own. A second line is smaller.
    pub title: Option<String>,
}

impl Sheet {
    pub fn pixels(&self, css: f64) -> i32 {
        (css * self.scale).round() as i32
    }

    pub(super) fn font(&self, size: f64, ink: Ink) -> TextStyle<'static> {
        FontDesc::new(FontFamily::Name("system-ui, sans-serif"), size * self.scale, FontStyle::Normal)
            .color(&self.theme.color(ink))
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Rect {
    pub left: i32,
    pub top: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub(super) fn clamp(&self, (x, y): Pixel) -> Pixel {
        (x.clamp(self.left, self.left + self.width), y.clamp(self.top, self.top + self.height))
    }
}

/// Where the axes ended up, in backend pixels.
pub struct Frame<'a> {
    pub rect: Rect,
    pub x: &'a Axis,
    pub y: &'a Axis,
}

impl Frame<'_> {
    pub fn exact(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Rect { left, top, width, height } = self.rect;
        [
            f64::from(left) + self.x.fraction(x) * f64::from(width),
            f64::from(top) + (1.0 - self.y.fraction(y)) * f64::from(height),
        ]
    }

    pub(super) fn pixel(&self, point: Point) -> Pixel {
        self.exact(point.map(f64::from)).map(|value| value.round() as i32).into()
    }

    /// A direction in the axes' units, as a direction on the sheet of the same length.
    pub(super) fn heading(&self, [x, y]: Point) -> [f64; 2] {
        let sign = |axis: &Axis| (axis.range[1] - axis.range[0]).signum();
        [f64::from(x) * sign(self.x), -f64::from(y) * sign(self.y)]
    }
}

/// Each legend entry with its left edge and its row.
fn legend(chart: &Chart, width: f64) -> Vec<(&Layer, f64, f64)> {
    let (mut entries, mut left, mut row) = (Vec::<(&Layer, f64, f64)>::new(), 4.0, 0.0);
    for layer in chart.layers.iter().filter(|layer| layer.in_legend) {
        if entries.iter().any(|(earlier, ..)| earlier.name == layer.name) {
            continue;
        }
        let length = 20.0 + text_width(&layer.name);
        if left > 4.0 && left + length > width {
            (left, row) = (4.0, row + 1.0);
        }
        entries.push((layer, left, row));
        left += length + 14.0;
    }
    entries
}

fn widest_tick(axis: &Axis, count: usize) -> f64 {
    axis.ticks(count).iter().map(|&tick| text_width(&axis.tick_label(tick))).fold(14.0, f64::max)
}

fn color_bar_width(scale: &ColorScale) -> f64 {
    40.0 + widest_tick(&Axis::new("", scale.range), 5).max(24.0)
}

fn tick_count(length_css: f64, spacing: f64) -> usize {
    ((length_css / spacing) as usize).clamp(4, 10)
}

/// Draws `chart`. Backends differ too much in how they show images, so `paint` does that.
pub fn render<'a, B: DrawingBackend>(
    chart: &'a Chart,
    area: &DrawingArea<B, Shift>,
    sheet: &Sheet,
    paint: impl Fn(&Image, &Frame) -> Drawn<B>,
) -> Result<Frame<'a>, Failure<B>> {
    let pen = Pen { area, sheet };
    let (width, height) = area.dim_in_pixel();
    let (width, height) = (f64::from(width) / sheet.scale, f64::from(height) / sheet.scale);
    let at = |x: f64, y: f64| (sheet.pixels(x), sheet.pixels(y));
    area.fill(&sheet.theme.background())?;

    let mut top = 2.0;
    for (index, line) in sheet.title.iter().flat_map(|title| title.lines()).enumerate() {
        let (ink, size, height) = if index == 0 { (Ink::Text, 14.0, 28.0) } else { (Ink::Muted, FONT, LEGEND_ROW) };
        pen.text(line, at(6.0, top + if index == 0 { 13.0 } else { 4.0 }), Anchor::Left, ink, size)?;
        top += height;
    }
    let entries = legend(chart, width);
    for &(layer, left, row) in &entries {
        let middle = top + (row + 0.5) * LEGEND_ROW;
        pen.swatch(layer, at(left + 8.0, middle))?;
        pen.text(&layer.name, at(left + 20.0, middle), Anchor::Left, Ink::Muted, FONT)?;
    }
    top += entries.last().map_or(0.0, |&(_, _, row)| (row + 1.0) * LEGEND_ROW) + 6.0;

    let widest_tick = widest_tick(&chart.y, tick_count(height, 40.0));
    let (left, bottom) = if chart.show_axes {
        (widest_tick + if chart.y.label.is_empty() { 12.0 } else { 27.0 }, BELOW_AXIS)
    } else {
        (4.0, 4.0)
    };
    let right = chart.color_bar.as_ref().map_or(14.0, color_bar_width);
    let room = [(width - left - right).max(10.0), (height - top - bottom).max(10.0)];
    let unit = (room[0] / chart.x.length()).min(room[1] / chart.y.length());
    let size = if chart.equal_units { [unit * chart.x.length(), unit * chart.y.length()] } else { room };
    let (corner, extent) =
        (at(left + (room[0] - size[0]) / 2.0, top + (room[1] - size[1]) / 2.0), at(size[0], size[1]));
    let frame = Frame {
        rect: Rect { left: corner.0, top: corner.1, width: extent.0, height: extent.1 },
        x: &chart.x,
        y: &chart.y,
    };

    if chart.show_axes {
        draw_axes(chart, &pen, &frame.rect, sheet.pixels(left))?;
    }
    chart.images.iter().try_for_each(|image| paint(image, &frame))?;
    chart.layers.iter().try_for_each(|layer| pen.layer(layer, &frame))?;
    if let Some(scale) = &chart.color_bar {
        draw_color_bar(scale, &pen, &frame.rect, paint)?;
    }
    area.present()?;
    Ok(frame)
}

fn draw_axes<B: DrawingBackend>(chart: &Chart, pen: &Pen<B>, rect: &Rect, left: i32) -> Drawn<B> {
    let (sheet, bottom) = (pen.sheet, pen.sheet.pixels(BELOW_AXIS));
    let area = pen.area.clone().shrink((rect.left - left, rect.top), (rect.width + left + 1, rect.height + bottom + 1));
    let mut axes = ChartBuilder::on(&area)
        .y_label_area_size(left)
        .x_label_area_size(bottom)
        .build_cartesian_2d(chart.x.clone(), chart.y.clone())?;
    let hairline = |ink| sheet.theme.color(ink).stroke_width((sheet.scale * 0.6).round().max(1.0) as u32);
    axes.configure_mesh()
        .x_labels(tick_count(f64::from(rect.width) / sheet.scale, 42.0))
        .y_labels(tick_count(f64::from(rect.height) / sheet.scale, 30.0))
        .bold_line_style(hairline(Ink::Faint))
        .axis_style(hairline(Ink::Muted))
        .set_all_tick_mark_size(sheet.pixels(3.5))
        .label_style(sheet.font(FONT, Ink::Muted))
        .axis_desc_style(sheet.font(FONT, Ink::Text))
        .x_desc(&chart.x.label)
        .draw()?;
    if chart.y.label.is_empty() {
        return Ok(());
    }
    let size = upright_size(&chart.y.label, f64::from(rect.height) / sheet.scale);
    let upright =
        sheet.font(size, Ink::Text).transform(FontTransform::Rotate270).pos(Pos::new(HPos::Center, VPos::Top));
    // A label longer than its axis hangs down, since the legend is above.
    let length = sheet.pixels(text_width(&chart.y.label) * size / FONT);
    pen.area.draw_text(&chart.y.label, &upright, (rect.left - left, rect.top + rect.height.max(length) / 2))
}

fn draw_color_bar<B: DrawingBackend>(
    scale: &ColorScale,
    pen: &Pen<B>,
    beside: &Rect,
    paint: impl Fn(&Image, &Frame) -> Drawn<B>,
) -> Drawn<B> {
    let sheet = pen.sheet;
    let height = beside.height.max(sheet.pixels(text_width(&scale.label).min(110.0)));
    let (left, top) = (beside.left + beside.width + sheet.pixels(8.0), beside.top + (beside.height - height) / 2);
    let (across, along) = (Axis::new("", [0.0, 1.0]), Axis::new("", scale.range));
    let bar = Frame { rect: Rect { left, top, width: sheet.pixels(9.0), height }, x: &across, y: &along };
    paint(&Image::sample(across.range, along.range, [1, 96], scale.clone(), |[_, value]| Some(value)), &bar)?;
    for tick in along.ticks(5) {
        let (x, y) = bar.pixel([1.0, tick as f32]);
        pen.text(&along.tick_label(tick), (x + sheet.pixels(3.0), y), Anchor::Left, Ink::Muted, FONT - 1.0)?;
    }
    let size = upright_size(&scale.label, f64::from(height) / sheet.scale).min(FONT - 0.5);
    let upright =
        sheet.font(size, Ink::Text).transform(FontTransform::Rotate270).pos(Pos::new(HPos::Center, VPos::Center));
    pen.area.draw_text(&scale.label, &upright, (left + sheet.pixels(color_bar_width(scale) - 16.0), top + height / 2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_label_that_would_overhang_its_axis_shrinks() {
        let long = "Power that one dipole explains (noise = 1)";
        assert_eq!([upright_size("y (mm)", 150.0), upright_size(long, 300.0), upright_size("", 10.0)], [FONT; 3]);
        assert!(text_width(long) * upright_size(long, 160.0) / FONT < 200.1);
        assert_eq!(upright_size(long, 10.0), SMALLEST_FONT);
    }
}
