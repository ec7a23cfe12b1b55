//! `dipolab export`.

use super::arguments::Export;
use super::files;
use crate::error::Result;
use crate::io;

pub fn run(arguments: &Export) -> Result<String> {
    let as_fif = files::extension(&arguments.out, &["csv", "fif"])? == "fif";
    let opened = files::recording(&arguments.file)?;
    let dataset = opened.recording.dataset()?;
    let (info, conditions) = (&dataset.info, dataset.named_or_all(arguments.condition.as_deref())?);
    files::write_in_parts(&arguments.out, |put| {
        if as_fif {
            let everything: Vec<usize> = (0..info.channels.len()).collect();
            return io::write_fif(
                info,
                &conditions,
                &|condition, range| condition.samples.read(&everything, range),
                put,
            );
        }
        let rows = info.of_modality(info.modality(arguments.channels.map(Into::into)));
        let names: Vec<&str> = rows.iter().map(|&row| info.channels[row].name.as_str()).collect();
        io::series::write(&names, &conditions[0].clock, &|range| conditions[0].samples.read(&rows, range), put)
    })?;
    Ok(String::new())
}
