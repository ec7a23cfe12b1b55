//! Each independent component's map and trace, to choose from.

use crate::core::error::Result;
use crate::core::forward::Head;
use crate::core::math::stats;
use crate::core::recording::{Excerpt, Recording, Selection};
use crate::core::units::from_mm;
use crate::fronts::figures::field::FieldMapper;
use crate::fronts::figures::{Figure, Report, traces};
use crate::fronts::plot::{Axis, Chart, Ink, Layer};
use crate::lab::Lab;
use crate::lab::cache::Shared;

const TRACE_S: f64 = 8.0;

/// The seconds around its largest value, without axes.
fn trace(course: &[f64], excerpt: &Excerpt) -> Chart {
    let length = ((TRACE_S * excerpt.sfreq_hz) as usize).min(course.len());
    let peak = stats::best(0..course.len(), |at| course[at].abs()).unwrap_or(0);
    let part = &course[peak.saturating_sub(length / 2).min(course.len() - length)..][..length];
    let line = Layer::line(traces::extremes(part, 300).map(|at| [at as f64 / excerpt.sfreq_hz, part[at]]), Ink::Text);
    let time = Axis::new("Time (s)", [0.0, length as f64 / excerpt.sfreq_hz]);
    Chart { show_axes: false, ..Chart::around(time, "Standard deviations", vec![line.sized(0.6)]) }
}

/// For the component N, the figures `map-N` and `trace-N`, and the reading `unwanted-N` if it looks like the eyes or the
/// heart. The reading `components` counts them.
pub async fn report(lab: &Lab, recording: &Shared<Recording>, selection: &Selection) -> Result<Report> {
    let mut report = Report::default();
    let Some(components) = lab.components(recording, selection).await? else { return Ok(report) };
    let excerpt = lab.excerpt(recording, selection).await?;
    let sensors = Shared::made(&excerpt, |excerpt| excerpt.sensors.clone());
    let origin_mm = Head::usual_origin_mm(&sensors);
    let mapper = FieldMapper::cached(&lab.cache, &sensors, &components.good, &from_mm(origin_mm))?;
    for (index, verdict) in components.verdicts.iter().enumerate() {
        let number = index + 1;
        let share = format!("{:.1} % of the power", 100.0 * components.shares[index]);
        let map = Chart { color_bar: None, ..mapper.chart(components.patterns.column(index).as_slice(), 0.0) };
        let course = traces::row(&components.courses, index);
        let label = verdict.label().unwrap_or_default();
        report.figures.extend([
            Figure::new(format!("map-{number}"), format!("Map of component {number}"), share, map),
            Figure::new(
                format!("trace-{number}"),
                format!("Trace of component {number}"),
                label,
                trace(&course, &excerpt),
            ),
        ]);
        if verdict.is_unwanted() {
            report.reading(format!("unwanted-{number}"), 1.0);
        }
    }
    report.reading("components", components.verdicts.len() as f64);
    Ok(report)
}
