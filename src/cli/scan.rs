//! `dipolab scan`.

use std::path::Path;

use serde_json::json;

use super::arguments::{DataOptions, Fit, HeadOptions, MethodName, Scan, SpaceName};
use super::{files, terminal};
use crate::error::{Error, Result};
use crate::inverse::{
    Lcmv, MaxContrast, Method, MinimumNorm, Prior, Problem, Search, Standardization, Subspace, dipole_fit,
};
use crate::io::{MapFormat, Selection};
use crate::lab::Lab;
use crate::scenario::{Analysis, Head, Space};
use crate::sensors::Modality;
use crate::sss::Sss;
use crate::units::{MS, NAM, to_mm};

const MOST_PEAKS: usize = 20;

/// Opens `file` and whitens it. `analysis` gives the source space and the method.
pub async fn open<'a>(
    lab: &'a Lab,
    file: &Path,
    data: &DataOptions,
    head: &HeadOptions,
    analysis: Analysis,
) -> Result<Problem<'a>> {
    let opened = files::with_companions(file, data.cov.as_deref(), head)?;
    let dataset = opened.recording.dataset()?;
    let sss = data.sss.map(|[inner_order, outer_order]| Sss { inner_order, outer_order, ..Sss::default() });
    let analysis = Analysis { sss, baseline_ms: data.baseline, window_ms: data.window, time_ms: data.time, ..analysis };

    // A long file is read only where it is needed. Its own clock judges the times, so that errors name the right span.
    let clock = dataset.condition(data.condition.as_deref())?.clock;
    clock.samples_in("baseline_ms", "baseline", data.baseline)?;
    clock.samples_in("window_ms", "window", data.window)?;
    data.time.map(|time| clock.sample_at("time_ms", time)).transpose()?;
    let control = if let Method::MaxContrast(contrast) = analysis.method { Some(contrast.control_ms) } else { None };
    let margin = 20.0 / clock.sfreq_hz / MS;
    let around_time = data.time.map(|time| [time - margin, time + margin]);
    let needed = data.window.or(around_time.filter(|_| analysis.method.follows_cursor(false)));
    let span_ms = needed.map(|needed| {
        [data.baseline, around_time, control]
            .iter()
            .flatten()
            .fold(needed, |[from, to], span| [from.min(span[0]), to.max(span[1])])
    });

    let selection = Selection {
        condition: data.condition.clone(),
        channels: data.channels.map(Into::into).or(head.shells.is_some().then_some(Modality::Eeg)),
        span_ms,
        bads: data.bads.clone(),
    };
    let recording = lab.load(&opened, &selection)?;
    let problem =
        lab.problem(&recording, &analysis, &head.head(Head::usual_for(&dataset.info, &recording.sensors))?).await?;
    terminal::warn(&problem.recording.notes);
    Ok(problem)
}

fn method(arguments: &Scan) -> Result<Method> {
    let lcmv = Lcmv { reg: arguments.reg.unwrap_or(Lcmv::default().reg), ..Lcmv::default() };
    let distributed =
        MinimumNorm { reg: arguments.reg.unwrap_or(MinimumNorm::default().reg), ..MinimumNorm::default() };
    let with_prior = |prior| Method::MinimumNorm(MinimumNorm { prior, ..distributed });
    let standardized = |standardization| Method::MinimumNorm(MinimumNorm { standardization, ..distributed });
    let subspace = Subspace { dimension: arguments.dimension };
    Ok(match arguments.method {
        MethodName::Lcmv => Method::Lcmv(lcmv),
        MethodName::Eigenspace => Method::Lcmv(Lcmv { eigenspace: Some(subspace), ..lcmv }),
        MethodName::Music => Method::Music(subspace),
        MethodName::Mne => Method::MinimumNorm(distributed),
        MethodName::Weighted => with_prior(Prior::Weighted {}),
        MethodName::Wiener => with_prior(Prior::USUAL_SIMILARITY),
        MethodName::Loreta => with_prior(Prior::Smooth {}),
        MethodName::Dspm => standardized(Standardization::Dspm),
        MethodName::Sloreta => standardized(Standardization::Sloreta),
        MethodName::Eloreta => standardized(Standardization::Eloreta),
        MethodName::Ica => Method::Ica(subspace),
        MethodName::Contrast => {
            let control_ms = arguments.control.or(arguments.data.baseline);
            let control_ms = control_ms
                .ok_or_else(|| Error::setting("control_ms", "A contrast needs a control state. Add --control A,B."))?;
            Method::MaxContrast(MaxContrast { control_ms, reg: arguments.reg.unwrap_or(MaxContrast::USUAL_REG) })
        }
        MethodName::Dipole if arguments.data.time.is_none() => {
            return Err(Error::setting("time_ms", "A dipole scan looks at one moment. Add --time MS."));
        }
        MethodName::Dipole => Method::Dipole {},
    })
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let space = match arguments.space {
        SpaceName::Ball => Space::Ball { step_mm: arguments.grid, radius_mm: arguments.radius },
        SpaceName::Brain => Space::Brain { step_mm: arguments.grid },
        SpaceName::Cortex => Space::Cortex { fine: false },
        SpaceName::FineCortex => Space::Cortex { fine: true },
    };
    let (method, search) = (method(arguments)?, arguments.levels.map(|levels| Search { levels, ..Search::default() }));
    let analysis = Analysis { space, search, method: method.clone(), ..Analysis::default() };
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

pub async fn fit(lab: &Lab, arguments: &Fit) -> Result<String> {
    if arguments.data.time.is_none() {
        return Err(Error::setting("time_ms", "A dipole is fitted at one moment. Add --time MS."));
    }
    let analysis = Analysis { space: Space::FIT_GUESSES, method: Method::Dipole {}, ..Analysis::default() };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis).await?;
    let (dipole, _) = dipole_fit::fit(&problem, &problem.pattern()?).await?;
    let rounded = |value: f64| (value * 1000.0).round() / 1000.0 + 0.0;
    let moment: [f64; 3] = (dipole.moment / NAM).map(rounded).into();
    let result = json!({
        "time_ms": rounded(problem.recording.clock.time_ms(problem.cursor)),
        "position_mm": to_mm(&dipole.position).map(rounded),
        "moment_nam": moment,
        "amplitude_nam": rounded(dipole.moment.norm() / NAM),
        "gof_percent": rounded(dipole.gof_percent),
    });
    Ok(format!("{result:#}"))
}
