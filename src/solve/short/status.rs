//! The answer of a run that has ended.

use rug::{Float, Rational};

use super::log::Log;
use super::oracle::DefaultMethod;
use crate::certificate::{Certificate, Conclusion};
use crate::engine::Cause;
use crate::num::vector;
use crate::options::{Accuracy, Method};
use crate::paper::checks::check::{Check, Verdict, brief};
use crate::paper::run::{Run, each};
use crate::paper::stop::Ending;
use crate::problem::{Problem, Sense};
use crate::solve::answer::{Answer, Status};

/// Why the steps ended.
pub(super) enum End {
    Rule(Ending),
    Other(Cause, String),
}

/// An answer with the status that goes with its cause, and no numbers.
pub(super) fn unproved(cause: Cause, reason: String) -> Answer {
    Answer {
        cause,
        ..Answer::new(status(cause), reason)
    }
}

fn status(cause: Cause) -> Status {
    match cause {
        Cause::Reached => Status::Optimal,
        Cause::Violation => Status::Violated,
        Cause::Interrupt | Cause::TimeLimit | Cause::StepLimit => Status::Stopped,
        _ => Status::Undecided,
    }
}

pub(super) fn conclude(run: &Run, log: &Log, end: &End, default: &DefaultMethod) -> Answer {
    let is_vector = run.problem().model().is_none();
    let mut answer = Answer {
        objective: run
            .objective()
            .and_then(|objective| objective.to_rational()),
        iterations: run.k(),
        inner_iterations: log.inner_iterations,
        fista_bound: log.fista_bound,
        constants: (run.method() != Method::Long).then(|| run.schedule().clone()),
        violations: log.violations.clone(),
        t: Some(run.t()),
        bits: run.bits(),
        x: is_vector.then(|| vector::exact(&run.x())).flatten(),
        ..Answer::new(Status::Undecided, "")
    };
    // A vector problem's certificate takes a solve of its own, for which an interrupt or a time limit leaves no room.
    let is_cut_short = matches!(end, End::Other(Cause::Interrupt | Cause::TimeLimit, _));
    if !(is_vector && is_cut_short || run.deadline.has_passed())
        && let Ok((certificate, Conclusion::Bounds { .. })) = run.certify()
    {
        adopt(&mut answer, run.problem(), certificate);
    }
    let (cause, reason) = match end {
        End::Other(cause, why) => (*cause, why.clone()),
        End::Rule(ending) => {
            let (cause, reason) = by_rule(run, log, *ending, &answer, default);
            (cause, log.with_failures(reason))
        }
    };
    let doubt = log.first_undecided.iter().map(Check::to_string);
    answer.reason = [reason]
        .into_iter()
        .chain(run.notes())
        .chain(doubt)
        .collect::<Vec<_>>()
        .join("; ");
    (answer.status, answer.cause) = (status(cause), cause);
    answer.proved = cause == Cause::Reached && is_enclosed(&answer, run);
    answer
}

/// How a run has ended, given that its own rule ended it.
fn by_rule(
    run: &Run,
    log: &Log,
    ending: Ending,
    answer: &Answer,
    default: &DefaultMethod,
) -> (Cause, String) {
    let (reason, is_proved) = (ending.reason().to_owned(), is_enclosed(answer, run));
    let ball = || (!is_proved).then(|| ball_doubt(run, answer, default))?;
    if ending == Ending::SmallT && log.violations.is_empty() && is_proved {
        let reason = "the certificate encloses the optimum to the accuracy asked for";
        return (Cause::Reached, reason.into());
    } else if run.method() == Method::Long && !is_proved {
        let reason = "t is small, but no certificate reaches the accuracy asked for";
        return match ball() {
            Some(doubt) => (Cause::Radius, format!("{reason}; {doubt}")),
            None => (Cause::Stalled, reason.into()),
        };
    } else if run.method() != Method::Long && matches!(ending, Ending::LoopLimit | Ending::SmallT) {
        return (log.cause_without_proof(), reason);
    }
    // Unless every check was made and held, and a theorem applies, the stop rule may rest on nothing.
    let all_held =
        run.options().checks && log.violations.is_empty() && log.first_undecided.is_none();
    let is_founded = all_held && run.overrides().is_empty();
    if !is_founded && ending == Ending::StopRule {
        let gap = run.checks().into_iter().find(|check| check.name == "gap");
        if let Some(gap) = gap.filter(|gap| gap.verdict != Verdict::Holds) {
            return (log.cause_without_proof(), format!("{reason}, but {gap}"));
        }
    }
    match ball() {
        Some(doubt) => (Cause::Radius, format!("{reason}, but {doubt}")),
        None => (Cause::Reached, reason),
    }
}

/// Why the optimum within an added ball may not be the problem's, unless it is shown to be. That the iterate is far from
/// the ball's edge shows nothing: the objective may fall too slowly to draw it there.
fn ball_doubt(run: &Run, answer: &Answer, default: &DefaultMethod) -> Option<String> {
    let (radius, shown) = (run.setup.radius.as_ref()?, run.radius()?);
    let depends = |why: &str| {
        Some(format!(
            "the answer depends on the radius R = {shown}: {why}"
        ))
    };
    if run.setup.custom.is_plain()
        && let (Some(eps), Some(objective)) = (run.eps().to_rational(), &answer.objective)
        && let Some(long) = default.answer(run.problem(), Accuracy::Eps(eps.clone() / 8))
    {
        let (reached, limit, sign) = match run.problem().sense() {
            Sense::Min => (long.upper, long.lower, 1),
            Sense::Max => (long.lower, long.upper, -1),
        };
        let is_near = |value: &Rational| Rational::from(objective - value) * sign <= eps;
        if long.status == Status::Unbounded {
            return depends("the objective has no bound, as the default method proves");
        } else if limit.as_ref().is_some_and(is_near) {
            return None;
        } else if let Some(better) = reached.filter(|reached| !is_near(reached)) {
            let better = brief(&Float::with_val(u64::BITS, better));
            return depends(&format!(
                "a point outside the ball reaches {better}; raise the radius"
            ));
        }
    }
    // A convex function whose best points in the ball keep off its edge has no better ones outside.
    let reach = each!(run, state => state.now.sublevel_radius());
    (!reach.is_some_and(|reach| reach < *radius)).then(|| {
        format!(
            "the answer may depend on the radius R = {shown}: no bound is known outside the ball"
        )
    })
}

/// Adds the bounds that a certificate proves. The point stays the run's.
fn adopt(answer: &mut Answer, problem: &Problem, certificate: Certificate) {
    let (objective, x) = (answer.objective.take(), answer.x.take());
    answer.rest_on(problem, certificate);
    // The exact value at the iterate is better than the rounded one.
    let is_same = |(exact, rounded): (&Rational, &Rational)| {
        Rational::from(exact - rounded).abs()
            <= rounded.clone().abs().max(1.into()) >> answer.bits.saturating_sub(12)
    };
    if !answer
        .objective
        .as_ref()
        .zip(objective.as_ref())
        .is_some_and(is_same)
    {
        answer.objective = objective;
    }
    let apart = |(proved, x): (&Vec<Rational>, &Vec<Rational>)| {
        let differences = proved
            .iter()
            .zip(x)
            .map(|(a, b)| Rational::from(a - b).abs());
        differences.max().unwrap_or_default()
    };
    let apart = answer.x.as_ref().zip(x.as_ref()).map(apart);
    answer.x_distance = (answer.x_distance.take().zip(apart)).map(|(proved, apart)| proved + apart);
    answer.x = x;
}

/// Whether the proved bounds, and the objective with them, lie within eps of each other.
fn is_enclosed(answer: &Answer, run: &Run) -> bool {
    let (Some(lower), Some(upper), Some(objective)) =
        (&answer.lower, &answer.upper, &answer.objective)
    else {
        return false;
    };
    Rational::from(upper.max(objective) - lower.min(objective))
        <= run.options().accuracy.gap(objective)
}
