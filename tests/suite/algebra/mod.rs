//! Problems in ordinary algebra.

mod kinds;
mod mutation;
mod optima;
mod refusals;

use proxpath::{Format, Problem};

/// The problem of some statements, with `;` for a line end.
#[track_caller]
fn typed(lines: &str) -> Problem {
    let text = lines.replace("; ", "\n");
    Problem::parse(&text).unwrap_or_else(|error| panic!("{lines}: {error}"))
}

/// The problem, written in algebra and read again.
#[track_caller]
fn reread(problem: &Problem) -> Problem {
    let text = problem.write(Format::Algebra).unwrap().text;
    Problem::parse(&text).unwrap_or_else(|error| panic!("{text}: {error}"))
}
