//! Reading and writing files.

mod convert;
mod features;
mod limits;
mod lp;
mod mps;
mod mutation;
mod names;
mod others;
mod readings;
mod refusals;
mod saved;
mod sparse;
mod stopping;

use std::fs;
use std::path::{Path, PathBuf};

use proxpath::text::{Source, parse_number};
use proxpath::{Error, Format, Loaded, Options, Problem, ReadOptions, Result, Status, solve};

/// The problems in `tests/samples`: one in each format.
const PROBLEMS: [&str; 13] = [
    "template.json",
    "sparse.json",
    "blocks.dat-s",
    "blocks.dat",
    "blend.qps",
    "blend.lp",
    "cones.cbf",
    "square.txt",
    "square.col",
    "square.graph",
    "square.edgelist",
    "square.mtx",
    "friends.csv",
];

/// The answers to `blocks.dat-s` there.
const ANSWERS: [&str; 3] = ["blocks.answer.json", "blocks.sol", "blocks.out"];

/// The styles of the answers to `highs/problem.mps` there.
pub const HIGHS_STYLES: [&str; 7] = [
    "raw",
    "sparse",
    "pretty",
    "pretty-no-basis",
    "old-raw",
    "glpsol-raw",
    "glpsol-pretty",
];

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

fn load_as(format: Format, text: &str) -> Result<Loaded> {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    Problem::load(&Source::new("a", text), &options)
}

/// Asserts the optimum of a file's relaxation, and that it has a warning with these words, or none if they are empty.
#[track_caller]
fn assert_read(name: &str, text: &str, optimum: &str, warning: &str) {
    let mut options = ReadOptions::default();
    options.relax = true;
    let loaded = Problem::load(&Source::new(name, text), &options);
    let loaded = loaded.unwrap_or_else(|error| panic!("{error}\n{text}"));
    let said = loaded.warnings.join("\n");
    assert!(
        said.contains(warning) && said.is_empty() == warning.is_empty(),
        "{said}\n{text}"
    );
    assert_optimum(&loaded.problem, optimum);
}

#[track_caller]
fn assert_error(error: Option<Error>, text: &str, at: usize, words: &str) {
    match error {
        Some(Error::Input { line, cause, .. }) => assert!(
            line == Some(at) && cause.contains(words) && !cause.contains("--"),
            "{line:?}: {cause}\n{text}"
        ),
        other => panic!("{other:?}\n{text}"),
    }
}

/// Asserts that a file is refused at this line, with these words.
#[track_caller]
fn assert_refusal(name: &str, text: &str, line: usize, words: &str) {
    assert_error(load(name, text).err(), text, line, words);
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
