//! What the names in an expression mean.

use proxpath::Float;
use proxpath::algebra::Tree;

use super::value::Value;
use crate::line::Outcome;

pub trait Scope {
    /// The precision of a typed number.
    fn bits(&self) -> u32;
    fn name(&self, name: &str) -> Outcome<Value>;
    /// The local norm at the iterate, or its dual.
    fn local_norm(&self, direction: &[Float], dual: bool) -> Value;
    /// The `value`, `bound` or `margin` of a check, or whether it `failed`.
    fn check(&self, name: &str, part: &str) -> Outcome<Value>;
    /// The value of an expression at this step of the run that a trace is set against.
    fn in_reference(&self, tree: &Tree) -> Outcome<Value>;
    /// The value of an expression at step k.
    fn at_step(&self, k: usize, tree: &Tree) -> Outcome<Value>;
}
