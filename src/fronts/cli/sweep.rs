//! `dipolab sweep`.

use serde_json::json;

use super::arguments::SweepOptions;
use super::files;
use super::results::write_figures;
use crate::core::error::{Error, Result};
use crate::core::math::stats;
use crate::fronts::workbench::sweep::{Samples, Sweep};
use crate::lab::Lab;

pub async fn run(lab: &Lab, arguments: &SweepOptions) -> Result<String> {
    let values = match (&arguments.values[..], arguments.from.zip(arguments.to)) {
        ([], Some((from, to))) => (0..arguments.steps)
            .map(|step| from + (to - from) * f64::from(step) / f64::from(arguments.steps - 1))
            .collect(),
        ([], None) => {
            return Err(Error::setting("values", "A sweep needs values. Add --values A,B,C, or --from A --to B."));
        }
        (given, _) => given.to_vec(),
    };
    let scenario = files::scenario(&arguments.scenario)?;
    let metric = arguments.metric.clone();
    let sweep = Sweep { setting: arguments.setting.clone(), values, seeds: arguments.seeds, metric };
    let results = sweep.run(lab, &scenario, |_| {}).await?;
    write_figures(&sweep.report(&scenario, &results).figures, arguments.out.as_deref())?;
    let summary = |runs: &Vec<f64>| json!({ "mean": stats::mean(runs), "sd": stats::deviation(runs), "values": runs });
    let point = |(value, samples): (&f64, &Samples)| {
        let metrics: serde_json::Map<_, _> = samples.iter().map(|(key, runs)| (key.clone(), summary(runs))).collect();
        json!({ "value": value, "metrics": metrics })
    };
    let points: Vec<_> = sweep.values.iter().zip(&results).map(point).collect();
    Ok(format!(
        "{:#}",
        json!({ "setting": sweep.setting, "seed": scenario.seed, "seeds": sweep.seeds, "points": points })
    ))
}
