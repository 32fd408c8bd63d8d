//! From a tree to its meaning: an array of sums of an affine part and convex or concave terms.

mod arithmetic;
mod budget;
mod evaluate;
mod functions;
mod scalar;

pub(super) use arithmetic::{Value, common_shape};
pub(super) use budget::Budget;
pub use evaluate::Data;
pub(super) use evaluate::Scope;
pub(super) use functions::{FUNCTIONS, forms, not_symmetric};
pub(super) use scalar::{Atom, Scalar, Term, not_convex, root};
