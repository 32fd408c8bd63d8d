//! The library's results as text, as JSON and as files.

pub mod answer;
pub mod campaign;
pub mod checkpoint;
pub mod files;
pub mod numbers;
