//! A table of dipoles as the sources of a simulation.

use crate::core::io::Contents;
use crate::core::limits;
use crate::core::math::Vec3;
use crate::core::signal::Waveform;
use crate::core::units::{NAM, to_mm};
use crate::lab::scenario::Source;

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
