//! The array, the field at the cursor, and the traces.

use super::View;
use crate::error::Result;
use crate::figures::field::{FieldMapper, flatten};
use crate::figures::slice::Plane;
use crate::figures::{Figure, helmet, rounded, traces};
use crate::inverse::Problem;
use crate::plot::{Ink, Layer, Shape};
use crate::scenario::Analysis;

pub fn figures(problem: &Problem<'_>, analysis: &Analysis, view: &View) -> Result<[Figure; 3]> {
    let (recording, space) = (&problem.recording, &problem.scanner.space);
    let (sensors, time_ms) = (&recording.sensors, recording.clock.time_ms(problem.cursor));
    let mapper = FieldMapper::cached(problem.scanner.cache, sensors, &recording.good, &space.center)?;
    let named = view.channel.as_deref().and_then(|name| sensors.find(name));
    let chosen = named.unwrap_or_else(|| traces::by_strength(recording, mapper.kind)[0]);
    let name = &sensors.channels[chosen].name;

    let reach = space.points.iter().map(|point| (point - space.center).norm()).fold(0.0, f64::max);
    let layout = helmet::chart(&Plane::SAGITTAL, sensors, &recording.truth, &space.center, reach);
    let counts: Vec<String> =
        sensors.kinds().iter().map(|&kind| format!("{} {}", sensors.of_kind(kind).len(), kind.plural())).collect();
    let left_out = sensors.len() - recording.good.len();
    let layout_summary = format!(
        "{}{}.",
        counts.join(" and "),
        if left_out > 0 { format!("; {left_out} left out") } else { String::new() }
    );

    let sample = recording.cleaned().column(problem.cursor).into_owned();
    let marker = Layer::points([flatten(&sensors.channels[chosen].position, &space.center)], Shape::Ring, Ink::OverMap)
        .named(name);
    let field = mapper.chart(sample.as_slice(), 0.0).with([marker]);
    let field_summary = format!(
        "The {} reach {} {}.",
        mapper.kind.plural(),
        rounded(mapper.peak(sample.as_slice())),
        mapper.kind.unit().0
    );

    let mut butterfly = traces::butterfly(recording, chosen);
    for (span, ink, label) in
        [(analysis.baseline_ms, Ink::Muted, "Baseline"), (analysis.window_ms, Ink::Series(0), "Window")]
    {
        span.into_iter().for_each(|span| traces::shade(&mut butterfly, span, ink, label));
    }
    butterfly.layers.push(traces::rule(&butterfly, time_ms, Ink::Text));
    let (unit_name, unit) = sensors.channels[chosen].kind.unit();
    let trace_summary = format!("{name} reads {} {unit_name} at {time_ms:.0} ms.", rounded(sample[chosen] / unit));

    let everywhere =
        sensors.channels.iter().map(|channel| (channel.name.clone(), flatten(&channel.position, &space.center)));
    Ok([
        Figure::new("layout", "Sensors, from the right", layout_summary, layout),
        Figure::new("field", format!("Field at {time_ms:.0} ms"), field_summary, field)
            .with_targets(mapper.targets(sensors)),
        Figure::new("traces", "Traces", trace_summary, butterfly).with_targets(everywhere),
    ])
}
