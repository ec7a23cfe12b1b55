//! The values that each study must reach, shared by the native and the browser tests.

use serde_json::Value;

/// A bound is a number, `null` for none, or the key of a metric that this one must be above.
pub fn assert_study_meets_targets(id: &str, seed: u32) -> dipolab::Outcome {
    let targets: Value = serde_json::from_str(include_str!("../fixtures/targets.json")).unwrap();
    let outcome = dipolab::run_study(id, seed).unwrap();
    let metrics = outcome.metrics();
    let bound = |bound: &Value| bound.as_str().map(|other| metrics[other].next_up()).or(bound.as_f64());
    for (key, bounds) in targets[id].as_object().unwrap() {
        let range = bound(&bounds[0]).unwrap_or(f64::MIN)..=bound(&bounds[1]).unwrap_or(f64::MAX);
        assert!(range.contains(&metrics[key]), "{id}, seed {seed}: {key} is {}, not in {bounds}", metrics[key]);
    }
    outcome
}
