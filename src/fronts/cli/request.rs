//! From options to a request, which holds only what they say, and from that to a plan.

use std::path::Path;

use serde::Serialize;
use serde_json::{Map, Value, json};

use super::arguments::{Mapping, Preparing, SpaceName};
use super::options::{DataOptions, HeadName, HeadOptions};
use super::{files, terminal};
use crate::core::error::{Error, Result};
use crate::core::forward::Layers;
use crate::core::recording::{Info, Unmixing};
use crate::core::sensors::Modality;
use crate::core::units::to_mm;
use crate::lab::plan::{AnalysisRequest, Chooser, DataRequest, Plan, Request};
use crate::lab::{Lab, Subject};

/// The members of a JSON object that are not `null`.
pub fn given(object: Value) -> Map<String, Value> {
    let Value::Object(mut keys) = object else { return Map::new() };
    keys.retain(|_, value| !value.is_null());
    keys
}

/// The same as a value, which is `null` if there are none.
fn group(object: Value) -> Value {
    Some(given(object)).filter(|keys| !keys.is_empty()).into()
}

fn unless_empty<T: Serialize>(list: &[T]) -> Value {
    json!(Some(list).filter(|list| !list.is_empty()))
}

/// The option that sets a key of a request.
pub fn option_for(key: &str) -> String {
    let name = match key {
        "time_ms" => "time",
        "window_ms" => "window",
        "average_first" => "average-first",
        "head.shells" => "shells",
        "head.conductivities_s_m" => "conductivities",
        "method.frequencies_hz" => "frequencies",
        "method.control_ms" => "control",
        "method.reg" => "reg",
        "method.dimension" => "dimension",
        _ => return format!("--set {}", key.trim_start_matches("method.")),
    };
    format!("--{name}")
}

impl DataOptions {
    pub fn unmixing(&self) -> Option<Unmixing> {
        let components = self.ica_components.unwrap_or(Unmixing::default().components);
        let is_asked = self.ica || self.ica_remove.is_some() || self.ica_components.is_some();
        is_asked.then(|| Unmixing { components, remove: self.ica_remove.clone() })
    }

    pub fn request(&self, preparing: &Preparing) -> DataRequest {
        let keys = given(json!({
            "condition": self.condition,
            "minus": self.minus,
            "channels": self.channels.map(Modality::from),
            "span_ms": self.span,
            "bads": unless_empty(&self.bads),
            "bad_spans_ms": unless_empty(&self.bad_span),
            "band_hz": self.band,
            "notch_hz": self.notch,
            "pulse_ms": self.pulse,
            "ica": self.unmixing(),
            "epochs": group(json!({ "event": self.event, "span_ms": self.epoch })),
            "reject": self.reject,
            "average_first": self.average_first.then_some(true),
            "noise_window_ms": self.noise_window,
        }));
        DataRequest { as_is: preparing.as_is, without: preparing.without.clone(), keys }
    }
}

impl HeadOptions {
    /// A request's `head`; `null` if no option says anything of it.
    pub fn request(&self, info: &Info) -> Result<Value> {
        let misuse = |message: &str| Err(Error::setting("head", message));
        let origin_mm = match self.fit_origin.then(|| info.head_shape_center()) {
            None => self.origin,
            Some(Some(center)) => Some(to_mm(&center)),
            Some(None) => return misuse("The file has too few digitised points to fit a sphere to. Give --origin."),
        };
        let kind = self.head.map(|name| match name {
            HeadName::Sphere => "sphere",
            HeadName::Fitted => "fitted_sphere",
            HeadName::Overlapping => "overlapping_spheres",
            HeadName::Bem => "boundary_elements",
        });
        let is_shaped = self.head.map_or(self.bem.is_some(), |name| name != HeadName::Sphere);
        match (is_shaped, &self.shells, &self.conductivities) {
            (true, ..) if self.origin.is_some() || self.shells.is_some() => misuse(
                "This head takes its shape from surfaces. Leave out --origin and --shells, or use --head sphere.",
            ),
            (true, _, Some(given)) if given.len() != 3 => misuse("Give three conductivities: brain, skull and scalp."),
            (true, _, given) => Ok(group(json!({ "kind": kind, "conductivities_s_m": given }))),
            (false, None, Some(_)) => misuse("Conductivities go with shells. Add --shells with a radius for each."),
            (false, radii_mm, given) => {
                let shells = radii_mm.clone().map(|radii_mm| Layers::with_radii(radii_mm, given.clone()));
                Ok(group(json!({ "kind": kind, "origin_mm": origin_mm, "shells": shells })))
            }
        }
    }
}

impl Mapping {
    /// Its keys of a request's `analysis`.
    pub fn request(&self) -> Result<Value> {
        let (step_mm, radius_mm) = (self.grid, self.radius);
        let is_cortex = matches!(self.space, Some(SpaceName::Cortex | SpaceName::FineCortex));
        if radius_mm.is_some() && self.space.is_some_and(|space| space != SpaceName::Ball) {
            terminal::warn(&["--radius is not used: only --space ball has one.".into()]);
        }
        if step_mm.is_some() && is_cortex {
            terminal::warn(&["--grid is not used: the cortex has its own points.".into()]);
        }
        let space = match self.space {
            None => json!({ "step_mm": step_mm, "radius_mm": radius_mm }),
            Some(SpaceName::Ball) => json!({ "kind": "ball", "step_mm": step_mm, "radius_mm": radius_mm }),
            Some(SpaceName::Brain) => json!({ "kind": "brain", "step_mm": step_mm }),
            Some(name) => json!({ "kind": "cortex", "fine": name == SpaceName::FineCortex }),
        };
        let search = group(json!({ "levels": self.levels }));
        Ok(json!({ "space": group(space), "search": search, "method": self.method.request()? }))
    }
}

/// Opens `file` with those that go with it, and plans what the options ask for. `more` has further keys of `analysis`.
pub async fn plan(
    lab: &Lab,
    file: &Path,
    data: &DataOptions,
    head: &HeadOptions,
    preparing: &Preparing,
    more: Value,
) -> Result<(Subject, Plan)> {
    let subject = files::to_analyse(file, data, head)?;
    let mut keys = given(json!({
        "head": head.request(&subject.recording.info)?,
        "sss": data.sss.map(|[inner, outer]| json!({ "inner_order": inner, "outer_order": outer })),
        "baseline_ms": data.baseline,
        "window_ms": data.window,
        "time_ms": data.time,
    }));
    keys.extend(given(more));
    let plan =
        lab.plan(&subject, &Request { data: data.request(preparing), analysis: AnalysisRequest { keys } }).await?;
    let unasked = plan.choices.iter().filter(|choice| choice.by == Chooser::Dipolab && !preparing.as_is);
    unasked.for_each(|choice| terminal::say(format_args!("plan: {}. {}", choice.action, choice.reason)));
    Ok((subject, plan))
}
