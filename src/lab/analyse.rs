//! From a [`Recording`] and an [`Analysis`] to an [`Estimate`].

use super::Lab;
use crate::cache::{Shared, Shelf};
use crate::error::Result;
use crate::forward::Head;
use crate::inverse::{Estimate, Method, Problem};
use crate::io::{Event, Files, Selection};
use crate::scan::Scanner;
use crate::scenario::{Analysis, Scenario};
use crate::signal::Recording;

impl Lab {
    pub async fn events(&self, files: &Files) -> Result<Shared<Vec<Event>>> {
        self.cache.get_async(Shelf("events", 1), &files.recording, files.recording.dataset()?.events(&*self.host)).await
    }

    pub async fn load(&self, files: &Files, selection: &Selection) -> Result<Shared<Recording>> {
        let events = if selection.epochs.is_some() { Some(self.events(files).await?) } else { None };
        let load = selection.load(files, events.as_ref().map_or(&[], |events| events), &*self.host);
        self.cache.get_async(Shelf("opened", 1), (files, selection), load).await
    }

    /// `own_head` is used if the analysis names none.
    pub async fn problem(
        &self,
        recording: &Shared<Recording>,
        analysis: &Analysis,
        own_head: &Head,
    ) -> Result<Problem<'_>> {
        analysis.validate()?;
        let model = self
            .model(&recording.sensors, analysis.head.as_ref().unwrap_or(own_head), recording.surfaces.as_ref())
            .await?;
        let space = self.space(&analysis.space, &model, recording.surfaces.as_ref()).await?;
        let recording = self.prepare(recording, analysis, &model).await?;
        let window = recording.clock.samples_in("window_ms", "window", analysis.window_ms)?;
        let cursor = analysis.time_ms.map(|time_ms| recording.clock.sample_at("time_ms", time_ms)).transpose()?;
        let scanner = Scanner { host: &*self.host, cache: &self.cache, model, space };
        Ok(Problem {
            instant: analysis.instant,
            search: analysis.search,
            ..Problem::new(scanner, recording, window, cursor)?
        })
    }

    pub async fn simulated_problem(&self, scenario: &Scenario) -> Result<Problem<'_>> {
        let recording = self.simulate(&scenario.simulation, scenario.seed).await?;
        self.problem(&recording, &scenario.analysis, &scenario.simulation.head).await
    }

    pub async fn estimate(&self, problem: &Problem<'_>, method: &Method) -> Result<Shared<Estimate>> {
        method.validate()?;
        let cursor = method.follows_cursor(problem.instant).then_some(problem.cursor);
        let key = (
            &problem.recording,
            &problem.scanner.model,
            &problem.scanner.space,
            &problem.window,
            cursor,
            problem.search,
            method,
        );
        let timed = async {
            let started = self.host.now_ms();
            let estimate = method.estimate(problem).await?;
            Ok(Estimate { elapsed_ms: self.host.now_ms() - started, ..estimate })
        };
        self.cache.get_async(Shelf("estimate", 10), key, timed).await
    }
}
