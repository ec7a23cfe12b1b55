use std::rc::Rc;

use proptest::prelude::*;

use crate::cache::Shared;
use crate::error::Result;
use crate::io::{Files, Selection, bytes, open};
use crate::signal::Recording;
use crate::testing::{config, fixture};

fn load(file: Vec<u8>, span_ms: Option<[f64; 2]>) -> Result<Recording> {
    Selection { span_ms, ..Selection::default() }.load(&Files::alone(Shared::new(0, open(Rc::new(file))?)))
}

#[test]
fn every_sample_format_gives_the_same_teslas_across_buffers() {
    for format in ["short", "int", "single", "double"] {
        let recording = load(fixture(&format!("ramp-{format}_raw.fif")), Some([20.0, 80.0])).unwrap();
        assert_eq!(recording.data.shape(), (3, 31));
        for (channel, sample) in (0..3).flat_map(|channel| (0..31).map(move |sample| (channel, sample))) {
            let expected = ((channel + 1) * (sample + 10)) as f64;
            assert!((recording.data[(channel, sample)] / 1e-15 - expected).abs() < 1e-3, "{format}");
        }
    }
}

#[test]
fn a_file_cut_anywhere_in_its_data_is_refused() {
    let file = fixture("ramp-short_raw.fif");
    // The last 56 bytes only close blocks.
    assert!((0..file.len() - 56).all(|length| load(file[..length].to_vec(), None).is_err()));
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn damage_gives_an_error_or_finite_data(
        name in prop::sample::select(vec!["ramp-short_raw.fif", "ramp-double_raw.fif", "small-ave.fif.gz", "small-cov.fif.gz"]),
        edits in prop::collection::vec((any::<prop::sample::Index>(), prop::sample::select(vec![0, 1, -1, 17, i32::MAX, i32::MIN, 1 << 30 | 4])), 1..6),
    ) {
        let mut file = bytes::unpacked(Rc::new(fixture(name))).unwrap().read_all(u64::MAX).unwrap();
        for (place, word) in edits {
            let at = place.index(file.len().min(16_000) / 4) * 4;
            file[at..at + 4].copy_from_slice(&word.to_be_bytes());
        }
        match load(file, None) {
            Ok(recording) => prop_assert!(recording.data.iter().all(|value| value.is_finite())),
            Err(error) => prop_assert!(error.to_string().ends_with('.')),
        }
    }
}
