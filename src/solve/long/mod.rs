//! The `long` method for a vector variable: an untrusted search, whose findings count once the checker accepts them.

mod ball;
mod best;
mod descent;
mod evidence;
mod expose;
mod face;
mod facial;
mod kinks;
mod outcome;
mod pace;
mod prove;
mod reduce;
mod rounding;
mod search;
mod set;
mod trail;

pub(crate) use prove::{certify_point, solve};
pub(crate) use set::{interior, is_bounded};
