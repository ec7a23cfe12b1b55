//! Keeps the page's types and defaults, and the scenario's schema, equal to the Rust ones.
//! `npm run generate` rewrites them.

use std::collections::BTreeMap;
use std::path::Path;

use serde_json::json;
use ts_rs::{Config, TS, TypeVisitor};

use crate::figures::Report;
use crate::forward::Tissues;
use crate::request::{Failure, Inspection, Request};
use crate::scenario::Scenario;
use crate::studies::{coherent, deep_sss, eeg_contrast, eigenspace, wiener};
use crate::{inverse, signal, sss, workbench};

/// Gathers the declaration of a type and of all that it uses.
#[derive(Default)]
struct Declarations(BTreeMap<String, String>);

impl TypeVisitor for Declarations {
    fn visit<T: TS + 'static + ?Sized>(&mut self) {
        let config = Config::new();
        if T::output_path().is_some() && !self.0.contains_key(&T::ident(&config)) {
            self.0.insert(T::ident(&config), format!("{}export {}\n", T::docs().unwrap_or_default(), T::decl(&config)));
            T::visit_dependencies(self);
        }
    }
}

impl Declarations {
    /// Also gives the line that exports the type's default value as `name`.
    fn with_default<T: TS + Default + serde::Serialize + 'static>(&mut self, name: &str) -> String {
        self.with_value(name, &T::default())
    }

    fn with_value<T: TS + serde::Serialize + 'static>(&mut self, name: &str, value: &T) -> String {
        self.visit::<T>();
        format!("export const {name}: {} = {};\n", T::ident(&Config::new()), json!(value))
    }
}

fn keep_current(path: &str, content: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(path);
    if std::env::var_os("DIPOLAB_GENERATE").is_some() {
        std::fs::write(&path, content).unwrap();
    }
    let stored = std::fs::read_to_string(&path).unwrap_or_default().replace("\r\n", "\n");
    assert!(stored == content, "{} is out of date. Run `npm run generate`.", path.display());
}

#[test]
fn the_typescript_types_are_current() {
    let mut types = Declarations::default();
    types.visit::<Request>();
    types.visit::<Report>();
    types.visit::<Inspection>();
    types.visit::<Failure>();
    let defaults = [
        types.with_default::<Scenario>("defaultScenario"),
        types.with_default::<inverse::Lcmv>("defaultLcmv"),
        types.with_default::<workbench::View>("defaultView"),
        types.with_default::<coherent::Settings>("defaultCoherent"),
        types.with_default::<inverse::MinimumNorm>("defaultMinimumNorm"),
        types.with_default::<signal::Interference>("defaultInterference"),
        types.with_default::<sss::Sss>("defaultSss"),
        types.with_default::<sss::DepthFilter>("defaultDepthFilter"),
        types.with_default::<sss::Beamspace>("defaultBeamspace"),
        types.with_default::<deep_sss::Settings>("defaultDeepSss"),
        types.with_default::<wiener::Settings>("defaultWiener"),
        types.with_default::<eeg_contrast::Settings>("defaultEegContrast"),
        types.with_default::<inverse::Search>("defaultSearch"),
        types.with_default::<signal::BrainNoise>("defaultBrainNoise"),
        types.with_default::<Tissues>("defaultTissues"),
        types.with_value("similarityPrior", &inverse::Prior::USUAL_SIMILARITY),
        types.with_value("defaultEigenspace", &eigenspace::Settings::default()),
        types.with_value("auditoryEigenspace", &eigenspace::Settings::auditory_and_touch()),
        types.with_value("medianNerveEigenspace", &eigenspace::Settings::median_nerve()),
    ];
    let parts: Vec<String> = types.0.into_values().chain(defaults).collect();
    let text = format!("// Generated from the Rust types by `npm run generate`. Do not edit.\n\n{}", parts.join("\n"));
    keep_current(
        "www/src/lab/types.ts",
        &text.lines().map(|line| format!("{}\n", line.trim_end())).collect::<String>(),
    );
}

#[test]
fn the_scenario_schema_is_current() {
    keep_current("www/public/scenario.schema.json", &format!("{:#}\n", json!(schemars::schema_for!(Scenario))));
}
