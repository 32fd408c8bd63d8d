//! `fuzz`: the generator, campaigns against mock solvers, and the Rust interface.

mod campaigns;
mod library;
mod outcomes;

use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::support::json;

const BINARY: &str = env!("CARGO_BIN_EXE_proxpath");

/// A solver that answers with this text, whatever the problem.
fn saying(answer: &str) -> String {
    format!(": {{problem}}; echo '{answer}' > {{answer}}")
}

/// Runs a campaign on linear programs that have an optimum. `flags` are split at spaces.
fn fuzz(solver: &str, out: &Path, flags: &str) -> (i32, Value) {
    let fixed = ["fuzz", "--solver", solver, "--out", out.to_str().unwrap()];
    let flags = format!("--family lp --infeasible 0 --unbounded 0 {flags}");
    json(&[&fixed[..], &flags.split_whitespace().collect::<Vec<_>>()].concat())
}

/// The saved cases with this outcome.
fn cases(report: &Value, outcome: &str) -> Vec<PathBuf> {
    let all = report["cases"].as_array().unwrap().iter();
    let wanted = all.filter(|case| case["outcome"] == outcome);
    wanted
        .map(|case| case["saved"].as_str().unwrap().into())
        .collect()
}

fn read(path: impl AsRef<Path>) -> String {
    std::fs::read_to_string(path).unwrap()
}
