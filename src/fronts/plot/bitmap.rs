//! An image as pixels. A smooth one is interpolated in its values, so that a threshold cuts a clean edge.

use super::Image;

/// A smooth image gets about this many pixels along its longer side, if it has fewer cells.
const FINE: usize = 160;

impl Image {
    /// As `rgba` of each cell, but for a level or two. A palette is slow to ask, so close values share an answer.
    #[cfg(any(test, target_arch = "wasm32"))]
    pub(crate) fn quick_colors(&self) -> Vec<[u8; 4]> {
        const SHADES: usize = 4096;
        let [low, high] = self.scale.range;
        let mut known = vec![None; SHADES];
        let color = |(cell, &value): (usize, &f32)| {
            let shade = (f64::from(value) - low) / (high - low) * SHADES as f64;
            let is_hidden = self.scale.threshold.is_some_and(|least| f64::from(value) < least);
            // A scale by the root is too steep at its foot.
            match known.get_mut(shade as usize).filter(|_| shade > 64.0 && !is_hidden) {
                Some(slot) => *slot.get_or_insert_with(|| self.rgba(cell)),
                None => self.rgba(cell),
            }
        };
        self.values.iter().enumerate().map(color).collect()
    }

    /// With each cell split, and a Catmull-Rom spline through the values, which keeps every peak in its place.
    pub(crate) fn refined(&self) -> Self {
        let (columns, rows) = (self.columns, self.rows());
        let parts = if self.smooth { (FINE / columns.max(rows)).min(9) } else { 1 };
        if parts < 2 {
            return self.clone();
        }
        let enlarged = |values: &[f32]| stretched(&stretched(values, columns, parts), rows, parts);
        let present: Vec<f32> = self.values.iter().map(|value| f32::from(!value.is_nan())).collect();
        // Half of it blurred, which rounds a staircase and keeps every cell's own centre.
        let blurred = |(cell, value): (usize, &f32)| (value + mean_around(&present, columns, cell)) / 2.0;
        let present: Vec<f32> = present.iter().enumerate().map(blurred).collect();
        let padded = grown(&grown(&self.values, columns), columns);
        let masked = |(value, present): (f32, f32)| if present > 0.45 { value } else { f32::NAN };
        let values = enlarged(&padded).into_iter().zip(enlarged(&present)).map(masked).collect();
        Self { columns: columns * parts, values, ..self.clone() }
    }
}

/// Over the nine cells around, as far as they have values.
fn mean_around(values: &[f32], columns: usize, cell: usize) -> f32 {
    let around = |middle: usize, count: usize| middle.saturating_sub(1)..count.min(middle + 2);
    let (sum, count) = around(cell / columns, values.len() / columns)
        .flat_map(|row| around(cell % columns, columns).map(move |column| values[row * columns + column]))
        .filter(|value| !value.is_nan())
        .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}

/// Each empty cell takes the mean of its neighbours, so that the spline has values beyond the edge of a map.
fn grown(values: &[f32], columns: usize) -> Vec<f32> {
    let filled =
        |(cell, &value): (usize, &f32)| if value.is_nan() { mean_around(values, columns, cell) } else { value };
    values.iter().enumerate().map(filled).collect()
}

/// Rows of `length` become `parts` times as long, and come out as columns.
fn stretched(values: &[f32], length: usize, parts: usize) -> Vec<f32> {
    let mut columns = Vec::with_capacity(values.len() * parts);
    for index in 0..length * parts {
        let place = (index as f32 + 0.5) / parts as f32 - 0.5;
        let t = place - place.floor();
        let cells = [-1.0, 0.0, 1.0, 2.0].map(|step| ((place.floor() + step) as usize).min(length - 1));
        columns.extend(values.chunks_exact(length).map(|row| {
            let [a, b, c, d] = cells.map(|cell| row[cell]);
            b + 0.5 * t * (c - a + t * (2.0 * a - 5.0 * b + 4.0 * c - d + t * (3.0 * (b - c) + d - a)))
        }));
    }
    columns
}

#[cfg(test)]
mod tests {
    use crate::fronts::plot::{ColorScale, Image};

    #[test]
    fn shared_colours_are_all_but_the_exact_ones() {
        let sequential = ColorScale::sequential("", [0.0, 1.0]);
        let mut cut = sequential.clone();
        cut.threshold = Some(0.40001);
        for scale in [sequential.clone().by_root(), sequential, cut, ColorScale::diverging("", 1.0)] {
            let ramp = |[x, _]: [f64; 2]| (x != 0.0).then_some(x);
            let image = Image { fade: true, ..Image::sample([-1.5, 1.5], [0.0, 1.0], [60_001, 1], scale, ramp) };
            for (cell, quick) in image.quick_colors().into_iter().enumerate() {
                assert!(quick.iter().zip(image.rgba(cell)).all(|(quick, exact)| quick.abs_diff(exact) <= 2), "{cell}");
            }
        }
    }

    #[test]
    fn a_smooth_image_follows_its_function_and_keeps_its_edge() {
        let bump = |[x, y]: [f64; 2]| (-((x - 0.25).powi(2) + (y + 0.15).powi(2)) / 0.1).exp();
        let disc = |at: [f64; 2]| (at[0].hypot(at[1]) < 0.8).then(|| bump(at));
        let coarse = Image::sample([-1.0, 1.0], [-1.2, 1.2], [20, 24], ColorScale::grey(), disc);
        assert_eq!(coarse.refined().values.len(), 480);
        let fine = Image { smooth: true, ..coarse }.refined();
        assert_eq!((fine.columns, fine.rows()), (120, 144));
        for (cell, &value) in fine.values.iter().enumerate() {
            let at = fine.center(cell);
            match at[0].hypot(at[1]) {
                ..0.7 => assert!((f64::from(value) - bump(at)).abs() < 0.02, "{at:?}"),
                0.9.. => assert!(value.is_nan()),
                _ => {}
            }
        }
    }
}
