//! Grading another solver's answer against what can be proved.

mod case;
mod enclosure;
mod feasibility;
mod finding;
mod nearness;
mod point;
mod ruling;

use std::fmt;

use rug::Rational;

use crate::error::{Error, Result};
use crate::format::text::magnitude;
use crate::format::{PeerAnswer, PeerStatus, check_length, limits};
use crate::options::{Accuracy, Method, Options};
use crate::problem::{Body, Problem};
use crate::solve::{Answer, Progress, Status, solve_observed};
use enclosure::Enclosure;
pub use feasibility::Residual;

/// The digits that the first solve gets beyond those of the tolerance.
const SPARE_DIGITS: u32 = 2;
/// A problem up to this size is solved a second time just to count the answer's digits.
const CHEAP_SIZE: usize = 200;
/// Enough to count the digits of any answer in double precision.
const COUNTING_DIGITS: u32 = 20;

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
    /// What was proved about the problem, with its certificate.
    pub oracle: Answer,
}

/// Grades an answer at a relative tolerance, solving the problem to as many digits as that takes. Of `options`, the
/// method and the accuracy are not used.
///
/// ```
/// use proxpath::{Options, PeerAnswer, PeerStatus, Problem, Ruling, judge, text::parse_number};
///
/// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#)?;
/// let mut answer = PeerAnswer::new(PeerStatus::Optimal);
/// answer.objective = Some(parse_number("-0.9995")?);
/// let judgement = judge(&problem, &answer, &parse_number("1e-6")?, &Options::default())?;
/// assert_eq!((judgement.verdict, judgement.correct_digits), (Ruling::Refuted, Some(3)));
/// # Ok::<(), proxpath::Error>(())
/// ```
pub fn judge(
    problem: &Problem,
    answer: &PeerAnswer,
    tol: &Rational,
    options: &Options,
) -> Result<Judgement> {
    judge_observed(problem, answer, tol, options, &mut |_| {})
}

/// As [`judge`], and shows `observer` every step of each solve.
pub fn judge_observed(
    problem: &Problem,
    answer: &PeerAnswer,
    tol: &Rational,
    options: &Options,
    observer: &mut (dyn FnMut(&Progress) + Send),
) -> Result<Judgement> {
    check_input(problem, answer, tol)?;
    let mut solved = |digits| {
        let accuracy = Accuracy::Digits(digits);
        solve_observed(
            problem,
            &Options {
                method: Method::Long,
                accuracy,
                ..options.clone()
            },
            observer,
        )
    };
    let digits = magnitude(tol).unsigned_abs() + SPARE_DIGITS;
    let oracle = match answer.status {
        PeerStatus::Unknown | PeerStatus::Feasible => {
            Answer::new(Status::Undecided, "the answer needs no solve")
        }
        _ => solved(digits)?,
    };
    let mut judgement = ruling::rule(problem, answer, tol, oracle);
    let objective = answer.objective.as_ref().or(judgement.value.as_ref());
    let enclosure = Enclosure::of(&judgement.oracle);
    let blurred = objective
        .is_some_and(|objective| enclosure.blurs(objective, tol, problem.size() <= CHEAP_SIZE));
    if blurred && judgement.oracle.status == Status::Optimal {
        let finer = solved(COUNTING_DIGITS.max(2 * digits))?;
        if finer.status == Status::Optimal {
            judgement = ruling::rule(problem, answer, tol, finer);
        }
    }
    Ok(judgement)
}

/// As [`judge`], against the result of an earlier [`solve`](super::solve()) of the same problem. Only what that proved is used.
pub fn judge_against(
    problem: &Problem,
    answer: &PeerAnswer,
    tol: &Rational,
    oracle: Answer,
) -> Result<Judgement> {
    check_input(problem, answer, tol)?;
    Ok(ruling::rule(problem, answer, tol, oracle))
}

fn check_input(problem: &Problem, answer: &PeerAnswer, tol: &Rational) -> Result<()> {
    if *tol <= 0 || *tol >= 1 {
        return Err(Error::Usage(
            "the tolerance is relative, and must lie between 0 and 1".into(),
        ));
    }
    let Some(x) = &answer.x else { return Ok(()) };
    check_length(problem, x.len()).map_err(Error::Usage)?;
    let entries = match &*problem.body {
        Body::Vector(template) => template.pieces().map(|piece| piece.map.rows).sum(),
        Body::Matrix(_) => x.len(),
    };
    limits::reserve_entries(entries, "testing the point")
}

/// `|value - truth| / max(1, |truth|)`.
fn relative_error(value: &Rational, truth: &Rational) -> Rational {
    Rational::from(value - truth).abs() / truth.clone().abs().max(Rational::from(1))
}
