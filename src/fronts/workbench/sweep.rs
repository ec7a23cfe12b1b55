//! Runs a scenario over several values of one setting, and several seeds at each.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::core::error::{Error, Result, within};
use crate::core::math::stats;
use crate::fronts::figures::{Figure, Report, rounded};
use crate::fronts::plot::{Axis, Chart, Ink, Layer, Shape};
use crate::lab::metrics::{METRICS, Metric};
use crate::lab::scenario::Scenario;
use crate::lab::{Lab, Stage};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Sweep {
    /// The path of a number in the scenario, such as `simulation.sources[0].amplitude_nam`.
    pub setting: String,
    pub values: Vec<f64>,
    /// How many seeds, counted up from the scenario's own.
    pub seeds: u32,
    /// The one to plot.
    pub metric: String,
}

/// Each metric's value for each seed.
pub type Samples = BTreeMap<String, Vec<f64>>;

impl Sweep {
    fn scenario_at(&self, scenario: &Scenario, value: f64) -> Result<Scenario> {
        let mut tree = json!(scenario);
        let pointer = format!("/{}", self.setting.trim_start_matches('/').replace(['.', '['], "/").replace(']', ""));
        let Some(place) = tree
            .pointer_mut(&pointer)
            .filter(|place| place.is_number() || place.is_null())
            .filter(|_| pointer != "/version")
        else {
            let choices = scenario.numbers().into_iter().map(|number| number.path).collect::<Vec<_>>().join(", ");
            return Err(Error::setting(
                "setting",
                format!("The scenario has no number at \"{}\". Choose one of: {choices}.", self.setting),
            ));
        };
        let whole = if place.is_u64() { value.round() } else { value };
        *place = if whole.fract() == 0.0 && whole.abs() < 1e15 { json!(whole as i64) } else { json!(whole) };
        Scenario::from_value(tree)
    }

    /// One entry for each value. `so_far` hears of each as it is done.
    pub async fn run(&self, lab: &Lab, scenario: &Scenario, so_far: impl Fn(&[Samples])) -> Result<Vec<Samples>> {
        within("values", "The number of values", self.values.len() as f64, 1.0..=200.0, "")?;
        within("seeds", "The number of seeds", self.seeds.into(), 1.0..=1000.0, "")?;
        let at_value = |value: f64| {
            move |error: Error| {
                if error == Error::Cancelled {
                    error
                } else {
                    Error::setting("values", format!("{} at {value}: {error}", scenario.name_of(&self.setting)))
                }
            }
        };

        let mut results = vec![];
        for (index, &value) in self.values.iter().enumerate() {
            let scenario = self.scenario_at(scenario, value)?;
            let seeds: Vec<u32> = (0..self.seeds).map(|step| scenario.seed.wrapping_add(step)).collect();
            let stage = Stage::new("Sweeping", 200).part(index, self.values.len());
            let runs = lab.sweep(stage, &scenario, &seeds, |lab, scenario, &seed| async move {
                let problem = lab.simulated_problem(&Scenario { seed, ..scenario.clone() }).await?;
                Ok(lab.measure(&problem, &scenario.analysis).await?.1)
            });
            let runs = runs.await.map_err(at_value(value))?;
            let mut samples = Samples::new();
            runs.iter().flatten().for_each(|(key, &value)| samples.entry(key.clone()).or_default().push(value));
            if index == 0 && !samples.contains_key(&self.metric) {
                let known: Vec<&str> = samples.keys().map(String::as_str).collect();
                return Err(Error::setting(
                    "metric",
                    format!("This scenario has no metric \"{}\". Choose one of: {}.", self.metric, known.join(", ")),
                ));
            }
            results.push(samples);
            so_far(&results);
        }
        Ok(results)
    }

    /// The mean, with a band of one standard deviation and a dot for each seed.
    pub fn report(&self, scenario: &Scenario, results: &[Samples]) -> Report {
        let rows: Vec<(f64, &Vec<f64>)> = self
            .values
            .iter()
            .zip(results)
            .filter_map(|(&value, samples)| Some((value, samples.get(&self.metric)?)))
            .collect();
        let edge = |sign: f64| {
            rows.iter().map(move |&(value, runs)| [value, stats::mean(runs) + sign * stats::deviation(runs)])
        };
        let layers = vec![
            Layer::area(edge(1.0).chain(edge(-1.0).rev()), Ink::Series(0), 0.18).named("Mean ± standard deviation"),
            Layer::points(
                rows.iter().flat_map(|&(value, runs)| runs.iter().map(move |&sample| [value, sample])),
                Shape::Dot,
                Ink::Muted,
            )
            .sized(1.3)
            .named("Seeds"),
            Layer::line(edge(0.0), Ink::Series(0)).named("Mean"),
        ];
        let ends = [rows.first(), rows.last()].map(|row| {
            row.map_or(String::new(), |(value, runs)| format!("{} at {}", rounded(stats::mean(runs)), rounded(*value)))
        });
        let summary = format!("The mean over {} seeds goes from {} to {}.", self.seeds, ends[0], ends[1]);
        let methods = scenario.analysis.method_names();
        let measured = match Metric::find(METRICS, &self.metric, &methods) {
            Some((metric, label)) if !metric.unit.is_empty() => format!("{label} ({})", metric.unit),
            found => found.map_or(self.metric.clone(), |(_, label)| label),
        };
        let swept = Axis::around(scenario.name_of(&self.setting), self.values.iter().copied());
        let mut chart = Chart::around(swept, &measured, layers);
        (chart.x.key, chart.y.key) = (Some(self.setting.clone()), Some(self.metric.clone()));
        Report::of([
            Figure::new("sweep", "Sweep", summary, chart).about(format!("{} · Simulated data", methods.join(", ")))
        ])
    }
}
