//! The array, the field at the cursor, and the traces.

use super::View;
use crate::core::error::Result;
use crate::core::inverse::FittedDipole;
use crate::fronts::figures::field::{FieldMapper, fitted_pin, flatten, source_pins};
use crate::fronts::figures::slice::Plane;
use crate::fronts::figures::{Figure, helmet, rounded, traces};
use crate::fronts::plot::{Ink, Layer, Shape};
use crate::lab::Problem;
use crate::lab::scenario::Analysis;

pub fn figures(
    problem: &Problem<'_>,
    analysis: &Analysis,
    view: &View,
    fitted: &[FittedDipole],
) -> Result<[Figure; 3]> {
    let recording = &problem.recording;
    let is_wanted = |&at: &usize| view.kind.is_none_or(|kind| kind == recording.sensors.channels[at].kind);
    let named = view.channel.as_deref().and_then(|name| recording.sensors.find(name)).filter(is_wanted);
    let mut kinds = view.kind.into_iter().chain(recording.sensors.kinds());
    let strongest = || kinds.find_map(|kind| traces::by_strength(recording, kind).first().copied());
    let chosen = named.or_else(strongest).unwrap_or(0);
    Ok([layout(problem), field(problem, Some(chosen), fitted)?, butterfly(problem, analysis, chosen)])
}

pub fn layout(problem: &Problem<'_>) -> Figure {
    let recording = &problem.recording;
    let space = &problem.scanner.space;
    let sensors = &problem.recording.sensors;
    let chart = helmet::chart(&Plane::SAGITTAL, sensors, &recording.origin.truth, &space.center, &space.points);
    let counts: Vec<String> =
        sensors.kinds().iter().map(|&kind| format!("{} {}", sensors.of_kind(kind).len(), kind.plural())).collect();
    let left_out = Some(sensors.len() - recording.mixing.good.len()).filter(|&count| count > 0);
    let summary =
        format!("{}{}.", counts.join(" and "), left_out.map_or(String::new(), |count| format!("; {count} left out")));
    Figure::new("layout", "Sensors, from the right", summary, chart)
}

/// Of the kind of the channel `marked`, with a ring around that, and the true and `fitted` dipoles.
pub fn field(problem: &Problem<'_>, marked: Option<usize>, fitted: &[FittedDipole]) -> Result<Figure> {
    let recording = &problem.recording;
    let center = &problem.scanner.space.center;
    let alike =
        marked.map(|at| recording.good_of_kind(recording.sensors.channels[at].kind)).filter(|alike| !alike.is_empty());
    let used = alike.as_ref().unwrap_or(&recording.mixing.good);
    let mapper = FieldMapper::cached(problem.scanner.cache, &recording.sensors, used, center)?;
    let sample = recording.cleaned().column(problem.times.cursor).into_owned();
    let ring = marked.map(|channel| &recording.sensors.channels[channel]);
    let ring = ring.map(|channel| {
        Layer::points([flatten(&channel.position, center)], Shape::Ring, Ink::OverMap).named(&channel.name)
    });
    let title = format!("Sensors at {:.0} ms", problem.time_ms());
    let summary = format!(
        "The {} reach {} {}.",
        mapper.kind.plural(),
        rounded(mapper.peak(sample.as_slice())),
        mapper.kind.unit()
    );
    let summary = summary + if mapper.is_patch() { " They cover only the top of the head." } else { "" };
    let chart = mapper
        .chart(sample.as_slice(), 0.0)
        .with(ring)
        .with(source_pins(&recording.origin.truth, problem.times.cursor, center))
        .with(fitted.iter().map(|dipole| fitted_pin(dipole, center)));
    Ok(Figure::new("field", title, summary, chart).with_targets(mapper.targets(&recording.sensors)))
}

fn butterfly(problem: &Problem<'_>, analysis: &Analysis, chosen: usize) -> Figure {
    let recording = &problem.recording;
    let time_ms = problem.time_ms();
    let mut chart = traces::butterfly(recording, chosen);
    for (span, ink, label) in
        [(analysis.baseline_ms, Ink::Muted, "Baseline"), (analysis.window_ms, Ink::Series(0), "Window")]
    {
        span.into_iter().for_each(|span| traces::shade(&mut chart, span, ink, label));
    }
    chart.layers.push(traces::rule(&chart, time_ms, Ink::Text));
    let channels = &recording.sensors.channels;
    let center = &problem.scanner.space.center;
    let unit = channels[chosen].kind.unit();
    let reading = rounded(recording.cleaned()[(chosen, problem.times.cursor)] / unit.in_si());
    Figure::new(
        "traces",
        "Traces",
        format!("{} reads {reading} {unit} at {time_ms:.0} ms.", channels[chosen].name),
        chart,
    )
    .with_targets(channels.iter().map(|channel| (channel.name.clone(), flatten(&channel.position, center))))
}
