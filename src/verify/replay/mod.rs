//! Checks another implementation of the method, from its iterates.

mod follower;

use rug::Rational;

use super::Ruling;
use crate::error::{Error, Result};
use crate::format::text::Source;
use crate::format::trace;
use crate::options::{Method, Options};
use crate::problem::Problem;
use crate::solve::{Progress, Watch};
use follower::{Flaw, Follower};

/// What [`replay`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Replay {
    /// Confirmed if every step is one of the method's; refuted if one is not; otherwise undecided.
    pub verdict: Ruling,
    /// The first k whose iterate is shown to be wrong.
    pub first_bad_step: Option<usize>,
    /// The name of the check that fails there, or `schedule` for a wrong t.
    pub check: Option<&'static str>,
    /// Why, in a sentence.
    pub reason: String,
    /// The steps that were replayed.
    pub steps: usize,
}

/// Checks that each iterate of `trace` follows from the trace's own previous one by a step of `options.method`.
///
/// Any step within the method's inexactness passes. t and the equalities may be off by `tol`, relative.
///
/// ```
/// use proxpath::{Method, Options, Problem, Rational, replay, text::Source};
///
/// let problem = Problem::parse(r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#)?;
/// let lines = r#"{"k": 0, "t": 7, "x": [0]}
///                {"k": 1, "t": 6.7726925226096562, "x": [-0.0023973107196026129]}
///                {"k": 2, "t": 6, "x": [-0.0119]}"#;
/// let mut options = Options::default();
/// options.method = Method::Paper;
/// let found = replay(&problem, &Source::new("trace", lines), &Rational::from((1, 1_000_000)), &options)?;
/// assert_eq!((found.first_bad_step, found.check), (Some(2), Some("schedule")));
/// # Ok::<(), proxpath::Error>(())
/// ```
///
/// # Errors
///
/// If the trace is malformed, or the method is [`Method::Long`], which has no rule for a step.
pub fn replay(
    problem: &Problem,
    trace: &Source,
    tol: &Rational,
    options: &Options,
) -> Result<Replay> {
    replay_observed(problem, trace, tol, options, &mut |_| {})
}

/// As [`replay`], and shows `observer` each iterate that passes.
pub fn replay_observed(
    problem: &Problem,
    trace: &Source,
    tol: &Rational,
    options: &Options,
    observer: &mut dyn FnMut(&Progress),
) -> Result<Replay> {
    if options.method == Method::Long {
        return Err(Error::Usage(
            "`long` has no rule for a step to be checked against; name a short-step method".into(),
        ));
    }
    let len = problem
        .size()
        .pow(if problem.model().is_some() { 2 } else { 1 });
    let (header, lines) = (trace::header(trace, len)?, trace.text().lines().count());
    let mut entries = trace::entries(trace, len).peekable();
    let mut first = entries
        .next()
        .ok_or_else(|| trace.truncated("an iterate"))??;
    // The first iterate is often spelt short, being exact.
    first.bits = entries
        .peek()
        .and_then(|next| next.as_ref().ok())
        .map_or(f64::MANTISSA_DIGITS, |next| next.bits)
        .max(first.bits);
    let mut watch = Watch::new(options, observer);
    let mut follower = Follower::new(problem, &header, &first, tol, options)?;
    let mut outcome = follower.begin(&header, &first, options)?;
    while outcome.is_ok() {
        watch.steps = follower.run.k();
        follower
            .run
            .show(&mut watch, follower.run.k() as f64 / lines as f64);
        let Some(entry) = entries.next() else { break };
        outcome = match watch.stop() {
            Some(why) => Err(Flaw::Unclear(why)),
            None => follower.step(&entry?),
        };
    }
    Ok(follower.conclude(outcome))
}
