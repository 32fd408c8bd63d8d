//! What a campaign asks of proxpath itself, and the self-test that grades it against the planted answers.

use std::panic::{AssertUnwindSafe, catch_unwind};

use rug::Rational;

use super::shrink::own_format;
use super::trial::Trial;
use super::{Campaign, Outcome, Planted, Truth};
use crate::error::Result;
use crate::format::text::magnitude;
use crate::format::{PeerAnswer, PeerStatus};
use crate::options::{Accuracy, Options};
use crate::problem::{Affine, Body, Kind, Lowered, Piece, Problem, Sense, Template};
use crate::solve::{Answer, Status, solve};
use crate::verify::{Judgement, Ruling, judge, judge_against};

/// The digits that a solve gets beyond those of the tolerance.
const SPARE_DIGITS: u32 = 2;

/// A result, or the outcome and the reason that its lack leads to.
type Guarded<T> = std::result::Result<T, (Outcome, String)>;

/// Does the work with the campaign's options, so that neither an error nor a panic ends the campaign.
fn guarded<T>(campaign: &Campaign, work: impl FnOnce(&Options) -> Result<T>) -> Guarded<T> {
    let options = Options {
        accuracy: Accuracy::Digits(magnitude(&campaign.tol).unsigned_abs() + SPARE_DIGITS),
        time_limit: Some(campaign.oracle_time_limit),
        threads: Some(1),
        interrupt: campaign.interrupt.clone(),
        ..Options::default()
    };
    match catch_unwind(AssertUnwindSafe(|| work(&options))) {
        Ok(result) => result.map_err(|error| (Outcome::Undecided, error.to_string())),
        Err(_) => Err((Outcome::OracleFault, "proxpath panicked".into())),
    }
}

/// As [`judge`], without the second solve where that would only count digits.
pub(super) fn judged(
    campaign: &Campaign,
    problem: &Problem,
    answer: &PeerAnswer,
) -> Guarded<Judgement> {
    guarded(campaign, |options| {
        let judgement = judge_against(problem, answer, &campaign.tol, solve(problem, options)?)?;
        if judgement.verdict == Ruling::Undecided && judgement.oracle.status == Status::Optimal {
            return judge(problem, answer, &campaign.tol, options);
        }
        Ok(judgement)
    })
}

/// Whether it is proved that no direction lowers the objective and keeps every constraint that a point meets.
pub(super) fn has_no_ray(campaign: &Campaign, problem: &Problem) -> bool {
    let Body::Vector(template) = &*problem.body else {
        return true;
    };
    let conic = Lowered::new(template, &problem.offset).conic;
    let mut equalities = conic.equalities.linear_part();
    equalities.append(conic.quadratic);
    let cones = conic.blocks.iter().map(|block| Piece {
        kind: block.cone.kind(),
        map: block.map.linear_part(),
    });
    let falls = Piece {
        kind: Kind::Nonnegative,
        map: Affine::row(conic.c.clone()).plus([1.into()]).negated(),
    };
    let rays = Template {
        c: vec![Rational::new(); conic.c.len()],
        equalities,
        set: cones.chain([falls]).collect(),
        g: Vec::new(),
    };
    let rays = Problem::new(Sense::Min, Rational::new(), Body::Vector(rays));
    guarded(campaign, |options| solve(&rays, options))
        .is_ok_and(|answer| answer.status == Status::Infeasible)
}

/// Solves a planted problem, and tests the bounds, the certificate and the judge's verdicts.
pub(super) fn self_test(campaign: &Campaign, planted: &Planted) -> Result<Trial> {
    let problem = &planted.problem;
    let mut trial = Trial::new(problem.clone(), own_format(problem))?;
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
