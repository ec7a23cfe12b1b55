//! `dipolab fit`.

use serde_json::json;

use super::arguments::Fit;
use super::{ignored, scan, terminal};
use crate::core::error::{Error, Result};
use crate::core::forward::Space;
use crate::core::inverse::Method;
use crate::core::inverse::methods::dipole;
use crate::lab::explore::{Explored, dipoles};
use crate::lab::findings::Dipole;
use crate::lab::scenario::{Analysis, Explore};
use crate::lab::{Lab, clarity};

/// `None` for one dipole at one time.
fn question(arguments: &Fit) -> Result<Option<Explore>> {
    let Fit { data, symmetric, .. } = arguments;
    if let Some([first, last, step_ms]) = arguments.times {
        return Ok(Some(Explore::Track { times_ms: [first, last], step_ms }));
    }
    let count = arguments.dipoles.or(symmetric.then_some(2));
    if data.time.is_none() && count.and(data.window).is_none() {
        let remedy = if count.is_some() { ", or --window A,B to fit them over those times" } else { "" };
        return Err(Error::setting("time_ms", format!("A dipole is fitted at one moment. Add --time MS{remedy}.")));
    }
    Ok(count.map(|count| Explore::Dipoles { count, symmetric: *symmetric, over_window: data.time.is_none() }))
}

pub async fn run(lab: &Lab, arguments: &Fit) -> Result<String> {
    let method = Method::Dipole(dipole::Dipole {});
    let analysis = Analysis { space: Space::FIT_GUESSES, method, explore: question(arguments)?, ..Analysis::default() };
    analysis.validate()?;
    let problem = scan::open(lab, &arguments.file, &arguments.data, &arguments.head, analysis.clone()).await?;
    let Explored { fits, notes: own_notes, .. } = match analysis.explore {
        Some(Explore::Track { times_ms, step_ms }) => lab.fit_in_turn(&problem, times_ms, step_ms).await?,
        Some(Explore::Dipoles { count, symmetric, over_window }) => {
            lab.fit_together(&problem, count as usize, symmetric, over_window).await?
        }
        _ => {
            let fit = dipoles::single(&problem).await?;
            let notes = clarity::note_on_fit(&problem, &fit.dipole)?.into_iter().collect();
            Explored { fits: vec![fit], notes, ..Explored::default() }
        }
    };

    let is_track = arguments.times.is_some();
    let is_clear = fits.iter().any(|fit| fit.is_clear);
    let mut notes = ignored::by_all(&arguments.data, &arguments.head, &analysis, &problem);
    notes.extend((!is_clear && !is_track).then(|| clarity::note(&problem, &analysis.method)));
    notes.extend(own_notes);
    terminal::warn(&notes);

    let atlas = lab.registration(&problem).await?;
    let frame = problem.recording.sensors.frame;
    let described = |fit: &dipoles::Fit| {
        let mut own = json!(Dipole::of_fit(fit, atlas.as_deref()));
        (own["frame"], own["clear"]) = (json!(frame), json!(fit.is_clear));
        own
    };
    let mut each: Vec<_> = fits.iter().map(described).collect();
    let mut result = match analysis.explore {
        None => each.remove(0),
        Some(_) if is_track => json!({ "fits": each, "frame": frame }),
        Some(_) => json!({
            "gof_percent": each[0]["gof_percent"], "clear": is_clear, "frame": frame, "dipoles": each,
        }),
    };
    result["notes"] = json!([problem.notes(), notes].concat());
    Ok(format!("{result:#}"))
}
