//! Certified answers for vector problems.

mod faces;
mod hard;
mod runs;
mod sparse;
mod tables;

use proxpath::text::parse_number;
use proxpath::{Accuracy, Answer, Conclusion, Options, Problem, Rational, Status, solve};

fn number(text: &str) -> Rational {
    parse_number(text).unwrap()
}

fn at(digits: u32) -> Options {
    let mut options = Options::default();
    options.accuracy = Accuracy::Digits(digits);
    options
}

/// Solves, and requires that the answer's own certificate says what the answer says.
fn solved(problem: &Problem, options: &Options) -> Answer {
    let answer = solve(problem, options).unwrap();
    match answer
        .certificate
        .as_ref()
        .map(|certificate| certificate.check(problem).unwrap())
    {
        Some(Conclusion::Bounds { lower, upper, .. }) => {
            assert_eq!((&lower, &upper), (&answer.lower, &answer.upper))
        }
        Some(Conclusion::Infeasible) => assert_eq!(answer.status, Status::Infeasible),
        Some(_) => assert_eq!(answer.status, Status::Unbounded),
        None => assert!(!answer.proved && answer.lower.is_none() && answer.upper.is_none()),
    }
    answer
}

/// `10^-digits max(1, |value|)`.
fn tolerance(value: &Rational, digits: u32) -> Rational {
    value.clone().abs().max(1.into()) * number(&format!("1e-{digits}"))
}

/// Requires a proved interval of this many digits that comes within `slack` of `value`.
#[track_caller]
fn assert_encloses(name: &str, answer: &Answer, digits: u32, value: &Rational, slack: &Rational) {
    assert!(
        answer.status == Status::Optimal && answer.proved,
        "{name}: {}",
        answer.reason
    );
    let (lower, upper) = (answer.lower.clone().unwrap(), answer.upper.clone().unwrap());
    assert!(
        upper.clone() - &lower <= tolerance(&upper, digits),
        "{name} is too wide"
    );
    assert!(
        lower - slack <= *value && *value <= upper.clone() + slack,
        "{name}: {}",
        upper.to_f64()
    );
}
