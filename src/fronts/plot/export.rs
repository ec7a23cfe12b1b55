//! A chart as SVG.

use plotters::prelude::*;

use super::png::data_address;
use super::render::{Frame, Sheet, render};
use super::{Chart, Image, Theme};

/// The backend has whole pixels only, so it draws larger and the `viewBox` scales it back.
const SCALE: u32 = 4;

impl Chart {
    pub fn to_svg(&self, title: &str) -> String {
        let (width, height) = if self.equal_units { (560, 500) } else { (720, 420) };
        let sheet = Sheet { theme: Theme::Light, scale: SCALE.into(), title: Some(title.into()) };
        let (mut svg, images) = (String::new(), std::cell::RefCell::new(vec![]));
        {
            let area = SVGBackend::with_string(&mut svg, (width * SCALE, height * SCALE)).into_drawing_area();
            // The backend cannot embed a bitmap, so each image leaves a marker that is swapped for one below.
            let paint = |image: &Image, frame: &Frame| {
                let ([x0, y0], [x1, y1]) =
                    (frame.exact([image.x[0], image.y[0]]), frame.exact([image.x[1], image.y[1]]));
                let (look, address) = (if image.smooth { "auto" } else { "pixelated" }, data_address(image));
                images.borrow_mut().push(format!(
                    "<image width=\"1\" height=\"1\" preserveAspectRatio=\"none\" transform=\"matrix({} 0 0 {} {x0} {y0})\" style=\"image-rendering:{look}\" href=\"{address}\"/>",
                    x1 - x0,
                    y1 - y0
                ));
                area.draw(&Circle::new((0, 0), 0, BLACK))
            };
            // Drawing into a string cannot fail.
            _ = render(self, &area, &sheet, paint);
        }
        let large = format!("width=\"{}\" height=\"{}\"", width * SCALE, height * SCALE);
        // XML has no way to write control characters, which a damaged channel name may hold.
        svg.retain(|letter| letter == '\n' || !letter.is_control());
        let mut images = images.into_inner().into_iter();
        let swap = |line: &str| {
            if line.starts_with("<circle cx=\"0\" cy=\"0\" r=\"0\"") {
                images.next().unwrap_or_default()
            } else {
                line.into()
            }
        };
        svg.lines().map(swap).collect::<Vec<_>>().join("\n").replacen(
            &large,
            &format!("width=\"{width}\" height=\"{height}\""),
            1,
        )
    }
}

#[cfg(test)]
mod tests {
    use crate::fronts::plot::{Axis, Chart, Ink, Layer};

    #[test]
    fn names_stay_text_in_svg() {
        let layer = Layer::line([[0.0, 0.0], [1.0, 2.0]], Ink::Text).named("<script>&\u{1}");
        let svg = Chart::around(Axis::new("x", [0.0, 1.0]), "y", vec![layer]).to_svg("a < b");
        assert!(svg.contains("&lt;script&gt;&amp;\n") && svg.contains("a &lt; b") && !svg.contains("<script"));
    }

    #[test]
    fn flat_and_empty_charts_still_draw() {
        for points in [vec![], vec![[0.0, 0.0]], vec![[0.0, 1e-30], [1.0, f64::NAN]]] {
            let svg = Chart::around(Axis::new("x", [3.0, 3.0]), "y", vec![Layer::line(points, Ink::Text)]).to_svg("t");
            assert!(svg.contains("</svg>") && !svg.contains("NaN"));
        }
    }
}
