//! Grading proxpath itself against the planted answers.

use rug::Rational;

use super::campaign::Campaign;
use super::oracle::guarded;
use super::planted::{Planted, Truth};
use super::record::Outcome;
use super::shrink::native_format;
use super::trial::Trial;
use crate::error::Result;
use crate::format::{PeerAnswer, PeerStatus};
use crate::problem::Problem;
use crate::solve::{Answer, solve};
use crate::verify::judge::{Ruling, judge_against};

/// Solves a planted problem, and tests the bounds, the certificate and the judge's verdicts.
pub(super) fn self_test(campaign: &Campaign, planted: &Planted) -> Result<Trial> {
    let problem = &planted.problem;
    let mut trial = Trial::new(problem.clone(), native_format(problem))?;
    let tested = guarded(campaign, |options| {
        let answer = solve(problem, options)?;
        let fault = planted
            .contradiction(&answer)
            .or_else(|| bad_certificate(problem, &answer));
        Ok((
            fault.or(false_verdict(planted, &answer, &campaign.tol)?),
            answer,
        ))
    });
    let (outcome, reason) = match &tested {
        Ok((Some(fault), _)) => (Outcome::OracleFault, fault.clone()),
        Ok((None, answer)) if answer.proved => (Outcome::Confirmed, answer.reason.clone()),
        Ok((None, answer)) => (Outcome::Undecided, answer.reason.clone()),
        Err(failure) => failure.clone(),
    };
    trial.oracle = tested.ok().map(|(_, answer)| answer);
    Ok(trial.ended(outcome, reason))
}

fn bad_certificate(problem: &Problem, answer: &Answer) -> Option<String> {
    match &answer.certificate {
        Some(certificate) => certificate
            .check(problem)
            .err()
            .map(|why| format!("the certificate is rejected: {why}")),
        None => (answer.proved || answer.lower.is_some() || answer.upper.is_some())
            .then(|| "a claim has no certificate".into()),
    }
}

/// Judges every status, and objectives just inside and just outside the tolerance on both sides.
fn false_verdict(planted: &Planted, oracle: &Answer, tol: &Rational) -> Result<Option<String>> {
    let optimum = match &planted.truth {
        Truth::Optimal(optimum) => Some(optimum),
        _ => None,
    };
    let mut claims = vec![
        (
            PeerAnswer::new(PeerStatus::Infeasible),
            planted.truth == Truth::Infeasible,
        ),
        (
            PeerAnswer::new(PeerStatus::InfeasibleOrUnbounded),
            optimum.is_none(),
        ),
        // An infeasible problem is planted with a feasible dual.
        (
            PeerAnswer::new(PeerStatus::DualInfeasible),
            planted.truth == Truth::Unbounded,
        ),
        (
            PeerAnswer::new(PeerStatus::Unbounded),
            planted.truth == Truth::Unbounded,
        ),
    ];
    let centre = optimum.cloned().unwrap_or_default();
    let unit = centre.clone().abs().max(1.into()) * tol / 100u32;
    for percent in [-101i32, -99, 0, 99, 101] {
        let mut claim = PeerAnswer::new(PeerStatus::Optimal);
        claim.objective = Some(unit.clone() * percent + &centre);
        claims.push((claim, optimum.is_some() && percent.abs() < 100));
    }
    for (claim, holds) in claims {
        let judgement = judge_against(&planted.problem, &claim, tol, oracle.clone())?;
        if judgement.verdict
            == if holds {
                Ruling::Refuted
            } else {
                Ruling::Confirmed
            }
        {
            return Ok(Some(format!(
                "the verdict {:?} is false: {}",
                judgement.verdict, judgement.reason
            )));
        }
    }
    Ok(None)
}
