//! `proxpath convert`.

use std::path::{Path, PathBuf};

use clap::Args;
use proxpath::text::printable;
use proxpath::{Error, Model, Problem, Result};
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
    /// A problem: JSON, SDPA, MPS, QPS, LP, CBF, a graph or a CSV matrix, gzipped or not
    file: PathBuf,
    /// The file to write: .json, .dat-s, .dat, .mps, .qps, .lp or .cbf; for a graph or a matrix also .txt, .mtx or .csv.
    /// Add .gz to pack it
    out: PathBuf,
    /// Write a graph or a clustering as JSON with a matrix variable, and no slack variables
    #[arg(long)]
    matrix_form: bool,
    #[command(flatten)]
    problem: ProblemArguments,
}

pub fn run(arguments: &Arguments) -> Result<Report> {
    require_distinct(&arguments.out, &[&arguments.file])?;
    let loaded = arguments.problem.read(&arguments.file)?;
    let problem = match arguments.matrix_form {
        true => matrix_form(&loaded.problem, &arguments.out)?,
        false => loaded.problem.clone(),
    };
    let written = problem.save(&arguments.out)?;
    let out = arguments.out.display().to_string();
    let mut text = format!(
        "read {}: {}\nwrote {}",
        loaded.format,
        loaded.summary,
        printable(&out)
    );
    let notes: Vec<_> = (written.changes.into_iter())
        .map(|change| with_flags(change, loaded.problem.model()))
        .collect();
    for note in &notes {
        text += &format!("\nnote: {note}");
    }
    Ok(Report {
        text,
        json: json!({
            "version": 1,
            "read": loaded.summary,
            "wrote": out,
            "changes": notes,
        }),
        exit: Exit::Done,
    })
}

/// Adds the flags that name the model to the note that the file does not record it.
fn with_flags(note: String, model: Option<Model>) -> String {
    match model.filter(|_| note.contains("its model")) {
        Some(Model::MaxCut) => format!("{note}: give --model maxcut"),
        Some(Model::MaxKCut(k)) => format!("{note}: give --model maxkcut --k {k}"),
        Some(Model::Cluster) => format!("{note}: give --model cluster"),
        _ => note,
    }
}

/// The problem in the `matrix` form, if it has one and `out` can hold it.
fn matrix_form(problem: &Problem, out: &Path) -> Result<Problem> {
    let name = out.to_string_lossy().to_lowercase();
    let fault = match problem.matrix_form() {
        Some(form) if name.trim_end_matches(".gz").ends_with(".json") => return Ok(form),
        Some(_) => "--matrix-form writes JSON, so OUT must end in .json",
        None => {
            "--matrix-form is for a graph or a clustering, and this problem's variable is a vector"
        }
    };
    Err(Error::Usage(fault.into()))
}
