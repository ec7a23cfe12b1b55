//! Answers an [`Explore`] from the filter that the map was made with.

mod kernel;
pub mod dipoles;
mod film;
mod network;
mod resolution;
mod rhythms;
mod table;
mod virtual_sensors;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::ops::Range;

pub use table::{Labels, Table};

use super::{Lab, Problem, Solution};
use crate::core::error::Result;
use crate::core::inverse::{Estimate, Method};
use crate::core::limits;
use crate::core::math::Vec3;
use crate::core::notes::Notes;
use crate::lab::cache::{Shared, Shelf};
use crate::lab::scenario::{Explore, Place};

#[derive(Default)]
pub struct Explored {
    pub tables: BTreeMap<&'static str, Table>,
    pub film: Option<Estimate>,
    pub fits: Vec<dipoles::Fit>,
    /// The name of each place that was read, and where it is in the head if it is.
    pub places: Vec<(String, Option<Vec3>)>,
    pub notes: Notes,
}

struct Explorer<'a> {
    lab: &'a Lab,
    problem: &'a Problem<'a>,
    solution: &'a Shared<Solution>,
    method: &'a Method,
}

impl Explorer<'_> {
    /// The samples that are followed over time.
    fn span(&self) -> Range<usize> {
        let clock = &self.problem.recording.clock;
        if Explore::follows_all_of(clock) { 0..clock.n_samples } else { self.problem.times.window.clone() }
    }

    /// The samples of the method's control window, or else of the baseline.
    fn quiet(&self) -> Result<Option<Range<usize>>> {
        let data = &self.problem.recording;
        let control = self.method.control_ms(data).map(|span| self.problem.times.control(&data.clock, span));
        let is_a_part = |samples: &Range<usize>| samples.len() < data.clock.n_samples;
        Ok(control.transpose()?.or(data.temporal.baseline.clone().filter(is_a_part)))
    }

    async fn series(&self, places: &[Place]) -> Result<Explored> {
        let data = &self.problem.recording;
        let virtual_sensors =
            if places.is_empty() { self.all_regions().await? } else { self.virtual_sensors(places, None).await? };
        limits::require_room(virtual_sensors.each.len(), data.clock.n_samples)?;
        let series = virtual_sensors.read(&data.data);
        let table = Table::new(
            format!("{} ({})", virtual_sensors.each[0].quantity, virtual_sensors.common_unit()?),
            Labels::Names(virtual_sensors.each.iter().map(|sensor| sensor.key.clone()).collect()),
            Labels::TimesMs(data.times_ms()),
            |place, sample| series[(sample, place)],
        );
        let mut explored = virtual_sensors.explored([("series", table.in_unit(virtual_sensors.common_unit()?))]);
        let of_rhythm = self.method.rhythm().map(|_| "These time courses have all frequencies, and of trials only what is locked to the event. The strongest need not be the mapped rhythm's: follow that in a film, or by its power over time.".into());
        let of_spans =
            (!data.temporal.bad_spans.is_empty()).then(|| "The time courses run through the bad spans too.".into());
        explored.notes.remark(of_rhythm.into_iter().chain(of_spans));
        Ok(explored)
    }
}

impl Lab {
    pub async fn explore(
        &self,
        problem: &Problem<'_>,
        solution: &Shared<Solution>,
        method: &Method,
        explore: &Explore,
    ) -> Result<Shared<Explored>> {
        let as_mapped =
            problem.mapping_instant(method.abilities().follows_cursor(problem.times.instant)).without_idle_cursor();
        let problem = if matches!(explore, Explore::Dipoles { .. }) { problem } else { &as_mapped };
        let inputs = (self, problem, solution, method, explore);
        let answer = self.cache.get_async(
            Shelf("explored", 3),
            inputs,
            |(lab, problem, solution, method, explore)| async move {
                let explorer = Explorer { lab, problem, solution, method };
                match explore {
                    Explore::Film { step_ms } => explorer.film(*step_ms).await,
                    Explore::Series { places } => explorer.series(places).await,
                    Explore::Rhythms { place, frequencies_hz } => explorer.rhythms(place, *frequencies_hz).await,
                    Explore::Network { places, frequencies_hz, order } => {
                        explorer.network(places, *frequencies_hz, *order as usize).await
                    }
                    Explore::Dipoles { .. } | Explore::Track { .. } => lab.fit(problem, explore).await,
                    Explore::Resolution { place } => explorer.resolution(place).await,
                    Explore::Sensitivity {} => resolution::sensitivity(problem).await,
                }
            },
        );
        answer.await
    }
}
