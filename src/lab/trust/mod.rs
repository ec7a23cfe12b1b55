//! How far to trust an answer: whether it is more than noise, how many sources make it, and how far off they may be.
//! docs/trust.md has the methods and their measured rates.

mod answer;
mod observed;
mod radius;
mod significance;
mod sources;

pub use answer::{Answer, note_on_count, note_on_noise};
pub use radius::Uncertainty;
pub use sources::Sources;
