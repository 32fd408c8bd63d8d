//! The `long` method for a vector variable: an untrusted search, whose findings count once the checker accepts them.

mod ball;
mod best;
mod certifier;
mod context;
mod descent;
mod eliminate;
mod evidence;
mod exact;
mod faces;
mod fixed;
mod gram;
mod guess;
mod kinks;
mod outcome;
mod presolve;
mod prove;
mod round;
mod search;
mod separate;
mod set;
mod stall;

pub(crate) use exact::exact_optimum;
pub(crate) use prove::{certify_point, solve};
pub(crate) use set::{interior, is_bounded};
