//! Chen, Chen and Hsieh, "Bioelectric Source Modeling, Estimation, and Analysis of Brain Activities" (2006). A sphere
//! for each electrode gives a cheap, accurate model; a closed-form orientation and a coarse-to-fine search find the
//! source. Both experiments are simulated with boundary elements. See docs/studies/eeg-contrast.md.

mod evoked;
mod fields;
mod inside;
mod phantom;
mod settings;
mod spheres;

pub use settings::Settings;

use super::Part;
use crate::core::error::Result;
use crate::fronts::figures::Output;
use crate::lab::Lab;

pub async fn run(lab: &Lab, settings: &Settings, part: Part, output: &Output<'_>) -> Result<()> {
    settings.validate()?;
    if part.has_main() {
        if output.wants_figures {
            // These need no boundary elements, so they show at once.
            output.send(spheres::report(lab, settings).await?);
        }
        evoked::run(lab, settings, output).await?;
        output.send(fields::report(lab, settings).await?);
    }
    if part.has_aside() {
        phantom::run(lab, settings, output).await?;
    }
    Ok(())
}
