use crate::support::*;
use crate::targets::assert_study_meets_targets;

#[test]
fn each_study_meets_its_targets_on_many_seeds() {
    for (id, seeds) in [("eigenspace", 50), ("deep-sss", 10), ("eeg-contrast", 2)] {
        (1..=seeds).for_each(|seed| _ = assert_study_meets_targets(id, seed));
    }
}

#[test]
fn two_more_meet_theirs_and_what_can_fail_by_chance_holds_on_nine_seeds_in_ten() {
    for (id, key, range) in [("wiener", "error_cosine_mm", 0.0..15.0), ("coherent", "amplitude_champagne", 0.85..1.15)]
    {
        let holds = |&seed: &u32| range.contains(&assert_study_meets_targets(id, seed).metrics()[key]);
        assert!((1..=10).filter(holds).count() >= 9, "{key}");
    }
}

#[test]
fn a_realistic_run_has_the_same_keys_and_what_works_survives_it() {
    for (id, changed, holds) in [
        ("coherent", "error_point_mm", vec![("amplitude_auto", 0.7, 1.2), ("phase_error_champagne_deg", 0.0, 5.0)]),
        ("eigenspace", "error_mv_mm", vec![("snr_gain_db", 9.0, 200.0)]),
        ("deep-sss", "adaptive_error_reduction_db", vec![("superficial_gain_db", 50.0, 200.0)]),
        ("wiener", "error_sloreta_mm", vec![("error_sloreta_mm", 0.0, 15.0)]),
    ] {
        let [ideal, real] = ["", " --realistic"].map(|flag| json(&format!("study {id}{flag}"), &[])["metrics"].clone());
        assert!(ideal.as_object().unwrap().keys().eq(real.as_object().unwrap().keys()));
        assert!((real[changed].as_f64().unwrap() - ideal[changed].as_f64().unwrap()).abs() > 1.0, "{id}");
        for (key, low, high) in holds {
            assert!((low..high).contains(&real[key].as_f64().unwrap()), "{id}: {key} is {}", real[key]);
        }
    }
    assert!(run("study eigenspace --explain", &[]).contains("Uses the truth: the place"));
    assert!(!run("study eigenspace --explain --realistic", &[]).contains("Uses the truth: the place"));
}

#[test]
fn a_study_prints_the_same_with_its_figures_as_without() {
    let scratch = Scratch::new();
    let printed = json("study coherent --seed 3 --out {}", &[&scratch.path("figures")]);
    assert_eq!(printed, json("study coherent --seed 3", &[]));
    assert_ne!(printed["metrics"], json("study coherent --seed 4", &[])["metrics"]);
    assert_eq!((printed["study"].as_str(), printed["seed"].as_u64()), (Some("coherent"), Some(3)));
    let svg = std::fs::read_to_string(scratch.path("figures/map-point.svg")).unwrap();
    assert!(svg.starts_with("<svg") && svg.contains("Point suppression"));
    assert!(read_numbers(&scratch.path("figures/map-point.csv")).len() >= 17 * 17);
}

#[test]
fn every_metric_has_a_label_and_the_two_spreads_have_their_own_definitions() {
    let commands = ["coherent", "eigenspace", "deep-sss", "wiener", "eeg-contrast"].map(|id| format!("study {id}"));
    let arena = "study arena --channels eeg --runs 1".into();
    for command in commands.into_iter().chain([arena, "run scenario-v1.json".into(), "run scenario-v1-eeg.json".into()])
    {
        let explained = run(&format!("{command} --explain"), &[]);
        let labels = explained.lines().filter(|line| line.starts_with("    ")).count();
        assert!(labels > 4 && explained.lines().count() == 2 * labels, "{explained}");
        assert_eq!(explained.contains("weighted by power"), command.ends_with("wiener"));
        assert_eq!(explained.contains("upper half of the map"), command.starts_with("run"));
    }
}
