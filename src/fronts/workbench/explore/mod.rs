//! The figures for the answer to an [`Explore`].

mod dipoles;
mod maps;
mod signals;

use serde::Deserialize;

use super::{View, source_views, subtitle};
use crate::core::error::Result;
use crate::core::math::Vec3;
use crate::core::units::to_mm;
use crate::fronts::figures::Report;
use crate::fronts::figures::backdrop::Backdrop;
use crate::lab::scenario::{Analysis, Explore, Place};
use crate::lab::{Lab, Problem};

/// Where a film is stopped, and what it hides.
#[derive(Debug, Clone, Copy, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(deny_unknown_fields)]
pub struct Playhead {
    /// The strongest if not given.
    pub frame: Option<u32>,
    /// Of the colour scale.
    pub threshold_percent: f64,
}

impl Default for Playhead {
    fn default() -> Self {
        Self { frame: None, threshold_percent: 30.0 }
    }
}

/// What maps are drawn on.
struct Stage<'a> {
    lab: &'a Lab,
    problem: &'a Problem<'a>,
    backdrop: Option<Backdrop>,
    view: &'a View,
    /// Where the slices cross.
    through: Vec3,
}

pub async fn report(
    lab: &Lab,
    problem: &Problem<'_>,
    analysis: &Analysis,
    view: &View,
    playhead: Playhead,
) -> Result<Report> {
    let Some(explore) = &analysis.explore else { return Ok(Report::default()) };
    let solution = lab.estimate(problem, &analysis.method).await?;
    let explored = lab.explore(problem, &solution, &analysis.method, explore).await?;
    let crosshair = solution.space.points[source_views::crosshair_voxel(&solution, view)];
    let through = explored.places.first().and_then(|(_, position)| *position).unwrap_or(crosshair);
    let stage = Stage { lab, problem, backdrop: Backdrop::of(lab, problem).await?, view, through };
    let mut report = match explore {
        Explore::Film { .. } => stage.film(&explored, playhead).await?,
        Explore::Resolution { .. } => stage.resolution(&explored),
        Explore::Sensitivity {} => stage.sensitivity(&explored).await?,
        Explore::Dipoles { .. } => stage.together(&explored).await?,
        Explore::Track { .. } => stage.track(&explored).await?,
        Explore::Series { .. } => Report::of(signals::series(&explored)),
        Explore::Rhythms { .. } => Report::of(signals::rhythms(&explored)),
        Explore::Network { .. } => signals::network(&explored),
    };
    report.positions_mm.insert("through".into(), to_mm(&through));
    report.add_notes(&explored.notes);
    Ok(report.about(&match explore {
        Explore::Sensitivity {} | Explore::Dipoles { .. } | Explore::Track { .. } => subtitle::data(problem),
        Explore::Rhythms { place: Place::Sensor { name }, .. } => format!("{name} · {}", subtitle::data(problem)),
        _ => subtitle::method(problem, &analysis.method, analysis.method.label()),
    }))
}
