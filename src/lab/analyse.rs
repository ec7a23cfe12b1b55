//! From a [`Recording`] and an [`Analysis`] to a [`Problem`].

use super::{Lab, Problem};
use crate::cache::{Shared, Shelf, fingerprint};
use crate::error::Result;
use crate::forward::Head;
use crate::keyed::Keyed;
use crate::recording::{Event, Recording, Selection};
use crate::scan::Scanner;
use crate::scenario::{Analysis, Scenario};

impl Lab {
    pub async fn events(&self, recording: &Shared<Recording>) -> Result<Shared<Vec<Event>>> {
        self.cache.get_async(Shelf("events", 1), recording, recording.find_events(&*self.host)).await
    }

    pub async fn load(&self, recording: &Shared<Recording>, selection: &Selection) -> Result<Shared<Keyed>> {
        let load = async {
            let events = if selection.epochs.is_some() { Some(self.events(recording).await?) } else { None };
            let prepared = selection.load(recording, events.as_ref().map_or(&[], |events| events), &*self.host).await?;
            let sensors = Shared::adopt((recording, prepared.sensors.modality()), prepared.sensors.clone());
            let channels = (&sensors, &prepared.good);
            Ok(Keyed {
                noise_key: fingerprint(&(channels, selection.noise_window_ms.map(|_| selection))),
                mixing_key: fingerprint(&(channels, prepared.subspace.is_some().then_some(selection))),
                surfaces: prepared.surfaces.clone().map(|surfaces| Shared::adopt(recording, surfaces)),
                sensors,
                prepared,
            })
        };
        self.cache.get_async(Shelf("opened", 1), (recording, selection), load).await
    }

    /// `own_head` is used if the analysis names none.
    pub async fn problem(
        &self,
        recording: &Shared<Keyed>,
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
        Ok(Problem { search: analysis.search, ..Problem::new(scanner, recording, window, cursor)? }
            .mapping_instant(analysis.instant))
    }

    pub async fn simulated_problem(&self, scenario: &Scenario) -> Result<Problem<'_>> {
        let recording = self.simulate(&scenario.simulation, scenario.seed).await?;
        self.problem(&recording, &scenario.analysis, &scenario.simulation.head).await
    }
}
