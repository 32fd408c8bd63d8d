//! The expressions of `print`, `break`, `watch`, `plot` and the experiments. The grammar is the library's.

mod evaluate;
mod functions;
mod operators;
mod scope;
mod search;
mod synonyms;
mod typed;
mod value;

pub use evaluate::value;
pub use functions::FUNCTIONS;
pub use proxpath::algebra::{ascii, is_name_character};
pub use scope::Scope;
pub use search::{Peak, peak};
pub use synonyms::{canonical, unhyphenated};
pub use typed::Expression;
pub use value::Value;
