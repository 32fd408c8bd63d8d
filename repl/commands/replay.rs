//! `proxpath replay`.

use std::path::PathBuf;

use clap::Args;
use proxpath::text::{Source, printable};
use proxpath::{Method, Rational, Result, Ruling, replay_observed};
use serde_json::json;

use crate::arguments::{MethodArguments, ProblemArguments, method_name, positive};
use crate::report::{Exit, Report};
use crate::terminal::{progress::Bar, style::Style, table::table};

pub const EXAMPLES: &str = "\
TRACE has a line for each iterate, from the start: {\"k\": 0, \"t\": \"7\", \"x\": [\"0\"]}
Line 0 may add the run's own xi0, nu and radius. The method defaults to paper.

Examples:
  proxpath solve graph.txt --method sharp --digits 3 --trace steps.jsonl
  proxpath replay graph.txt steps.jsonl --method sharp";

#[derive(Args)]
pub struct Arguments {
    /// A problem: JSON, SDPA, MPS, QPS, CBF, a graph or a CSV matrix, gzipped or not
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
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    let loaded = arguments.problem.read(&arguments.file)?;
    let options = arguments.method.options(Method::Paper)?;
    let (trace, mut bar) = (Source::read(&arguments.trace)?, Bar::start());
    let found = replay_observed(
        &loaded.problem,
        &trace,
        &arguments.tol,
        &options,
        &mut |progress| {
            bar.show(progress.done, || format!("k = {}", progress.k));
        },
    )?;
    let (word, style) = match found.verdict {
        Ruling::Confirmed => ("confirmed", Style::Good),
        Ruling::Refuted => ("refuted", Style::Bad),
        Ruling::Undecided => ("undecided", Style::Doubtful),
    };
    let mut rows = vec![["verdict".into(), style.paint(word)]];
    rows.extend(
        found
            .first_bad_step
            .map(|step| ["first bad step".into(), step.to_string()]),
    );
    rows.push(["reason".into(), found.reason.clone()]);
    Ok(Report {
        text: format!(
            "{}; method {}\n{}",
            printable(&loaded.summary),
            method_name(options.method),
            table(&rows)
        ),
        json: json!({
            "version": 1,
            "verdict": word,
            "first_bad_step": found.first_bad_step,
            "check": found.check,
            "reason": found.reason,
            "steps": found.steps,
        }),
        exit: Exit::done_if(found.verdict == Ruling::Confirmed),
    })
}
