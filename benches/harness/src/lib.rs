//! What all the benchmarks share: their inputs, and how they are timed.

pub mod inputs;
pub mod measure;

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;
