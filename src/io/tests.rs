//! Damage to a file of any format gives an error or finite data, never a panic.

use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::bytes;
use crate::fuzz;
use crate::testing::{config, fixture};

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

proptest! {
    #![proptest_config(config(1500))]

    #[test]
    fn binary_files(name in select(&BINARY[..]), edits in prop::collection::vec((any::<Index>(), select(&WORDS[..])), 1..6)) {
        let mut file = bytes::unpacked(Rc::new(fixture(name))).unwrap().read_all(u64::MAX).unwrap();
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
    fn scenarios(place in any::<Index>(), scrap in select(&SCRAPS[..]), removed in 0..4usize) {
        let mut file = fixture("scenario-v1.json");
        let at = place.index(file.len() - 4);
        file.splice(at..at + removed, scrap.bytes());
        fuzz::scenario(&file);
    }
}
