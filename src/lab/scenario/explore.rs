//! What an analysis asks of its estimate, beyond the map.

use serde::{Deserialize, Serialize};

use crate::core::anatomy::Parcel;
use crate::core::error::{Error, Result, within};
use crate::core::settings;
use crate::core::signal::{Clock, Rhythm};

/// Where a time course is read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Place {
    /// A local maximum of the map; 1 is the strongest.
    Peak { number: u32 },
    /// The point of the source space that is nearest.
    Position { position_mm: [f64; 3] },
    /// A region of the atlas, such as "postcentral-lh".
    Region { name: String },
    /// A channel.
    Sensor { name: String },
}

/// A further question to the same data, through the same filter.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "snake_case", deny_unknown_fields)]
pub enum Explore {
    /// A map for each moment.
    Film {
        /// Between two frames, which are then single moments. If not given, there are at most 120, each a mean.
        #[serde(default)]
        step_ms: Option<f64>,
    },
    /// Time courses of the average.
    Series {
        /// Every region of the atlas if there are none.
        #[serde(default)]
        places: Vec<Place>,
    },
    /// The spectrum at one place, and its power and phase locking over time.
    Rhythms { place: Place, frequencies_hz: [f64; 2] },
    /// How two to twelve places are coupled in the window.
    Network {
        places: Vec<Place>,
        frequencies_hz: [f64; 2],
        /// How many past samples Granger causality looks at.
        #[serde(default = "usual_order")]
        order: u32,
    },
    /// One to six dipoles, fitted together.
    Dipoles {
        count: u32,
        /// Whether they are a pair at mirrored places.
        #[serde(default)]
        symmetric: bool,
        /// Whether they are fitted to the whole window, and not at the time cursor.
        #[serde(default)]
        over_window: bool,
    },
    /// One dipole, fitted again at each of a run of times.
    Track { times_ms: [f64; 2], step_ms: f64 },
    /// Point spread and cross-talk at one place.
    Resolution { place: Place },
    /// How strongly the sensors see each point.
    Sensitivity {},
}

fn usual_order() -> u32 {
    10
}

impl Place {
    fn validate(&self) -> Result<()> {
        match self {
            Self::Peak { number } => settings::PEAK_NUMBER.check(*number),
            Self::Position { position_mm } => {
                position_mm.iter().try_for_each(|&coordinate| settings::PLACE.check(coordinate))
            }
            Self::Region { name } => Parcel::named("name", name).map(drop),
            Self::Sensor { .. } => Ok(()),
        }
    }
}

impl Explore {
    /// Whether it takes more than the samples around one moment.
    pub fn is_over_time(&self) -> bool {
        matches!(self, Self::Film { .. } | Self::Series { .. } | Self::Rhythms { .. } | Self::Network { .. })
    }

    /// Whether its dipoles are fitted at other times than the cursor's.
    pub fn has_times_of_its_own(&self) -> bool {
        matches!(self, Self::Track { .. } | Self::Dipoles { over_window: true, .. })
    }

    pub fn frequencies_hz(&self) -> Option<[f64; 2]> {
        let (Self::Rhythms { frequencies_hz, .. } | Self::Network { frequencies_hz, .. }) = self else { return None };
        Some(*frequencies_hz)
    }

    /// Of data that last more than five seconds, only the window is followed over time.
    pub fn follows_all_of(clock: &Clock) -> bool {
        clock.n_samples as f64 <= 5.0 * clock.sfreq_hz
    }

    pub fn validate(&self) -> Result<()> {
        let each = |places: &[Place], least: f64, most: f64| {
            within("places", "The number of places", places.len() as f64, least..=most, "")?;
            places.iter().try_for_each(Place::validate)
        };
        match self {
            Self::Film { step_ms } => step_ms.iter().try_for_each(|&step| settings::TIME_STEP.check(step)),
            Self::Series { places } => each(places, 0.0, 200.0),
            Self::Rhythms { frequencies_hz: [low, high], .. } if low == high => {
                Err(Error::setting("frequencies_hz", "A spectrum needs a range of frequencies, such as 4 to 40 Hz."))
            }
            Self::Rhythms { place, frequencies_hz } => place.validate().and(Rhythm::of(*frequencies_hz).validate()),
            Self::Network { places, frequencies_hz, order } => {
                each(places, 2.0, 12.0).and(Rhythm::of(*frequencies_hz).validate()).and(settings::ORDER.check(*order))
            }
            Self::Dipoles { count, symmetric: true, .. } if *count != 2 => Err(Error::setting(
                "count",
                format!("A symmetric pair is two dipoles, not {count}. Fit two, or fit them freely."),
            )),
            Self::Dipoles { count, .. } => settings::DIPOLES.check(*count),
            Self::Track { step_ms, .. } => settings::TIME_STEP.check(*step_ms),
            Self::Resolution { place } => place.validate(),
            Self::Sensitivity {} => Ok(()),
        }
    }
}
