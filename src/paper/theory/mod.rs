//! The paper's formulas, each written once. A name ending in `_printed` follows the paper to the letter, errors
//! included; docs/method.md lists them.

mod constants;
pub(crate) mod distance;
mod parameters;
pub(crate) mod schedule;
pub(crate) mod start;
#[cfg(test)]
mod tie;

pub use constants::{Constants, Schedule};
pub(crate) use parameters::{Parameters, beta_limit, chosen_beta};

use crate::num::Real;

/// `1 - x`.
pub(crate) fn one_minus<T: Real>(x: &T) -> T {
    -x.clone() + 1.0
}
