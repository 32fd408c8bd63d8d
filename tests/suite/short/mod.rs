//! The short-step methods, and their checks.

mod checks;
mod custom;
mod honesty;
mod map;
mod overrides;
mod problems;
mod runs;
mod witnesses;

use proxpath::text::parse_number;
use proxpath::{
    Accuracy, Answer, Check, Float, Method, Options, Problem, Rational, Run, Status, Value,
};

const BOX: &str = r#"{"c": [1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#;
const CYCLE: &str = "5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1\n";

fn number(text: &str) -> Rational {
    parse_number(text).unwrap()
}

/// The options of `method`, after `change`.
fn options(method: Method, change: impl FnOnce(&mut Options)) -> Options {
    let mut options = Options::default();
    options.method = method;
    change(&mut options);
    options
}

fn to_digits(method: Method, digits: u32) -> Options {
    options(method, |options| {
        options.accuracy = Accuracy::Digits(digits)
    })
}

fn solve(text: &str, options: &Options) -> Answer {
    proxpath::solve(&Problem::parse(text).unwrap(), options).unwrap()
}

fn start(text: &str, options: &Options) -> Run {
    Run::start(&Problem::parse(text).unwrap(), options).unwrap()
}

fn after(run: &Run, steps: usize) -> Run {
    (0..steps).fold(run.clone(), |run, _| run.step().unwrap())
}

fn scalar(run: &Run, name: &str) -> Float {
    match run.value(name) {
        Ok(Value::Scalar(value)) => value,
        other => panic!("{name} is {other:?}"),
    }
}

fn check(run: &Run, name: &str) -> Check {
    run.checks()
        .into_iter()
        .find(|check| check.name == name)
        .unwrap()
}

#[track_caller]
fn assert_near(value: &Float, expected: f64, tolerance: f64) {
    assert!(
        (value.to_f64() - expected).abs() <= tolerance,
        "{value} is not {expected}"
    );
}

/// The run met its stop rule within `relative` of `optimum`, and every check held.
#[track_caller]
fn assert_solved(answer: &Answer, optimum: f64, relative: f64, what: &str) {
    assert_eq!(answer.status, Status::Optimal, "{what}: {}", answer.reason);
    assert!(
        answer.violations.is_empty() && !answer.reason.contains("undecided"),
        "{what}: {}",
        answer.reason
    );
    let objective = answer.objective.as_ref().unwrap().to_f64();
    assert!(
        (objective - optimum).abs() <= relative * optimum.abs().max(1.0),
        "{what}: {objective} is not {optimum}"
    );
}
