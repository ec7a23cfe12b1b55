//! Özkurt, Sun and Sclabassi, "Beamspace Magnetoencephalographic Signal Decomposition in Spherical Harmonics Domain"
//! (2006). Weighting SSS coefficients by degree favours deep or superficial sources. See docs/studies/deep-sss.md.

mod channels;
mod experiment;
mod limits;
mod response;
mod settings;

pub use settings::Settings;

use self::experiment::{DEEP, Experiment, SUPERFICIAL};
use crate::core::error::Result;
use crate::core::sss::Part;
use crate::fronts::figures::{Output, Report};
use crate::lab::Lab;

pub async fn run(lab: &Lab, settings: &Settings, output: &Output<'_>) -> Result<()> {
    let experiment = Experiment::new(lab, settings).await?;
    let (basis, keep) = (&experiment.basis, |part| settings.filter(part));
    let mut report = Report::default();
    report.metric("inner_terms", basis.inner.ncols() as f64);
    report.metric("condition_number", basis.condition);
    report.metric("deep_gain_db", experiment.gain_db(&keep(Part::Deep), DEEP)?);
    report.metric("superficial_gain_db", experiment.gain_db(&keep(settings.superficial_part()), SUPERFICIAL)?);
    report.metric("adaptive_deep_gain_db", experiment.gain_db(&keep(Part::AdaptiveDeep), DEEP)?);
    report.metric("adaptive_deep_correlation", experiment.deep_correlation(&keep(Part::AdaptiveDeep))?);
    report.metric("superficial_residual_percent", 100.0 * experiment.residual(basis, SUPERFICIAL));
    report.metric("adaptive_error_reduction_db", experiment.error_reduction_db(&keep(Part::AdaptiveDeep))?);
    report.metric("inverse_noise_gain_db", experiment.noise_cost_db(&keep(Part::SuperficialInverse)));
    report.merge(channels::papers_two(lab, settings).await?);
    if !output.wants_figures {
        output.send(report);
        return Ok(());
    }

    report.figures.extend(channels::figures(&experiment, settings)?);
    report.figures.extend([
        response::by_degree(settings),
        response::by_depth(&experiment, settings)?,
        response::basis_function(lab, &experiment, settings)?,
    ]);
    report.notes.clone_from(&basis.notes);
    output.send(Report { scenario: Some(settings.scenario()), ..report });
    output.send(Report::of([
        limits::interference(lab, settings).await?,
        limits::residual(lab, &experiment, settings).await?,
    ]));
    output.send(Report::of([
        limits::correlated_sources(lab, settings).await?,
        response::beamspace(lab, &experiment, settings).await?,
    ]));
    Ok(())
}
