use crate::core::error::Result;
use crate::core::io::{NamedFile, open_recording};
use crate::core::progress::Unwatched;
use crate::core::recording::{Prepared, Selection};
use crate::testing::fixture;

fn load(file: Vec<u8>, span_ms: Option<[f64; 2]>) -> Result<Prepared> {
    let recording = open_recording(&[NamedFile::new("test.fif", file)])?;
    pollster::block_on(Selection { span_ms, ..Selection::default() }.load(&recording.recording, &[], None, &Unwatched))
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
