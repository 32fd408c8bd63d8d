//! The primal-dual engine: long steps along the central path of a conic program, moving the point and its multipliers
//! together.
//!
//! The program is to minimise `<c,x> + <x, P x>/2` with `s = A x + b` in a product of cones. Its path is `z = -mu f'(s)`,
//! `A' z = c + P x`, and mu is the paper's t. A step is a Newton step on these equations. The start need meet neither
//! linear one; the first whole step on a side makes that side feasible.

mod cone;
mod equilibration;
mod iterate;
mod newton;
mod program;
pub(crate) mod simplex;
mod solver;
mod start;
mod step;

pub(crate) use iterate::Iterate;
pub(crate) use solver::{Origin, Position, Solver};
pub(crate) use start::Guess;
