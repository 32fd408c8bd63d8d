//! The debugger: its state, and the words that act on it. Nothing here reads the keyboard or prints a result.

mod breaking;
mod certify;
mod changing;
mod compare;
mod completion;
mod constants;
mod explain;
mod glossary;
mod help;
mod letting;
mod loading;
mod looking;
mod moving;
mod names;
mod phases;
mod plotting;
mod saving;
mod series;
pub mod settings;
mod sheet;
mod state;
mod stops;
mod subject;
mod sweeping;
#[cfg(test)]
mod tests;
mod timeline;
mod tracing;
mod typing;
mod varying;
mod vocabulary;
mod word;
mod words;

pub use completion::usage;
pub use help::GREETING;
pub use saving::{SCRIPT_HEADER, SCRIPT_VERSION};
pub use state::Session;
