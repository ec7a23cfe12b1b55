//! `dipolab export`.

use serde_json::json;

use super::arguments::{Export, Preparing};
use super::{files, outputs, request, results, terminal};
use crate::core::error::Result;
use crate::core::forward::Space;
use crate::core::io::{self, FifCopy};
use crate::core::recording::{Content, Form, Selection};
use crate::lab::Lab;

pub async fn run(lab: &Lab, arguments: &Export) -> Result<String> {
    let form = results::form_named(&arguments.out)?;
    let data = &arguments.data;
    if data.changes_samples() {
        let as_is = Preparing { as_is: true, ..Preparing::default() };
        let (subject, plan) =
            request::plan(lab, &arguments.file, data, &arguments.head, &as_is, json!({ "space": Space::FIT_GUESSES }))
                .await?;
        let problem = lab.planned_problem(&subject, &plan).await?;
        let notes = problem.notes();
        terminal::tell(&notes, &notes.warnings());
        return results::write_recording(&arguments.out, &problem.recording).map(|()| String::new());
    }

    // Whole and as it is, a piece at a time.
    let opened = files::with_companions(&arguments.file, data, &arguments.head)?.recording;
    let info = &opened.info;
    let conditions = opened.named_or_all(data.condition.as_deref())?;
    terminal::warn(info.notes.iter());
    let marks = Selection { bad_spans_ms: data.bad_span.clone(), ..Selection::default() }
        .marks(conditions[0], &lab.annotations(&opened).await?)?;
    let has_trials = matches!(conditions[0].content, Content::Trials(_));
    let stem = arguments.out.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    if conditions[0].name.is_none() && (stem.ends_with("ave") || form == Some(Form::Trials)) && form.is_some() {
        terminal::warn(&[
            "The recording is continuous, and is written so. For trials or their average, add --event.".into()
        ]);
    }
    if let (None, Ok((_, sensors))) = (form, info.sensors(data.channels.map(Into::into))) {
        results::warn_of_references(&sensors);
    }
    let form = form.map(|form| if conditions[0].name.is_none() { Form::Continuous } else { form });
    results::warn_of_losses(form, marks.iter().any(|mark| mark.bad_span().is_some()), has_trials);
    outputs::write_in_parts(&arguments.out, |put| {
        if let Some(form) = form {
            let as_trials = has_trials && form == Form::Trials;
            return FifCopy { info, conditions: &conditions, marks: &marks, as_trials, change: &Ok }.write(put);
        }
        let rows = info.of_modality(info.modality(data.channels.map(Into::into)));
        let names: Vec<&str> = rows.iter().map(|&row| info.channels[row].name.as_str()).collect();
        io::series::write(&names, &conditions[0].clock, &|range| conditions[0].samples.read(&rows, range), put)
    })?;
    Ok(String::new())
}
