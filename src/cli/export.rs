//! `dipolab export`.

use super::arguments::Export;
use super::{files, results, scan, terminal};
use crate::error::Result;
use crate::forward::Space;
use crate::io;
use crate::lab::Lab;
use crate::recording::{Content, Event, Selection};
use crate::scenario::Analysis;

pub async fn run(lab: &Lab, arguments: &Export) -> Result<String> {
    let as_fif = files::extension(&arguments.out, &["csv", "fif"])? == "fif";
    let data = &arguments.data;
    if data.band.or(data.baseline).or(data.window).is_some()
        || data.event.is_some()
        || data.sss.is_some()
        || !data.bads.is_empty()
    {
        let analysis = Analysis { space: Space::FIT_GUESSES, ..Analysis::default() };
        let problem = scan::open(lab, &arguments.file, data, &arguments.head, analysis).await?;
        return results::write_recording(&arguments.out, &problem.recording).map(|()| String::new());
    }

    // Whole and as it is, a piece at a time.
    let opened = files::with_companions(&arguments.file, None, data.sensors.as_deref(), &arguments.head)?;
    let info = &opened.info;
    let conditions = opened.named_or_all(data.condition.as_deref())?;
    terminal::warn(&info.notes);
    let mut marks = lab.annotations(&opened).await?.to_vec();
    let added =
        Selection { bad_spans_ms: data.bad_span.clone(), ..Selection::default() }.bad_spans(conditions[0], &[])?;
    marks.extend(added.into_iter().map(|span| Event::new(span.start, span.len(), "BAD")));
    if !as_fif && marks.iter().any(|mark| mark.bad_span().is_some()) {
        terminal::warn(&[results::SPANS_UNMARKED.into()]);
    }
    if matches!(conditions[0].content, Content::Trials(_)) {
        terminal::warn(&[results::TRIALS_AVERAGED.into()]);
    }
    files::write_in_parts(&arguments.out, |put| {
        if as_fif {
            let everything: Vec<usize> = (0..info.channels.len()).collect();
            return io::write_fif(
                info,
                &conditions,
                &marks,
                &|condition, range| condition.samples.read(&everything, range),
                put,
            );
        }
        let rows = info.of_modality(info.modality(data.channels.map(Into::into)));
        let names: Vec<&str> = rows.iter().map(|&row| info.channels[row].name.as_str()).collect();
        io::series::write(&names, &conditions[0].clock, &|range| conditions[0].samples.read(&rows, range), put)
    })?;
    Ok(String::new())
}
