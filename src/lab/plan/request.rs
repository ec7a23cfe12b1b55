//! What the user said, and nothing else. Every front makes one of these, as the JSON of a scenario with keys left out.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};

use super::Step;
use crate::core::anatomy::Anatomy;
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, Space, Tissues};
use crate::core::inverse::Method;
use crate::core::recording::{Epochs, Info, Selection};
use crate::core::sensors::Modality;
use crate::core::settings::{parse, parse_text};
use crate::lab::scenario::{Analysis, Scenario};

type Keys = Map<String, Value>;

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Request {
    pub data: DataRequest,
    pub analysis: AnalysisRequest,
}

/// Which part of a recording to use, and how to prepare it: any keys of a scenario's `data`.
///
/// A step whose key is left out is chosen to suit the recording, and one that is `null` is switched off. Two more keys
/// switch steps off too: `"without": ["ica", "bads"]` those named, and `"as_is": true` all that are not asked for.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct DataRequest {
    pub(crate) as_is: bool,
    pub(crate) without: Vec<Step>,
    #[serde(flatten)]
    pub(crate) keys: Keys,
}

/// How to make a map: any keys of a scenario's `analysis`. What is left out is chosen to suit the recording.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct AnalysisRequest {
    pub(crate) keys: Keys,
}

fn keys_of(settings: &impl Serialize) -> Keys {
    if let Value::Object(keys) = json!(settings) { keys } else { Keys::new() }
}

/// Gives an object the key that it lacks.
fn fill(object: &mut Value, key: &str, value: impl FnOnce() -> Result<Value>) -> Result<()> {
    if let Some(keys) = object.as_object_mut().filter(|keys| !keys.contains_key(key)) {
        keys.insert(key.into(), value()?);
    }
    Ok(())
}

impl Request {
    /// A saved scenario leaves nothing open.
    pub fn repeating(scenario: &Scenario) -> Self {
        let data = keys_of(&scenario.data.clone().unwrap_or_default());
        Self {
            data: DataRequest { keys: data, ..DataRequest::as_is() },
            analysis: AnalysisRequest { keys: keys_of(&scenario.analysis) },
        }
    }

    /// What it says, with its channels and its head filled in: `modality` is for a request that names none. Every step that is left open is off.
    pub fn settings(&self, info: &Info, modality: Modality, anatomy: &Anatomy) -> Result<(Selection, Analysis, Head)> {
        let mut selection = self.data.settings()?;
        // Shells only mean something for electrodes.
        let has_shells = self.said("channels").is_none() && self.said_within("head", "shells").is_some();
        let channels = selection.channels.or(Some(if has_shells { Modality::Eeg } else { modality }));
        selection.channels = channels;
        let usual = Head::usual(anatomy);
        let mut analysis = self.analysis.settings(&UsualHead {
            kind: json!(usual)["kind"].take(),
            origin_mm: &|| Ok(Head::usual_origin_mm(&info.sensors(channels)?.1)),
            tissues: Tissues::of(anatomy),
        })?;
        let head = analysis.head.get_or_insert(usual).clone();
        Ok((selection, analysis, head))
    }

    /// What was said of a key of `data` or of `analysis`, which share none.
    pub fn said(&self, key: &str) -> Option<&Value> {
        self.data.keys.get(key).or(self.analysis.keys.get(key))
    }

    /// The same of a key inside that one. `null` counts as nothing.
    pub fn said_within(&self, key: &str, inner: &str) -> Option<&Value> {
        self.said(key)?.get(inner).filter(|value| !value.is_null())
    }

    /// Whether the method has this key, also as `null`.
    pub fn says_of_method(&self, key: &str) -> bool {
        self.said("method").is_some_and(|method| method.get(key).is_some())
    }

    /// Whether it has a value, and is not switched off.
    pub fn gives(&self, key: &str) -> bool {
        self.said(key).is_some_and(|value| !value.is_null())
    }

    /// Whether the user has decided the step, for or against.
    pub fn decides(&self, step: Step) -> bool {
        match step {
            // Those that are found come besides those that are named.
            Step::Bads => false,
            Step::Method => self.said_within("method", "kind").is_some(),
            Step::Space => ["kind", "radius_mm"].iter().any(|inner| self.said_within("space", inner).is_some()),
            Step::Epochs => self.said("epochs") == Some(&Value::Null) || self.said_within("epochs", "event").is_some(),
            Step::Control => self.says_of_method("control_ms"),
            Step::Loading => self.says_of_method("reg"),
            Step::Condition | Step::Channels | Step::Head => self.gives(step.key()),
            _ => self.said(step.key()).is_some(),
        }
    }

    pub fn leaves_open(&self, step: Step) -> bool {
        !self.data.as_is && !self.data.without.contains(&step) && !self.decides(step)
    }
}

impl DataRequest {
    /// Reads a scenario's `data`, such as `{ "condition": "Right visual", "channels": "eeg" }`.
    ///
    /// # Errors
    /// If a key is unknown, or a value is not one that it can have.
    pub fn from_json(text: &str) -> Result<Self> {
        let request: Self = parse_text(text)?;
        request.settings().map(|_| request)
    }

    /// The data as they are: nothing is done that the analysis does not ask for.
    pub fn as_is() -> Self {
        Self { as_is: true, ..Self::default() }
    }

    /// An event that is left open has an empty name.
    fn settings(&self) -> Result<Selection> {
        if let Some(step) = self.without.iter().find(|step| !step.is_optional()) {
            return Err(Error::setting(
                "without",
                format!("No analysis can do without {}. Give it a value instead.", json!(step)),
            ));
        }
        let mut keys = self.keys.clone();
        if let Some(epochs) = keys.get_mut("epochs") {
            fill(epochs, "event", || Ok(json!("")))?;
            fill(epochs, "span_ms", || Ok(json!(Epochs::USUAL_MS)))?;
        }
        parse(keys.into())
    }
}

/// What a recording suggests for the parts of a head that a request leaves out.
struct UsualHead<'a> {
    kind: Value,
    origin_mm: &'a dyn Fn() -> Result<[f64; 3]>,
    tissues: Tissues,
}

impl UsualHead<'_> {
    fn without_recording(kind: &str) -> Self {
        Self { kind: json!(kind), origin_mm: &|| Ok([0.0; 3]), tissues: Tissues::default() }
    }

    fn complete(&self, head: &mut Value) -> Result<()> {
        let is_sphere = ["origin_mm", "shells"].iter().any(|key| head.get(key).is_some());
        fill(head, "kind", || Ok(if is_sphere { json!("sphere") } else { self.kind.clone() }))?;
        match head.get("kind").and_then(Value::as_str) {
            Some("sphere") => fill(head, "origin_mm", || Ok(json!((self.origin_mm)()?))),
            Some("digitised_sphere") => Ok(()),
            _ => fill(head, "conductivities_s_m", || Ok(json!(self.tissues.conductivities_s_m))),
        }
    }
}

impl AnalysisRequest {
    /// Reads a scenario's `analysis`, such as `{ "baseline_ms": [-200, 0], "method": { "kind": "lcmv" } }`.
    ///
    /// # Errors
    /// If a key is unknown, or a value is not one that it can have.
    pub fn from_json(text: &str) -> Result<Self> {
        let request: Self = parse_text(text)?;
        request.settings(&UsualHead::without_recording("fitted_sphere")).map(|_| request)
    }

    /// For a built-in array, the usual head is a sphere around the origin.
    pub(crate) fn head_of_array(&self) -> Result<Head> {
        Ok(self.settings(&UsualHead::without_recording("sphere"))?.head.unwrap_or(Head::sphere([0.0; 3])))
    }

    fn settings(&self, usual: &UsualHead<'_>) -> Result<Analysis> {
        let mut keys = self.keys.clone();
        keys.get_mut("head").into_iter().try_for_each(|head| usual.complete(head))?;
        keys.get_mut("space")
            .into_iter()
            .try_for_each(|space| fill(space, "kind", || Ok(json!(Space::default())["kind"].take())))?;
        if self.settings_of_any_method().is_some() {
            keys.remove("method");
        }
        let analysis: Analysis = parse(keys.into()).map_err(|error| self.name_for_kind().unwrap_or(error))?;
        analysis.validate().map(|()| analysis)
    }

    /// Those of a `method` that has no `kind`. They go to whichever is chosen.
    pub(super) fn settings_of_any_method(&self) -> Option<&Keys> {
        self.keys.get("method")?.as_object().filter(|settings| !settings.contains_key("kind"))
    }

    /// The error for a `kind` that is a method's name on the command line.
    fn name_for_kind(&self) -> Option<Error> {
        let name = self.keys.get("method")?["kind"].as_str()?;
        let method = json!(Method::named(name).ok()?);
        (method["kind"] != name).then(|| {
            Error::setting("method.kind", format!("\"{name}\" is a name, not a `kind`. Give the method as {method}."))
        })
    }
}
