//! Answers against the tables of known optima, and against a peer on every pairing of kinds.

use proxpath::{Accuracy, Problem, Rational, Status};

use super::{assert_encloses, at, number, solved, tolerance};
use crate::pairings;
use crate::support::shared;

/// The rows that take more than a second each.
const LARGE: [&str; 4] = ["arch0", "mcp250", "theta2", "gpp100"];

/// Checks the vector problems among the chosen rows of a folder's table, and says how many there were.
fn check_rows(folder: &str, is_chosen: impl Fn(&str) -> bool) -> Option<usize> {
    let table = std::fs::read_to_string(shared(&format!("{folder}/expected.tsv"))?).unwrap();
    let mut count = 0;
    for row in table.lines().skip(1).filter(|row| is_chosen(row)) {
        let [file, outcome, value, digits, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        let problem = Problem::read(shared(&format!("{folder}/{file}"))?);
        assert_eq!(problem.is_err(), outcome == "refused", "{file}");
        let Some(problem) = problem.ok().filter(|problem| problem.model().is_none()) else {
            continue;
        };
        let answer = solved(&problem, &at(30));
        match outcome {
            "infeasible" => assert!(
                answer.status == Status::Infeasible && answer.proved,
                "{file}"
            ),
            "unbounded" => assert!(
                answer.status == Status::Unbounded && answer.proved,
                "{file}"
            ),
            "at_most" => assert!(
                answer.upper.unwrap() <= number(value) + tolerance(&number(value), 4),
                "{file}"
            ),
            _ if digits == "exact" => {
                assert_eq!(answer.objective_exact, Some(number(value)), "{file}")
            }
            _ => assert_encloses(
                file,
                &answer,
                30,
                &number(value),
                &tolerance(&number(value), digits.parse().unwrap_or(50)),
            ),
        }
        count += 1;
    }
    Some(count)
}

fn is_large(row: &str) -> bool {
    LARGE.iter().any(|name| row.contains(name))
}

#[test]
fn the_small_cases_hold_at_30_digits() {
    assert!(check_rows("cases", |_| true).is_none_or(|count| count > 0));
}

#[test]
fn the_benchmark_files_hold_at_30_digits() {
    let is_chosen = |row: &str| {
        ["sdplib/", "netlib/", "qp/", "cbf/"]
            .iter()
            .any(|folder| row.starts_with(folder))
            && !is_large(row)
    };
    assert!(check_rows("data", is_chosen).is_none_or(|count| count > 0));
}

#[test]
fn the_large_benchmark_files_hold_at_30_digits() {
    assert!(check_rows("data", is_large).is_none_or(|count| count > 0));
}

#[test]
fn an_accuracy_beyond_the_range_of_f64_is_reached() {
    let Some(path) = shared("cases/eigen.json") else {
        return;
    };
    let mut options = at(0);
    options.accuracy = Accuracy::Eps(number("1e-400"));
    let answer = solved(&Problem::read(path).unwrap(), &options);
    assert_encloses("eigen", &answer, 400, &number("5/3"), &Rational::new());
}

#[test]
fn every_pairing_is_certified_to_30_digits() {
    for pairing in pairings::all() {
        let optimum = Rational::from_f64(pairing.optimum).unwrap();
        assert_encloses(
            &pairing.name,
            &solved(&pairing.problem, &at(30)),
            30,
            &optimum,
            &tolerance(&optimum, 5),
        );
    }
}
