//! Data on their way to a method: a [`Recording`] of any kind, a [`Selection`] from it, and the [`Prepared`] result.

mod access;
pub mod cap;
mod condition;
mod copy;
mod derivation;
mod epochs;
mod events;
mod info;
pub mod names;
mod matching;
mod noise_estimate;
mod placement;
mod prepared;
mod screening;
mod selection;
mod stored;
mod summary;
#[cfg(test)]
mod tests;
mod trials;

pub use condition::{Condition, Content, Event, Joined, Samples};
pub use copy::Form;
pub use epochs::Epochs;
pub use info::{Against, Info, Role, SssRecord, StoredChannel, StoredCoil, StoredCompensation};
pub use prepared::Prepared;
pub use screening::require_placed_well;
pub use selection::Selection;
pub use stored::{Companion, Recording};
pub use summary::{ChannelCounts, Summary};
