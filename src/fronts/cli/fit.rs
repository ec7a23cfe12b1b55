//! `dipolab fit`.

use serde_json::json;

use super::arguments::Fit;
use super::{request, terminal};
use crate::core::error::Result;
use crate::core::forward::Space;
use crate::core::significance::CLEAR;
use crate::lab::explore::{Explored, dipoles};
use crate::lab::findings::Dipole;
use crate::lab::scenario::Explore;
use crate::lab::{Lab, trust};

fn question(arguments: &Fit) -> Explore {
    let &Fit { ref data, symmetric, dipoles, times, .. } = arguments;
    if let Some([first, last, step_ms]) = times {
        return Explore::Track { times_ms: [first, last], step_ms };
    }
    let count = dipoles.or(symmetric.then_some(2));
    let over_window = count.is_some() && data.window.is_some() && data.time.is_none();
    Explore::Dipoles { count: count.unwrap_or(1), symmetric, over_window }
}

pub async fn run(lab: &Lab, arguments: &Fit) -> Result<String> {
    let Fit { file, data, head, preparing, .. } = arguments;
    let explore = question(arguments);
    let keys = json!({ "space": Space::FIT_GUESSES, "method": { "kind": "dipole" }, "explore": explore });
    let (subject, plan) = request::plan(lab, file, data, head, preparing, keys).await?;
    let problem = lab.planned_problem(&subject, &plan).await?;
    let Explored { fits, notes: of_fits, .. } = lab.fit(&problem, &explore).await?;

    let is_track = arguments.times.is_some();
    let p_value = fits.iter().map(|fit| fit.p_value).fold(1.0, f64::min);
    let is_clear = p_value < CLEAR;
    let mut notes = problem.notes();
    notes.extend(plan.notes_on_unused(request::option_for));
    notes.extend((!is_clear && !is_track).then(|| trust::note_on_noise(&problem, &plan.analysis.method)));
    notes.merge(&of_fits);
    terminal::tell(&notes, &notes.warnings());

    let atlas = lab.registration(&problem).await?;
    let frame = problem.recording.sensors.frame;
    let described = |fit: &dipoles::Fit| {
        let mut printed = json!(Dipole::of_fit(fit, atlas.as_deref()));
        (printed["frame"], printed["p_value"], printed["clear"]) =
            (json!(frame), json!(fit.p_value), json!(fit.is_clear()));
        printed
    };
    let mut each: Vec<_> = fits.iter().map(described).collect();
    let mut result = match () {
        () if is_track => json!({ "fits": each, "p_value": p_value, "clear": is_clear, "frame": frame }),
        () if arguments.dipoles.is_none() && !arguments.symmetric => each.remove(0),
        () => {
            json!({ "gof_percent": each[0]["gof_percent"], "p_value": p_value, "clear": is_clear, "frame": frame, "dipoles": each })
        }
    };
    if let Explore::Dipoles { over_window, .. } = explore {
        let peaks = fits.iter().map(|fit| fit.uncertainty.clone()).collect();
        let answer = trust::Answer::of_dipoles(lab, &problem, peaks, p_value, !over_window).await?;
        terminal::say(format_args!("answer: {}", answer.in_words()));
        (result["answer"], result["sources"], result["regions"]) =
            (json!(answer.in_words()), json!(answer.sources), json!(answer.region_names()));
    }
    (result["notes"], result["plan"], result["scenario"]) =
        (json!(*notes), json!(plan.choices), json!(plan.scenario()));
    result["warnings"] = json!(notes.warnings());
    Ok(format!("{result:#}"))
}
