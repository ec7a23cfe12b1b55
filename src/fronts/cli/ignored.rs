//! A warning for each option that was given and changes nothing.

use super::arguments::{Mapping, SpaceName};
use super::options::{DataOptions, HeadName, HeadOptions};
use crate::core::sensors::Modality;
use crate::lab::Problem;
use crate::lab::scenario::Analysis;

fn warnings<const N: usize>(cases: [(bool, &str, &str); N]) -> Vec<String> {
    let ignored = cases.into_iter().filter(|(is_ignored, ..)| *is_ignored);
    ignored.map(|(_, option, why)| format!("{option} is not used: {why}.")).collect()
}

pub fn by_all(data: &DataOptions, head: &HeadOptions, analysis: &Analysis, problem: &Problem<'_>) -> Vec<String> {
    let can = analysis.method.abilities();
    let is_of_moment = can.follows_cursor(analysis.instant);
    let is_meg = problem.recording.sensors.modality() == Modality::Meg;
    let has_elements = head.head.map_or(head.bem.is_some(), |name| name == HeadName::Bem);
    warnings([
        (data.time.is_some() && !is_of_moment, "--time", "this method maps a window, which --window chooses"),
        (
            data.window.is_some() && data.time.is_some() && is_of_moment,
            "--window",
            "this is of the one moment at --time",
        ),
        (data.average_first && !can.uses_trials, "--average-first", "this method works on the average anyway"),
        (head.shells.is_some() && is_meg, "--shells", "in a sphere, MEG does not depend on them"),
        (
            head.conductivities.is_some() && is_meg && !has_elements,
            "--conductivities",
            "in a sphere, MEG does not depend on them",
        ),
    ])
}

pub fn by_scan(arguments: &Mapping, analysis: &Analysis, problem: &Problem<'_>) -> Vec<String> {
    let space = arguments.space.unwrap_or(SpaceName::Ball);
    let is_cortex = matches!(space, SpaceName::Cortex | SpaceName::FineCortex);
    let of_space = warnings([
        (arguments.radius.is_some() && space != SpaceName::Ball, "--radius", "only --space ball has one"),
        (arguments.grid.is_some() && is_cortex, "--grid", "the cortex has its own points"),
    ]);
    [by_all(&arguments.data, &arguments.head, analysis, problem), of_space].concat()
}
