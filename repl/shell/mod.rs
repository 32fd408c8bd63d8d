//! Where the REPL's lines come from: a keyboard, a script or a pipe.

mod editor;
mod fault;
mod script;

pub use editor::converse;
pub use script::Script;
