//! From what was proved, and what an answer claims, to the verdict and its reason.

use rug::Rational;

use super::case::{Case, half_unit};
use super::enclosure::Enclosure;
use super::finding::{Outcome, weigh};
use super::{Judgement, Ruling, point};
use crate::format::text::counted;
use crate::format::{PeerAnswer, PeerStatus};
use crate::problem::Problem;
use crate::solve::Answer;

pub(super) fn rule(
    problem: &Problem,
    answer: &PeerAnswer,
    tol: &Rational,
    oracle: Answer,
) -> Judgement {
    let has_point = matches!(answer.status, PeerStatus::Optimal | PeerStatus::Feasible);
    let x = answer.x.as_deref().filter(|_| has_point);
    let x = x.map(|x| point::completed(problem, x, tol));
    let x = x.as_deref();
    let terms = x.map(|x| point::terms(problem, x, tol));
    let value = terms
        .as_ref()
        .map(|terms| problem.reported(terms.iter().sum()));
    let case = Case {
        problem,
        answer,
        tol,
        oracle: &oracle,
        terms,
    };
    let objective = answer
        .objective
        .as_ref()
        .or(value.as_ref())
        .filter(|_| answer.status == PeerStatus::Optimal);

    let (feasibility, worst) = x.map(|x| case.feasibility(x)).unzip();
    let own_value = value
        .as_ref()
        .zip(answer.objective.as_ref())
        .map(|(value, claimed)| case.value(value, claimed));
    let of_point: Vec<_> = feasibility.into_iter().chain(own_value).collect();
    let residuals_within_tol = match of_point
        .iter()
        .find(|finding| finding.outcome != Outcome::Holds)
    {
        Some(finding) if finding.outcome == Outcome::Open => None,
        failed => x.map(|_| failed.is_none()),
    };
    let of_optimum = case
        .status(objective.is_some())
        .or_else(|| Some(case.objective(objective?)));
    let findings: Vec<_> = of_optimum.into_iter().chain(of_point).collect();
    let (verdict, fault, mut reason, few_digits) =
        weigh(&findings, answer.printed_digits.is_some());
    if verdict == Ruling::Refuted && residuals_within_tol == Some(true) {
        reason += "; yet its point's residuals are within the tolerance, as happens on an ill-posed problem or after an early stop";
    } else if let Some(digits) = answer
        .printed_digits
        .filter(|digits| !few_digits && half_unit(*digits) > *tol)
    {
        reason += &format!(
            "; the point is printed to only {}",
            counted(digits as usize, "digit")
        );
    }
    let correct_digits =
        objective.and_then(|objective| Enclosure::of(&oracle).correct_digits(objective, tol));
    Judgement {
        verdict,
        reason,
        fault,
        correct_digits,
        residuals_within_tol,
        worst: worst.flatten(),
        value,
        few_digits,
        oracle,
    }
}
