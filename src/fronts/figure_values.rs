//! Every figure's CSV holds its numbers, under names and units, and not its drawing.

use std::cell::RefCell;
use std::collections::BTreeMap;

use pollster::block_on;
use serde_json::{Value, json};

use super::figures::{Figure, Output, Report};
use super::studies::{self, Part};
use super::workbench::{self, hidden::Game};
use crate::core::error::Result;
use crate::core::math::stats;
use crate::core::sensors::ArrayName;
use crate::lab::Lab;
use crate::lab::host::Inline;
use crate::lab::scenario::Scenario;

type Row = BTreeMap<String, String>;

/// The starts of the headings of counts and ratios.
const WITHOUT_UNIT: &str = "Number|Degree|Inner order|Pattern|Step|Gain|Match|Correlation|Coherence|Leakage|Imaginary|\
    Phase locking|Envelope|Granger|Place|Other place|To|From|Leads|Follows|Trials|Source";

fn gathered(run: impl AsyncFnOnce(&Output<'_>) -> Result<()>) -> Report {
    let report = RefCell::new(Report::default());
    block_on(run(&Output { publish: &|part| report.borrow_mut().merge(part), wants_figures: true })).unwrap();
    let report = report.into_inner();
    report.figures.iter().for_each(assert_is_labelled);
    report
}

fn rows_of(figure: &Figure) -> Vec<Row> {
    csv::Reader::from_reader(Figure::csv(&figure.chart).as_bytes()).deserialize().map(|row| row.unwrap()).collect()
}

fn assert_is_labelled(figure: &Figure) {
    let (id, chart, rows) = (&figure.id, &figure.chart, rows_of(figure));
    let headings = &chart.values().headings;
    assert!(!rows.is_empty() && rows[0].len() == headings.len(), "{id}: {headings:?}");
    let is_numbered = |heading: &&String| rows.iter().any(|row| row[*heading].parse::<f64>().is_ok());
    let says_unit = |heading: &String| {
        heading.ends_with(')')
            || WITHOUT_UNIT.split('|').any(|start| heading.starts_with(start))
            || (heading == "value" && headings[0] == "series")
            || headings.iter().any(|other| other == "Unit" || other == "Correlation with")
    };
    assert!(headings.iter().filter(is_numbered).all(says_unit), "{id}: {headings:?}");
    // On an axis of names, a coordinate is only a place to draw at.
    let has_names = [&chart.x, &chart.y].iter().any(|axis| axis.tick_label(1e6).is_empty());
    assert!(chart.values.is_some() || !has_names, "{id}");
}

/// The numbers under `heading`, in the rows that hold all of `names`.
fn column(report: &Report, id: &str, names: &[&str], heading: &str) -> Vec<f64> {
    let rows = rows_of(report.figures.iter().find(|figure| figure.id == id).unwrap());
    let wanted = |row: &&Row| names.iter().all(|name| row.values().any(|cell| cell == name));
    let numbers: Vec<f64> = rows.iter().filter(wanted).map(|row| row[heading].parse().unwrap()).collect();
    assert!(!numbers.is_empty(), "{id}: {names:?}");
    numbers
}

fn study(id: &str, settings: Value) -> Report {
    gathered(async |output| studies::run(&Lab::new(Inline), id, settings, Part::Whole, output).await)
}

fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-5 * expected.abs(), "{found}, not {expected}");
}

#[test]
fn arrows_dots_and_the_cortex_give_their_values() {
    let report = study("wiener", json!({}));
    let driven = column(&report, "granger", &["True", "y → x"], "Granger causality (log ratio)");
    assert_eq!(driven.len(), 1);
    assert_close(driven[0], report.readings["shown_granger_y_to_x"]);
    let dots = column(&report, "pairs-spread", &["sLORETA", "Dot"], "Spread (mm)");
    assert_close(stats::median(&dots), report.metrics["spread_sloreta_mm"]);
    let across = column(&report, "map-identity", &["True source"], "x (mm)");
    assert_close(across[1], report.positions_mm["source 2"][0]);
    assert_close(stats::peak(&column(&report, "series", &["x", "True"], "Moment (peak = 1)")), 1.0);
}

#[test]
fn a_bar_is_one_value() {
    let report = study("coherent", json!({}));
    let bar = column(&report, "coherence", &["Locked", "Sensors"], "Coherence at 10 Hz");
    assert!(bar.len() == 1 && bar[0] > 0.95, "{bar:?}");
}

#[test]
fn a_channel_of_a_layout_or_a_lane_reads_as_in_a_figure_of_its_own() {
    let report = study("deep-sss", json!({ "channel": "MEG 0111" }));
    let alone = column(&report, "channel-total", &[], "Field (fT)");
    assert_close(stats::peak(&column(&report, "layout-total", &["MEG 0111", "fT"], "Reading")), stats::peak(&alone));

    let report = study("eeg-contrast", json!({ "trials": 333, "full_scans": false }));
    let [lane, alone] =
        [("accumulation", "333"), ("butterfly", "Oz")].map(|(id, name)| column(&report, id, &[name], "Potential (µV)"));
    assert_eq!(lane, alone);
}

#[test]
fn the_other_studies_and_the_game_are_labelled() {
    study("eigenspace", json!({}));
    study("arena", json!({ "runs": 1, "channels": "eeg" }));
    let game = Game { seed: 1, sensors: ArrayName::Ctf151, guess_mm: [0.0, 10.0, 80.0], revealed: true };
    block_on(game.report(&Lab::new(Inline))).unwrap().figures.iter().for_each(assert_is_labelled);
}

#[test]
fn so_is_every_figure_of_the_workbench_and_a_field_map_gives_its_sensors() {
    let waveform = json!({ "kind": "sine", "frequency_hz": 20, "phase_deg": 90 });
    let source = |x: f64| json!({ "position_mm": [x, 10, 88], "orientation": [0, 1, 0], "amplitude_nam": 30, "waveform": waveform });
    let mut simulation = json!({
        "sensors": "eeg1020", "head": { "kind": "fitted_sphere" }, "sources": [source(-40.0), source(40.0)],
        "sampling": { "sfreq_hz": 200, "n_samples": 400, "start_ms": -1000 }, "trials": 4, "keep_trials": true,
    });
    let peak = json!({ "kind": "peak", "number": 1 });
    let places = json!([peak, { "kind": "position", "position_mm": [0, 40, 60] }]);
    let questions = [
        json!({ "kind": "film" }),
        json!({ "kind": "series", "places": places }),
        json!({ "kind": "rhythms", "place": peak, "frequencies_hz": [10, 30] }),
        json!({ "kind": "network", "places": places, "frequencies_hz": [18, 22] }),
        json!({ "kind": "dipoles", "count": 2 }),
        json!({ "kind": "track", "times_ms": [0, 10], "step_ms": 5 }),
        json!({ "kind": "resolution", "place": peak }),
        json!({ "kind": "sensitivity" }),
    ];
    let extras = ["currents", "parts", "likeness", "noise", "eigenvalues", "beam", "response"];
    let view = serde_json::from_value(json!({ "extras": extras, "both_modalities": true, "channel": "Cz" })).unwrap();
    let lab = Lab::new(Inline);
    for (index, explore) in questions.into_iter().enumerate() {
        simulation["sources"][0]["patch_mm"] = json!((index % 2 == 0).then_some(8));
        let analysis = json!({
            "method": { "kind": "minimum_norm" }, "compare_with": [{ "kind": "lcmv" }], "explore": explore,
            "space": { "kind": "brain", "step_mm": 15 }, "time_ms": 0, "baseline_ms": [-1000, -500],
        });
        let scenario = json!({ "version": 1, "simulation": simulation, "analysis": analysis });
        let scenario = Scenario::from_value(scenario).unwrap();
        let report = gathered(async |output| workbench::run(&lab, &scenario, None, &view, output).await);
        let at_zero = column(&report, "traces", &["Cz", "0"], "Potential (µV)");
        assert_eq!(column(&report, "field", &["Cz"], "Potential (µV)"), at_zero);
        assert_eq!(column(&report, "traces", &["Baseline"], "Time (ms)"), [-1000.0, -500.0]);
    }
}
