//! Whole pipelines against textbook formulas, invariants and each other.

mod heads;
mod methods;
mod scans;
mod textbook;
