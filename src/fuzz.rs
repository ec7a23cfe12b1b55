//! Entry points for the fuzzers in fuzz/ and for property tests. Each may fail, but must not panic or give NaN.

use std::rc::Rc;

use crate::cache::Shared;
use crate::host::Inline;
use crate::io::{self, Files, Selection};
use crate::lab::Lab;
use crate::scenario::Scenario;
use crate::sensors::Modality;

/// Opens any file, and loads what it holds.
pub fn file(bytes: &[u8]) {
    let Ok(contents) = io::open(Rc::new(bytes.to_vec())) else { return };
    let (lab, contents) = (Lab::new(Inline), Shared::new(0, contents));
    let files = Files {
        surfaces: contents.surfaces.as_ref().map(|_| contents.clone()),
        transform: Some(contents.clone()),
        ..Files::alone(contents)
    };
    _ = files.surfaces();
    let Ok(dataset) = files.recording.dataset() else { return };
    let [start, _] = dataset.summary().span_ms;
    if dataset.conditions[0].clock.n_samples < 100_000 {
        _ = pollster::block_on(lab.events(&files));
    }
    for channels in [Modality::Meg, Modality::Eeg] {
        let span_ms = Some([start, dataset.conditions[0].clock.time_ms(300)]);
        if let Ok(recording) = pollster::block_on(
            lab.load(&files, &Selection { channels: Some(channels), span_ms, ..Selection::default() }),
        ) {
            assert!(recording.data.iter().all(|value| value.is_finite()));
        }
    }
}

/// A scenario that opens must be the same after it is saved and opened again.
pub fn scenario(bytes: &[u8]) {
    if let Ok(scenario) = Scenario::from_json(&String::from_utf8_lossy(bytes)) {
        assert_eq!(Scenario::from_json(&scenario.to_json()).as_ref(), Ok(&scenario));
    }
}
