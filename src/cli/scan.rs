//! `dipolab scan`.

use std::path::Path;

use serde_json::json;

use super::arguments::{Fit, Scan, SpaceName};
use super::options::{DataOptions, HeadOptions};
use super::{files, terminal};
use crate::error::{Error, Result};
use crate::forward::Space;
use crate::inverse::methods::dipole::Dipole;
use crate::inverse::{Method, Search};
use crate::io::Format;
use crate::lab::fast::dipoles;
use crate::lab::{Lab, Problem, Solution};
use crate::recording::{Epochs, Selection};
use crate::scenario::Analysis;
use crate::sensors::Modality;
use crate::signal::Clock;
use crate::sss::Sss;
use crate::units::{MS, NAM, to_mm};

const MOST_PEAKS: usize = 20;

/// A long file is read only where it is needed. Its own clock judges the times, so that errors name the right span.
fn needed_span(clock: &Clock, analysis: &Analysis) -> Result<Option<[f64; 2]>> {
    clock.samples_in("baseline_ms", "baseline", analysis.baseline_ms)?;
    clock.samples_in("window_ms", "window", analysis.window_ms)?;
    analysis.time_ms.map(|time| clock.sample_at("time_ms", time)).transpose()?;
    // Enough samples around one moment to tell flat channels, and the rank after MaxFilter.
    let around_time = analysis.time_ms.map(|time| [-200.0, 200.0].map(|samples| time + samples / clock.sfreq_hz / MS));
    let control = analysis.method.control_ms();
    let needed =
        analysis.window_ms.or(around_time.filter(|_| analysis.method.abilities().follows_cursor(analysis.instant)));
    let widen = |[from, to]: [f64; 2], span: [f64; 2]| [from.min(span[0]), to.max(span[1])];
    Ok(needed.map(|needed| [analysis.baseline_ms, around_time, control].into_iter().flatten().fold(needed, widen)))
}

/// An .stc file's name must end in -vl, -lh or -rh, which is added where it does not.
fn write_map(path: &Path, problem: &Problem<'_>, estimate: &Solution) -> Result<()> {
    let extension = files::extension(path, &["nii", "nii.gz", "stc"]).unwrap_or("csv");
    let format = match extension {
        "csv" => Format::MapCsv,
        "stc" => Format::MapStc,
        _ => Format::MapNifti,
    };
    for (ending, bytes) in format.write(&problem.recording, estimate, problem.time_ms())? {
        match extension {
            "stc" => {
                let stem = path.with_extension("").to_string_lossy().into_owned();
                let stem = ["-vl", "-lh", "-rh"].iter().find_map(|own| stem.strip_suffix(own)).unwrap_or(&stem);
                eprintln!("Writing {stem}{ending}");
                files::write(Path::new(&format!("{stem}{ending}")), &bytes)?;
            }
            "nii.gz" => files::write(path, &files::gzipped(&bytes))?,
            _ => files::write(path, &bytes)?,
        }
    }
    Ok(())
}

/// Opens `file` and whitens it. `analysis` gives the source space and the method.
pub async fn open<'a>(
    lab: &'a Lab,
    file: &Path,
    data: &DataOptions,
    head: &HeadOptions,
    analysis: Analysis,
) -> Result<Problem<'a>> {
    let opened = files::with_companions(file, data.cov.as_deref(), data.sensors.as_deref(), head)?;
    let sss = data.sss.map(|[inner_order, outer_order]| Sss { inner_order, outer_order, ..Sss::default() });
    let analysis = Analysis { sss, baseline_ms: data.baseline, window_ms: data.window, time_ms: data.time, ..analysis };
    let epochs = data.event.clone().map(|event| Epochs { event, span_ms: data.epoch });
    let selection = Selection {
        condition: data.condition.clone(),
        channels: data.channels.map(Into::into).or(head.shells.is_some().then_some(Modality::Eeg)),
        span_ms: if epochs.is_some() {
            None
        } else {
            needed_span(&opened.condition(data.condition.as_deref())?.clock, &analysis)?
        },
        bads: data.bads.clone(),
        band_hz: data.band,
        epochs,
        noise_window_ms: data.noise_window,
        bad_spans_ms: data.bad_span.clone(),
        average_first: data.average_first,
    };
    let recording = lab.load(&opened, &selection).await?;
    let problem = lab.problem(&recording, &analysis, &head.head_for(&opened.info, &recording.sensors)?).await?;
    terminal::warn(&problem.recording.notes);
    Ok(problem)
}

pub async fn run(lab: &Lab, arguments: &Scan) -> Result<String> {
    let space = match arguments.space {
        SpaceName::Ball => Space::Ball { step_mm: arguments.grid, radius_mm: arguments.radius },
        SpaceName::Brain => Space::Brain { step_mm: arguments.grid },
        SpaceName::Cortex => Space::Cortex { fine: false },
        SpaceName::FineCortex => Space::Cortex { fine: true },
    };
    let method = arguments.method.method(arguments.data.baseline)?;
    let can = method.abilities();
    if !can.maps_window && arguments.data.time.is_none() {
        let message = format!("A {} looks at one moment. Add --time MS.", method.label().to_lowercase());
        return Err(Error::setting("time_ms", message));
    }
    let analysis = Analysis {
        space,
        search: arguments.levels.map(|levels| Search { levels, ..Search::default() }),
        // A beamformer's map stays that of the window that its covariance is from.
        instant: arguments.data.time.is_some() && can.maps_instant && !can.uses_trials,
        method: method.clone(),
        ..Analysis::default()
    };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis).await?;
    let estimate = lab.estimate(&problem, &method).await?;
    terminal::warn(&estimate.notes);
    if let Some(path) = &arguments.map {
        write_map(path, &problem, &estimate)?;
    }
    let peak =
        |voxel: usize| json!({ "position_mm": to_mm(&estimate.space.points[voxel]), "value": estimate.values[voxel] });
    let peaks: Vec<_> = estimate.peak_points().into_iter().take(MOST_PEAKS).map(peak).collect();
    Ok(format!("{:#}", json!({ "peaks": peaks })))
}

pub async fn fit(lab: &Lab, arguments: &Fit) -> Result<String> {
    if arguments.data.time.is_none() {
        return Err(Error::setting("time_ms", "A dipole is fitted at one moment. Add --time MS."));
    }
    let analysis = Analysis { space: Space::FIT_GUESSES, method: Method::Dipole(Dipole {}), ..Analysis::default() };
    let problem = open(lab, &arguments.file, &arguments.data, &arguments.head, analysis).await?;
    let dipole = dipoles::fit(&problem, &problem.pattern()?).await?;
    let rounded = |value: f64| (value * 1000.0).round() / 1000.0 + 0.0;
    let moment: [f64; 3] = (dipole.moment / NAM).map(rounded).into();
    let result = json!({
        "time_ms": rounded(problem.time_ms()),
        "position_mm": to_mm(&dipole.position).map(rounded),
        "moment_nam": moment,
        "amplitude_nam": rounded(dipole.moment.norm() / NAM),
        "gof_percent": rounded(dipole.gof_percent),
    });
    Ok(format!("{result:#}"))
}
