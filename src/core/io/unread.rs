//! Formats that are known but not read, and the way to convert each.

use super::siblings::stem_and_extension;
use crate::core::error::Error;

/// The format, the starts of its content, its extensions, and MNE-Python's function for it.
type Other = (&'static str, &'static [&'static [u8]], &'static [&'static str], &'static str);

const OTHERS: [Other; 18] = [
    ("GDF", &[b"GDF "], &["gdf"], "read_raw_gdf"),
    ("Neuroscan", &[b"Version 3.0"], &[], "read_raw_cnt"),
    ("ANT Neuro", &[b"RIFF", b"RF64"], &[], "read_raw_ant"),
    ("Neuroscan or ANT Neuro", &[], &["cnt"], "read_raw"),
    ("EGI MFF", &[], &["mff"], "read_raw_egi"),
    ("EGI", &[], &["raw", "egi"], "read_raw_egi"),
    ("KIT, Yokogawa or Ricoh", &[], &["sqd", "con"], "read_raw_kit"),
    ("4D or BTi", &[], &["m4d", "pdf"], "read_raw_bti"),
    ("Curry", &[], &["cdt", "dap", "rs3", "dpa", "dpo", "cef"], "read_raw_curry"),
    (
        "Nihon Kohden",
        &[b"EEG-1100", b"EEG-1200", b"EEG-2100", b"QI-403", b"DAE-2100"],
        &["21e", "pnt"],
        "read_raw_nihon",
    ),
    ("Persyst", &[b"[FileInfo]"], &["lay"], "read_raw_persyst"),
    ("Nicolet", &[], &["data", "head"], "read_raw_nicolet"),
    ("eXimia", &[], &["nxe"], "read_raw_eximia"),
    ("Blackrock", &[b"NEURALCD", b"BRSMPGRP"], &["ns3", "ns5"], "read_raw_nsx"),
    ("Neuralynx", &[b"######## Neuralynx"], &["ncs"], "read_raw_neuralynx"),
    ("MEF", &[], &["mefd"], "read_raw_mef"),
    ("FIL OPM or Artemis 123", &[], &["bin"], "read_raw"),
    ("FieldTrip or other MATLAB", &[], &["mat"], "read_raw_fieldtrip"),
];

/// Those that MNE-Python does not read either.
const ELSEWHERE: [(&str, &[u8], &str); 5] = [
    ("XDF", b"XDF:", "xdf"),
    ("Micromed", b"* MICROMED", "trc"),
    ("NWB", b"\x89HDF", "nwb"),
    ("Natus Nicolet", b"\xff\xff\xff\xff", "e"),
    ("BESA", b"BESA", "foc"),
];

/// The extensions of files that are only a part, their format, and the file to open.
const PARTS: [(&[&str], &str, &str); 3] =
    [(&["eeg", "vmrk"], "BrainVision", ".vhdr"), (&["fdt"], "EEGLAB", ".set"), (&["meg4", "hc"], "CTF", ".res4")];

/// The error for a file of such a format. `start` are its first bytes.
pub fn refusal(name: &str, start: &[u8]) -> Option<Error> {
    let (stem, extension) = stem_and_extension(name);
    let extension = if stem.contains(",rf") { "pdf" } else { extension.as_str() };
    let by_content = OTHERS.iter().find(|(_, starts, ..)| starts.iter().any(|magic| start.starts_with(magic)));
    let is_document = start.starts_with(b"%PDF") || start.get(8..12) == Some(b"WAVE");
    let found = by_content.or_else(|| OTHERS.iter().find(|(_, _, extensions, _)| extensions.contains(&extension)));
    if let Some((format, .., function)) = found.filter(|_| !is_document) {
        return Some(Error::data(format!(
            "This is in the {format} format, which Dipolab does not read. Convert it to FIF with MNE-Python: mne.io.{function}(FILE).save(\"x_raw.fif\")."
        )));
    }
    let is_it = |(_, own_start, ending): &&(&str, &[u8], &str)| {
        extension == *ending || (start.starts_with(own_start) && own_start.is_ascii())
    };
    if let Some((format, ..)) = ELSEWHERE.iter().find(is_it) {
        return Some(Error::data(format!(
            "This is in the {format} format, which Dipolab does not read. Export it as EDF or BrainVision from the program that wrote it."
        )));
    }
    let (_, format, header) = PARTS.iter().find(|(extensions, ..)| extensions.contains(&extension))?;
    Some(Error::data(format!(
        "This is one part of a recording in the {format} format. Open it with its {header} file."
    )))
}
