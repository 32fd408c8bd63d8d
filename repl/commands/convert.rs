//! `proxpath convert`.

use std::path::PathBuf;

use clap::Args;
use proxpath::Result;
use proxpath::text::printable;
use serde_json::json;

use crate::arguments::ProblemArguments;
use crate::report::{Exit, Report};
use crate::results::files::require_distinct;

pub const EXAMPLES: &str = "\
Examples:
  proxpath convert lp.mps lp.json
  proxpath convert problem.json problem.cbf.gz
  proxpath convert graph.txt graph.dat-s          Max-Cut, for CSDP or SDPA

No number is rounded. What OUT's format cannot hold is rewritten exactly and listed, or is refused.";

#[derive(Args)]
pub struct Arguments {
    /// A problem: JSON, SDPA, MPS, QPS, CBF, a graph or a CSV matrix, gzipped or not
    file: PathBuf,
    /// The file to write: .json, .dat-s, .dat, .mps, .qps or .cbf; for a graph or a matrix also .txt, .mtx or .csv.
    /// Add .gz to pack it
    out: PathBuf,
    #[command(flatten)]
    problem: ProblemArguments,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    require_distinct(&arguments.out, &[&arguments.file])?;
    let loaded = arguments.problem.read(&arguments.file)?;
    let written = loaded.problem.save(&arguments.out)?;
    let out = arguments.out.display().to_string();
    let mut text = format!(
        "read {}: {}\nwrote {}",
        loaded.format,
        loaded.summary,
        printable(&out)
    );
    for change in &written.changes {
        text += &format!("\nnote: {change}");
    }
    Ok(Report {
        text,
        json: json!({
            "version": 1,
            "read": loaded.summary,
            "wrote": out,
            "warnings": loaded.warnings,
            "changes": written.changes,
        }),
        exit: Exit::Done,
    })
}
