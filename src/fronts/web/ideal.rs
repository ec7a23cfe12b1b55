//! On the page, a realistic run is followed by the ideal one, for the other column of its table.

use serde_json::Value;

use super::convert::to_js;
use super::host::JsHost;
use crate::fronts::figures::Report;

/// One run of a study.
pub struct Pass {
    pub settings: Value,
    /// If not, it has no figures, and its metrics go out as readings `ideal_KEY`.
    pub is_shown: bool,
}

impl Pass {
    pub fn all(settings: Value) -> Vec<Self> {
        let mut passes = vec![Self { settings: settings.clone(), is_shown: true }];
        if settings["realistic"] == true {
            passes.push(Self { settings, is_shown: false });
            passes[1].settings["realistic"] = false.into();
        }
        passes
    }

    pub fn publish(&self, host: &JsHost, mut part: Report) {
        if !self.is_shown {
            for (key, value) in std::mem::take(&mut part).metrics {
                part.reading(format!("ideal_{key}"), value);
            }
        }
        host.publish(to_js(&part));
    }
}
