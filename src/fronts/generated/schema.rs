//! The scenario's JSON schema, with the label, unit and range of each number from its setting's entry.

use serde_json::{Value, json};

use super::keep_current;
use crate::core::inverse::Entry;
use crate::core::settings::{self, Setting};
use crate::lab::scenario::Scenario;

/// Adds each number under `pointer` in the schema, with its setting. `path` is the same place in a scenario, and `own`
/// are the settings of the method that it is in.
fn gather(schema: &Value, pointer: &str, path: &str, of_method: &[Setting], found: &mut Vec<(String, Setting)>) {
    let Some(node) = schema.pointer(pointer) else { return };
    if let Some(target) = node["$ref"].as_str() {
        gather(schema, &target[1..], path, of_method, found);
    }
    for choice in ["oneOf", "anyOf"] {
        for at in 0..node[choice].as_array().map_or(0, Vec::len) {
            gather(schema, &format!("{pointer}/{choice}/{at}"), path, of_method, found);
        }
    }
    gather(schema, &format!("{pointer}/items"), path, of_method, found);
    let entry =
        Entry::all().into_iter().find(|entry| json!(entry.method)["kind"] == node["properties"]["kind"]["const"]);
    let of_method = entry.map_or(of_method, |entry| entry.settings);
    for key in node["properties"].as_object().into_iter().flat_map(|members| members.keys()) {
        gather(schema, &format!("{pointer}/properties/{key}"), &format!("{path}.{key}"), of_method, found);
    }
    if ["number", "integer"].iter().any(|name| node["type"].to_string().contains(name)) && path != ".version" {
        let setting = Setting::at(of_method.iter().chain(settings::ALL), path);
        found.push((pointer.into(), *setting.unwrap_or_else(|| panic!("{path} has no entry among the settings"))));
    }
}

#[test]
fn the_scenario_schema_is_current() {
    let mut schema = json!(schemars::schema_for!(Scenario));
    let mut found = vec![];
    gather(&schema, "", "", &[], &mut found);
    for (pointer, Setting { label, unit, range: [least, most], .. }) in found {
        let number = schema.pointer_mut(&pointer).unwrap();
        number["title"] = json!(settings::with_unit(label, unit));
        if most < f64::MAX {
            number["minimum"] = json!(least);
            number["maximum"] = json!(most);
        }
    }
    let example = |entry: Entry| json!(entry.method);
    schema["$defs"]["Method"]["examples"] = Entry::all().into_iter().map(example).collect();
    keep_current("www/public/scenario.schema.json", &format!("{schema:#}\n"));
}
