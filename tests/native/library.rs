//! The public core, step by step, against the command line and against closed forms.

use std::f64::consts::TAU;

use dipolab::*;
use serde_json::json;

use crate::support::*;

fn opened(names: &[&str]) -> Result<Recording, Error> {
    open_recording(&names.iter().map(|&name| NamedFile::new(name, fixture(name))).collect::<Vec<_>>())
}

fn rows(positions: &[[f64; 3]], values: &[f64]) -> Vec<Vec<f64>> {
    positions.iter().zip(values).map(|(position, value)| [&position[..], &[*value]].concat()).collect()
}

#[test]
fn what_was_released_can_still_be_sent_between_threads() {
    fn shared<T: Send + Sync + Clone + std::fmt::Debug>(value: T) -> String {
        std::thread::scope(|scope| scope.spawn(|| format!("{value:?}")).join().unwrap())
    }
    let scenario = Scenario::from_json(r#"{ "version": 1, "simulation": { "sensors": "magnes37" } }"#).unwrap();
    assert!(shared((run_scenario(&scenario), scenario)).contains("error_mm"));
}

#[test]
fn both_ways_in_give_the_map_of_the_command_line_on_a_real_recording() {
    let Some(file) = recording("audvis-ave.fif.gz") else { return };
    let cov = recording("audvis-cov.fif.gz").unwrap();
    let scratch = Scratch::new();
    let map = scratch.path("map.csv");
    run(
        "scan {} --cov {} --condition {} --baseline -200,0 --as-is --method lcmv --grid 10 --origin -3.3,13.8,52.9 --map {}",
        &[&file, &cov, "Right visual", &map],
    );
    let expected = read_numbers(&map);

    let recording = open_recording(&[NamedFile::at(cov).unwrap(), NamedFile::at(file).unwrap()]).unwrap();
    let selection = Selection::from_json(r#"{ "condition": "Right visual", "as_is": true }"#).unwrap();
    let head = json!({ "kind": "sphere", "origin_mm": recording.summary().head_shape_center_mm });
    let analysis =
        json!({ "head": head, "baseline_ms": [-200, 0], "space": { "kind": "ball", "step_mm": 10, "radius_mm": 80 } });
    let found = analyse(&recording, &Analysis::from_json(&analysis.to_string()).unwrap(), &selection).unwrap();
    assert!(map_difference(&rows(&found.positions_mm, &found.values), &expected) < 1e-6);

    let data = recording.select(&selection).unwrap().without_baseline([-200.0, 0.0]).unwrap();
    let leads = data.lead_field(&Head::usual_for(data.sensors()), &Space::ball(10.0, 80.0)).unwrap();
    let plain = make_filter(&Method::named("lcmv").unwrap(), &leads, &data, None).unwrap().map().unwrap();
    assert!(map_difference(&rows(&plain.positions_mm(), plain.maps().next().unwrap()), &expected) < 1e-4);
    assert!((plain.peaks()[0].value / found.peaks[0].value - 1.0).abs() < 1e-4);
    assert_eq!((plain.quantity().unit, plain.frame()), ("noise = 1", Frame::Head));
}

#[test]
fn the_lead_field_is_that_of_the_forward_command() {
    let scratch = Scratch::new();
    for (array, head) in [("ctf151", "sphere"), ("eeg1020", "overlapping_spheres")] {
        let model = if head == "sphere" {
            Head::sphere([0.0; 3])
        } else {
            Head::from_json(&json!({ "kind": head }).to_string()).unwrap()
        };
        let leads = lead_field(&Sensors::built_in(array, &model).unwrap(), &model, &Space::ball(30.0, 40.0)).unwrap();
        let [x, y, z] = leads.positions_mm()[4];
        let table = scratch.file("dipole.csv", format!("x_mm,y_mm,z_mm,qx_nam,qy_nam,qz_nam\n{x},{y},{z},1,2,3"));
        let printed = numbers(run(
            &format!("forward --sensors {array} --head {} --dipoles {{}}", head.trim_end_matches("_spheres")),
            &[&table],
        ));
        let ours = leads.matrix().unwrap().columns(12, 3) * nalgebra::Vector3::new(1e-9, 2e-9, 3e-9);
        assert!(relative_error(ours.iter().copied().zip(printed.iter().map(|row| row[0]))) < 1e-6);
    }
}

const PLACE: [f64; 3] = [-40.0, 20.0, 40.0];

/// 20 nA·m at 20 Hz from 200 ms on, in eight trials whose phases cancel in the average; and a little noise.
fn induced() -> (LeadField, Vec<Matrix>, usize) {
    let head = Head::sphere([0.0; 3]);
    let leads = lead_field(&Sensors::built_in("ctf151", &head).unwrap(), &head, &Space::ball(20.0, 70.0)).unwrap();
    let point = leads.positions_mm().iter().position(|&position| position == PLACE).unwrap();
    let field = leads.matrix().unwrap().columns(3 * point, 3) * nalgebra::Vector3::new(0.0, 2.0, -1.0).normalize();
    let mut state = 1u64;
    let mut trial = |index: u32| {
        Matrix::from_fn(151, 400, |channel, sample| {
            state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
            let moment =
                20e-9 * (TAU * (sample as f64 / 50.0 + f64::from(index) / 8.0)).sin() * f64::from(sample >= 200);
            field[channel] * moment + ((state >> 40) as f64 / f64::from(1 << 24) - 0.5) * 12f64.sqrt() * 20e-15
        })
    };
    let trials = (0..8).map(&mut trial).collect();
    (leads, trials, point)
}

#[test]
fn a_rhythm_that_cancels_in_the_average_is_found_from_single_trials() {
    let (leads, trials, _) = induced();
    let data = Prepared::from_trials(leads.sensors(), 1000.0, 0.0, trials).unwrap();
    let average = Prepared::from_trials(leads.sensors(), 1000.0, 0.0, vec![data.samples().clone()]).unwrap();
    let contrast = Method::from_json(r#"{ "kind": "max_contrast", "control_ms": [0, 199], "reg": 0.003 }"#).unwrap();
    for method in [Method::named("lcmv").unwrap(), Method::named("music").unwrap(), contrast] {
        let peak = |data| make_filter(&method, &leads, data, Some([200.0, 399.0])).unwrap().map().unwrap().peaks()[0];
        assert_eq!(peak(&data).position_mm, PLACE, "{method:?}");
        assert!(peak(&average).value < peak(&data).value / 10.0, "{method:?}");
    }
    let whitener = data.whitener().unwrap();
    let quiet = &whitener * data.covariance(Some([0.0, 199.0])).unwrap() * whitener.transpose();
    assert!((quiet.diagonal().mean() - 1.0).abs() < 0.02);
}

#[test]
fn a_filter_applied_over_time_follows_the_source_and_averages_to_its_map() {
    let (leads, mut trials, point) = induced();
    trials.truncate(1);
    let data = Prepared::from_trials(leads.sensors(), 1000.0, -100.0, trials).unwrap();
    // The one is a power, and the other an amplitude.
    for (name, contrast) in [("lcmv", 20.0), ("dspm", 20f64.sqrt())] {
        let filter = make_filter(&Method::named(name).unwrap(), &leads, &data, None).unwrap();
        let film = filter.apply(&data).unwrap();
        let Axis::TimesMs(times) = film.axis() else { panic!("not over time") };
        assert_eq!((times.len(), film.maps().len(), times[0]), (400, 400, [-100.0; 2]));
        let course: Vec<f64> = film.maps().map(|map| map[point]).collect();
        assert!(course[212] > contrast * median(course[..200].to_vec()));
        let map = filter.map().unwrap();
        assert!((course.iter().sum::<f64>() / 400.0 / map.maps().next().unwrap()[point] - 1.0).abs() < 1e-9);
    }
    let fit = make_filter(&Method::named("dipole").unwrap(), &leads, &data, None).unwrap();
    let moment = fit.weights(point).unwrap() * data.samples().column(212);
    assert!((moment.norm() / 20e-9 - 1.0).abs() < 0.1 && fit.weights(usize::MAX).is_none());
}

#[test]
fn what_does_not_go_together_is_refused_with_its_remedy() {
    fn refusal<T>(result: Result<T, Error>) -> String {
        result.err().unwrap().to_string()
    }
    assert!(refusal(opened(&[])).contains("no recording"));
    assert!(refusal(opened(&["small-cov.fif.gz"])).contains("small-cov.fif.gz is a covariance"));
    assert!(refusal(opened(&["visual.edf", "visual.bdf"])).contains("Give only one"));
    assert!(refusal(opened(&["visual.edf", "targets.json"])).starts_with("targets.json: "));
    assert!(refusal(Method::named("lmcv")).contains("lcmv, eigenspace"));
    assert!(refusal(Sensors::built_in("ctf", &Head::sphere([0.0; 3]))).contains("`sensors`"));

    let (leads, _, _) = induced();
    let other = opened(&["small-ave.fif.gz"]).unwrap().select(&Selection::default()).unwrap();
    assert!(refusal(make_filter(&Method::named("mne").unwrap(), &leads, &other, None)).contains("other sensors"));
    for trials in [vec![], vec![Matrix::zeros(150, 9)], vec![Matrix::repeat(151, 9, f64::NAN)]] {
        assert!(refusal(Prepared::from_trials(leads.sensors(), 100.0, 0.0, trials)).to_lowercase().contains("trial"));
    }
    let over_bands = |count| {
        Estimate::new(&leads, vec![1.0; count], Quantity::new("Power", ""), Axis::FrequenciesHz(vec![[8.0, 12.0]; 2]))
    };
    assert_eq!(over_bands(2 * leads.positions_mm().len()).unwrap().maps().len(), 2);
    assert!(refusal(over_bands(5)).contains("one for each point"));

    let with_value = |value| {
        let mut values = vec![0.5; leads.positions_mm().len()];
        values[3] = value;
        Estimate::new(&leads, values, Quantity::new("Difference", ""), Axis::TimesMs(vec![[0.0; 2]]))
    };
    let trough = with_value(-2.0).unwrap().peaks()[0];
    assert_eq!((trough.value, trough.position_mm), (-2.0, leads.positions_mm()[3]));
    assert!(refusal(with_value(f64::NAN)).contains("NaN"));
}

#[test]
fn a_table_gives_sensors_like_any_built_in_array() {
    let head = Head::sphere([0.0; 3]);
    let built_in = Sensors::built_in("eeg1020", &head).unwrap();
    let row = |(name, [x, y, z]): (&str, [f64; 3])| format!("{name},{x},{y},{z}\n");
    let rows: String = built_in.names().into_iter().zip(built_in.positions_mm()).map(row).collect();
    let table = NamedFile::new("cap.csv", format!("name,x_mm,y_mm,z_mm\n{rows}").into_bytes());
    let gain = |sensors| lead_field(sensors, &head, &Space::ball(20.0, 60.0)).unwrap().matrix().unwrap();
    let from_table = Sensors::from_table(&table).unwrap();
    assert!((gain(&from_table) - gain(&built_in)).norm() < 1e-6 * gain(&built_in).norm());
}

#[test]
fn a_recording_knows_its_kind_its_events_and_its_frame() {
    let kinds =
        ["visual.edf", "small-epo.fif.gz", "small-ave.fif.gz"].map(|name| opened(&[name]).unwrap().summary().content);
    assert_eq!(kinds, ["continuous", "trials", "average"]);
    let counted = json("info visual.edf --events", &[])["events"]["Flash"].clone();
    assert_eq!(json!(opened(&["visual.edf"]).unwrap().events().unwrap()["Flash"].len()), counted);
    let Some(file) = recording("empty-room-maxfilter_raw.fif") else { return };
    let found = json("scan {} --method mne --grid 30", &[&file]);
    assert_eq!(found["frame"], "device");
    assert!(found["history"][0].as_str().unwrap().contains("SSS of orders 8 and 3"));
}

#[test]
fn threads_share_one_recording_and_hand_back_what_they_make() {
    use dipolab::{Analysis, Head, Method, NamedFile, Selection, Space, analyse, make_filter, open_recording};

    let recording = open_recording(&[NamedFile::new("small-epo.fif.gz", fixture("small-epo.fif.gz"))]).unwrap();
    let work = || {
        let data = recording.select(&Selection::default()).unwrap();
        let leads = data.lead_field(&Head::usual_for(data.sensors()), &Space::ball(20.0, 60.0)).unwrap();
        let filter = make_filter(&Method::named("lcmv").unwrap(), &leads, &data, None).unwrap();
        let found = analyse(&recording, &Analysis::default(), &Selection::default()).unwrap();
        (filter.map().unwrap(), found, filter, leads, data)
    };
    let [first, second] =
        std::thread::scope(|scope| [scope.spawn(work), scope.spawn(work)].map(|run| run.join().unwrap()));
    assert_eq!(first.0.peaks(), second.2.map().unwrap().peaks());
    assert_eq!(first.1.values, second.1.values);
}
