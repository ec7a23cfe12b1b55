//! Data on their way to a method: a [`Recording`] of any kind, a [`Selection`] from it, and the [`Prepared`] result.

mod access;
mod artefacts;
mod components;
mod empty_room;
mod excerpt;
mod glimpse;
mod loading;
mod mains;
mod rank;
mod rejection;
pub mod cap;
mod condition;
mod copy;
mod derivation;
mod difference;
mod epochs;
mod events;
mod info;
pub mod names;
mod matching;
mod noise_estimate;
mod placement;
mod prepared;
mod screening;
mod segments;
mod selection;
mod stored;
pub mod stretch;
mod summary;
#[cfg(test)]
mod tests;
mod trials;

pub use artefacts::Verdict;
pub use components::{Components, Unmixing};
pub use condition::{Condition, Content, Event, Joined, Onset, Samples};
pub use copy::Form;
pub use epochs::Epochs;
pub use excerpt::{Excerpt, usual_band};
pub use info::{Against, Info, Role, SssRecord, StoredChannel, StoredCoil, StoredCompensation};
pub use prepared::Prepared;
pub use rejection::Rejection;
pub use screening::require_placed_well;
pub use selection::Selection;
pub use stored::{Companion, Recording};
pub use summary::{ChannelCounts, Summary};
pub use trials::spread;
