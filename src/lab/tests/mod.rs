//! Whole pipelines against textbook formulas, invariants and each other.

mod champagne;
mod heads;
mod methods;
mod realism;
mod scans;
mod textbook;
