//! Contour lines by marching squares.

use super::{Image, Point};

/// The pieces of the lines on which `image` equals each of `levels`.
pub fn contours(image: &Image, levels: &[f64]) -> Vec<[Point; 2]> {
    let shown: Vec<bool> = (0..image.values.len()).map(|cell| image.shows(cell)).collect();
    let (width, mut segments) = (image.columns, vec![]);
    for cell in (0..image.values.len().saturating_sub(width)).filter(|cell| cell % width + 1 < width) {
        let corners = [cell, cell + 1, cell + width + 1, cell + width];
        if corners.iter().any(|&corner| !shown[corner]) {
            continue;
        }
        for &level in levels {
            let mut crossings = (0..4).filter_map(|edge| {
                let (from, to) = (corners[edge], corners[(edge + 1) % 4]);
                let (a, b) = (f64::from(image.values[from]) - level, f64::from(image.values[to]) - level);
                ((a < 0.0) != (b < 0.0)).then(|| {
                    let (from, to) = (image.center(from), image.center(to));
                    [0, 1].map(|axis| (from[axis] + (to[axis] - from[axis]) * a / (a - b)) as f32)
                })
            });
            while let Some(segment) = crossings.next().zip(crossings.next()) {
                segments.push(segment.into());
            }
        }
    }
    segments
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fronts::plot::ColorScale;

    #[test]
    fn the_contour_of_a_cone_is_a_circle() {
        let scale = ColorScale::sequential("", [0.0, 1.0]);
        let cone = Image::sample([-1.0, 1.0], [-1.0, 1.0], [60, 60], scale, |[x, y]| Some(x.hypot(y)));
        let length: f32 = contours(&cone, &[0.5]).iter().map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum();
        assert!((length - std::f32::consts::PI).abs() < 0.01);
    }
}
