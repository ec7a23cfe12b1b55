//! Damage to a file of any format gives an error or finite data, never a panic.

use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{NamedFile, bytes, open_recording};
use crate::fuzz;
use crate::testing::{config, fixture, real_path};

const BINARY: [&str; 7] = [
    "ramp-short_raw.fif",
    "ramp-double_raw.fif",
    "small-ave.fif.gz",
    "small-cov.fif.gz",
    "small-epo.fif.gz",
    "tiny-bem.fif",
    "visual.edf",
];
const TEXT: [&str; 7] =
    ["dipoles.csv", "electrodes.tsv", "electrodes.elc", "electrodes.sfp", "coils.csv", "visual.csv", "visual.bdf"];
const WORDS: [i32; 7] = [0, 1, -1, 17, i32::MAX, i32::MIN, 1 << 30 | 4];
const SCRAPS: [&str; 12] = ["", "-1", "0", "1e999", "1e300", "NaN", ",", ";", "\"", "\n", "99999999", "µ"];

const VISION_HEADER: &str = "Brain Vision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=sub-1_eeg.eeg
MarkerFile=sub-1_eeg.vmrk
DataFormat=BINARY
DataOrientation=VECTORIZED
NumberOfChannels=3
SamplingInterval=4000
[Binary Infos]
BinaryFormat=INT_16
[Channel Infos]
Ch1=Fz,,0.1,µV
Ch2=Cz,Fz,0.5,mV
Ch3=Pz,,1
[Coordinates]
Ch1=1,45,90
Ch2=1,0,0
Ch3=1,45,-90
";
const VISION_MARKERS: &str = "Brain Vision Data Exchange Marker File, Version 1.0
[Marker Infos]
Mk1=New Segment,,1,1,0,20240101120000000000
Mk2=Stimulus,S  1,20,1,0
Mk3=Bad Interval,,40,10,0
";

/// BrainVision files with the sidecars of BIDS.
fn vision_set() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        ("sub-1_eeg.vhdr", VISION_HEADER.into()),
        ("sub-1_eeg.vmrk", VISION_MARKERS.into()),
        (
            "sub-1_channels.tsv",
            "name\ttype\tunits\tstatus\nFz\tEEG\tuV\tbad\nCz\tEEG\tuV\tgood\nPz\tECG\tmV\tgood\n".into(),
        ),
        ("sub-1_events.tsv", "onset\tduration\ttrial_type\n0.1\t0.05\tface\n0.3\tn/a\thouse\n".into()),
        ("sub-1_electrodes.tsv", "name\tx\ty\tz\nFz\t7\t0\t11\nCz\t0\t0\t13\n".into()),
        ("sub-1_coordsystem.json", r#"{"EEGCoordinateSystem": "CTF", "EEGCoordinateUnits": "cm"}"#.into()),
        ("sub-1_eeg.eeg", (0..600u32).map(|at| (at * at % 251) as u8).collect()),
    ]
}

fn named(set: Vec<(&str, Vec<u8>)>) -> Vec<NamedFile> {
    set.into_iter().map(|(name, bytes)| NamedFile::new(name, bytes)).collect()
}

#[test]
fn the_sets_that_are_damaged_here_open_while_they_are_whole() {
    let events = open_recording(&named(vision_set())).unwrap().events().unwrap();
    assert_eq!(events["face"], [100.0]);
    assert_eq!(open_recording(&named(vec![("x.set", fixture("tiny.set"))])).unwrap().summary().channels.eeg, 4);
}

#[test]
fn ctf_folders() {
    let Some(folder) = real_path("somatosensory.ds") else { return };
    let names = ["somatosensory.res4", "somatosensory.hc", "somatosensory.meg4"];
    let whole = names.map(|name| (name, std::fs::read(folder.join(name)).unwrap()));
    // The sizes are in the first bytes of the header, and the channels' records after them.
    proptest!(config(60), |(at in prop_oneof![1280..1320usize, 1830..12_000usize], word in select(&WORDS[..]), place in any::<Index>(), scrap in select(&SCRAPS[..]))| {
        let mut set = whole.to_vec();
        set[0].1[at / 2 * 2..][..4].copy_from_slice(&word.to_be_bytes());
        let at = place.index(set[1].1.len() - 4);
        set[1].1.splice(at..at + 4, scrap.bytes());
        fuzz::files(&named(set));
    });
}

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn binary_files(name in select(&BINARY[..]), edits in prop::collection::vec((any::<Index>(), select(&WORDS[..])), 1..6)) {
        let mut file = bytes::unpacked(Arc::new(fixture(name))).unwrap().read_all(u64::MAX).unwrap();
        for (place, word) in edits {
            let at = place.index(file.len().min(16_000) / 4) * 4;
            file[at..at + 4].copy_from_slice(&word.to_be_bytes());
        }
        fuzz::file(&file);
    }

    #[test]
    fn text_files_and_headers(name in select(&TEXT[..]), edits in prop::collection::vec((any::<Index>(), select(&SCRAPS[..]), 0..9usize), 1..5), kept in any::<Index>()) {
        let mut file = fixture(name);
        for (place, scrap, removed) in edits {
            let at = place.index(file.len().min(6000) - 9);
            file.splice(at..at + removed, scrap.bytes());
        }
        fuzz::file(&file);
        fuzz::file(&file[..kept.index(file.len())]);
    }

    #[test]
    fn brainvision_and_bids_sets(edits in prop::collection::vec((0..6usize, any::<Index>(), select(&SCRAPS[..]), 0..5usize), 1..4)) {
        let mut set = vision_set();
        for (which, place, scrap, removed) in edits {
            let at = place.index(set[which].1.len() - 5);
            set[which].1.splice(at..at + removed, scrap.bytes());
        }
        fuzz::files(&named(set));
    }

    #[test]
    fn eeglab_datasets(edits in prop::collection::vec((any::<Index>(), select(&WORDS[..])), 1..4)) {
        let mut file = fixture("tiny.set");
        for (place, word) in edits {
            let at = place.index(file.len() / 4) * 4;
            file[at..at + 4].copy_from_slice(&word.to_le_bytes());
        }
        fuzz::file(&file);
    }

    #[test]
    fn scenarios(place in any::<Index>(), scrap in select(&SCRAPS[..]), removed in 0..4usize) {
        let mut file = fixture("scenario-v1.json");
        let at = place.index(file.len() - 4);
        file.splice(at..at + removed, scrap.bytes());
        fuzz::scenario(&file);
    }
}
