//! K. Kim, "Source-space Waveform Reconstruction for Coherent Brain Signals". A minimum-variance beamformer cancels
//! correlated sources and distorts their phase; null constraints repair both. See docs/studies/coherent.md.

mod connectivity;
mod maps;
mod measures;
mod off_grid;
mod rivals;
mod settings;
mod sweep;

pub use settings::Settings;
use settings::Variant;

use super::Part;
use crate::core::error::Result;
use crate::core::progress::Pending;
use crate::fronts::figures::{Output, Report};
use crate::lab::Lab;
use crate::lab::scores::miss_mm;

/// Boxed here, so that it is compiled once. Each caller of an `async fn` gets a copy.
#[inline(never)]
pub fn run<'a>(lab: &'a Lab, settings: &'a Settings, part: Part, output: &'a Output<'a>) -> Pending<'a, ()> {
    Box::pin(async move {
        settings.validate()?;
        if part.has_main() {
            as_in_the_paper(lab, settings, output).await?;
        }
        if part.has_aside() {
            beyond_the_paper(lab, settings, output).await?;
        }
        Ok(())
    })
}

async fn as_in_the_paper(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    if output.wants_figures {
        maps::live(lab, settings, output).await?;
        output.send(maps::automatic(lab, settings).await?);
    }
    output.send(localisation(lab, settings).await?);
    sweep::run(lab, settings, output).await?;
    if output.wants_figures {
        output.send(Report::of([connectivity::coherence_figure(lab, settings).await?]));
    }
    Ok(())
}

async fn beyond_the_paper(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    off_grid::run(lab, settings, output).await?;
    output.send(rivals::report(lab, settings).await?);
    if output.wants_figures {
        output.send(off_grid::close_pairs(lab, settings).await?);
    }
    Ok(())
}

/// Errors with the sources in phase, from the unit-noise-gain maps.
async fn localisation(lab: &Lab, settings: &Settings) -> Result<Report> {
    let settings = settings.at_phase(0.0);
    let problem = lab.simulated_problem(&settings.scenario()).await?;
    let truth = &problem.recording.origin.truth;
    let mut report = Report::default();
    for variant in Variant::ALL {
        let estimate = lab.beamform(&problem, &settings.lcmv(variant)).await?;
        let peaks = measures::peaks(&settings, &estimate);
        let miss = |source: usize| miss_mm(&peaks[source], &truth[source].position);
        let error = if variant == Variant::Auto { miss(0).max(miss(1)) } else { miss(0) };
        report.metric(format!("error_{}_mm", variant.key()), error);
    }
    if truth[0].position.x * truth[1].position.x >= 0.0 {
        report.notes.push(
            "The cluster, the automatic search and the misses all take each hemisphere to hold one source. Now it does not, so they mean little."
                .into(),
        );
    }
    let cluster = problem.beamformer(&settings.lcmv(Variant::Cluster)).await?;
    report.metric("cluster_vectors", cluster.n_nulls(&truth[0].position) as f64);
    Ok(report)
}
