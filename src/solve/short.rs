//! A solve by the steps of a [`Run`]: the short-step methods, and long steps with a chosen inner solver.

use std::collections::BTreeMap;

use rug::{Float, Rational};

use super::run::each;
use super::{Answer, Run, Status, Watch};
use crate::certificate::{Certificate, Conclusion};
use crate::error::Result;
use crate::num::vector;
use crate::options::{Inner, Method, Options, Precision};
use crate::paper::checks::{Check, Verdict, brief};
use crate::paper::own::Own;
use crate::paper::setting::Refusal;
use crate::paper::stop::Ending;
use crate::problem::{Problem, Sense};

/// The most failures of one check that an answer lists.
const LISTED: usize = 100;
/// How often a run with no stop rule tries for a certificate once t is small.
const ATTEMPTS: usize = 8;

/// What the steps have met so far.
#[derive(Default)]
struct Log {
    violations: Vec<Check>,
    failures: BTreeMap<&'static str, usize>,
    first_undecided: Option<Check>,
    inner_iterations: usize,
    fista_bound: Option<u64>,
}

/// Why the steps ended.
enum End {
    Rule(Ending),
    Other(Status, String),
}

pub(super) fn solve(problem: &Problem, own: &Own, watch: &mut Watch) -> Result<Answer> {
    let mut run = match Run::begin(problem, own, watch.options) {
        Ok(run) => run,
        Err(Refusal::Input(error)) => return Err(error),
        Err(Refusal::NoStart(why)) => return Ok(without_start(problem, own, watch, &why)),
    };
    let mut log = Log::default();
    if let Some(resumed) = watch
        .options
        .resume
        .as_ref()
        .and_then(|resume| run.resumed(resume))
    {
        // The checks of the start still count.
        if resumed.k() > 0 && (run.violations().is_empty() || !run.stops_on_violation()) {
            log.add(&run);
            run = resumed;
        }
    }
    let mut end = follow(&mut run, &mut log, watch, None);
    let mut answer = conclude(&run, &log, &end, watch);
    for _ in 1..ATTEMPTS {
        let is_unproved = own.is_empty() && answer.status == Status::Undecided;
        if !(is_unproved && matches!(end, End::Rule(Ending::SmallT))) {
            break;
        }
        let below = run.t()
            * if run.method() == Method::Long {
                0.25
            } else {
                0.875
            };
        end = follow(&mut run, &mut log, watch, Some(&below));
        answer = conclude(&run, &log, &end, watch);
    }
    if run.method() == Method::Long
        && answer.status == Status::Undecided
        && matches!(end, End::Rule(_))
        && let Some(radius) = &run.setting.radius
        && let Some(why) = leaning(&run, radius, &mut answer, watch)
    {
        answer.reason += &format!("; the answer leans on the ball: {why}");
    }
    Ok(answer)
}

/// Steps to the end. Given `below`, it goes on from an end until t is below that.
fn follow(run: &mut Run, log: &mut Log, watch: &mut Watch, below: Option<&Float>) -> End {
    let mut is_new = below.is_none();
    loop {
        watch.steps = run.k();
        if std::mem::replace(&mut is_new, true) {
            run.show(watch, run.done());
            if let Some(failure) = log.add(run).filter(|_| run.stops_on_violation()) {
                return End::Other(Status::Violated, failure.to_string());
            }
        }
        if let Some(ending) = run
            .end()
            .filter(|_| below.is_none_or(|below| run.t() <= *below))
        {
            return End::Rule(ending);
        } else if let Some(why) = watch.stop() {
            return End::Other(Status::Stopped, why);
        }
        match run.step() {
            Ok(next) => *run = next,
            Err(halt @ crate::Halt::OutOfPrecision(_)) => {
                return End::Other(Status::Undecided, halt.to_string());
            }
            Err(halt) => {
                return End::Other(
                    log.status_without_proof(),
                    log.with_failures(halt.to_string()),
                );
            }
        }
    }
}

impl Log {
    /// Records a step, and gives its first failure.
    fn add(&mut self, run: &Run) -> Option<Check> {
        let iterations = each!(run.state, iterate => iterate.last.as_ref().map_or(0, |(_, stride)| stride.iterations));
        self.inner_iterations += iterations;
        if iterations > 0
            && let Some(bound) = each!(run.state, iterate => iterate.fista_bound())
        {
            self.fista_bound = Some(self.fista_bound.unwrap_or(0).saturating_add(bound as u64));
        }
        let (failed, undecided): (Vec<_>, Vec<_>) = run
            .doubts()
            .into_iter()
            .partition(|check| check.verdict == Verdict::Fails);
        self.first_undecided = self.first_undecided.take().or(undecided.into_iter().next());
        for check in &failed {
            let count = self.failures.entry(check.name).or_default();
            *count += 1;
            self.violations
                .extend((*count <= LISTED).then(|| check.clone()));
        }
        failed.into_iter().next()
    }

    fn status_without_proof(&self) -> Status {
        if self.failures.is_empty() {
            Status::Undecided
        } else {
            Status::Violated
        }
    }

    fn with_failures(&self, reason: String) -> String {
        let names: Vec<_> = self.failures.keys().copied().collect();
        match names.is_empty() {
            true => reason,
            false => format!("{reason}; checks that failed: {}", names.join(", ")),
        }
    }
}

fn conclude(run: &Run, log: &Log, end: &End, watch: &Watch) -> Answer {
    let is_vector = run.problem().model().is_none();
    let mut answer = Answer {
        objective: run
            .objective()
            .and_then(|objective| objective.to_rational()),
        iterations: run.k(),
        inner_iterations: log.inner_iterations,
        fista_bound: log.fista_bound,
        constants: (run.method() != Method::Long).then(|| run.plan().schedule()),
        violations: log.violations.clone(),
        t: Some(run.t()),
        bits: run.bits(),
        x: is_vector.then(|| vector::exact(&run.x())).flatten(),
        ..Answer::new(Status::Undecided, "")
    };
    // A vector problem's certificate takes a solve of its own, for which an interrupt or a time limit leaves no room.
    let is_cut_short =
        matches!(end, End::Other(Status::Stopped, _)) && watch.options.steps != Some(run.k());
    if !(is_vector && is_cut_short)
        && let Ok((certificate, Conclusion::Bounds { .. })) = run.certify()
    {
        adopt(&mut answer, run.problem(), certificate);
    }
    let (status, reason) = match end {
        End::Other(Status::Stopped, why) => (Status::Stopped, log.with_failures(why.clone())),
        End::Other(status, why) => (*status, why.clone()),
        End::Rule(ending) => {
            let (status, reason) = judge(run, log, *ending, &mut answer, watch);
            (status, log.with_failures(reason))
        }
    };
    let doubt = log.first_undecided.iter().map(Check::to_string);
    answer.reason = [reason]
        .into_iter()
        .chain(run.notes())
        .chain(doubt)
        .collect::<Vec<_>>()
        .join("; ");
    answer.status = status;
    answer.proved = status == Status::Optimal && is_enclosed(&answer, run);
    answer
}

/// The status of a run that has ended by its own rule.
fn judge(
    run: &Run,
    log: &Log,
    ending: Ending,
    answer: &mut Answer,
    watch: &Watch,
) -> (Status, String) {
    let reason = ending.reason().to_owned();
    if ending == Ending::SmallT && log.failures.is_empty() && is_enclosed(answer, run) {
        return (
            Status::Optimal,
            "the certificate encloses the optimum to the accuracy asked for".into(),
        );
    } else if run.method() == Method::Long {
        return match is_enclosed(answer, run) {
            true => (Status::Optimal, reason),
            false => (
                Status::Undecided,
                "t is small, but no certificate reaches the accuracy asked for".into(),
            ),
        };
    } else if matches!(ending, Ending::LoopLimit | Ending::SmallT) {
        return (log.status_without_proof(), reason);
    }
    // Where a check failed or none was made, the stop rule may rest on nothing.
    if !(run.options().checks && log.failures.is_empty()) && ending == Ending::StopRule {
        let gap = run.checks().into_iter().find(|check| check.name == "gap");
        if let Some(gap) = gap.filter(|gap| gap.verdict != Verdict::Holds) {
            return (log.status_without_proof(), format!("{reason}, but {gap}"));
        }
    }
    match run
        .setting
        .radius
        .as_ref()
        .and_then(|radius| leaning(run, radius, answer, watch))
    {
        Some(why) => (
            Status::Undecided,
            format!("{reason}, but the answer leans on the ball: {why}"),
        ),
        None => (Status::Optimal, reason),
    }
}

/// Why the optimum within the ball may not be the problem's. Proved bounds decide where there are any.
fn leaning(run: &Run, radius: &Rational, answer: &mut Answer, watch: &Watch) -> Option<String> {
    if is_enclosed(answer, run) {
        return None;
    }
    let (problem, eps) = (run.problem(), run.eps().to_rational()?);
    let objective = answer.objective.clone()?;
    if let Some(long) = run
        .setting
        .own
        .is_empty()
        .then(|| second_opinion(problem, watch, Some(eps.clone() / 8)))
        .flatten()
    {
        let (reached, limit) = match problem.sense() {
            Sense::Min => (long.upper, long.lower),
            Sense::Max => (long.lower, long.upper),
        };
        let shortfall = |value: Rational| {
            if problem.sense() == Sense::Min {
                &objective - value
            } else {
                value - &objective
            }
        };
        if long.status == Status::Unbounded {
            return Some("the objective has no bound, as the default method proves".into());
        } else if limit.is_some_and(|limit| shortfall(limit) <= eps) {
            return None;
        } else if let Some(better) = reached.filter(|reached| shortfall(reached.clone()) > eps) {
            return Some(format!(
                "a point outside it reaches {}; raise --radius",
                brief(&Float::with_val(64, better))
            ));
        }
    }
    // A ball that holds nothing back leaves the central point a share of about 2/nu of its squared radius.
    let room = 1 - (vector::norm(&run.x(), run.bits()) / radius).square();
    let is_near: bool = room * &run.plan().nu < 0.5;
    is_near.then(|| "x is near its edge; raise --radius".into())
}

/// The answer of the default method, which needs neither an interior nor a centre.
fn second_opinion(problem: &Problem, watch: &Watch, eps: Option<Rational>) -> Option<Answer> {
    let given = watch.options;
    let options = Options {
        accuracy: eps.map_or(crate::Accuracy::Digits(1), crate::Accuracy::Eps),
        inner: Inner::Auto,
        precision: Precision::Auto,
        time_limit: given.time_limit,
        threads: given.threads,
        interrupt: given.interrupt.clone(),
        ..Options::default()
    };
    super::solve(problem, &options).ok()
}

/// The answer where no run starts: infeasible, if that can be proved.
fn without_start(problem: &Problem, own: &Own, watch: &Watch, why: &str) -> Answer {
    let long = own
        .is_empty()
        .then(|| second_opinion(problem, watch, None))
        .flatten();
    match (
        long,
        watch.stop().filter(|_| watch.options.steps != Some(0)),
    ) {
        (Some(long), _) if long.status == Status::Infeasible => Answer {
            iterations: 0,
            t: None,
            ..long
        },
        (_, Some(stop)) => Answer::new(Status::Stopped, stop),
        (Some(_), None) => Answer::new(
            Status::Undecided,
            format!("the run has no start: {why}; the default method needs none"),
        ),
        (None, None) => Answer::new(Status::Undecided, format!("the run has no start: {why}")),
    }
}

/// Adds the bounds that a certificate proves. The point stays the run's own.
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
