//! The npm package's functions. Settings come as JSON text. Each call has a lab of its own, so nothing is kept.

use js_sys::{Float64Array, Promise, Reflect, Uint8Array};
use wasm_bindgen::JsValue;
use wasm_bindgen_futures::future_to_promise;

use super::convert::to_js;
use super::host::JsHost;
use crate::core::error::{Error, Result};
use crate::core::io::{NamedFile, open_recording};
use crate::core::settings::parse_text;
use crate::fronts::api::{self, Outcome};
use crate::fronts::protocol::{LeadFieldArrays, LeadFieldRequest};
use crate::lab::cache::Shared;
use crate::lab::plan::{AnalysisRequest, DataRequest, Request};
use crate::lab::scenario::Scenario;
use crate::lab::{Lab, Subject, no_anatomy};

fn in_new_lab(host: JsHost, work: impl AsyncFnOnce(&Lab) -> Result<JsValue> + 'static) -> Promise {
    future_to_promise(async move { Ok(work(&Lab::new(host)).await?) })
}

/// Resolves to what `dipolab study` prints. `changes` are settings, as JSON.
pub fn run_study(host: JsHost, id: String, seed: u32, changes: Option<String>) -> Promise {
    let changes = changes
        .and_then(|text| serde_json::from_str(&text).ok())
        .map_or(serde_json::json!({}), serde_json::Value::Object);
    in_new_lab(host, async move |lab| Ok(to_js(&Outcome::of_study(lab, &id, seed, changes, false).await?.to_value())))
}

/// Resolves to what `dipolab run` prints.
pub fn run_scenario(host: JsHost, json: String) -> Promise {
    in_new_lab(host, async move |lab| {
        let outcome = Outcome::of_scenario(lab, &Scenario::from_json(&json)?, None, false).await?;
        let result = to_js(&outcome.to_value());
        // Setting a key of a fresh object cannot fail.
        outcome.findings().inspect(|findings| _ = Reflect::set(&result, &"findings".into(), &to_js(findings)));
        Ok(result)
    })
}

/// Resolves to the bytes of a simulated recording.
pub fn example_recording(host: JsHost, seed: u32) -> Promise {
    in_new_lab(host, async move |lab| Ok(Uint8Array::from(&lab.example(seed).await?[..]).into()))
}

/// Resolves to the lead field of a built-in array.
pub fn lead_field(host: JsHost, request: String) -> Promise {
    in_new_lab(host, async move |lab| lead_field_arrays(lab, &request, None).await)
}

/// A recording that JavaScript holds on to.
pub struct OpenRecording(Subject);

impl OpenRecording {
    /// From each file's name and content.
    pub fn new(names: Vec<String>, contents: Vec<Uint8Array>) -> Result<Self> {
        let files: Vec<_> =
            names.into_iter().zip(contents).map(|(name, bytes)| NamedFile::new(name, bytes.to_vec())).collect();
        Ok(Self(Subject::new((), &open_recording(&files)?)))
    }

    /// Gives a `Summary`.
    pub fn summary(&self) -> JsValue {
        to_js(&self.0.recording.summary())
    }

    /// The times of each kind of event, in ms.
    pub fn events(&self) -> Result<JsValue> {
        Ok(to_js(&self.0.recording.events()?))
    }

    /// Resolves to `Findings`.
    pub fn analyse(&self, host: JsHost, analysis: String, data: String) -> Promise {
        let recording = self.0.clone();
        in_new_lab(host, async move |lab| {
            let request =
                Request { analysis: AnalysisRequest::from_json(&analysis)?, data: DataRequest::from_json(&data)? };
            Ok(to_js(&api::findings(lab, &recording, &request).await?))
        })
    }

    /// Resolves to the lead field of the recording's sensors.
    pub fn lead_field(&self, host: JsHost, request: String) -> Promise {
        let recording = self.0.clone();
        in_new_lab(host, async move |lab| lead_field_arrays(lab, &request, Some(&recording)).await)
    }
}

async fn lead_field_arrays(lab: &Lab, request: &str, subject: Option<&Subject>) -> Result<JsValue> {
    let LeadFieldRequest { sensors, channels, head, space } = parse_text(request)?;
    let analysis = AnalysisRequest { keys: head.map(|head| ("head".into(), head)).into_iter().collect() };
    let (sensors, head, notes) = match (subject, sensors, channels) {
        (Some(Subject { recording, anatomy, .. }), ..) => {
            let keys = channels.map(|channels| ("channels".into(), serde_json::json!(channels))).into_iter().collect();
            let request = Request { data: DataRequest { keys, ..DataRequest::as_is() }, analysis };
            let (selection, _, head) = request.settings(&recording.info, recording.usual_modality(), anatomy)?;
            let sensors = Shared::new((), recording.info.sensors(selection.channels)?.1);
            let notes = recording.info.notes_for(&sensors).to_vec();
            (sensors, head, notes)
        }
        (None, Some(name), None) => {
            let head = analysis.head_of_array()?;
            (lab.sensors(name, &head)?, head, vec![])
        }
        (None, ..) => {
            let message =
                "Give `sensors` an array's name, or a recording. Only a recording has `channels` to choose from.";
            return Err(Error::setting("sensors", message));
        }
    };
    let anatomy = subject.map_or_else(no_anatomy, |subject| subject.anatomy.clone());
    let forward = lab.forward(&sensors, &anatomy, &head, &space).await?;
    let leads = forward.lead_field(&sensors);
    let matrix = leads.matrix()?;
    let arrays = to_js(&LeadFieldArrays {
        channels: sensors.names().into_iter().map(String::from).collect(),
        positions_mm: leads.positions_mm(),
        normals: leads.normals(),
        directions: matrix.ncols() / forward.space.len(),
        gain: (),
        frame: sensors.frame,
        notes: [notes, if subject.is_some() { forward.notes.to_vec() } else { vec![] }].concat(),
    });
    // Serde would make a plain array of millions of numbers. Setting a key of a fresh object cannot fail.
    _ = Reflect::set(&arrays, &"gain".into(), &Float64Array::from(matrix.as_slice()));
    Ok(arrays)
}
