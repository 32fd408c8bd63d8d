//! Problems in ordinary algebra, as a file holds them or the REPL takes them line by line.
//!
//! Each statement is lowered exactly to the paper's template. Convexity follows from the rules of composition, or for a
//! quadratic from an exact test.
//!
//! ```
//! use proxpath::algebra::{Data, Draft};
//!
//! let (mut draft, data) = (Draft::default(), Data::new());
//! draft.state("variable x[2]", &data)?;
//! draft.state("minimize x[0]/3 + 2*norm1(x)", &data)?;
//! draft.state("subject to -1 <= x <= 1", &data)?;
//! assert_eq!(draft.loaded()?.summary, "2 variables; set: box (2 rows); g: l1 (2 rows)");
//!
//! let fault = draft.state("maximize norm1(x)", &data).unwrap_err();
//! assert_eq!(fault.place, Some(9..17));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod array;
mod draft;
mod expression;
mod fault;
mod file;
mod form;
mod lower;
mod matrix;
mod print;
mod statement;
mod syntax;
mod variables;

pub use array::{Array, Shape};
pub use draft::{Draft, constant, vocabulary};
pub use expression::Data;
pub use fault::{Fault, nearest};
pub(super) use file::{opens, write};
pub use statement::definition;
pub use syntax::{Node, Tree, ascii, is_name_character, parse};
