//! The tests of an answer's numbers: its objective, and its point's feasibility and value.

use rug::Rational;

use super::enclosure::Enclosure;
use super::finding::{Finding, Outcome};
use super::judgement::{Fault, Residual};
use super::nearness::Scale;
use super::point;
use super::tolerance::Tolerance;
use crate::format::PeerAnswer;
use crate::format::text::{Rounding, decimal, exact, is_decimal, power_of_ten, significant_digits};
use crate::problem::Problem;
use crate::solve::Answer;

/// A number of fewer digits than this is not taken to have been rounded.
const FEWEST_ROUNDED_DIGITS: u32 = 3;

/// One answer under test.
pub(super) struct Case<'a> {
    pub(super) problem: &'a Problem,
    pub(super) answer: &'a PeerAnswer,
    pub(super) tolerance: Tolerance<'a>,
    pub(super) oracle: &'a Answer,
    /// The terms of the objective at the answer's point.
    pub(super) terms: Option<Vec<Rational>>,
}

impl Case<'_> {
    pub(super) fn objective(&self, objective: &Rational) -> Finding {
        let enclosure = Enclosure::of(self.oracle, self.tolerance);
        let (shown, bounds) = (self.tolerance.shown(objective), enclosure.describe());
        let least = enclosure.least_error(objective);
        match (
            enclosure.passed_by(objective),
            enclosure.most_error(objective),
        ) {
            (Some(bound), _) if least > *self.tolerance.tol => {
                let rounding = match self.answer.objective {
                    Some(_) => self.rounded_from(objective, bound),
                    None => self.moved_by_rounding(objective, bound),
                };
                let sentence =
                    format!("the objective is {shown}, but a certificate shows that {bounds}");
                Finding {
                    rounding,
                    ..Outcome::Fails(Fault::Objective).because(sentence)
                }
            }
            (_, Some(most)) if most <= *self.tolerance.tol => {
                Outcome::Holds.because(format!("the objective is {shown}, and {bounds}"))
            }
            _ => Outcome::Open.because(format!(
                "the objective is {shown}, and {bounds}, which does not settle it: {}",
                self.oracle.reason
            )),
        }
    }

    pub(super) fn feasibility(&self, x: &[Rational]) -> (Finding, Option<Residual>) {
        let inspection = point::inspect(self.problem, x, self.tolerance.tol, Scale::Largest);
        let finding = match (&inspection.worst, &inspection.unsettled) {
            (Some(worst), _) if !inspection.passes() => {
                let explains = |digits: &u32| {
                    point::inspect(
                        self.problem,
                        x,
                        &(half_unit(*digits) + self.tolerance.tol),
                        Scale::Total,
                    )
                    .passes()
                };
                let sentence = format!(
                    "the point misses {} by {}, relative",
                    worst.constraint,
                    size(&worst.relative)
                );
                Finding {
                    rounding: self.point_digits().filter(explains),
                    ..Outcome::Fails(Fault::Feasibility).because(sentence)
                }
            }
            (_, Some(constraint)) => {
                Outcome::Open.because(format!("{constraint} is too large to test exactly"))
            }
            _ => Outcome::Holds.because("the point is feasible to the tolerance"),
        };
        (finding, inspection.worst)
    }

    pub(super) fn value(&self, value: &Rational, claimed: &Rational) -> Finding {
        if self.tolerance.error(claimed, value) <= *self.tolerance.tol {
            return Outcome::Holds.because("it has the claimed value");
        }
        let sentence = format!(
            "the point's value is {}, not the claimed {}",
            self.tolerance.shown(value),
            self.tolerance.shown(claimed)
        );
        let rounding = self
            .moved_by_rounding(value, claimed)
            .or_else(|| self.rounded_from(claimed, value));
        Finding {
            rounding,
            ..Outcome::Fails(Fault::Value).because(sentence)
        }
    }

    /// The digits of the point, if they are too few for the tolerance.
    fn point_digits(&self) -> Option<u32> {
        let digits = self
            .answer
            .printed_digits
            .or_else(|| spelt_digits(self.answer.x.as_ref()?));
        digits.filter(|digits| half_unit(*digits) * 10 > *self.tolerance.tol)
    }

    /// The digits of the point, if rounding to them can have moved its `value` from `truth`.
    fn moved_by_rounding(&self, value: &Rational, truth: &Rational) -> Option<u32> {
        let total = Scale::Total.of_all(self.terms.clone()?);
        self.point_digits()
            .filter(|digits| Rational::from(value - truth).abs() <= half_unit(*digits) * total * 2)
    }

    /// The digits of `value`, if it is `truth` rounded to them.
    fn rounded_from(&self, value: &Rational, truth: &Rational) -> Option<u32> {
        spelt_digits([value])
            .filter(|digits| decimal(truth, *digits as usize, Rounding::Nearest) == exact(value))
    }
}

/// The most relative error of a number that is rounded to this many significant digits.
pub(super) fn half_unit(digits: u32) -> Rational {
    power_of_ten(-(digits as i32)) * 5
}

/// The most significant digits among numbers that are short enough to have been rounded in print.
fn spelt_digits<'a>(values: impl IntoIterator<Item = &'a Rational>) -> Option<u32> {
    let digits = |value| significant_digits(&exact(value)).filter(|_| is_decimal(value));
    let most = values
        .into_iter()
        .try_fold(0, |most, value| Some(digits(value)?.max(most)));
    most.filter(|digits| *digits >= FEWEST_ROUNDED_DIGITS)
}

fn size(value: &Rational) -> String {
    decimal(value, 2, Rounding::Nearest)
}
