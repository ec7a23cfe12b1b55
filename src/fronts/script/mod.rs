//! Writes a Python script that repeats an analysis with MNE-Python. docs/mne-python.md is the manual.
//!
//! Each file here writes some steps, and names what they do otherwise than the lab. Steps hand on Python variables:
//! `raw`, `epochs` or `evoked`, then `info`, `noise_cov`, `head`, `grid`, `forward`, `rank` and at last `values`.

mod channels;
mod cleaning;
mod files;
mod grid;
mod head;
mod methods;
mod noise;
mod translation;
mod python;
mod rhythm;
mod simulation;
#[cfg(test)]
mod tests;
mod times;
mod trials;

pub use files::{Export, Opened, Place};

use self::python::Code;
use self::translation::Translation;
use crate::core::error::Result;
use crate::core::recording::Form;
use crate::lab::Lab;
use crate::lab::scenario::Scenario;

pub struct Script {
    pub text: String,
    /// How to get any file that it needs, and where it differs from the lab.
    pub notes: Vec<String>,
    /// What it reads in place of a simulation, or of files that MNE-Python would read otherwise.
    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the command line has its own commands for it"))]
    pub export: Option<Export>,
}

struct Writer<'a> {
    plan: &'a Translation<'a>,
    place: Place,
    code: Code,
    /// What the script holds at this step.
    form: Form,
    /// Whether it has the matrix `cleaning`, which the noise and the lead fields must pass through.
    has_cleaning: bool,
    /// The moment of each dipole of a simulation's brain noise, if the analysis knows of that.
    brain_noise: Option<f64>,
    export: Option<Export>,
}

impl Writer<'_> {
    /// The variable with the data.
    fn held(&self) -> &'static str {
        match self.form {
            Form::Continuous => "raw",
            Form::Trials => "epochs",
            Form::Average => "evoked",
        }
    }

    async fn recording(&mut self, lab: &Lab, opened: &Opened<'_>) -> Result<()> {
        let events = self.plan.events(lab, opened).await?;
        let components = lab.components(&opened.subject.recording, &self.plan.selection).await?;
        self.read(opened, &events);
        self.mark(opened, &events)?;
        self.choose_channels(opened);
        self.repair(opened);
        let has_removed = self.filter_and_unmix(opened, components.as_deref())?;
        self.cut(opened)?;
        if has_removed {
            self.project_components();
        }
        self.recorded_noise(opened)?;
        self.restrict()?;
        self.subtract_baseline();
        self.average();
        self.head()
    }
}

impl Script {
    pub async fn write(lab: &Lab, scenario: &Scenario, opened: Option<&Opened<'_>>, place: Place) -> Result<Self> {
        let mut code = Code::default();
        let plan = Translation::new(lab, scenario, opened, &mut code).await?;
        let mut writer = Writer {
            plan: &plan,
            place,
            code,
            form: Form::Average,
            has_cleaning: false,
            brain_noise: None,
            export: None,
        };
        match opened {
            Some(opened) => writer.recording(lab, opened).await?,
            None => writer.simulation(lab, scenario).await?,
        }
        writer.forward()?;
        writer.add_brain_noise();
        writer.finish_noise();
        writer.map().await?;

        let Writer { mut code, export, .. } = writer;
        let needs = export.as_ref().map(|export| export.advice(place));
        let text = code.finish(needs.as_deref());
        let folder = (place == Place::Page && (opened.is_some() || export.is_some()))
            .then(|| "Run the script in the folder that has its files.".into());
        Ok(Self { text, notes: needs.into_iter().chain(folder).chain(code.differences).collect(), export })
    }
}
