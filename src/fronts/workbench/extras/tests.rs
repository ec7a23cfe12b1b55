use std::cell::RefCell;

use pollster::block_on;
use serde_json::{Value, json};

use super::currents::{Point, flow, potential, streamline};
use crate::core::forward::{Layers, Model};
use crate::core::math::{Vec3, stats};
use crate::core::sensors::ArrayName;
use crate::core::units::MM;
use crate::fronts::figures::{Output, Report};
use crate::fronts::workbench;
use crate::lab::Lab;
use crate::lab::host::Inline;
use crate::lab::scenario::Scenario;

fn source(position_mm: [f64; 3], amplitude_nam: f64, frequency_hz: f64) -> Value {
    let waveform = json!({ "kind": "sine", "frequency_hz": frequency_hz, "phase_deg": 90 });
    json!({ "position_mm": position_mm, "orientation": [0, 1, 0], "amplitude_nam": amplitude_nam, "waveform": waveform })
}

fn shown(extras: Value, simulation: Value) -> Report {
    viewed(json!({ "extras": extras }), simulation)
}

fn viewed(view: Value, mut simulation: Value) -> Report {
    simulation["sampling"] = json!({ "sfreq_hz": 500, "n_samples": 1000, "start_ms": -1000 });
    simulation["sensors"] = simulation.get("sensors").cloned().unwrap_or(json!("ctf151"));
    let analysis = json!({ "space": { "kind": "ball", "step_mm": 20, "radius_mm": 70 }, "time_ms": 0 });
    let scenario =
        Scenario::from_value(json!({ "version": 1, "simulation": simulation, "analysis": analysis })).unwrap();
    let view = serde_json::from_value(view).unwrap();
    let report = RefCell::new(Report::default());
    let output = Output { publish: &|part| report.borrow_mut().merge(part), wants_figures: true };
    block_on(workbench::run(&Lab::new(Inline), &scenario, None, &view, &output)).unwrap();
    report.into_inner()
}

#[test]
fn return_currents_stay_in_the_ball_and_come_back() {
    let ends = [Point::new(-5.0, 58.0), Point::new(5.0, 62.0)];
    for degrees in (5..360).step_by(20) {
        let outward = nalgebra::Rotation2::new(f64::from(degrees).to_radians()) * Point::x();
        assert!(flow(90.0, &ends, &(outward * 90.0)).dot(&outward).abs() < 1e-5, "{degrees}");
        let line = streamline(90.0, &ends, ends[1] + outward);
        assert!(line.iter().all(|at| at.norm() < 90.0) && (line[line.len() - 1] - ends[0]).norm() <= 1.0, "{degrees}");
    }
}

#[test]
fn the_balls_potential_is_that_of_the_forward_model() {
    let sensors = ArrayName::Eeg1010.centered();
    let layers = Layers { radii_mm: vec![90.0], conductivities_s_m: vec![0.3] };
    let model = Model::sphere(&sensors, Vec3::zeros(), Some(&layers)).unwrap();
    let expected = model.fields(&[(Vec3::z() * 60.0 * MM, Vec3::z())]);
    let radial = |position: &Vec3| {
        let at = Point::new(position.xy().norm(), position.z).normalize() * 90.0;
        potential(90.0, &Point::new(0.0, 60.01), &at) - potential(90.0, &Point::new(0.0, 59.99), &at)
    };
    let found: Vec<f64> = sensors.channels.iter().map(|electrode| radial(&electrode.position)).collect();
    assert!(stats::correlation(&found, expected.as_slice()) > 0.99999);
}

#[test]
fn cells_in_a_cone_keep_the_mean_cosine_of_its_cap() {
    for (scatter_deg, expected, tolerance) in
        [(0.0, 100.0, 1e-9), (90.0, 50.0, 3.0), (120.0, 25.0, 4.0), (180.0, 3.0, 3.0)]
    {
        let mut scattered = source([0.0, 0.0, 60.0], 20.0, 10.0);
        scattered["cells"] = json!({ "count": 1000, "scatter_deg": scatter_deg });
        let found = shown(json!(["parts"]), json!({ "sources": [scattered] })).readings["net_percent"];
        assert!((found - expected).abs() <= tolerance, "{scatter_deg}: {found}");
    }
}

#[test]
fn a_copy_of_three_quarters_the_strength_misses_by_a_quarter() {
    for sensors in ["neuromag306", "eeg1010"] {
        let sources = [20.0, 15.0].map(|strength| source([0.0, 0.0, 60.0], strength, 10.0));
        let report = shown(json!(["likeness"]), json!({ "sensors": sensors, "sources": sources }));
        assert!((report.readings["mismatch_percent"] - 25.0).abs() < 1e-6);
    }
}

#[test]
fn a_beamformer_shuts_out_a_neighbour_only_while_that_is_active() {
    let leak = |strength: f64| {
        let sources = [source([0.0, 0.0, 60.0], 20.0, 10.0), source([15.0, 0.0, 60.0], strength, 17.0)];
        shown(json!(["beam"]), json!({ "sources": sources })).readings["leak_percent"]
    };
    assert!(leak(0.0) > 50.0 && leak(50.0) < 5.0, "{} {}", leak(0.0), leak(50.0));
}

#[test]
fn whitened_noise_has_size_one_only_if_all_of_it_was_measured() {
    let run = |measured: bool| {
        let noise = json!({ "amplitude_nam": 3, "measured": measured });
        shown(json!(["noise"]), json!({ "sensors": "eeg1010", "sources": [], "brain_noise": noise, "trials": 4 }))
            .readings
    };
    assert!((run(true)["whitened_before"] - 1.0).abs() < 0.05 && run(true)["noise_spread"] > 100.0);
    assert!(run(false)["whitened_before"] > 5.0 && (run(false)["noise_spread"] - 1.0).abs() < 1e-6);
}

#[test]
fn the_background_is_the_noise_over_the_root_of_the_trials() {
    let simulation =
        json!({ "sensors": "eeg1010", "sources": [], "sensor_noise": { "potential_uv": 2 }, "trials": 16 });
    let readings = shown(json!(["response"]), simulation).readings;
    assert!((readings["background_uv"] - 0.5).abs() < 0.02 && readings["trials"] == 16.0);
}

#[test]
fn a_figure_that_these_data_cannot_give_is_explained() {
    let report = shown(json!(["currents", "beam", "recording", "eigenvalues"]), json!({ "sources": [] }));
    assert_eq!(report.notes.iter().filter(|note| note.contains("simulated") || note.contains("continuous")).count(), 3);
    assert!(report.figures.iter().any(|figure| figure.id == "eigenvalues"));
}

#[test]
fn no_orientation_gives_more_than_the_best_one() {
    let share = |orientation: [f64; 3]| {
        let mut oblique = source([-33.0, 20.0, 48.0], 20.0, 10.0);
        oblique["orientation"] = json!(orientation);
        let metrics = viewed(json!({ "both_modalities": true }), json!({ "sources": [oblique] })).metrics;
        [metrics["meg_share_percent"], metrics["eeg_share_percent"]]
    };
    let ([of_radial, radial], [along, of_along]) = (share([-33.0, 20.0, 48.0]), share([20.0, 33.0, 0.0]));
    assert!(of_radial < 0.01 && of_along < 80.0, "{of_radial} {of_along}");
    assert!([radial, along].iter().all(|share| (85.0..=100.0).contains(share)), "{radial} {along}");
}

#[test]
fn the_pattern_after_the_sources_own_is_at_the_noises_level() {
    let last = |dimension: u32| {
        let lab = Lab::new(Inline);
        let problem = block_on(lab.simulated_problem(&Scenario::default())).unwrap();
        let method = serde_json::from_value(json!({ "kind": "music", "dimension": dimension })).unwrap();
        super::noise::eigenvalues(&block_on(problem.covariance()).unwrap(), &method).unwrap().readings["last_pattern"]
    };
    // Marchenko and Pastur's edge for 306 channels and 1000 samples is 2.4, and their median 0.9.
    assert!(last(1) > 10.0 && (2.4..2.9).contains(&last(2)), "{} {}", last(1), last(2));
}
