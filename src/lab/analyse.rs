//! From a [`Recording`] and an [`Analysis`] to a [`Problem`].

use super::forward::Forward;
use super::{Lab, Problem, Subject, no_anatomy};
use crate::core::anatomy::{Anatomy, SourceSpace};
use crate::core::error::{Error, Result};
use crate::core::forward::{Head, Model};
use crate::core::io::MapFrame;
use crate::core::notes::Notes;
use crate::core::recording::{Components, Event, Excerpt, Recording, Selection};
use crate::core::sensors::Modality;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::data::LabData;
use crate::lab::scan::Scanner;
use crate::lab::scenario::{Analysis, Scenario};

impl Lab {
    pub async fn events(&self, recording: &Shared<Recording>) -> Result<Shared<Vec<Event>>> {
        self.cache
            .get_async(Shelf("events", 1), (&*self.host, recording), |(host, recording)| recording.find_events(host))
            .await
    }

    pub async fn annotations(&self, recording: &Shared<Recording>) -> Result<Shared<Vec<Event>>> {
        self.cache
            .get_async(Shelf("annotations", 1), (&*self.host, recording), |(host, recording)| {
                recording.find_annotations(host)
            })
            .await
    }

    /// What ICA and the search for bad channels look at.
    pub async fn excerpt(&self, recording: &Shared<Recording>, selection: &Selection) -> Result<Shared<Excerpt>> {
        let channels = Some(recording.info.modality(selection.channels));
        let part = Selection { channels, bad_spans_ms: selection.bad_spans_ms.clone(), ..Selection::default() };
        let excerpt =
            self.cache.get_async(Shelf("excerpt", 1), (self, recording, part), |(lab, recording, part)| async move {
                Excerpt::read(recording, &part, &lab.events(recording).await?, &*lab.host).await
            });
        excerpt.await
    }

    /// `None` if the selection has no ICA.
    pub async fn components(
        &self,
        recording: &Shared<Recording>,
        selection: &Selection,
    ) -> Result<Option<Shared<Components>>> {
        let Some(ica) = &selection.ica else { return Ok(None) };
        let excerpt = self.excerpt(recording, selection).await?;
        self.host.reached("Finding independent components", 0.0).await?;
        let inputs = (excerpt, recording, &selection.bads, ica.components);
        let components = self.cache.get(Shelf("components", 2), inputs, |(excerpt, recording, bads, count)| {
            Components::find(&excerpt, recording, &Selection { bads: bads.clone(), ..Selection::default() }, count)
        });
        components.map(Some)
    }

    pub async fn load(&self, recording: &Shared<Recording>, selection: &Selection) -> Result<Shared<LabData>> {
        let inputs = (self, recording, selection);
        let loaded = self.cache.get_async(Shelf("opened", 1), inputs, |(lab, recording, selection)| async move {
            let events = if selection.needs_triggers() {
                lab.events(recording).await?
            } else {
                lab.annotations(recording).await?
            };
            let components = lab.components(recording, selection).await?;
            let prepared = selection.load(recording, &events, components.as_deref(), &*lab.host).await?;
            let sensors = Shared::adopt((recording, prepared.sensors.modality()), prepared.sensors.clone());
            let channels = (&sensors, &prepared.mixing.good);
            let of_noise = (channels, (!prepared.noise.is_assumed).then_some(selection));
            let of_mixing = (channels, prepared.mixing.subspace.is_some().then_some(selection));
            let noise_covariance = Shared::adopt(of_noise, prepared.noise.covariance.clone());
            let mixing = Shared::new(of_mixing, prepared.mixing.clone());
            Ok(LabData { noise_covariance, mixing, sensors, prepared })
        });
        loaded.await
    }

    pub fn scanner(&self, model: Shared<Model>, space: Shared<SourceSpace>) -> Scanner<'_> {
        Scanner { host: &*self.host, cache: &self.cache, model, space }
    }

    /// `head` is used if the analysis names none.
    pub async fn problem(
        &self,
        recording: &Shared<LabData>,
        subject: &Shared<Anatomy>,
        analysis: &Analysis,
        head: &Head,
    ) -> Result<Problem<'_>> {
        analysis.validate()?;
        let head = analysis.head.as_ref().unwrap_or(head);
        let Forward { model, space, anatomy, mut notes } =
            self.forward(&recording.sensors, subject, head, &analysis.space).await?;
        let of_weights = (recording.sensors.modality() == Modality::Both && recording.noise.is_assumed).then(|| {
            "The noise decides how MEG and EEG are weighed against each other, and here it is only assumed. Give a covariance or a noise window.".into()
        });
        notes.extend(of_weights);
        let notes_on_setup = if recording.is_opened() { notes } else { Notes::default() };
        let recording = self.prepare(recording, analysis, &model).await?;
        let window = recording.clock.samples_in("window_ms", "window", analysis.window_ms)?;
        let cursor = analysis.time_ms.map(|time_ms| recording.clock.sample_at("time_ms", time_ms)).transpose()?;
        let scanner = self.scanner(model, space);
        Ok(Problem {
            search: analysis.search,
            map_frame: MapFrame::new(subject, anatomy.as_deref(), recording.sensors.frame),
            anatomy,
            notes_on_setup,
            ..Problem::new(scanner, recording, window, cursor)?
        }
        .mapping_instant(analysis.instant))
    }

    /// For the settings of a plan, or of one that is being tried.
    pub(super) async fn recorded_problem(
        &self,
        subject: &Subject,
        selection: &Selection,
        analysis: &Analysis,
    ) -> Result<Problem<'_>> {
        let loaded = self.load(&subject.recording, selection).await?;
        self.problem(&loaded, &subject.anatomy, analysis, &Head::usual(&subject.anatomy)).await
    }

    pub async fn simulated_problem(&self, scenario: &Scenario) -> Result<Problem<'_>> {
        if scenario.data.is_some() {
            let message = "This scenario analyses a recording, not a simulation. Run it with `dipolab run --data FILE...`, or open it on the workbench with its files.";
            return Err(Error::setting("data", message));
        }
        let recording = self.simulate(&scenario.simulation, scenario.seed).await?;
        self.problem(&recording, &no_anatomy(), &scenario.analysis, &scenario.simulation.head).await
    }
}
