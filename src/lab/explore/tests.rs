//! Each answer against a closed form, an invariant or the truth of a simulation.

use pollster::block_on;
use serde_json::{Value, json};

use super::{Labels, Table};
use crate::core::error::Result;
use crate::core::math::{Vec3, stats};
use crate::fronts::figures::tables::{greatest, label_at};
use crate::lab::Lab;
use crate::lab::findings::{Dipole, Findings};
use crate::lab::host::Inline;
use crate::lab::scenario::Scenario;

const LEFT: [f64; 3] = [-40.0, 10.0, 40.0];
const RIGHT: [f64; 3] = [40.0, -20.0, 30.0];

fn scenario(seed: u32, mut simulation: Value, mut analysis: Value) -> Result<Scenario> {
    let usual = json!({ "sensors": "ctf151", "sampling": { "sfreq_hz": 200, "n_samples": 300, "start_ms": -600 } });
    for (key, value) in usual.as_object().unwrap() {
        simulation.as_object_mut().unwrap().entry(key).or_insert(value.clone());
    }
    analysis
        .as_object_mut()
        .unwrap()
        .entry("space")
        .or_insert(json!({ "kind": "ball", "step_mm": 10, "radius_mm": 70 }));
    Scenario::from_json(
        &json!({ "version": 1, "seed": seed, "simulation": simulation, "analysis": analysis }).to_string(),
    )
}

fn attempt(lab: &Lab, seed: u32, simulation: &Value, analysis: Value) -> Result<Findings> {
    let scenario = scenario(seed, simulation.clone(), analysis)?;
    block_on(async {
        let problem = lab.simulated_problem(&scenario).await?;
        Findings::new(lab, &problem, &lab.estimate(&problem, &scenario.analysis.method).await?, &scenario.analysis)
            .await
    })
}

fn found(simulation: &Value, analysis: Value) -> Findings {
    attempt(&Lab::new(Inline), 1, simulation, analysis).unwrap()
}

/// At right angles to the radius, so that MEG sees all of it.
fn source(position_mm: [f64; 3], amplitude_nam: f64, waveform: Value) -> Value {
    let orientation = [-position_mm[1], position_mm[0], 0.0];
    json!({ "position_mm": position_mm, "orientation": orientation, "amplitude_nam": amplitude_nam, "waveform": waveform })
}

fn induced(lag_deg: Option<f64>) -> Value {
    json!({ "kind": "induced", "frequency_hz": 20, "center_ms": 400, "width_ms": 200, "lag_deg": lag_deg })
}

fn burst(frequency_hz: f64, center_ms: f64) -> Value {
    json!({ "kind": "burst", "frequency_hz": frequency_hz, "phase_deg": 0, "center_ms": center_ms, "width_ms": 200 })
}

fn trials(sources: Value) -> Value {
    json!({ "sources": sources, "trials": 40, "keep_trials": true })
}

fn dics() -> Value {
    json!({ "kind": "dics", "frequencies_hz": [17, 23], "control_ms": [-600, -100] })
}

fn at(position_mm: [f64; 3]) -> Value {
    json!({ "kind": "position", "position_mm": position_mm })
}

fn apart(a: [f64; 3], b: [f64; 3]) -> f64 {
    (Vec3::from(a) - Vec3::from(b)).norm()
}

fn top(table: &Table) -> (f64, usize, usize) {
    let (row, column) = greatest(table, |value| value).unwrap();
    (table.values[row][column], row, column)
}

#[test]
fn dics_finds_with_any_sensors_a_rhythm_that_the_average_loses_and_films_it_at_its_time() {
    for sensors in [
        json!({ "sensors": "ctf151" }),
        json!({ "sensors": "eeg1010" }),
        json!({ "sensors": "opm", "opm": { "count": 30, "three_axes": true } }),
        json!({ "sensors": "magnes37", "electrodes": "eeg1020" }),
    ] {
        let mut simulation = trials(json!([source(LEFT, 20.0, induced(None))]));
        simulation.as_object_mut().unwrap().extend(sensors.as_object().unwrap().clone());
        let findings =
            found(&simulation, json!({ "window_ms": [150, 650], "method": dics(), "explore": { "kind": "film" } }));
        assert!(findings.clear && findings.peaks[0].position_mm == LEFT, "{sensors}: {:?}", findings.peaks[0]);
        let film = &findings.tables["film"];
        let (_, frame, point) = top(film);
        assert!(
            findings.positions_mm[point] == LEFT && (label_at(&film.rows, frame) - 400.0).abs() < 40.0,
            "{sensors}"
        );
    }
}

#[test]
fn noise_alone_has_no_clear_rhythm() {
    let lab = Lab::new(Inline);
    for (count, method) in [
        (1, dics()),
        (12, dics()),
        (1, json!({ "kind": "dics" })),
        (12, json!({ "kind": "dics" })),
        (12, json!({ "kind": "dics", "against": "flanks" })),
    ] {
        let simulation = json!({ "sensors": "eeg1010", "sources": [], "trials": count, "keep_trials": true });
        let analysis = json!({ "window_ms": [150, 650], "method": method });
        let clear = (1..=15).filter(|&seed| attempt(&lab, seed, &simulation, analysis.clone()).unwrap().clear).count();
        assert!(clear <= 1, "{clear} of 15 with {count} trials and {method}");
    }
}

#[test]
fn a_frame_is_the_map_of_its_moment() {
    let simulation = json!({ "sources": [source(LEFT, 20.0, burst(9.0, 300.0)), source(RIGHT, 20.0, burst(23.0, 200.0))], "trials": 4 });
    let lab = Lab::new(Inline);
    let mut methods: Vec<Value> = ["mne", "dspm", "sloreta", "eloreta", "eigenspace"]
        .map(|name| json!(crate::Method::named(name).unwrap()))
        .into();
    for (orientation, normalization) in
        [("scalar", "array_gain"), ("vector", "unit_noise_gain"), ("vector", "unit_gain")]
    {
        methods.push(json!({ "kind": "lcmv", "orientation": orientation, "normalization": normalization }));
    }
    for method in methods {
        let analysis =
            json!({ "method": method, "instant": true, "time_ms": 300, "explore": { "kind": "film", "step_ms": 50 } });
        let findings = attempt(&lab, 1, &simulation, analysis).unwrap();
        let film = &findings.tables["film"];
        assert!((label_at(&film.rows, 18) - 300.0).abs() < 1e-9);
        let worst = film.values[18].iter().zip(&findings.values).map(|(a, b)| (a - b).abs()).fold(0.0, f64::max);
        assert!(worst < 2e-3 * stats::peak(&findings.values), "{method}: {worst}");
    }
}

#[test]
fn a_film_of_few_frames_loses_no_fast_rhythm_between_them() {
    // Every frame falls on a zero of 50 Hz.
    for n_samples in [240, 7200] {
        let sine = json!({ "kind": "sine", "frequency_hz": 50, "phase_deg": 0 });
        let simulation =
            json!({ "sources": [source(LEFT, 50.0, sine)], "sampling": { "sfreq_hz": 200, "n_samples": n_samples } });
        let findings = found(
            &simulation,
            json!({ "method": { "kind": "minimum_norm", "standardization": "dspm" }, "explore": { "kind": "film" } }),
        );
        let point = stats::best(0..findings.values.len(), |at| findings.values[at]).unwrap();
        let frames = &findings.tables["film"].values[1..];
        assert!(frames.iter().all(|map| (0.4..1.6).contains(&(map[point] / findings.values[point]))), "{n_samples}");
    }
}

#[test]
fn an_induced_rhythm_has_the_power_of_an_evoked_one_but_no_locked_phase() {
    let explore = json!({ "kind": "rhythms", "place": at(LEFT), "frequencies_hz": [8, 44] });
    for (waveform, locking) in [(burst(20.0, 400.0), 0.95..1.0), (induced(None), 0.0..0.35)] {
        let analysis = json!({ "method": { "kind": "dipole" }, "baseline_ms": [-600, -100], "explore": explore });
        let tables = found(&trials(json!([source(LEFT, 20.0, waveform)])), analysis).tables;
        let (power, row, column) = top(&tables["power"]);
        // Half the square of the amplitude, lowered as two Gaussians of 141 and 40 ms lower each other.
        assert!((power / (200.0 / (1.0 + (39.8f64 / 141.4).powi(2))) - 1.0).abs() < 0.03, "{power}");
        assert!(
            label_at(&tables["power"].rows, row) == 20.0
                && (label_at(&tables["power"].columns, column) - 400.0).abs() < 20.0
        );
        assert!(locking.contains(&tables["phase_locking"].values[row][column]));
        assert!(tables["power_change"].values[row][column] > 20.0 && tables["power"].values[0][0].is_nan());
        let [whole, of_average] = [0, 2].map(|row| stats::peak(&tables["spectrum"].values[row]));
        assert!((locking.start.powi(2)..=locking.end.powi(2)).contains(&(of_average / whole)));
    }
}

#[test]
fn a_spectrum_sums_to_the_mean_square() {
    let sine = json!({ "kind": "sine", "frequency_hz": 17.3, "phase_deg": 0 });
    let explore = json!({ "kind": "rhythms", "place": at(LEFT), "frequencies_hz": [8, 30] });
    let findings = found(
        &json!({ "sources": [source(LEFT, 100.0, sine)] }),
        json!({ "method": { "kind": "dipole" }, "explore": explore }),
    );
    let spectrum = &findings.tables["spectrum"];
    let step_hz = label_at(&spectrum.columns, 1) - label_at(&spectrum.columns, 0);
    assert!((spectrum.values[0].iter().sum::<f64>() * step_hz / 5000.0 - 1.0).abs() < 0.02);
}

#[test]
fn a_lag_shows_in_the_imaginary_part_and_leakage_only_in_the_plain_measures() {
    let network = |places: Value| {
        let explore = json!({ "kind": "network", "places": places, "frequencies_hz": [19, 21] });
        json!({ "window_ms": [0, 800], "method": crate::Method::named("eloreta").unwrap(), "explore": explore })
    };
    let pair = trials(json!([source(LEFT, 20.0, induced(Some(0.0))), source(RIGHT, 20.0, induced(Some(90.0)))]));
    let tables = found(&pair, network(json!([at(LEFT), at(RIGHT)]))).tables;
    assert!(tables["imaginary_coherence"].values[0][1].abs() > 0.9 && tables["phase_locking"].values[0][1] > 0.9);

    let lone = trials(json!([source(LEFT, 20.0, induced(None))]));
    let findings = found(&lone, network(json!([at(LEFT), at([-40.0, 10.0, 20.0])])));
    let between = |key: &str| findings.tables[key].values[0][1];
    assert!(between("leakage") > 0.5 && between("coherence") > 0.95 && between("envelope_correlation") > 0.9);
    assert!(between("imaginary_coherence").abs() < 0.05 && between("orthogonal_correlation").abs() < 0.2);
    assert!(findings.notes.iter().any(|note| note.contains("leaks")));
}

#[test]
fn granger_causality_is_that_of_the_driven_system_and_points_one_way() {
    let driven = |series: &str| json!({ "kind": "autoregressive", "series": series, "coupling": 0.65 });
    let sources = json!([source(LEFT, 50.0, driven("y")), source(RIGHT, 50.0, driven("x"))]);
    let simulation = json!({ "sources": sources, "sampling": { "sfreq_hz": 200, "n_samples": 20000 } });
    let explore = json!({ "kind": "network", "places": [at(LEFT), at(RIGHT)], "frequencies_hz": [10, 30], "order": 4 });
    // A beamformer would mix the two, as they are correlated.
    let granger =
        &found(&simulation, json!({ "method": { "kind": "champagne" }, "explore": explore })).tables["granger"];
    assert!((granger.values[0][1] - 0.50).abs() < 0.04 && granger.values[1][0] < 0.01, "{granger:?}");
}

fn nearest(dipoles: &[Dipole], place: [f64; 3]) -> &Dipole {
    &dipoles[stats::best(0..dipoles.len(), |at| -apart(dipoles[at].position_mm, place)).unwrap()]
}

#[test]
fn two_to_six_dipoles_are_found_together_and_one_too_many_is_called_that() {
    let places = [
        [-43.0, 12.0, 37.0],
        [41.0, -22.0, 33.0],
        [8.0, -52.0, 31.0],
        [13.0, 46.0, 38.0],
        [-31.0, -34.0, 44.0],
        [36.0, 18.0, 47.0],
    ];
    for count in 2..=6 {
        let sources: Vec<Value> =
            (0..count).map(|at| source(places[at], 30.0, burst(5.0 + 3.0 * at as f64, 300.0))).collect();
        let simulation = json!({ "sources": sources });
        let fit = |count: usize| {
            found(&simulation, json!({ "explore": { "kind": "dipoles", "count": count, "over_window": true } }))
        };
        let findings = fit(count);
        assert!(
            places[..count].iter().all(|&place| apart(nearest(&findings.dipoles, place).position_mm, place) < 1.5),
            "{:?}",
            findings.dipoles
        );
        assert!(findings.notes.iter().all(|note| !note.contains("Fit fewer")), "{:?}", findings.notes);
        assert!(count > 3 || fit(count + 1).notes.iter().any(|note| note.contains("do not hold")));
    }
}

#[test]
fn the_true_place_is_inside_a_confidence_volume_95_times_in_100() {
    let mirrored = [-LEFT[0], LEFT[1], LEFT[2]];
    let cases = [
        (vec![LEFT], false, false),
        (vec![LEFT, RIGHT], false, false),
        (vec![LEFT, mirrored], true, false),
        (vec![LEFT], false, true),
    ];
    for (places, symmetric, over_window) in cases {
        let sources: Vec<Value> = places.iter().map(|&place| source(place, 60.0, burst(5.0, 0.0))).collect();
        let simulation =
            json!({ "sensors": "eeg1010", "sources": sources, "sampling": { "sfreq_hz": 200, "n_samples": 10 } });
        let explore =
            json!({ "kind": "dipoles", "count": places.len(), "symmetric": symmetric, "over_window": over_window });
        let lab = Lab::new(Inline);
        let is_inside = |seed: &u32| {
            let findings = attempt(
                &lab,
                *seed,
                &simulation,
                json!({ "time_ms": 0, "method": { "kind": "dipole" }, "explore": explore }),
            )
            .unwrap();
            let dipole = nearest(&findings.dipoles, LEFT);
            let miss = Vec3::from(dipole.position_mm) - Vec3::from(LEFT);
            let along = dipole
                .confidence_axes_mm
                .unwrap()
                .map(|axis| miss.dot(&Vec3::from(axis)) / Vec3::from(axis).norm_squared());
            Vec3::from(along).norm() <= 1.0
        };
        let inside = (1..=200).filter(is_inside).count();
        // Three standard deviations of the count.
        assert!((181..=199).contains(&inside), "{inside} of 200 for {explore}");
    }
}

#[test]
fn dipoles_of_a_window_each_have_their_own_time_and_strength() {
    let pulse = |center_ms: f64| json!({ "kind": "pulse", "center_ms": center_ms, "duration_ms": 100 });
    let simulation = json!({ "sources": [source(LEFT, 80.0, pulse(100.0)), source(RIGHT, 50.0, pulse(300.0))] });
    let findings = found(&simulation, json!({ "explore": { "kind": "dipoles", "count": 2, "over_window": true } }));
    for (place, time_ms, amplitude_nam) in [(LEFT, 100.0, 80.0), (RIGHT, 300.0, 50.0)] {
        let dipole = nearest(&findings.dipoles, place);
        assert!(
            (dipole.time_ms.unwrap() - time_ms).abs() < 15.0 && (dipole.amplitude_nam - amplitude_nam).abs() < 6.0,
            "{dipole:?}"
        );
    }
}

#[test]
fn a_control_window_that_overlaps_or_lies_partly_outside_is_remarked_on() {
    let simulation = trials(json!([source(LEFT, 20.0, induced(None))]));
    for (control_ms, words) in
        [([-600, -100], None), ([-200, 400], Some("overlap")), ([-900, -100], Some("only -600 to -100 ms"))]
    {
        let method = json!({ "kind": "dics", "frequencies_hz": [17, 23], "control_ms": control_ms });
        let notes = found(&simulation, json!({ "window_ms": [150, 650], "method": method })).notes;
        let said = notes.iter().find(|note| note.contains("control window"));
        assert_eq!(said.map(|note| note.contains(words.unwrap())), words.map(|_| true), "{notes:?}");
    }
}

#[test]
fn a_dipole_over_time_goes_from_one_source_to_the_next() {
    let pulse = |center_ms: f64| json!({ "kind": "pulse", "center_ms": center_ms, "duration_ms": 200 });
    let simulation = json!({ "sources": [source(LEFT, 80.0, pulse(100.0)), source(RIGHT, 80.0, pulse(300.0))] });
    let findings =
        found(&simulation, json!({ "explore": { "kind": "track", "times_ms": [100, 500], "step_ms": 200 } }));
    assert!(apart(findings.dipoles[0].position_mm, LEFT) < 2.0 && apart(findings.dipoles[1].position_mm, RIGHT) < 2.0);
    assert_eq!(
        findings.dipoles.iter().map(|dipole| dipole.time_ms.unwrap()).collect::<Vec<_>>(),
        [100.0, 300.0, 500.0]
    );
    assert!(findings.notes.iter().any(|note| note.starts_with("At 1 of the 3 times nothing")));
}

#[test]
fn minimum_norm_has_a_symmetric_resolution_matrix_and_sloreta_peaks_on_its_place() {
    let simulation = json!({ "sensors": "eeg1010", "head": { "kind": "fitted_sphere" }, "sources": [] });
    let resolution = |name: &str| {
        let explore = json!({ "kind": "resolution", "place": at([-25.0, 0.0, 60.0]) });
        let space = json!({ "kind": "cortex", "fine": false });
        let findings = found(
            &simulation,
            json!({ "space": space, "method": crate::Method::named(name).unwrap(), "explore": explore }),
        );
        let [spread, talk] = ["point_spread", "cross_talk"].map(|key| findings.tables[key].values[0].clone());
        let place = stats::best(0..spread.len(), |point| -apart(findings.positions_mm[point], [-25.0, 0.0, 60.0]));
        (stats::best(0..spread.len(), |point| spread[point]) == place, spread, talk)
    };
    let (is_on_place, spread, talk) = resolution("mne");
    assert!(!is_on_place && spread.iter().zip(&talk).all(|(a, b)| (a - b).abs() < 1e-3));
    // Scaling a row of the matrix changes no cross-talk.
    let (is_on_place, _, standardised) = resolution("sloreta");
    assert!(is_on_place && standardised.iter().zip(&talk).all(|(a, b)| (a - b).abs() < 1e-3));
}

#[test]
fn sensitivities_add_in_power_and_meg_fades_towards_the_centre() {
    let power = |mut simulation: Value| {
        simulation["head"] = json!({ "kind": "fitted_sphere" });
        simulation["sources"] = json!([]);
        let analysis = json!({ "space": { "kind": "cortex", "fine": false }, "explore": { "kind": "sensitivity" } });
        found(&simulation, analysis).tables["sensitivity"].values[0]
            .iter()
            .map(|value| value * value)
            .collect::<Vec<_>>()
    };
    let [meg, eeg, both] = [json!({}), json!({ "sensors": "eeg1020" }), json!({ "electrodes": "eeg1020" })].map(power);
    assert!((0..both.len()).all(|at| ((meg[at] + eeg[at]) / both[at] - 1.0).abs() < 1e-3));
    let [near, far] =
        [6.5, 25.0].map(|mm| stats::median(&power(json!({ "sensors": "opm", "opm": { "distance_mm": mm } }))));
    assert!(near > 3.0 * far);

    let findings = found(&json!({}), json!({ "explore": { "kind": "sensitivity" } }));
    let point = |z: f64| findings.positions_mm.iter().position(|place| *place == [0.0, 0.0, z]).unwrap();
    let [near, twice] = [10.0, 20.0].map(|z| findings.tables["sensitivity"].values[0][point(z)]);
    // Near the centre, the field grows in proportion to the distance from it.
    assert!((twice / near - 2.0).abs() < 0.25, "{near}, {twice}");
}

#[test]
fn a_patch_is_read_in_its_own_region() {
    let mut patch = source([-42.0, 8.0, 92.0], 200.0, burst(9.0, 300.0));
    patch["patch_mm"] = json!(8);
    let simulation = json!({ "head": { "kind": "overlapping_spheres" }, "sources": [patch] });
    let method = crate::Method::named("eloreta").unwrap();
    let findings = found(
        &simulation,
        json!({ "space": { "kind": "cortex", "fine": false }, "method": method, "explore": { "kind": "series" } }),
    );
    let Table { rows: Labels::Names(names), values, .. } = &findings.tables["series"] else { panic!() };
    let strongest = &names[stats::best(0..names.len(), |row| stats::rms(&values[row])).unwrap()];
    assert!(names.len() == 68 && strongest.ends_with("central-lh"), "{strongest} of {}", names.len());
}

#[test]
fn on_a_grid_the_strongest_region_is_the_sources_own_and_no_deep_one() {
    let simulation = json!({ "sensors": "eeg1010", "head": { "kind": "fitted_sphere" }, "sources": [source([30.0, -54.0, 48.0], 30.0, burst(9.0, 300.0))] });
    for name in ["lcmv", "dipole", "sloreta"] {
        let analysis = json!({ "space": { "kind": "brain", "step_mm": 6 }, "method": crate::Method::named(name).unwrap(), "explore": { "kind": "series" } });
        let findings = found(&simulation, analysis);
        let table = &findings.tables["series"];
        let Labels::Names(names) = &table.rows else { panic!() };
        assert_eq!(names[greatest(table, f64::abs).unwrap().0], "lateraloccipital-rh", "{name}");
    }
}

#[test]
fn trials_that_are_made_again_have_the_mean_of_the_first_time() {
    let sampling = json!({ "sfreq_hz": 1000, "n_samples": 30000 });
    let simulation = json!({ "sensors": "eeg1020", "sampling": sampling, "sources": [source(LEFT, 20.0, induced(None))], "trials": 21, "keep_trials": true, "brain_noise": {} });
    let lab = Lab::new(Inline);
    let data = block_on(lab.simulate(&scenario(1, simulation, json!({})).unwrap().simulation, 1)).unwrap();
    let mut left = &*data.data * 21.0;
    block_on(data.each_trial("", &Inline, |trial| left -= trial)).unwrap();
    assert!(data.data.len() * 21 > crate::core::limits::VALUES_IN_MEMORY / 4 && left.amax() < 1e-12 * data.data.amax());
}

#[test]
fn what_cannot_be_measured_is_refused_with_its_remedy() {
    let lab = Lab::new(Inline);
    let band = |hz: [f64; 2]| json!({ "kind": "dics", "frequencies_hz": hz });
    let network = json!({ "kind": "network", "places": [at(LEFT), at(RIGHT)], "frequencies_hz": [4, 8] });
    for (analysis, words) in [
        (json!({ "method": band([90.0, 110.0]) }), "Nyquist frequency. Lower the band"),
        (json!({ "method": band([12.0, 8.0]) }), "lower edge first"),
        (json!({ "method": band([4.0, 8.0]), "window_ms": [0, 300] }), "two cycles take 500 ms"),
        (json!({ "method": { "kind": "dics", "control_ms": [-100, 0] } }), "control window of 105 ms is too short"),
        (json!({ "explore": { "kind": "rhythms", "place": at(LEFT), "frequencies_hz": [8, 100] } }), "Nyquist"),
        (json!({ "explore": network }), "Use single trials"),
        (json!({ "explore": { "kind": "dipoles", "count": 4 } }), "Fit at most 3"),
        (json!({ "explore": { "kind": "dipoles", "count": 7 } }), "use 1 to 6"),
        (json!({ "explore": { "kind": "series" } }), "tied to the template"),
        (json!({ "explore": { "kind": "series", "places": [at([0.0, 0.0, 150.0])] } }), "80 mm from the nearest point"),
        (
            json!({ "method": { "kind": "music" }, "explore": { "kind": "resolution", "place": at(LEFT) } }),
            "not a linear filter",
        ),
    ] {
        let message = attempt(&lab, 1, &json!({ "sensors": "eeg1020" }), analysis).unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}
