//! A claimed objective against the proved bounds on the optimum.

use rug::Rational;

use super::tolerance::Tolerance;
use crate::format::text::{Rounding, decimal, magnitude, power_of_ten};
use crate::solve::Answer;

/// The correct digits that an exact objective is given.
const MOST_DIGITS: u32 = 100;

/// Proved bounds on the optimum.
#[derive(Clone, Copy)]
pub(super) struct Enclosure<'a> {
    lower: Option<&'a Rational>,
    upper: Option<&'a Rational>,
    tolerance: Tolerance<'a>,
}

impl<'a> Enclosure<'a> {
    pub(super) fn of(oracle: &'a Answer, tolerance: Tolerance<'a>) -> Self {
        let exact = oracle.objective_exact.as_ref();
        Self {
            lower: exact.or(oracle.lower.as_ref()),
            upper: exact.or(oracle.upper.as_ref()),
            tolerance,
        }
    }

    /// The bound that the objective passes.
    pub(super) fn passed_by(&self, objective: &Rational) -> Option<&'a Rational> {
        let below = self.lower.filter(|lower| objective < *lower);
        below.or(self.upper.filter(|upper| objective > *upper))
    }

    /// The objective's relative error is at least this, or at least 1, wherever the optimum is.
    pub(super) fn least_error(&self, objective: &Rational) -> Rational {
        let error = self
            .passed_by(objective)
            .map(|bound| self.tolerance.error(objective, bound));
        error.unwrap_or_default()
    }

    /// The objective's relative error is at most this, if this is below 1.
    pub(super) fn most_error(&self, objective: &Rational) -> Option<Rational> {
        let error = |bound| self.tolerance.error(objective, bound);
        Some(error(self.lower?).max(error(self.upper?)))
    }

    /// Whether tighter bounds could change the verdict or, if they are `counted`, the correct digits.
    pub(super) fn blurs(&self, objective: &Rational, counted: bool) -> bool {
        let (least, tol) = (self.least_error(objective), self.tolerance.tol);
        self.most_error(objective).is_some_and(|most| {
            least <= *tol && most > *tol || counted && digits(&least) != digits(&most)
        })
    }

    pub(super) fn correct_digits(&self, objective: &Rational) -> Option<u32> {
        let refuting =
            || Some(self.least_error(objective)).filter(|least| least > self.tolerance.tol);
        self.most_error(objective)
            .or_else(refuting)
            .as_ref()
            .map(digits)
    }

    /// "the optimum lies in [1.5, 1.6]", rounded outward.
    pub(super) fn describe(&self) -> String {
        let digits = self.tolerance.shown_digits();
        let lower = self
            .lower
            .map(|lower| decimal(lower, digits, Rounding::Down));
        let upper = self.upper.map(|upper| decimal(upper, digits, Rounding::Up));
        match (lower, upper) {
            (Some(lower), Some(upper)) if lower == upper => {
                format!("the optimum is exactly {lower}")
            }
            (Some(lower), Some(upper)) => format!("the optimum lies in [{lower}, {upper}]"),
            (Some(lower), None) => format!("the optimum is at least {lower}"),
            (None, Some(upper)) => format!("the optimum is at most {upper}"),
            (None, None) => "no bound on the optimum was proved".into(),
        }
    }
}

/// The largest d with `error <= 10^-d`, from 0 to [`MOST_DIGITS`].
fn digits(error: &Rational) -> u32 {
    if error.is_zero() {
        return MOST_DIGITS;
    }
    let power = magnitude(error);
    let digits = -power - i32::from(*error > power_of_ten(power));
    u32::try_from(digits).unwrap_or(0).min(MOST_DIGITS)
}
