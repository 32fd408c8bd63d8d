//! The four tests of an answer: its status, its objective, and its point's feasibility and value.

use rug::Rational;

use super::enclosure::Enclosure;
use super::feasibility::Scale;
use super::finding::{Finding, Outcome};
use super::{Fault, point, relative_error};
use crate::format::text::{
    Rounding, decimal, exact, is_decimal, magnitude, power_of_ten, significant_digits,
};
use crate::format::{PeerAnswer, PeerStatus};
use crate::problem::{Problem, Sense};
use crate::solve::{Answer, Status};

/// A number of fewer digits than this is not taken to have been rounded.
const FEWEST_ROUNDED_DIGITS: u32 = 3;

/// One answer under test.
pub(super) struct Case<'a> {
    pub(super) problem: &'a Problem,
    pub(super) answer: &'a PeerAnswer,
    pub(super) tol: &'a Rational,
    pub(super) oracle: &'a Answer,
    /// The terms of the objective at the answer's point.
    pub(super) terms: Option<Vec<Rational>>,
}

impl Case<'_> {
    /// Enough digits to show a difference of the tolerance.
    fn shown_digits(&self) -> usize {
        magnitude(self.tol).unsigned_abs() as usize + 4
    }

    fn shown(&self, value: &Rational) -> String {
        decimal(value, self.shown_digits(), Rounding::Nearest)
    }

    /// The test of the status, unless the tests of the objective or the point settle it.
    pub(super) fn status(&self, has_objective: bool) -> Option<Finding> {
        let (oracle, claimed) = (self.oracle, self.answer.status);
        let (reached, limit) = match self.problem.sense() {
            Sense::Min => (oracle.upper.is_some(), oracle.lower.is_some()),
            Sense::Max => (oracle.lower.is_some(), oracle.upper.is_some()),
        };
        let proved = |status| oracle.proved && oracle.status == status;
        let rule = |holds: bool, fact: &str| {
            let link = if holds { "and" } else { "but" };
            let claim = format!("{claimed:?}").to_lowercase();
            Outcome::failing_if(!holds, Fault::Status).because(format!(
                "the answer says {claim}, {link} a certificate shows that {fact}"
            ))
        };
        Some(match claimed {
            PeerStatus::Unknown => Outcome::Open.because("the solver gave up, and claims nothing"),
            PeerStatus::Feasible if self.terms.is_some() => return None,
            _ if proved(Status::Infeasible) => {
                rule(claimed == PeerStatus::Infeasible, "no point is feasible")
            }
            PeerStatus::Feasible => Outcome::Open.because("the answer gives no point"),
            _ if proved(Status::Unbounded) => rule(
                claimed == PeerStatus::Unbounded,
                "the problem is feasible and unbounded",
            ),
            PeerStatus::Infeasible if reached => rule(false, "there is a feasible point"),
            PeerStatus::Unbounded if limit => {
                rule(false, &Enclosure::of(oracle).describe(self.shown_digits()))
            }
            PeerStatus::Optimal if has_objective => return None,
            PeerStatus::Optimal if reached && limit => {
                rule(true, "the problem is feasible and bounded")
            }
            _ => Outcome::Open.because(format!(
                "the status could be neither proved nor refuted: {}",
                oracle.reason
            )),
        })
    }

    pub(super) fn objective(&self, objective: &Rational) -> Finding {
        let enclosure = Enclosure::of(self.oracle);
        let (shown, bounds) = (
            self.shown(objective),
            enclosure.describe(self.shown_digits()),
        );
        let least = enclosure.least_error(objective);
        match (
            enclosure.passed_by(objective),
            enclosure.most_error(objective),
        ) {
            (Some(bound), _) if least > *self.tol => {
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
            (_, Some(most)) if most <= *self.tol => {
                Outcome::Holds.because(format!("the objective is {shown}, and {bounds}"))
            }
            _ => Outcome::Open.because(format!(
                "the objective is {shown}, and {bounds}, which does not settle it: {}",
                self.oracle.reason
            )),
        }
    }

    pub(super) fn feasibility(&self, x: &[Rational]) -> (Finding, Option<super::Residual>) {
        let inspection = point::inspect(self.problem, x, self.tol, Scale::Largest);
        let finding = match (&inspection.worst, &inspection.unsettled) {
            (Some(worst), _) if !inspection.passes() => {
                let explains = |digits: &u32| {
                    point::inspect(
                        self.problem,
                        x,
                        &(half_unit(*digits) + self.tol),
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
        if relative_error(claimed, value) <= *self.tol {
            return Outcome::Holds.because("it has the claimed value");
        }
        let sentence = format!(
            "the point's value is {}, not the claimed {}",
            self.shown(value),
            self.shown(claimed)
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
        digits.filter(|digits| half_unit(*digits) * 10 > *self.tol)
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
