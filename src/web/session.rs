//! The lab as the coordinating worker sees it.

use std::rc::Rc;

use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::future_to_promise;

use super::host::JsHost;
use super::{from_js, to_js};
use crate::api::Outcome;
use crate::cache::{Shared, Shelf};
use crate::error::{Error, Result};
use crate::figures::{Output, Report};
use crate::io::{self, Contents};
use crate::lab::Lab;
use crate::request::{FileRequest, Inspection, Request};
use crate::scenario::Scenario;
use crate::studies;
use crate::workbench::{self, Opened, start::starting_point};

const RECORDINGS: Shelf = Shelf("recording file", 1);
const COVARIANCES: Shelf = Shelf("covariance file", 1);

/// Holds what earlier runs computed. Run one request at a time.
#[wasm_bindgen]
#[derive(Clone)]
pub struct Session {
    lab: Rc<Lab>,
    host: JsHost,
}

#[wasm_bindgen]
impl Session {
    /// A session with nothing computed yet.
    #[wasm_bindgen(constructor)]
    pub fn new(host: JsHost) -> Self {
        Self { lab: Rc::new(Lab::new(host.clone())), host }
    }

    /// Publishes the request's report to the host, part by part. Rejects with a `Failure`.
    pub fn run(&self, request: JsValue) -> Promise {
        let session = self.clone();
        future_to_promise(async move { Ok(session.execute(from_js(request)?).await.map(|()| JsValue::UNDEFINED)?) })
    }

    /// Resolves to what `dipolab study` prints.
    pub fn study(&self, id: String, seed: u32) -> Promise {
        let lab = Rc::clone(&self.lab);
        future_to_promise(async move { Ok(to_js(&Outcome::of_study(&lab, &id, seed, false).await?.to_value())) })
    }

    /// Resolves to what `dipolab run` prints.
    pub fn scenario(&self, json: String) -> Promise {
        let lab = Rc::clone(&self.lab);
        future_to_promise(async move {
            Ok(to_js(&Outcome::of_scenario(&lab, &Scenario::from_json(&json)?, false).await?.to_value()))
        })
    }

    /// Reads the file that the host has under `key`, and gives an `Inspection`.
    pub fn inspect(&self, key: &str) -> Result<JsValue> {
        let Contents { dataset, covariance } = self.open(key, Ok)?;
        let (recording, start) = dataset.as_ref().map(|dataset| (dataset.summary(), starting_point(dataset))).unzip();
        let inspection = Inspection { recording, start, has_covariance: covariance.is_some() };
        dataset.map(|dataset| self.lab.cache.get(RECORDINGS, key, || Ok(dataset))).transpose()?;
        covariance.map(|covariance| self.lab.cache.get(COVARIANCES, key, || Ok(covariance))).transpose()?;
        Ok(to_js(&inspection))
    }
}

impl Session {
    async fn execute(&self, request: Request) -> Result<()> {
        let output = Output { publish: &|part| self.host.publish(to_js(&part)), wants_figures: true };
        match request {
            Request::Study { id, settings } => studies::run(&self.lab, &id, settings, &output).await,
            Request::Workbench { scenario, files, view } => {
                let opened = files.map(|files| self.opened(files)).transpose()?;
                workbench::run(&self.lab, &scenario, opened.as_ref(), &view, &output).await
            }
            Request::Export { scenario, files, format } => {
                let opened = files.map(|files| self.opened(files)).transpose()?;
                let problem = workbench::problem(&self.lab, &scenario, opened.as_ref()).await?;
                let estimate = self.lab.estimate(&problem, &scenario.analysis.method).await?;
                output.send(Report { file: format.write(&estimate)?, ..Report::default() });
                Ok(())
            }
        }
    }

    fn open<T>(&self, key: &str, take: impl FnOnce(Contents) -> Result<T>) -> Result<T> {
        let file = self.host.file(key).ok_or_else(|| Error::data("The file is no longer open. Open it again."))?;
        let name = file.name();
        io::open(Rc::new(file)).and_then(take).map_err(|error| error.in_file(&name))
    }

    fn cached<T: 'static>(&self, shelf: Shelf, key: &str, take: fn(Contents) -> Result<T>) -> Result<Shared<T>> {
        self.lab.cache.get(shelf, key, || self.open(key, take))
    }

    fn opened(&self, files: FileRequest) -> Result<Opened> {
        Ok(Opened {
            dataset: self.cached(RECORDINGS, &files.recording, Contents::into_dataset)?,
            covariance: files
                .covariance
                .map(|key| self.cached(COVARIANCES, &key, Contents::into_covariance))
                .transpose()?,
            selection: files.selection,
        })
    }
}
