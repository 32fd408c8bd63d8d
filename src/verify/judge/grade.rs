//! The solves that grading an answer takes.

use rug::Rational;

use super::dual;
use super::enclosure::Enclosure;
use super::judgement::Judgement;
use super::rays::has_ray;
use super::ruling::rule;
use super::tolerance::Tolerance;
use crate::error::{Error, Result};
use crate::format::{PeerAnswer, PeerStatus, check_length, limits};
use crate::options::{Accuracy, Method, Options};
use crate::problem::{Body, Kind, Piece, Problem};
use crate::solve::{Answer, Progress, Status, solve_observed};

/// The digits that the first solve gets beyond those of the tolerance.
const SPARE_DIGITS: u32 = 2;
/// A problem up to this size is solved a second time just to count the answer's digits.
const CHEAP_SIZE: usize = 200;
/// Enough to count the digits of any answer in double precision.
const COUNTING_DIGITS: u32 = 20;

/// Grades an answer at a relative tolerance, solving the problem to as many digits as that takes. Of `options`, the
/// method and the accuracy are not used, and the start is the answer itself.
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

/// As [`judge`], and shows `observer` every step of each solve of the problem.
pub fn judge_observed(
    problem: &Problem,
    answer: &PeerAnswer,
    tol: &Rational,
    options: &Options,
    observer: &mut (dyn FnMut(&Progress) + Send),
) -> Result<Judgement> {
    check_input(problem, answer, tol)?;
    let tolerance = Tolerance {
        tol,
        relative: options.relative,
    };
    let digits = tolerance.digits() + SPARE_DIGITS;
    let options = Options {
        method: Method::Long,
        accuracy: Accuracy::Digits(digits),
        start: answer.start(problem),
        ..options.clone()
    };
    let mut solved = |digits| {
        let options = Options {
            accuracy: Accuracy::Digits(digits),
            ..options.clone()
        };
        solve_observed(problem, &options, observer)
    };
    let oracle = match answer.status {
        PeerStatus::Unknown | PeerStatus::Feasible => {
            Answer::new(Status::Undecided, "the answer needs no solve")
        }
        _ => solved(digits)?,
    };
    let asks_for_ray = answer.status == PeerStatus::DualInfeasible
        && [Status::Infeasible, Status::Undecided].contains(&oracle.status);
    let ray = asks_for_ray.then(|| has_ray(problem, &options)).flatten();
    let mut judgement = rule(problem, answer, tolerance, oracle, ray);
    let objective = answer.objective.as_ref().or(judgement.value.as_ref());
    let enclosure = Enclosure::of(&judgement.oracle, tolerance);
    let blurred =
        objective.is_some_and(|objective| enclosure.blurs(objective, problem.size() <= CHEAP_SIZE));
    if blurred && judgement.oracle.status == Status::Optimal {
        let finer = solved(COUNTING_DIGITS.max(2 * digits))?;
        if finer.status == Status::Optimal {
            judgement = rule(problem, answer, tolerance, finer, ray);
        }
    }
    (judgement.dual_verdict, judgement.dual_reason) =
        dual::grade(problem, answer, tolerance, &judgement.oracle, &options).unzip();
    Ok(judgement)
}

/// As [`judge`], against the result of an earlier [`solve`](crate::solve()) of the same problem. Only what that proved is
/// used, and the answer's multipliers are not graded.
pub fn judge_against(
    problem: &Problem,
    answer: &PeerAnswer,
    tol: &Rational,
    oracle: Answer,
) -> Result<Judgement> {
    check_input(problem, answer, tol)?;
    let relative = false;
    Ok(rule(
        problem,
        answer,
        Tolerance { tol, relative },
        oracle,
        None,
    ))
}

fn check_input(problem: &Problem, answer: &PeerAnswer, tol: &Rational) -> Result<()> {
    if *tol <= 0 || *tol >= 1 {
        return Err(Error::Usage(
            "the tolerance is relative, and must lie between 0 and 1".into(),
        ));
    }
    let Some(x) = &answer.x else { return Ok(()) };
    check_length(problem, x.len()).map_err(Error::Usage)?;
    let stored = |Piece { kind, map }: &Piece| match kind {
        Kind::Psd { .. } => map.rows.min(map.linear.len() + map.constant.len()),
        _ => map.rows,
    };
    let entries = match &*problem.body {
        Body::Vector(template) => template.pieces().map(stored).sum(),
        Body::Matrix(_) => x.len(),
    };
    limits::reserve_entries(entries, "testing the point")
}
