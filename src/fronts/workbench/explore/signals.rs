//! Time courses, spectra and networks.

use crate::core::math::stats;
use crate::fronts::figures::{Figure, Report, rounded, tables};
use crate::fronts::plot::{Axis, ColorScale};
use crate::lab::explore::{Explored, Labels, Table};

fn peak_of(table: &Table) -> f64 {
    tables::greatest(table, f64::abs).map_or(0.0, |(row, column)| table.values[row][column].abs())
}

pub fn series(explored: &Explored) -> Option<Figure> {
    let table = explored.tables.get("series")?;
    let names: Vec<String> = explored.places.iter().map(|(name, _)| name.clone()).collect();
    let (row, column) = tables::greatest(table, f64::abs)?;
    let summary = format!(
        "The greatest is {} {} at {:.0} ms: {}.",
        rounded(table.values[row][column]),
        table.unit?,
        tables::label_at(&table.columns, column),
        names[row]
    );
    Some(Figure::new("series", "Time courses", summary, tables::lines(table, &names)))
}

fn spectrum(table: &Table, place: &str) -> Option<Figure> {
    let Labels::Names(names) = &table.rows else { return None };
    let mut chart = tables::lines(table, names);
    let top = peak_of(table);
    let floor = table.values.iter().flatten().fold(top, |least, &value| least.min(value)).clamp(1e-6 * top, 0.05 * top);
    if top > 0.0 {
        chart.y = Axis::logarithmic(&table.quantity, [floor / 1.5, 1.5 * top]);
    }
    let strongest = stats::best(0..table.columns.len(), |bin| table.values[0][bin])?;
    let summary =
        format!("In the window, it is greatest at {} Hz.", rounded(tables::label_at(&table.columns, strongest)));
    Some(Figure::new("spectrum", format!("Spectrum: {place}"), summary, chart))
}

pub fn rhythms(explored: &Explored) -> Vec<Figure> {
    let over_time = |(key, title): (&str, &str)| {
        let table = explored.tables.get(key)?;
        let scale = match key {
            "power" => ColorScale::sequential(&table.quantity, [0.0, peak_of(table)]),
            "power_change" => ColorScale::diverging(&table.quantity, peak_of(table)),
            _ => ColorScale::sequential(&table.quantity, [0.0, 1.0]),
        };
        let unit = table.unit.map(|unit| if key == "power" { unit.squared() } else { unit.to_string() });
        let extreme = |size: fn(f64) -> f64| {
            let (row, column) = tables::greatest(table, size)?;
            let value = format!("{} {}", rounded(table.values[row][column]), unit.as_deref().unwrap_or_default());
            let (hz, ms) = (tables::label_at(&table.rows, row), tables::label_at(&table.columns, column));
            Some(format!("{} at {} Hz and {ms:.0} ms", value.trim_end(), rounded(hz)))
        };
        let least = extreme(|value| -value).filter(|_| key == "power_change");
        let summary = format!(
            "It reaches {}{}. Blank: a wavelet there reaches past the data.",
            extreme(|value| value)?,
            least.map_or(String::new(), |lowest| format!("; its lowest is {lowest}")),
        );
        Some(Figure::new(key.replace('_', "-"), title, summary, tables::heat(table, scale)))
    };
    let kinds = [
        ("power", "Power over time"),
        ("power_change", "Change from the quiet times"),
        ("phase_locking", "Phase locking over trials"),
    ];
    spectrum(&explored.tables["spectrum"], &explored.places[0].0)
        .into_iter()
        .chain(kinds.into_iter().filter_map(over_time))
        .collect()
}

/// The `addresses` name each place by its number.
pub fn network(explored: &Explored) -> Report {
    let [plain, directed] = [["Other place", "Place"], ["To", "From"]];
    let figure = |(key, is_signed, axes, meaning): (&str, bool, [&str; 2], &str)| {
        let table = explored.tables.get(key)?;
        let scale = match (is_signed, key) {
            (true, _) => ColorScale::diverging("r", 1.0),
            (_, "granger") => ColorScale::sequential("log ratio", [0.0, peak_of(table).max(0.1)]),
            _ => ColorScale::sequential("share", [0.0, peak_of(table).max(1.0)]),
        };
        let (row, column) = tables::greatest(table, |value| value)?;
        let joints = if axes == plain { ["between", "and"] } else { ["from", "to"] };
        let summary = format!(
            "{meaning} Greatest: {}, {} {} {} {}.",
            tables::hundredths(table.values[row][column]),
            joints[0],
            row + 1,
            joints[1],
            column + 1
        );
        Some(Figure::new(
            format!("network-{}", key.replace('_', "-")),
            &table.quantity,
            summary,
            tables::grid(table, scale, axes),
        ))
    };
    let measures = [
        ("leakage", false, directed, "What the filter reads of one place at another."),
        ("coherence", false, plain, "A steady phase and amplitude between two."),
        ("imaginary_coherence", true, ["Follows", "Leads"], "The part with a delay, which leakage cannot make."),
        ("phase_locking", false, plain, "A steady phase, whatever the amplitude."),
        ("envelope_correlation", true, plain, "Amplitudes that rise and fall together."),
        ("orthogonal_correlation", true, plain, "The same without what is in phase."),
        ("granger", false, directed, "How much one's past helps to predict another."),
    ];
    let mut report = Report::of(measures.into_iter().filter_map(figure));
    for key in ["leakage", "coherence", "imaginary_coherence"] {
        if let Some(between) =
            explored.tables.get(key).map(|table| table.values[1][0]).filter(|value| value.is_finite())
        {
            report.reading(format!("pair_{key}"), between.abs());
        }
    }
    report.addresses.extend((1..).zip(&explored.places).map(|(number, (name, _))| (number.to_string(), name.clone())));
    report
}
