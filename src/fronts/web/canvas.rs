//! Draws the charts that a report carries as bytes.

use plotters::prelude::IntoDrawingArea;
use plotters_canvas::CanvasBackend;
use serde::Serialize;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{
    CanvasRenderingContext2d, HtmlCanvasElement, ImageData, OffscreenCanvas, OffscreenCanvasRenderingContext2d,
};

use super::convert::{decode, to_js};
use crate::core::error::{Error, Result};
use crate::fronts::plot::{Chart, Frame, Image, Rect, Sheet, Theme, render};
use crate::lab::cache::{Cache, Shelf};

/// Where the axes are on the canvas, in CSS pixels, and what they span.
#[derive(Serialize)]
struct Placement {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
    x: [f64; 2],
    y: [f64; 2],
}

/// Fills `canvas`, which has `scale` pixels to a CSS pixel, and says where the axes are.
#[wasm_bindgen(js_name = drawChart)]
pub fn draw_chart(
    canvas: HtmlCanvasElement,
    chart: &[u8],
    dark: bool,
    scale: f64,
    title: Option<String>,
) -> Result<JsValue> {
    let failed = || Error::data("This browser cannot draw on a canvas. Allow canvas drawing for this page.");
    let chart: Chart = decode(chart)?;
    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").ok().flatten().ok_or_else(failed)?.unchecked_into();
    context.set_line_join("round");
    let area = CanvasBackend::with_canvas_object(canvas).ok_or_else(failed)?.into_drawing_area();
    let sheet = Sheet { theme: if dark { Theme::Dark } else { Theme::Light }, scale, title };
    let paint = |image: &Image, frame: &Frame| {
        context.save();
        // Plotters has no error for this; an image that cannot be painted leaves its axes and marks.
        _ = paint(&context, image, frame);
        context.restore();
        Ok(())
    };
    let Rect { left, top, width, height } = render(&chart, &area, &sheet, paint).map_err(|_| failed())?.rect;
    let [left, top, width, height] = [left, top, width, height].map(|pixels| f64::from(pixels) / scale);
    Ok(to_js(&Placement { left, top, width, height, x: chart.x.range, y: chart.y.range }))
}

/// A canvas of this size. Making one takes longer than filling it, so the last few are kept.
fn scratch(columns: u32, rows: u32) -> std::result::Result<OffscreenCanvasRenderingContext2d, JsValue> {
    thread_local!(static KEPT: Cache = Cache::default());
    let make = |(columns, rows)| {
        let context = OffscreenCanvas::new(columns, rows).and_then(|canvas| canvas.get_context("2d"));
        context.ok().flatten().map(JsCast::unchecked_into).ok_or(Error::Cancelled)
    };
    let kept =
        KEPT.with(|kept| kept.get::<_, OffscreenCanvasRenderingContext2d>(Shelf("canvas", 8), (columns, rows), make))?;
    Ok((*kept).clone())
}

/// The browser scales a bitmap far faster than plotters could fill its cells.
fn paint(context: &CanvasRenderingContext2d, image: &Image, frame: &Frame) -> std::result::Result<(), JsValue> {
    let fine = image.refined();
    let (columns, rows, bytes) = (fine.columns as u32, fine.rows() as u32, fine.quick_colors().into_flattened());
    let target = scratch(columns, rows)?;
    target.put_image_data(&ImageData::new_with_u8_clamped_array(Clamped(&bytes), columns)?, 0.0, 0.0)?;

    context.begin_path();
    if image.clip.is_empty() {
        let Rect { left, top, width, height } = frame.rect;
        context.rect(left.into(), top.into(), width.into(), height.into());
    }
    for [x, y] in image.clip.iter().map(|point| frame.exact(point.map(f64::from))) {
        context.line_to(x, y);
    }
    context.clip();
    let [[x0, y0], [x1, y1]] = [0, 1].map(|end| frame.exact([image.x[end], image.y[end]]));
    context.transform((x1 - x0) / f64::from(columns), 0.0, 0.0, (y1 - y0) / f64::from(rows), x0, y0)?;
    context.set_image_smoothing_enabled(image.smooth);
    context.draw_image_with_offscreen_canvas(&target.canvas(), 0.0, 0.0)
}
