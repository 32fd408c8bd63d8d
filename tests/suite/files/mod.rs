//! Reading and writing files.

mod convert;
mod features;
mod limits;
mod mutation;
mod others;
mod refusals;
mod saved;

use std::fs;
use std::path::{Path, PathBuf};

use proxpath::text::{Source, parse_number};
use proxpath::{Format, Loaded, Options, Problem, ReadOptions, Result, Status, solve};

/// The problems in `tests/samples`: one in each format.
const PROBLEMS: [&str; 9] = [
    "template.json",
    "blocks.dat-s",
    "blocks.dat",
    "blend.qps",
    "cones.cbf",
    "square.txt",
    "square.col",
    "square.mtx",
    "friends.csv",
];

/// The answers to `blocks.dat-s` there.
const ANSWERS: [&str; 3] = ["blocks.answer.json", "blocks.sol", "blocks.out"];

pub fn sample_path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/samples")
        .join(name)
}

pub fn sample(name: &str) -> String {
    fs::read_to_string(sample_path(name)).unwrap()
}

pub fn load(name: &str, text: &str) -> Result<Loaded> {
    Problem::load(&Source::new(name, text), &ReadOptions::default())
}

/// A text that two problems share only if they have the same numbers.
fn content(problem: &Problem) -> String {
    let format = match problem.model() {
        Some(_) => Format::MatrixMarket,
        None => Format::Json,
    };
    problem.write(format).unwrap().text
}

/// Asserts that the optimum is proved to 8 digits, and that the bounds hold `value`.
#[track_caller]
fn assert_optimum(problem: &Problem, value: &str) {
    let answer = solve(problem, &Options::default()).unwrap();
    let context = format!("{}\n{}", answer.reason, content(problem));
    assert_eq!(answer.status, Status::Optimal, "{context}");
    let (lower, upper) = (answer.lower.unwrap(), answer.upper.unwrap());
    assert!(
        (&lower..=&upper).contains(&&parse_number(value).unwrap()),
        "{value} is not in [{}, {}]: {context}",
        lower.to_f64(),
        upper.to_f64()
    );
}
