//! Power cones and sums of squares, from files to certificates.

use proxpath::text::{Source, parse_number};
use proxpath::{
    Accuracy, Format, Method, Options, PeerAnswer, Problem, Rational, Ruling, Status, judge, solve,
};

/// The residuals at the optimum, x = (1/3, 7), are 1/3 (1, 1, -1).
const FIT: &str = r#"{"c": [0, 0], "set": [{"kind": "box", "lower": [-9, 7], "upper": 9}],
    "g": [{"kind": "squares", "on": [0], "center": 1, "A": [[1], [1], [2]], "b": [-1, -1, -1], "weight": 3},
          {"kind": "squares", "on": [1], "b": 5}]}"#;

/// The most z with `|z| <= x^(1/3) y^(2/3)`, `x <= 8` and `y <= 27` is 18.
const MEAN: &str = r#"{"sense": "max", "c": [0, 0, 1], "set": [{"kind": "power", "alpha": "1/3"},
    {"kind": "box", "on": [0, 1], "lower": 0, "upper": [8, 27]}]}"#;

#[track_caller]
fn assert_optimum(problem: &Problem, options: &Options, optimum: Rational) {
    let answer = solve(problem, options).unwrap();
    assert_eq!(answer.status, Status::Optimal, "{}", answer.reason);
    let error = (answer.objective.unwrap() - &optimum).abs();
    assert!(error < 1e-2 && answer.violations.is_empty());
    assert!(answer.lower.iter().all(|lower| *lower <= optimum));
    assert!(answer.upper.iter().all(|upper| *upper >= optimum));
    assert!(answer.proved || options.method != Method::Long);
}

fn short_steps(x0: &[i32]) -> Options {
    let mut options = Options::default();
    (options.method, options.accuracy) = (Method::TwoPhase, Accuracy::Digits(4));
    options.x0 = Some(x0.iter().map(|x| Rational::from(*x)).collect());
    options
}

fn is_feasible(problem: &Problem, x: &str) -> bool {
    let source = Source::new("answer", format!(r#"{{"x": [{x}]}}"#));
    let answer = PeerAnswer::read(&source, problem).unwrap();
    let tol = parse_number("1e-9").unwrap();
    let judgement = judge(problem, &answer, &tol, &Options::default()).unwrap();
    judgement.verdict == Ruling::Confirmed
}

#[test]
fn a_sum_of_squares_keeps_its_optimum_in_every_format() {
    let (problem, optimum) = (Problem::parse(FIT).unwrap(), Rational::from((5, 2)));
    assert_optimum(&problem, &short_steps(&[0, 8]), optimum.clone());
    for format in [Format::Json, Format::Mps, Format::Cbf] {
        let written = Problem::parse(&problem.write(format).unwrap().text).unwrap();
        assert_optimum(&written, &Options::default(), optimum.clone());
    }
}

#[test]
fn a_power_cone_is_kept_by_json_and_cbf_and_refused_by_the_rest() {
    let problem = Problem::parse(MEAN).unwrap();
    assert_optimum(&problem, &short_steps(&[4, 9, 0]), 18.into());
    for format in [Format::Json, Format::Cbf] {
        let written = Problem::parse(&problem.write(format).unwrap().text).unwrap();
        assert!(is_feasible(&written, "8, 27, -18") && !is_feasible(&written, "8, 27, 18.001"));
    }
    assert!(problem.write(Format::Mps).is_err() && problem.write(Format::Sdpa).is_err());
    for alpha in ["0", "1", "-0.5"] {
        let error = Problem::parse(&MEAN.replace("1/3", alpha)).unwrap_err();
        assert!(error.to_string().contains("above 0 and below 1"));
    }
}

/// The variables lie in one cone with these parameters.
fn cbf(cone: &str, weights: &str, length: usize) -> String {
    let (count, weights) = (weights.split(' ').count(), weights.replace(' ', "\n"));
    format!(
        "VER\n3\n{cone}CONES\n1 {count}\n{count}\n{weights}\nOBJSENSE\nMIN\nVAR\n{length} 1\n@0:{cone} {length}\nOBJACOORD\n1\n0 1\n"
    )
}

#[test]
fn cbf_power_cones_of_any_length_have_their_boundaries() {
    // Each point is on the boundary, and leaves the cone as its first entry falls.
    for (cone, weights, x) in [
        ("POW", "1 2", "8, 27, 18"),
        ("POW*", "1 2", "1, 2, 3"),
        ("POW", "5", "5, 3, 4"),
        ("POW", "1 1", "1, 25, 3, -4"),
        ("POW", "1 1 2", "2, 8, 25, -10"),
        ("POW", "0.1 0.1 0.1", "1, 2, 500, 6, 8"),
        ("POW*", "1 1 2", "1, 1, 2, 4"),
        ("POW*", "1 1", "0, 1"),
    ] {
        let problem = Problem::parse(&cbf(cone, weights, x.split(',').count())).unwrap();
        let (first, rest) = x.split_once(',').unwrap();
        let lower = first.parse::<f64>().unwrap() - 1e-4;
        assert!(is_feasible(&problem, x), "{cone} {weights}");
        assert!(
            !is_feasible(&problem, &format!("{lower},{rest}")),
            "{cone} {weights}"
        );
    }
    for (text, cause) in [
        (cbf("POW", "1 0", 3), "above zero"),
        (cbf("POW", "1 1 1", 2), "cannot have length 2"),
        (
            cbf("POW", "1 1", 3).replace(":POW", ":POW*"),
            "POW*CONES entry",
        ),
        (cbf("POW", "1 1", 3).replace("1 2\n", "1 3\n"), "promises 3"),
    ] {
        let error = Problem::parse(&text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
