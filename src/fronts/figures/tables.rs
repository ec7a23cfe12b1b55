//! A table as lines, as an image over time and frequency, or as a grid of numbers.

use crate::core::math::stats;
use crate::fronts::plot::{Anchor, Axis, Chart, ColorScale, Image, Ink, Layer, Values};
use crate::lab::explore::{Labels, Table};

use super::traces;

/// More lines than this have no colours of their own.
const COLORED: usize = 6;

/// The name of an axis of numbers, and those.
fn scale_of(labels: &Labels) -> (&'static str, &[f64]) {
    match labels {
        Labels::TimesMs(all) => ("Time (ms)", all),
        Labels::FrequenciesHz(all) => ("Frequency (Hz)", all),
        _ => ("", &[0.0]),
    }
}

/// The row and the column with the greatest `score` of a value, among those that are measured.
pub fn greatest(table: &Table, score: impl Fn(f64) -> f64) -> Option<(usize, usize)> {
    let width = table.columns.len();
    let value = |cell: usize| table.values[cell / width][cell % width];
    let cells = (0..table.values.len() * width).filter(|&cell| !value(cell).is_nan());
    stats::best(cells, |cell| score(value(cell))).map(|cell| (cell / width, cell % width))
}

pub fn label_at(labels: &Labels, index: usize) -> f64 {
    scale_of(labels).1[index]
}

/// A line for each row, under its name in `names`. Of many, the strongest stand out.
pub fn lines(table: &Table, names: &[String]) -> Chart {
    let (label, along) = scale_of(&table.columns);
    let mut rows: Vec<usize> = (0..names.len()).collect();
    if rows.len() > COLORED {
        rows = stats::ranked(rows, |row| stats::rms(&table.values[row]));
    }
    let line = |(rank, &row): (usize, &usize)| {
        let values = &table.values[row];
        let mut kept: Vec<usize> = traces::extremes(values, 1000).collect();
        kept.dedup();
        let points = kept.into_iter().map(|at| [along[at], values[at]]);
        match rank < COLORED {
            true => Layer::line(points, Ink::Series(rank)).sized(1.4).named(&names[row]),
            false => Layer::line(points, Ink::Trace).sized(0.4).unlisted(&names[row]),
        }
    };
    let mut layers: Vec<Layer> = rows.iter().enumerate().map(line).collect();
    layers.rotate_left(COLORED.min(rows.len()));
    Chart::around(Axis::new(label, [along[0], along[along.len() - 1]]), &table.quantity, layers)
}

fn image(table: &Table, x: &Axis, y: [f64; 2], scale: &ColorScale) -> Image {
    let blank = Image::sample(x.range, y, [table.columns.len(), table.rows.len()], scale.clone(), |_| None);
    Image { values: table.values.iter().flatten().map(|&value| value as f32).collect(), ..blank }
}

/// For rows and columns that are evenly spaced numbers.
pub fn heat(table: &Table, scale: ColorScale) -> Chart {
    let [x, y] = [&table.columns, &table.rows].map(|labels| {
        let (label, all) = scale_of(labels);
        let (first, last) = (all[0], all[all.len() - 1]);
        let half = (last - first) / (2 * all.len() - 2).max(1) as f64;
        Axis::new(label, [first - half, last + half])
    });
    Chart { images: vec![image(table, &x, y.range, &scale)], color_bar: Some(scale), ..Chart::new(x, y) }
}

/// With a true minus sign, and none before a zero.
pub fn hundredths(value: f64) -> String {
    format!("{:.2}", (100.0 * value).round() / 100.0 + 0.0).replace('-', "−")
}

/// For places against places, which are known by their numbers. The first row is on top.
pub fn grid(table: &Table, scale: ColorScale, [across, down]: [&str; 2]) -> Chart {
    let count = table.rows.len();
    let x = Axis::named(across, (1..=count).map(|number| number.to_string()));
    let y = Axis::named(down, (1..=count).rev().map(|number| number.to_string()));
    let mut cells = image(table, &x, y.range, &scale);
    cells.values = cells.values.chunks_exact(count).rev().flatten().copied().collect();
    let number = |cell: usize| {
        let value = Some(f64::from(cells.values[cell])).filter(|value| !value.is_nan() && count <= 6)?;
        let [red, green, _] = scale.color(value);
        let ink = if u16::from(red) + 2 * u16::from(green) > 400 { Ink::OverField } else { Ink::OverMap };
        Some(Layer::label(cells.center(cell), hundredths(value), Anchor::Center, ink))
    };
    let layers = (0..count * count).filter_map(number).collect();
    let mut values = Values::new([down, across, &table.quantity]);
    let pairs = (0..count * count).map(|cell| (cell / count, cell % count));
    let rows = pairs.map(|(row, column)| [row as f64 + 1.0, column as f64 + 1.0, table.values[row][column]]);
    values.add(&[], rows.filter(|[.., value]| !value.is_nan()));
    Chart { layers, images: vec![cells], color_bar: Some(scale), ..Chart::map(x, y) }.showing(values)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_that_rounds_to_zero_has_no_sign() {
        assert_eq!([-0.004, -0.006, 0.5].map(hundredths), ["0.00", "−0.01", "0.50"]);
    }
}
