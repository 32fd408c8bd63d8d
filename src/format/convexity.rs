//! Whether a quadratic is convex, and if not, by how much it fails.

use rug::Rational;

use super::symmetric::margins;
use super::text::{Rounding, decimal, exact, magnitude, power_of_ten};
use crate::certificate::is_semidefinite;
use crate::problem::Affine;

/// The least eigenvalue is sought down to 10 to this power, relative to the largest entry.
const FINEST: i32 = -40;
/// The numbers of three significant digits in each power of ten.
const PER_DECADE: i32 = 900;

/// Refuses the matrix of a quadratic term, unless it is shown to be positive semidefinite once it is loosened.
pub(super) fn check(p: &Affine, loosening: Option<&Rational>) -> Result<(), String> {
    match is_convex_once_loosened(p, loosening) {
        Some(true) => Ok(()),
        Some(false) => Err(format!(
            "the problem is not convex: the quadratic that is minimised is not positive semidefinite{}",
            shortfall(p).unwrap_or_default()
        )),
        None => Err("the quadratic is too large for an exact test of convexity".into()),
    }
}

pub(super) fn is_convex_once_loosened(p: &Affine, loosening: Option<&Rational>) -> Option<bool> {
    let raised = loosening.map(|e| p.with_raised_diagonal(e));
    is_convex(raised.as_ref().unwrap_or(p))
}

/// `None` if it is too large to tell.
pub(super) fn is_convex(p: &Affine) -> Option<bool> {
    // A dominant diagonal settles the large sparse matrices that come from grids and graphs.
    if margins(p).is_some() {
        return Some(true);
    }
    is_semidefinite(p.rows, p.linear.iter().map(|(i, j, value)| (*i, *j, value)))
}

/// The least eigenvalue, by bisection with the exact test, and the loosening that makes up for it.
fn shortfall(p: &Affine) -> Option<String> {
    let share =
        |step: i32| power_of_ten(FINEST - 2 + step / PER_DECADE) * (100 + step % PER_DECADE);
    let decades = magnitude(&p.rows.into()) + 1 - FINEST;
    let (mut fails, mut passes) = (-1, PER_DECADE * decades);
    while passes - fails > 1 {
        let middle = (fails + passes) / 2;
        match is_convex(&p.with_raised_diagonal(&share(middle)))? {
            true => passes = middle,
            false => fails = middle,
        }
    }
    let eigenvalue = decimal(&(-share(passes) * p.largest_entry()), 2, Rounding::Nearest);
    Some(format!(
        ". Its least eigenvalue is {} {eigenvalue}; if that is rounding, loosen the problem by {}",
        if passes == 0 { "above" } else { "about" },
        exact(&power_of_ten(magnitude(&share(passes)) + 1))
    ))
}
