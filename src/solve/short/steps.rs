//! Algorithm 1's loop, with the checks and the limits around each step.

use rug::Float;

use super::log::Log;
use super::oracle::{DefaultMethod, Solve};
use super::status::{End, conclude, unproved};
use crate::engine::{Cause, Watch};
use crate::error::Result;
use crate::options::{Accuracy, Method, Precision};
use crate::paper::checks::check::Check;
use crate::paper::custom::Custom;
use crate::paper::run::Run;
use crate::paper::setup::oracle::Refusal;
use crate::paper::state::Halt;
use crate::paper::stop::Ending;
use crate::solve::answer::{Answer, Status};

/// How often a run with no stop rule tries for a certificate once t is small.
const ATTEMPTS: usize = 8;

/// `default` answers the questions that the run cannot.
pub(crate) fn solve(custom: &Custom, watch: &mut Watch, default: Solve) -> Result<Answer> {
    let default = DefaultMethod::new(default, watch.options);
    let mut run = match default.begin(custom) {
        Ok(run) => run,
        Err(Refusal::Input(error)) => return Err(error),
        Err(Refusal::NoStart(why)) => return Ok(without_start(custom, watch, &default, &why)),
    };
    let mut log = Log::default();
    // The checks of the start still count.
    if let Some(resumed) = (watch.options.resume.as_ref()).and_then(|resume| run.resumed(resume))
        && resumed.k() > 0
        && (run.violations().is_empty() || !run.stops_on_violation())
    {
        log.add(&run, &run.screened());
        run = resumed;
    }
    let end = inspect(&mut run, &mut log, watch);
    let mut end = end.unwrap_or_else(|| follow(&mut run, &mut log, watch, None));
    let mut answer = conclude(&run, &log, &end, &default);
    for _ in 1..ATTEMPTS {
        let is_unproved = custom.is_plain() && answer.status == Status::Undecided;
        if !(is_unproved && matches!(end, End::Rule(Ending::SmallT))) {
            break;
        }
        let below = match run.method() {
            Method::Long => run.t() * 0.25,
            _ => run.t() * 0.875,
        };
        end = follow(&mut run, &mut log, watch, Some(&below));
        answer = conclude(&run, &log, &end, &default);
    }
    Ok(answer)
}

/// Steps 9 to 13. Given `below`, it goes on from an end until t is below that.
fn follow(run: &mut Run, log: &mut Log, watch: &mut Watch, below: Option<&Float>) -> End {
    loop {
        if let Some(ending) = run.end()
            && below.is_none_or(|below| run.t() <= *below)
        {
            return End::Rule(ending);
        } else if watch.limit().is_some() {
            return halted(&Halt::Interrupted, log, watch);
        }
        *run = match run.step() {
            Ok(next) => next,
            Err(halt) => return halted(&halt, log, watch),
        };
        if let Some(end) = inspect(run, log, watch) {
            return end;
        }
    }
}

/// Checks a new iterate and shows it. One that rounding has spoilt is made again, if the precision may rise.
fn inspect(run: &mut Run, log: &mut Log, watch: &mut Watch) -> Option<End> {
    let mut checks = run.screened();
    let is_spoilt = |checks: &[Check]| checks.iter().any(Check::is_spoilt);
    if is_spoilt(&checks)
        && run.options().precision == Precision::Auto
        && let Some(finer) = run.mended()
    {
        (checks, *run) = (finer.screened(), finer);
    }
    watch.steps = run.k();
    run.observe(watch.observer);
    if run.deadline.has_passed() {
        return Some(halted(&Halt::Interrupted, log, watch));
    } else if is_spoilt(&checks) {
        return Some(halted(&Halt::OutOfPrecision(run.bits()), log, watch));
    }
    let unsolved = checks
        .iter()
        .find(|check| check.is_unsolved() && check.name == "delta");
    if let Some(check) = unsolved.filter(|_| run.stops_on_violation()) {
        return Some(End::Other(Cause::Stalled, check.to_string()));
    }
    let failure = log.add(run, &checks).filter(|_| run.stops_on_violation())?;
    Some(End::Other(Cause::Violation, failure.to_string()))
}

fn halted(halt: &Halt, log: &Log, watch: &Watch) -> End {
    let why = halt.to_string();
    match halt {
        Halt::Interrupted => End::Other(
            watch.limit().unwrap_or(Cause::Interrupt),
            log.with_failures(watch.stop().unwrap_or(why)),
        ),
        Halt::OutOfPrecision(_) => End::Other(Cause::Precision, why),
        _ => End::Other(log.cause_without_proof(), log.with_failures(why)),
    }
}

/// The answer where no run starts: infeasible, if that can be proved.
fn without_start(custom: &Custom, watch: &Watch, default: &DefaultMethod, why: &str) -> Answer {
    let stop = || watch.stop().filter(|_| watch.options.steps != Some(0));
    let may_ask = custom.is_plain() && stop().is_none();
    let long = may_ask.then(|| default.answer(&custom.problem, Accuracy::Digits(1)));
    match (long.flatten(), stop()) {
        (Some(long), _) if long.status == Status::Infeasible => Answer {
            iterations: 0,
            t: None,
            ..long
        },
        (_, Some(stop)) => unproved(watch.limit().unwrap_or(Cause::Interrupt), stop),
        (long, None) => {
            let other = long.map_or("", |_| "; the default method needs none");
            unproved(
                Cause::NoStart,
                format!("the run has no start: {why}{other}"),
            )
        }
    }
}
