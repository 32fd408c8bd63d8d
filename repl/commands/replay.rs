//! `proxpath replay`.

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use clap::Args;
use proxpath::text::{Source, printable};
use proxpath::{Method, Rational, Result, Ruling, Trace};
use serde_json::json;

use crate::arguments::{MethodArguments, ProblemArguments, method_name, positive};
use crate::report::{Exit, Report};
use crate::results::replay;
use crate::terminal::progress::Bar;
use crate::watchdog::{STARTED, Watchdog, given_up, unfinished};

pub const EXAMPLES: &str = "\
TRACE has a line for each iterate, from the start: {\"k\": 0, \"t\": \"7\", \"x\": [\"0\"]}
Line 0 may add the program's xi0, nu and radius. The method defaults to paper.

Examples:
  proxpath solve graph.txt --method sharp --digits 3 --trace steps.jsonl
  proxpath replay graph.txt steps.jsonl --method sharp";

#[derive(Args)]
pub struct Arguments {
    /// A problem: JSON, SDPA, MPS, QPS, LP, CBF, a graph or a CSV matrix, gzipped or not
    file: PathBuf,
    /// The iterates of the implementation under test, as JSON Lines
    trace: PathBuf,
    /// The relative error that is allowed in t and in the equalities
    #[arg(long, default_value = "1e-6", value_parser = positive)]
    tol: Rational,
    #[command(flatten)]
    problem: ProblemArguments,
    #[command(flatten)]
    method: MethodArguments,
    #[arg(from_global)]
    json: bool,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let watchdog = Watchdog {
        time_limit: arguments.method.time_limit,
        json: arguments.json,
    };
    let (undecided, steps) = (("verdict", "undecided"), AtomicUsize::new(0));
    let blank = || json!({"version": 1, "first_bad_step": null, "check": null, "steps": steps.load(Ordering::Relaxed)});
    let (loaded, trace) = watchdog.read(undecided, blank(), || -> Result<_> {
        let loaded = arguments.problem.read(&arguments.file)?;
        let trace = Trace::read(&loaded.problem, Source::read(&arguments.trace)?)?;
        Ok((loaded, trace))
    })?;
    let mut options = arguments.method.options(Method::Paper)?;
    options.started = Some(*STARTED);
    let work = || {
        let mut bar = Bar::start();
        trace.replay(&arguments.tol, &options, &mut |progress| {
            steps.store(progress.k, Ordering::Relaxed);
            bar.show(progress.done, || format!("k = {}", progress.k));
        })
    };
    let found = watchdog.guard(work, |cause| {
        unfinished(undecided, blank(), &given_up(cause))
    })?;
    Ok(Report {
        text: format!(
            "{}; method {}\n{}",
            printable(&loaded.summary),
            method_name(options.method),
            replay::text(&loaded.problem, &found)
        ),
        json: replay::json(&found),
        exit: Exit::done_if(found.verdict == Ruling::Confirmed),
    })
}
