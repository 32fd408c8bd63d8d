//! From the meaning of a statement to its share of the template. Nothing is rounded.

mod constraint;
mod epigraph;
mod objective;
mod part;
mod quadratic;

pub(super) use constraint::{CONSTRAINTS, constraints};
pub(super) use objective::Objective;
pub(super) use part::{Part, relocated};
