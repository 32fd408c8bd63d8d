//! The grade of an answer.

use std::fmt;

use rug::Rational;

use crate::solve::Answer;

/// The verdict on an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ruling {
    /// All that the answer claims is proved, to the tolerance.
    Confirmed,
    /// Something that it claims is proved false, by more than the tolerance.
    Refuted,
    /// Neither; the reason says why.
    Undecided,
}

/// What is false in a refuted answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// Its status.
    Status,
    /// Its objective is not the optimum.
    Objective,
    /// Its point is not feasible.
    Feasibility,
    /// Its point does not have the objective that it claims.
    Value,
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Status => "status",
            Self::Objective => "objective",
            Self::Feasibility => "feasibility",
            Self::Value => "value",
        })
    }
}

/// The grade of an answer.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Judgement {
    /// The verdict.
    pub verdict: Ruling,
    /// Why, in a sentence or two.
    pub reason: String,
    /// The first fault of a refuted answer.
    pub fault: Option<Fault>,
    /// The digits of the objective that are proved correct, relative to `max(1, |optimum|)`; at most 100. If the
    /// optimum is bounded on one side only, and that refutes the objective, the most that can be correct.
    pub correct_digits: Option<u32>,
    /// Whether the point is feasible and has its claimed value, to the tolerance. `None` without a point.
    pub residuals_within_tol: Option<bool>,
    /// The constraint that the point misses by most, if any. A cone that is missed by under 1e-40 of the tolerance
    /// counts as met.
    pub worst: Option<Residual>,
    /// The objective at the point.
    pub value: Option<Rational>,
    /// Whether printing to few digits can explain all that is wrong with the answer.
    pub few_digits: bool,
    /// The verdict on the answer's multipliers, if it has any that are graded. It never changes `verdict`.
    pub dual_verdict: Option<Ruling>,
    /// Why.
    pub dual_reason: Option<String>,
    /// What was proved about the problem, with its certificate.
    pub oracle: Answer,
}

impl Judgement {
    /// Whether the answer is refuted only by what the problem's last digits decide: the oracle's answer is
    /// [fragile](Answer::fragile), and nothing is wrong with the point itself. That is no fault of the solver.
    pub fn is_excused(&self) -> bool {
        self.verdict == Ruling::Refuted
            && self.oracle.fragile.is_some()
            && self.residuals_within_tol != Some(false)
    }
}

/// A constraint that a point misses.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Residual {
    /// Which one, such as `set[2] (psd)`.
    pub constraint: String,
    /// By how much, relative to its largest term or to 1. For a cone this is rounded up, to one digit.
    pub relative: Rational,
}
