//! Exports the charts that a report carries as bytes.

use super::convert::decode;
use crate::core::error::Result;
use crate::fronts::figures::Figure;
use crate::fronts::plot::Chart;

/// The chart as an SVG document.
pub fn chart_svg(chart: &[u8], title: &str) -> Result<String> {
    Ok(decode::<Chart>(chart)?.to_svg(title))
}

/// The chart's numbers.
pub fn chart_csv(chart: &[u8]) -> Result<String> {
    Ok(Figure::csv(&decode(chart)?))
}
