use crate::support::*;
use crate::targets::assert_study_meets_targets;

#[test]
fn each_study_meets_its_targets_on_many_seeds() {
    for (id, seeds) in [("coherent", 10), ("eigenspace", 50), ("deep-sss", 10), ("wiener", 4), ("eeg-contrast", 2)] {
        (1..=seeds).for_each(|seed| assert_study_meets_targets(id, seed));
    }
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
    for command in commands.into_iter().chain(["run scenario-v1.json".into(), "run scenario-v1-eeg.json".into()]) {
        let explained = run(&format!("{command} --explain"), &[]);
        let labels = explained.lines().filter(|line| line.starts_with("    ")).count();
        assert!(labels > 4 && explained.lines().count() == 2 * labels, "{explained}");
        assert_eq!(explained.contains("weighted by power"), command.ends_with("wiener"));
        assert_eq!(explained.contains("upper half of the map"), command.starts_with("run"));
    }
}
