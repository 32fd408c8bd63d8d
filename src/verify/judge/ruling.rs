//! From what was proved, and what an answer claims, to the verdict and its reason.

use super::case::{Case, half_unit};
use super::enclosure::Enclosure;
use super::finding::{Outcome, weigh};
use super::judgement::{Judgement, Ruling};
use super::point;
use super::status::Facts;
use super::tolerance::Tolerance;
use crate::format::text::counted;
use crate::format::{PeerAnswer, PeerStatus};
use crate::problem::Problem;
use crate::solve::Answer;

/// `ray` is as in [`Facts`].
pub(super) fn rule(
    problem: &Problem,
    answer: &PeerAnswer,
    tolerance: Tolerance,
    oracle: Answer,
    ray: Option<bool>,
) -> Judgement {
    let tol = tolerance.tol;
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
        tolerance,
        oracle: &oracle,
        terms,
    };
    let objective = answer
        .objective
        .as_ref()
        .or(value.as_ref())
        .filter(|_| answer.status == PeerStatus::Optimal);

    let (feasibility, worst) = x.map(|x| case.feasibility(x)).unzip();
    let its_value = value
        .as_ref()
        .zip(answer.objective.as_ref())
        .map(|(value, claimed)| case.value(value, claimed));
    let of_point: Vec<_> = feasibility.into_iter().chain(its_value).collect();
    let residuals_within_tol = match of_point
        .iter()
        .find(|finding| finding.outcome != Outcome::Holds)
    {
        Some(finding) if finding.outcome == Outcome::Open => None,
        failed => x.map(|_| failed.is_none()),
    };
    let facts = Facts {
        oracle: &oracle,
        sense: problem.sense(),
        ray,
    };
    let of_optimum = facts
        .test(
            answer.status,
            objective.or(value.as_ref()).is_some(),
            tolerance,
        )
        .or_else(|| Some(case.objective(objective?)));
    let unread = answer.unread.iter().map(|why| Outcome::Open.because(why));
    let findings: Vec<_> = unread.chain(of_optimum).chain(of_point).collect();
    let (mut verdict, mut fault, mut reason, few_digits) =
        weigh(&findings, answer.printed_digits.is_some());
    if let Some(hedge) = answer.hedge.as_ref().filter(|_| verdict == Ruling::Refuted) {
        (verdict, fault) = (Ruling::Undecided, None);
        reason = format!("{hedge}; if it is read as a claim, {reason}");
    } else if verdict == Ruling::Refuted && residuals_within_tol == Some(true) {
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
    if let Some(fragile) = &oracle.fragile {
        reason = format!("{fragile}. For the data as written, {reason}");
    }
    let enclosure = Enclosure::of(&oracle, tolerance);
    let correct_digits = objective.and_then(|objective| enclosure.correct_digits(objective));
    Judgement {
        verdict,
        reason,
        fault,
        correct_digits,
        residuals_within_tol,
        worst: worst.flatten(),
        value,
        few_digits,
        dual_verdict: None,
        dual_reason: None,
        oracle,
    }
}
