//! An improved Wiener inverse for deep, correlated sources. Its prior, built from the similarity of neighbouring lead
//! fields, is claimed to find what diagonal priors miss. See docs/studies/wiener.md.

mod causality;
mod maps;
mod pairs;
mod settings;

pub use settings::Settings;

use super::Part;
use crate::core::error::Result;
use crate::fronts::figures::{Output, Report};
use crate::lab::Lab;

pub async fn run(lab: &Lab, settings: &Settings, part: Part, output: &Output<'_>) -> Result<()> {
    if part.has_main() && output.wants_figures {
        let scenario = settings.scenario(lab, settings.vertices(lab).await?).await?;
        let problem = lab.simulated_problem(&scenario).await?;
        output.send(Report { scenario: Some(scenario), ..maps::papers_priors(lab, &problem, settings).await? });
        output.send(maps::explorer(lab, &problem, settings).await?);
        output.send(causality::report(lab, &problem, settings).await?);
    }
    if part.has_aside() {
        output.send(pairs::report(lab, settings, output.wants_figures).await?);
    }
    Ok(())
}
