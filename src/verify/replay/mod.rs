//! Checks another implementation of the method from its iterates, and says what its mistake seems to be.

mod deviation;
mod explain;
mod follower;
mod infer;
mod report;
mod schedule;
mod trace;
mod variants;
mod verdict;

use rug::Rational;

pub use report::{Deviation, Mistake, Replay};
pub use trace::Trace;

use crate::engine::Progress;
use crate::error::Result;
use crate::format::text::Source;
use crate::options::Options;
use crate::problem::Problem;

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
/// If the trace is malformed, or the method is [`Method::Long`](crate::Method::Long), which has no rule for a step.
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
    let source = Source::new(trace.name(), trace.text());
    Trace::read(problem, source)?.replay(tol, options, observer)
}
