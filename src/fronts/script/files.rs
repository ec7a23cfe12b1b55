//! Which files the script reads, and with which of MNE-Python's readers.

use std::path::Path;

use super::Writer;
use super::python::string;
use crate::core::error::Result;
use crate::core::io::{self, Contents, FifCopy, Roles};
use crate::core::notes::Topic;
use crate::core::recording::{Content, Event, Form, Recording};
use crate::lab::Subject;
use crate::lab::cache::Shared;
use crate::lab::data::LabData;
use crate::lab::key::fingerprint;

/// A recording, with the files that it was made of.
pub struct Opened<'a> {
    pub roles: Roles<'a>,
    pub subject: Subject,
}

/// Where the script is asked for.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// Files have whole paths, so that it runs from any folder.
    CommandLine,
    /// Files have bare names, as a browser knows no others.
    Page,
}

impl Place {
    /// As a literal.
    pub(super) fn path(self, name: &str) -> String {
        string(&match self {
            Self::CommandLine => std::path::absolute(name).map_or(name.into(), |path| path.display().to_string()),
            Self::Page => name.rsplit(['/', '\\']).next().unwrap_or(name).into(),
        })
    }

    /// The folder of a CTF dataset, from the name of its header.
    pub(super) fn dataset(self, header: &str) -> String {
        let header = Path::new(header);
        match header.parent().filter(|folder| self == Self::CommandLine || !folder.as_os_str().is_empty()) {
            Some(folder) => self.path(&Path::new(".").join(folder).to_string_lossy()),
            None => self.path(&header.with_extension("ds").to_string_lossy()),
        }
    }
}

/// A FIF file that the lab writes for the script. Its `key` is in its name, so that no script reads another's by mistake.
#[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the command line has its own commands for it"))]
pub enum Export {
    /// As it is analysed.
    Simulation { data: Shared<LabData>, form: Form, key: u64 },
    /// Whole and unprepared.
    Recording { recording: Shared<Recording>, annotations: Vec<Event>, form: Form, key: u64 },
}

impl Export {
    /// Its name is "dipolab" and this.
    pub fn ending(&self) -> String {
        let (Self::Simulation { form, key, .. } | Self::Recording { form, key, .. }) = self;
        let kind = match form {
            Form::Continuous => "_raw.fif",
            Form::Trials => "-epo.fif",
            Form::Average => "-ave.fif",
        };
        format!("-{:06x}{kind}", key >> 40)
    }

    pub(super) fn name(&self) -> String {
        format!("dipolab{}", self.ending())
    }

    pub(super) fn advice(&self, place: Place) -> String {
        let name = self.name();
        let (reason, command) = match self {
            Self::Simulation { .. } => {
                ("MNE-Python cannot make this simulation", format!("`dipolab run SCENARIO.json --export {name}`"))
            }
            Self::Recording { .. } => (
                "MNE-Python would not read this recording as Dipolab does",
                format!("`dipolab export RECORDING --out {name}`, and --sensors if it has a table of them"),
            ),
        };
        match place {
            Place::Page => format!("{reason}, so the script reads {name}, which is saved with it."),
            Place::CommandLine => format!(
                "{reason}, so the script reads {name}. Write that first, in the folder where the script was made, with {command}."
            ),
        }
    }

    #[cfg_attr(not(target_arch = "wasm32"), allow(dead_code, reason = "the command line has its own commands for it"))]
    pub fn bytes(&self) -> Result<Vec<u8>> {
        match self {
            Self::Simulation { data, form, .. } => io::prepared_bytes(data, Some(*form)),
            Self::Recording { recording, annotations, form, .. } => {
                let conditions = &recording.named_or_all(None)?;
                let as_trials = *form == Form::Trials;
                let mut bytes = vec![];
                FifCopy { info: &recording.info, conditions, marks: annotations, as_trials, change: &Ok }.write(
                    &mut |part| {
                        bytes.extend(part);
                        Ok(())
                    },
                )?;
                Ok(bytes)
            }
        }
    }
}

/// In lower case. MNE-Python chooses by it, and not by the content.
pub fn extension(file: &Contents) -> String {
    let name = file.name.to_lowercase();
    if name.ends_with(".fif.gz") { "fif".into() } else { name.rsplit('.').next().unwrap_or_default().into() }
}

/// The end of the name of MNE-Python's reader, if that gives the channels, samples and events that ours does.
fn reader(file: &Contents, form: Form) -> Option<&'static str> {
    let recording = file.recording.as_ref()?;
    let notes = &recording.info.notes;

    let is_numbered = |(at, name): (usize, &String)| name.ends_with(&format!(" ({})", at + 1));
    if notes.has(Topic::Sidecars)
        || notes.has(Topic::DuplicateName)
        || recording.condition_names().iter().enumerate().any(is_numbered)
    {
        return None;
    }
    // Any other note tells of a repair or a guess, such as a unit, that another reader need not share.
    let is_plain = form == Form::Continuous && notes.are_all_on(Topic::Convention) && !recording.info.has_rare_unit;
    match &*extension(file) {
        "fif" => Some("fif"),
        "edf" if is_plain => Some("edf"),
        "bdf" if is_plain => Some("bdf"),
        "res4" if is_plain => Some("ctf"),
        "vhdr" if is_plain => Some("brainvision"),
        "set" if is_plain => Some("eeglab"),
        _ => None,
    }
}

impl Writer<'_> {
    /// An expression for a name that is `among` those that MNE-Python has read. It writes a letter beyond Latin-1
    /// to FIF as "&#945;", and reads that back as the letter in some files only.
    pub(super) fn name(&mut self, name: &str, among: &str) -> String {
        if !name.contains("&#") {
            return string(name);
        }
        self.code.import("html");
        format!("next(own for own in {among} if html.unescape(own) == html.unescape({}))", string(name))
    }

    /// The name of the chosen condition, and of any that is subtracted from it.
    pub(super) fn conditions(&self, recording: &Recording) -> Vec<String> {
        let selection = &self.plan.selection;
        let names = [selection.condition.as_deref()].into_iter().chain(selection.minus.as_deref().map(Some));
        names.filter_map(|name| recording.condition(name).ok()?.name.clone()).collect()
    }

    pub(super) fn read(&mut self, opened: &Opened<'_>, events: &[Event]) {
        let Opened { roles, subject: Subject { recording, .. } } = opened;
        self.form = match recording.conditions[0].content {
            Content::Continuous { .. } => Form::Continuous,
            Content::Trials(_) => Form::Trials,
            Content::Average { .. } => Form::Average,
        };
        let (reader, path) = match reader(roles.recording, self.form) {
            Some("ctf") => ("ctf", self.place.dataset(&roles.recording.name)),
            Some(reader) => (reader, self.place.path(&roles.recording.name)),
            None => {
                let annotations = events.iter().filter(|event| !event.is_trigger).cloned().collect();
                let key = fingerprint(&(&roles.recording.name, roles.sensors.map(|table| &table.name)));
                let export = Export::Recording { recording: recording.clone(), annotations, form: self.form, key };
                ("fif", self.place.path(&self.export.insert(export).name()))
            }
        };
        let shielded = if recording.info.is_shielded { ", allow_maxshield=\"yes\"" } else { "" };
        self.code.step("Read the recording.");
        match self.form {
            Form::Continuous => {
                self.code.add(format!("raw = mne.io.read_raw_{reader}({path}, preload=True{shielded})"))
            }
            Form::Trials => self.code.add(format!("epochs = mne.read_epochs({path}, proj=False)")),
            Form::Average => {
                let names = self.conditions(recording);
                let all = recording.condition_names();
                // MNE-Python finds none by name where one has no name, and may spell an escaped one otherwise.
                let is_by_index = all.iter().any(|name| name == "No comment" || name.contains("&#"));
                for (variable, name) in ["evoked", "other"].iter().zip(&names) {
                    let index = all.iter().position(|other| other == name).filter(|_| is_by_index);
                    let which = index.map_or_else(|| string(name), |index| index.to_string());
                    self.code.add(format!("{variable} = mne.read_evokeds({path}, {which}, proj=False{shielded})"));
                }
                if names.len() == 2 {
                    self.code.add("evoked = mne.combine_evoked([evoked, other], weights=[1, -1])");
                }
                if let Ok(condition) = recording.condition(self.plan.selection.condition.as_deref()) {
                    self.align(&condition.clock);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_gives_bare_names_and_a_dataset_its_folder() {
        assert_eq!(Place::Page.path("study/x_raw.fif"), "\"x_raw.fif\"");
        assert_eq!(["study/run.ds/x.res4", "x.res4"].map(|name| Place::Page.dataset(name)), ["\"run.ds\"", "\"x.ds\""]);
    }
}
