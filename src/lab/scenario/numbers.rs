//! The numbers in a scenario, by their paths and in words.

use serde::Serialize;
use serde_json::{Value, json};

use super::Scenario;
use crate::core::settings::{self, Setting, with_unit};

#[derive(Debug, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
pub struct NamedNumber {
    /// Such as `simulation.sources[0].position_mm[2]`.
    pub path: String,
    /// Such as "Source 1: position, z (mm)".
    pub name: String,
    /// The name without its unit.
    pub label: String,
    pub unit: &'static str,
    pub value: f64,
    /// The least and the greatest value, and the step of its control.
    pub range: [f64; 2],
    pub step: f64,
}

fn gather(value: &Value, path: &str, found: &mut Vec<(String, f64)>) {
    match value {
        Value::Object(members) => {
            members.iter().for_each(|(key, inner)| gather(inner, &format!("{path}.{key}"), found))
        }
        Value::Array(items) => {
            items.iter().enumerate().for_each(|(at, inner)| gather(inner, &format!("{path}[{at}]"), found));
        }
        _ => found.extend(value.as_f64().map(|number| (path.into(), number))),
    }
}

/// `("sources", Some(1))` for `sources[1]`.
fn step(text: &str) -> (&str, Option<usize>) {
    text.split_once('[').map_or((text, None), |(key, index)| (key, index.trim_end_matches(']').parse().ok()))
}

/// What a step of a path adds to the name of a setting that a scenario can have more than once.
fn owner(text: &str, methods: &[String]) -> Option<String> {
    match step(text) {
        ("sources", Some(index)) => Some(format!("source {}", index + 1)),
        ("compare_with", Some(index)) => methods.get(index + 1).cloned(),
        ("regions", Some(index)) => Some(format!("suppressed region {}", index + 1)),
        (key @ ("search" | "beamspace"), _) => Some(key.into()),
        _ => None,
    }
}

impl Scenario {
    /// Those of the simulation and of the analysis.
    pub(crate) fn numbers(&self) -> Vec<NamedNumber> {
        let mut found = vec![];
        gather(&json!(self.simulation), "simulation", &mut found);
        gather(&json!(self.analysis), "analysis", &mut found);
        let named = |(path, value): (String, f64)| {
            let (label, unit) = self.label_and_unit(&path);
            let (range, step) =
                self.setting_at(&path).map_or(([f64::MIN, f64::MAX], 1.0), |setting| (setting.range, setting.step));
            NamedNumber { name: with_unit(&label, unit), label, unit, path, value, range, step }
        };
        found.into_iter().map(named).collect()
    }

    pub(crate) fn setting_at(&self, path: &str) -> Option<&'static Setting> {
        let method = match path.split('.').nth(1).map(step) {
            Some(("method", _)) => Some(&self.analysis.method),
            Some(("compare_with", Some(index))) => self.analysis.compare_with.get(index),
            _ => None,
        };
        Setting::at(method.map_or(&[][..], |method| method.settings()).iter().chain(settings::ALL), path)
    }

    /// The path itself, if it leads to no setting.
    pub(crate) fn name_of(&self, path: &str) -> String {
        let (label, unit) = self.label_and_unit(path);
        with_unit(&label, unit)
    }

    fn label_and_unit(&self, path: &str) -> (String, &'static str) {
        let Some(setting) = self.setting_at(path) else { return (path.into(), "") };
        let methods = self.analysis.method_names();
        let mut owners: Vec<String> = path.split('.').filter_map(|text| owner(text, &methods)).collect();
        owners.extend(path.starts_with("analysis.head").then(|| "head to invert with".into()));
        let part = match (path.rsplit('.').next().and_then(|last| step(last).1), setting.key) {
            (None, _) => String::new(),
            (Some(index), "radii_mm" | "conductivities_s_m") => format!(", layer {}", index + 1),
            (Some(index), key) if key.ends_with("_ms") || key.ends_with("_hz") => {
                [", from", ", to"][index.min(1)].into()
            }
            (Some(index), _) => [", x", ", y", ", z"][index.min(2)].into(),
        };
        let owners = if owners.is_empty() { String::new() } else { format!("{}: ", owners.join(", ")) };
        let mut label = format!("{owners}{}{part}", setting.name());
        // A method's label, such as sLORETA, keeps its case.
        if !path.starts_with("analysis.compare_with") {
            label[..1].make_ascii_uppercase();
        }
        (label, setting.unit)
    }
}
