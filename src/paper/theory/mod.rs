//! The paper's formulas, each written once. A name ending in `_printed` follows the paper to the letter, errors
//! included; docs/errata.md lists them.

pub(crate) mod constants;
pub(crate) mod distance;
pub(crate) mod parameters;
pub(crate) mod schedule;
pub(crate) mod start;
#[cfg(test)]
mod tie;

use crate::num::Real;

/// `1 - x`.
pub(crate) fn one_minus<T: Real>(x: &T) -> T {
    -x.clone() + 1.0
}
