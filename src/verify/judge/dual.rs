//! Grading an answer's multipliers, by the bound that they give.
//!
//! They are right to the tolerance if each is near its dual cone, and the least value of their Lagrangian is near the
//! optimum once every cost may move by its share of the tolerance.

use rug::Rational;

use super::enclosure::Enclosure;
use super::judgement::Ruling;
use super::lagrangian::{Grade, Lagrangian};
use super::tolerance::Tolerance;
use crate::format::text::power_of_ten;
use crate::format::{PeerAnswer, PeerStatus};
use crate::options::Options;
use crate::problem::{Body, Problem, Sense};
use crate::solve::{Answer, Status};

/// The verdict on the multipliers and its reason, if the answer has any and claims an optimum or infeasibility.
pub(super) fn grade(
    problem: &Problem,
    answer: &PeerAnswer,
    tolerance: Tolerance,
    oracle: &Answer,
    options: &Options,
) -> Option<Grade> {
    let (Body::Vector(template), Some(dual)) = (&*problem.body, &answer.dual) else {
        return None;
    };
    let is_ray = match answer.status {
        PeerStatus::Optimal => false,
        PeerStatus::Infeasible => true,
        _ => return None,
    };
    let least = Lagrangian::new(problem, template, dual, is_ray, tolerance.tol)
        .map_err(|why| (Ruling::Undecided, why))
        .and_then(|lagrangian| lagrangian.least(tolerance.tol, options));
    let (verdict, why) = match least {
        Ok(least) if is_ray => of_ray(&least, oracle),
        Ok(least) => of_bound(problem, least, oracle, tolerance),
        Err(grade) => grade,
    };
    let is_cut = |digits: &u32| power_of_ten(2 - *digits as i32) > *tolerance.tol;
    Some(match answer.dual_digits.filter(is_cut) {
        Some(digits) if verdict == Ruling::Refuted => (
            Ruling::Undecided,
            format!("{why}; but they are printed to only {digits} digits"),
        ),
        _ if verdict == Ruling::Refuted && answer.is_dual_flushed => (
            Ruling::Undecided,
            format!("{why}; but their file shows the smallest only as `< eps`"),
        ),
        _ => (verdict, why),
    })
}

/// The verdict on a ray of multipliers, whose Lagrangian has its least value between these ends.
fn of_ray([lower, upper]: &[Rational; 2], oracle: &Answer) -> Grade {
    if !upper.is_positive() {
        (
            Ruling::Refuted,
            "the multipliers give no contradiction".into(),
        )
    } else if lower.is_positive() && oracle.status == Status::Infeasible {
        (
            Ruling::Confirmed,
            "the multipliers show infeasibility, to the tolerance".into(),
        )
    } else {
        (
            Ruling::Undecided,
            "the multipliers give a contradiction only to within the tolerance".into(),
        )
    }
}

/// The same for multipliers that should be optimal. A bound may pass the optimum, since the costs were let move.
fn of_bound(
    problem: &Problem,
    least: [Rational; 2],
    oracle: &Answer,
    tolerance: Tolerance,
) -> Grade {
    let (sign, ends) = match problem.sense() {
        Sense::Min => (1, [&oracle.lower, &oracle.upper]),
        Sense::Max => (-1, [&oracle.upper, &oracle.lower]),
    };
    let [best, worst] = ends.map(|end| Some(end.clone()? * sign));
    let falls_short = |bound: &Rational, optimum: &Rational| {
        bound < optimum && tolerance.error(bound, optimum) > *tolerance.tol
    };
    let sentence = |link| {
        let bound = tolerance.shown(&(least[0].clone() * sign));
        let optimum = Enclosure::of(oracle, tolerance).describe();
        format!("the multipliers give the bound {bound}, {link} {optimum}")
    };
    if best
        .as_ref()
        .is_some_and(|optimum| falls_short(&least[1], optimum))
    {
        (Ruling::Refuted, sentence("but"))
    } else if best.is_some() && worst.is_some_and(|optimum| !falls_short(&least[0], &optimum)) {
        (Ruling::Confirmed, sentence("and"))
    } else {
        (
            Ruling::Undecided,
            sentence("and") + ", which does not settle it",
        )
    }
}
