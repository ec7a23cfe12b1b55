//! `dipolab scan`.

use std::path::Path;

use serde_json::json;

use super::arguments::{DataOptions, HeadOptions, MethodName, Scan};
use super::{files, terminal};
use crate::error::{Error, Result};
use crate::inverse::{Lcmv, Method, MinimumNorm, Problem, Subspace};
use crate::io::{MapFormat, Selection};
use crate::lab::Lab;
use crate::scenario::{Analysis, Head, Space};
use crate::sss::Sss;
use crate::units::{MS, to_mm};

const MOST_PEAKS: usize = 20;

/// Opens `file` and whitens it. `analysis` gives the source space and the method.
pub async fn open<'a>(
    lab: &'a Lab,
    file: &Path,
    data: &DataOptions,
    head: &HeadOptions,
    analysis: Analysis,
) -> Result<Problem<'a>> {
    let dataset = files::dataset(file)?;
    let covariance = data.cov.as_deref().map(files::covariance).transpose()?;
    let sss = data.sss.map(|[inner_order, outer_order]| Sss { inner_order, outer_order, ..Sss::default() });
    let analysis = Analysis { sss, baseline_ms: data.baseline, window_ms: data.window, time_ms: data.time, ..analysis };

    // A long file is read only where it is needed. Its own clock judges the times, so that errors name the right span.
    let clock = dataset.condition(data.condition.as_deref())?.clock;
    clock.samples_in("baseline_ms", "baseline", data.baseline)?;
    clock.samples_in("window_ms", "window", data.window)?;
    data.time.map(|time| clock.sample_at("time_ms", time)).transpose()?;
    let margin = 20.0 / clock.sfreq_hz / MS;
    let around_time = data.time.map(|time| [time - margin, time + margin]);
    let needed = data.window.or(around_time.filter(|_| analysis.method.follows_cursor(false)));
    let span_ms = needed.map(|needed| {
        [data.baseline, around_time]
            .iter()
            .flatten()
            .fold(needed, |[from, to], span| [from.min(span[0]), to.max(span[1])])
    });

    let selection = Selection {
        condition: data.condition.clone(),
        channels: data.channels.map(Into::into),
        span_ms,
        bads: data.bads.clone(),
    };
    let recording = lab.load(&dataset, covariance.as_ref(), &selection)?;
    let problem = lab.problem(&recording, &analysis, &head.head(Head::usual_for(&dataset))).await?;
    terminal::warn(&problem.recording.notes);
    Ok(problem)
}

fn method(arguments: &Scan) -> Result<Method> {
    let lcmv = Lcmv { reg: arguments.reg.unwrap_or(Lcmv::default().reg), ..Lcmv::default() };
    let distributed =
        MinimumNorm { reg: arguments.reg.unwrap_or(MinimumNorm::default().reg), ..MinimumNorm::default() };
    let subspace = Subspace { dimension: arguments.dimension };
    Ok(match arguments.method {
        MethodName::Lcmv => Method::Lcmv(lcmv),
        MethodName::Eigenspace => Method::Lcmv(Lcmv { eigenspace: Some(subspace), ..lcmv }),
        MethodName::Music => Method::Music(subspace),
        MethodName::Mne => Method::MinimumNorm(distributed),
        MethodName::Dipole if arguments.data.time.is_none() => {
            return Err(Error::setting("time_ms", "A dipole scan looks at one moment. Add --time MS."));
        }
        MethodName::Dipole => Method::Dipole {},
    })
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let (method, space) = (method(arguments)?, Space::Ball { step_mm: arguments.grid, radius_mm: arguments.radius });
    let analysis = Analysis { space, method: method.clone(), ..Analysis::default() };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis).await?;
    let estimate = lab.estimate(&problem, &method).await?;
    terminal::warn(&estimate.notes);
    if let Some(path) = &arguments.map {
        files::write(path, &MapFormat::Csv.write(&estimate)?)?;
    }
    let peak =
        |voxel: usize| json!({ "position_mm": to_mm(&estimate.space.points[voxel]), "value": estimate.values[voxel] });
    let peaks: Vec<_> = estimate.peaks().into_iter().take(MOST_PEAKS).map(peak).collect();
    Ok(format!("{:#}", json!({ "peaks": peaks })))
}
