//! K. Sekihara, "Neuromagnetic Source Reconstruction and Inverse Modeling" (APBME 2003). Minimum variance is sharp, but
//! small model errors fill its output with noise; projection onto the signal subspace removes it.
//! See docs/studies/eigenspace.md.

mod maps;
mod output;
mod settings;
mod turning;

pub use settings::Settings;

use crate::core::error::Result;
use crate::core::inverse::{Method, estimated_dimension};
use crate::core::math::stats;
use crate::fronts::figures::{Output, Report};
use crate::fronts::workbench::sensor_views;
use crate::lab::Lab;
use crate::lab::scores::Scores;

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    settings.validate()?;
    let scenario = settings.scenario();
    let problem = lab.simulated_problem(&scenario).await?;
    let plain = lab.estimate(&problem, &Method::Lcmv(settings.lcmv(false))).await?;
    let [without, with] = output::reconstruct(lab, &problem, settings).await?;

    let mut report = Report::default();
    report.metric("signal_dimension", estimated_dimension(&*problem.average_covariance()?) as f64);
    let scores = Scores::of(&problem, &plain, &problem.recording.origin.truth[..settings.sources.len()]);
    report.metric("error_mv_mm", scores.map_or(0.0, |scores| scores.error_mm));
    report.metric("correlation_mv", stats::mean(&without.correlations));
    report.metric("correlation_eigenspace", with.correlations.iter().copied().fold(1.0, f64::min));
    report.metric("snr_gain_db", with.snr_db() - without.snr_db());
    report.metric("width_mv_mm", maps::width_mm(&plain));
    report.metric("width_minimum_norm_mm", maps::width_mm(&*lab.estimate(&problem, &settings.minimum_norm()).await?));
    if !output.wants_figures {
        output.send(report);
        output.send(turning::report(lab, settings).await?);
        return Ok(());
    }

    report.figures = vec![
        output::spectrum(&problem, settings)?,
        sensor_views::field(&problem, None, &[])?,
        sensor_views::layout(&problem),
    ];
    report.figures.extend([&without, &with].map(|found| output::waveforms(&problem, found)));
    report.merge(maps::report(lab, &problem, settings).await?);
    output.send(Report { scenario: Some(scenario), ..report });
    output.send(Report::of([output::against_model_error(lab, settings).await?]));
    output.send(turning::report(lab, settings).await?);
    Ok(())
}
