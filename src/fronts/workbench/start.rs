//! Settings under which a newly opened file shows something at once.

use crate::core::io::Contents;
use crate::core::limits;
use crate::core::math::Vec3;
use crate::core::recording::{Recording, Selection};
use crate::core::signal::Waveform;
use crate::core::units::{NAM, to_mm};
use crate::lab::scenario::{Analysis, Source};

/// Of a longer recording, only this much is read at first, in ms.
const FIRST_LOOK_MS: f64 = 10_000.0;

pub fn starting_point(recording: &Recording) -> (Selection, Analysis) {
    let first = &recording.conditions[0];
    let [from, to] = first.clock.span_ms();
    let span = [from.floor(), to.min(from + FIRST_LOOK_MS).ceil()];
    let selection =
        Selection { condition: first.name.clone(), span_ms: (to > span[1]).then_some(span), ..Selection::default() };
    // Without a time before the stimulus, at least the offsets go.
    let baseline = if from < 0.0 && to > 0.0 { [span[0], 0.0] } else { span };
    (selection, Analysis { baseline_ms: Some(baseline), ..Analysis::default() })
}

/// A table has no waveforms, so each of its dipoles gets noise of its own.
pub fn sources_of(contents: &Contents) -> Vec<Source> {
    // One more than a scenario may have, so that it is the scenario that refuses.
    let dipoles = contents.dipoles.iter().flatten().take(limits::SOURCES + 1);
    let direction = |moment: Vec3| moment.try_normalize(0.0).unwrap_or(Vec3::x()).into();
    dipoles
        .map(|dipole| {
            Source::new(
                to_mm(&dipole.position),
                direction(dipole.moment),
                dipole.moment.norm() / NAM,
                Waveform::Noise {},
            )
        })
        .collect()
}
