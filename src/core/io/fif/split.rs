//! A recording of over 2 GB is saved in parts, each of which names the next.

use super::codes::{NEXT_FILE, PREVIOUS_FILE, block, kind};
use super::tree::{self, Block};
use crate::core::error::{Error, Result};
use crate::core::io::siblings::{Siblings, last_part, stem_and_extension};
use crate::core::recording::{Condition, Content, Event, Joined, Recording};
use crate::core::signal::Clock;

const MOST_PARTS: usize = 200;

fn link(root: &Block, role: i32) -> Option<&Block> {
    root.find_all(block::REFERENCE).into_iter().find(|link| link.int(kind::REFERENCE_ROLE) == Ok(Some(role)))
}

/// The next part's name as the file gives it, and as it is if the files have been renamed: `x.fif`, `x-1.fif`, `x-2.fif`.
fn next_names(link: &Block, first: &str, number: usize) -> Result<Vec<String>> {
    let stated = link.tag(kind::REFERENCE_NAME).map(|tag| tag.text()).transpose()?;
    Ok(stated.into_iter().chain([format!("{}-{number}.fif", stem_and_extension(first).0)]).collect())
}

fn append(whole: &mut Recording, part: Recording) -> Result<()> {
    let mismatch =
        || Error::data("This part does not continue the one before it. Keep the parts of one recording together.");
    if !whole.info.channels.iter().map(|channel| &channel.name).eq(part
        .info
        .channels
        .iter()
        .map(|channel| &channel.name))
    {
        return Err(mismatch());
    }
    let delay = i64::from(part.info.first_sample) - i64::from(whole.info.first_sample);
    for later in part.conditions {
        let Some(earlier) = whole.conditions.iter_mut().find(|condition| condition.name == later.name) else {
            whole.conditions.push(later);
            continue;
        };
        let length = earlier.clock.n_samples;
        let fits = (length as u64 + later.clock.n_samples as u64) < i32::MAX as u64;
        *earlier = match (&earlier.content, later.content) {
            (Content::Trials(first), Content::Trials(second)) if earlier.clock == later.clock => {
                Condition::trials(later.name.unwrap_or_default(), later.clock, [first.clone(), second].concat())
            }
            (Content::Continuous { annotations: first }, Content::Continuous { annotations: second })
                if fits && delay == length as i64 && earlier.clock.sfreq_hz == later.clock.sfreq_hz =>
            {
                // Each part may repeat the annotations of all.
                let moved = second.into_iter().map(|mark| Event { sample: mark.sample + length, ..mark });
                let is_known = |mark: &Event| {
                    first.iter().any(|known| {
                        known.name == mark.name && known.sample + known.length == mark.sample + mark.length
                    })
                };
                let marks = first.iter().cloned().chain(moved.filter(|mark| !is_known(mark))).collect();
                let clock = Clock { n_samples: length + later.clock.n_samples, ..earlier.clock };
                Condition::continuous(
                    clock,
                    Joined { first: earlier.samples.clone(), length, second: later.samples },
                    marks,
                )
            }
            _ => return Err(mismatch()),
        };
    }
    Ok(())
}

/// `whole` is what the file at `root` holds. The parts that follow it are added.
pub fn with_later_parts(mut whole: Recording, root: &Block, siblings: &Siblings<'_>) -> Result<Recording> {
    if let Some(previous) = link(root, PREVIOUS_FILE) {
        let stated = previous.tag(kind::REFERENCE_NAME).map(|tag| tag.text()).transpose()?;
        let first = stem_and_extension(&siblings.file.name).0.rsplit_once('-').map(|(first, _)| first);
        siblings.claim(|name| {
            let (stem, extension) = stem_and_extension(name);
            let is_numbered = first
                .is_some_and(|first| stem == first || stem.rsplit_once('-').is_some_and(|(start, _)| start == first));
            (is_numbered && extension == "fif") || stated.as_deref().map(last_part) == Some(name)
        });
        whole
            .info
            .notes
            .push("This is a later part of a split recording. Open the first part to read all of it.".into());
    }
    let mut latest = None;
    for number in 1..MOST_PARTS {
        let Some(link) = link(latest.as_ref().unwrap_or(root), NEXT_FILE) else { break };
        let names = next_names(link, &siblings.file.name, number)?;
        let Some(file) = names.iter().find_map(|name| siblings.find(name).transpose()).transpose()? else {
            whole.info.notes.push(format!(
                "The recording continues in {}, which is not there, so only its start is read. Open all its parts together.",
                last_part(&names[0])
            ));
            break;
        };
        let bytes = file.unpacked()?;
        let mut add = || {
            let next = tree::parse(&bytes)?;
            super::recording(&next)?.map(|part| append(&mut whole, part)).transpose()?;
            Ok(next)
        };
        latest = Some(add().map_err(|error: Error| error.in_file(&file.name))?);
    }
    Ok(whole)
}
