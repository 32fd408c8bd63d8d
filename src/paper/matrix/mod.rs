//! One matrix variable: `f(X) = -log det X` on the slice `A(X) = b`, with a g that acts entry by entry.
//!
//! nu is the size of X. The Hessian `U -> X^-1 U X^-1` is never assembled, and g needs no slack variables.

mod active_set;
mod anderson;
mod equations;
mod geometry;
mod piecewise;
mod point;
mod presolve;
pub(crate) mod products;
mod prox;
mod rounded;
mod set;
mod splitting;
#[cfg(test)]
mod tests;

pub(crate) use equations::Equations;
pub(crate) use piecewise::{Piece, Piecewise};
pub(crate) use point::{LogDet, Point};
pub(crate) use presolve::{Presolve, log2};
pub(crate) use rounded::{Rounded, round};
pub(crate) use set::MatrixSet;
