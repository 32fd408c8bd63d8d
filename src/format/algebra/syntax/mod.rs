//! The grammar of expressions, which problems share with the REPL.

mod parse;
mod token;

pub use parse::{Node, Tree, parse};
pub use token::{ascii, is_name_character};
