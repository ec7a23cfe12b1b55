//! The values that each study must reach, shared by the native and the browser tests.

use std::collections::BTreeMap;

type Targets = BTreeMap<String, BTreeMap<String, [Option<f64>; 2]>>;

pub fn assert_study_meets_targets(id: &str, seed: u32) -> BTreeMap<String, f64> {
    let targets: Targets =
        serde_json::from_str(include_str!("../fixtures/targets.json")).expect("the targets are JSON");
    let metrics = dipolab::run_study(id, seed).expect("the study runs").metrics().clone();
    for (key, [low, high]) in &targets[id] {
        let range = low.unwrap_or(f64::MIN)..=high.unwrap_or(f64::MAX);
        assert!(
            range.contains(&metrics[key]),
            "{id}, seed {seed}: {key} is {}, not in {low:?} to {high:?}",
            metrics[key]
        );
    }
    metrics
}
