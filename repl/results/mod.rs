//! The library's results as text, as JSON and as files.

pub mod answer;
pub mod campaign;
pub mod checkpoint;
pub mod checks;
pub mod files;
mod matrix;
pub mod numbers;
pub mod replay;

/// "1 step", "2 steps".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
