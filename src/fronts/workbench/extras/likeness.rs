//! Whether the other sources together make the field that source 1 makes.

use std::slice::from_ref;

use crate::core::error::Result;
use crate::core::math::{Vector, stats};
use crate::core::signal::TrueSource;
use crate::fronts::figures::field::{FieldMapper, source_pins};
use crate::fronts::figures::{Figure, Report, rounded};
use crate::lab::Problem;

/// All three maps have one colour scale. Source 1 has no pin, so that it can be looked for.
pub fn report(problem: &Problem<'_>, first: &TrueSource, others: &[TrueSource]) -> Result<Report> {
    let (data, model, cursor) = (&problem.recording, &problem.scanner.model, problem.times.cursor);
    let mapper = FieldMapper::cached(problem.scanner.cache, &data.sensors, &data.mixing.good, &model.center())?;
    let field = |sources: &[TrueSource]| -> Vector {
        sources.iter().map(|source| model.readings(&source.dipoles).column_sum() * source.moment[cursor]).sum()
    };
    let (wanted, made) = (field(from_ref(first)), field(others));
    let left = &wanted - &made;
    let size = |values: &Vector| values.select_rows(&data.good_of_kind(mapper.kind)).norm();
    let mismatch = 100.0 * stats::ratio(size(&left), size(&wanted));

    let scale = mapper.peak(wanted.as_slice()).max(mapper.peak(made.as_slice()));
    let reach = |values: &Vector| {
        format!("Without noise, it reaches {} {}.", rounded(mapper.peak(values.as_slice())), mapper.kind.unit())
    };
    let chart = |values: &Vector| mapper.chart(values.as_slice(), scale);
    let pinned = chart(&made).with(source_pins(others, cursor, &model.center()));
    let mut report = Report::of([
        Figure::new("field-first", "Source 1", reach(&wanted), chart(&wanted)),
        Figure::new(
            "field-others",
            if others.len() == 1 { "Source 2" } else { "The other sources together" },
            reach(&made),
            pinned,
        ),
        Figure::new(
            "field-left",
            "The difference",
            format!("It is {mismatch:.1} % of source 1’s field."),
            chart(&left),
        ),
    ]);
    report.reading("mismatch_percent", mismatch);
    Ok(report)
}
