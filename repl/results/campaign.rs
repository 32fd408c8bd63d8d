//! The results of `fuzz`, for people and for programs.

use proxpath::fuzz::{Campaign, Outcome, Record, Summary};
use proxpath::text::printable;
use serde_json::{Map, Value, json};

use crate::report::{Exit, Report};
use crate::terminal::{style::Style, table::table};

/// The cases of each outcome that are listed.
const LISTED: usize = 3;

pub fn report(campaign: &Campaign, summary: &Summary) -> Report {
    let failed = summary
        .records
        .iter()
        .any(|record| record.fails(campaign.strict));
    let status = match (summary.is_complete(), failed) {
        (false, _) => "stopped",
        (true, true) => "failed",
        (true, false) => "passed",
    };
    let counts = Outcome::ALL
        .iter()
        .map(|outcome| (outcome.name().into(), summary.count(*outcome).into()));
    let cases = summary
        .records
        .iter()
        .filter(|record| record.saved.is_some());
    let cases: Vec<Value> = cases
        .filter_map(|record| record.to_json().parse().ok())
        .collect();
    Report {
        text: text(campaign, summary),
        json: json!({
            "version": 1,
            "status": status,
            "problems": summary.records.len(),
            "planned": summary.planned,
            "resumed": summary.resumed,
            "counts": counts.collect::<Map<_, _>>(),
            "cases": cases,
            "out": campaign.out.to_string_lossy(),
            "junit": campaign.junit_file().to_string_lossy(),
        }),
        exit: Exit::done_if(status == "passed"),
    }
}

fn text(campaign: &Campaign, summary: &Summary) -> String {
    let done = summary.records.len();
    let mut text = format!(
        "{done} of {} problems, seed {}",
        summary.planned, campaign.generator.seed
    );
    if summary.resumed > 0 {
        text += &format!(
            "; {} are from an earlier run (--fresh starts again)",
            summary.resumed
        );
    }
    let found = || {
        Outcome::ALL
            .iter()
            .copied()
            .filter(|outcome| summary.count(*outcome) > 0)
    };
    let row = |outcome: Outcome| {
        let (name, count) = (
            style(campaign, outcome).paint(outcome.name()),
            summary.count(outcome),
        );
        let share = format!("{:.1}%", 100.0 * count as f64 / done as f64);
        [
            format!("  {name}"),
            count.to_string(),
            share,
            meaning(outcome).into(),
        ]
    };
    text += &format!("\n{}\n", table(&found().map(row).collect::<Vec<_>>()));
    for outcome in found().filter(|outcome| *outcome != Outcome::Confirmed) {
        let mut cases: Vec<_> = summary
            .records
            .iter()
            .filter(|record| record.outcome == outcome)
            .collect();
        cases.sort_by_key(|record| record.variables);
        let heading = format!("{}, smallest first", outcome.name());
        text += &format!("\n{}\n", Style::Heading.paint(&heading));
        text.extend(cases.iter().take(LISTED).map(|record| case(record)));
        if cases.len() > LISTED {
            text += &format!("  and {} more\n", cases.len() - LISTED);
        }
    }
    let unread = summary
        .records
        .iter()
        .filter(|record| record.unread)
        .count();
    if unread > 0 {
        text += &format!(
            "\nThe campaign fails: in {unread} of its answers, the objective could not be read."
        );
    }
    text += &format!(
        "\nJUnit XML: {}",
        printable(&campaign.junit_file().to_string_lossy())
    );
    if summary.records.iter().any(|record| record.saved.is_some()) {
        text += "\nEach saved case has a repeat.sh that runs it again.";
    }
    if !summary.is_complete() {
        text += "\nInterrupted; the same command resumes.";
    }
    text
}

fn case(record: &Record) -> String {
    let saved = record
        .saved
        .as_deref()
        .unwrap_or("".as_ref())
        .to_string_lossy();
    let plural = if record.variables == 1 { "" } else { "s" };
    format!(
        "  {} ({} variable{plural})\n    {}\n",
        printable(&saved),
        record.variables,
        printable(&record.reason)
    )
}

fn style(campaign: &Campaign, outcome: Outcome) -> Style {
    match outcome {
        Outcome::Confirmed => Style::Good,
        _ if outcome.fails(campaign.strict) => Style::Bad,
        _ => Style::Doubtful,
    }
}

fn meaning(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Confirmed => "proved right, to the tolerance",
        Outcome::Wrong => "proved wrong",
        Outcome::IllConditioned => {
            "proved wrong, but with small residuals; fails only under --strict"
        }
        Outcome::Fragile => "wrong only by the last digits of the data; no bug",
        Outcome::Crashed => "a signal, or a failure with no answer",
        Outcome::TimedOut => "passed --time-limit",
        Outcome::Malformed => "the answer is missing or cannot be read",
        Outcome::GaveUp => "no claim; fails only under --strict",
        Outcome::Undecided => "proxpath could not settle it",
        Outcome::OracleFault => "a bug in proxpath; please report it",
        _ => "",
    }
}
