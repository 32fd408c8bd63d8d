//! Answers that need a chain of faces, and optima as fractions.

use proxpath::fuzz::{Family, Generator, Truth};
use proxpath::{Answer, Method, Options, Problem, Status, solve};

use super::{assert_encloses, at, number, solved};
use crate::support::{json, shared};

/// `[0 x; x y]` is positive semidefinite, and `x >= -1`. So x is 0, and no multipliers give more than -1.
const GAP: &str = r#"{"c": [1, 0], "set": [{"kind": "psd",
    "F0": [[0,0,0],[0,0,0],[0,0,1]], "F": [[[0,1,0],[1,0,0],[0,0,1]], [[0,0,0],[0,1,0],[0,0,0]]]}]}"#;

fn exactly() -> Options {
    let mut options = Options::default();
    options.exact = true;
    options
}

fn has_faces(answer: &Answer) -> bool {
    (answer.certificate.iter()).any(|certificate| certificate.to_json().contains("\"faces\""))
}

#[test]
fn each_kind_of_set_can_be_weakly_empty() {
    // In each, x1 = 1 needs x0 > 0, and x2 large.
    let sets = [
        r#""set": [{"kind": "psd", "F": [[[1,0],[0,0]], [[0,1],[1,0]], [[0,0],[0,1]]]}"#,
        r#""set": [{"kind": "lorentz", "A": [[1,0,1], [1,0,-1], [0,2,0]]}"#,
        r#""set": [{"kind": "exp", "on": [1, 0, 2]}"#,
        r#""set": [{"kind": "power", "alpha": "1/3", "on": [0, 2, 1]}"#,
    ];
    // Each of these leaves x0 <= 0.
    let caps = [
        r#"{"kind": "nonnegative", "A": [[-1,0,0]]}"#,
        r#"{"kind": "box", "on": [0], "lower": -1, "upper": 0}"#,
        r#"{"kind": "ball", "A": [[3,0,0], [4,0,0]], "b": [3, 4], "radius": 5}"#,
        r#"{"kind": "ball", "on": [0], "radius": 0}"#,
        r#"{"kind": "psd_interval", "on": [0], "F0": [[1,0],[0,1]], "F": [[[1,1],[1,1]]], "U": [[2,-1],[-1,2]]}"#,
    ];
    for (set, cap) in sets.iter().flat_map(|set| caps.map(|cap| (set, cap))) {
        let text = format!(
            r#"{{"c": [0, 0, 0], "equalities": {{"A": [[0,1,0]], "b": [1]}}, {set}, {cap}]}}"#
        );
        let answer = solved(&Problem::parse(&text).unwrap(), &at(8));
        assert_eq!(
            answer.status,
            Status::Infeasible,
            "{text}: {}",
            answer.reason
        );
        assert!(
            has_faces(&answer) && answer.fragile.is_none() && answer.dual.is_none(),
            "{text}"
        );
    }
}

#[test]
fn the_sets_in_g_join_a_chain() {
    // The simplex leaves x0 = 0, and then the matrix in x2 to x5 has a zero corner beside a one.
    let text = r#"{"c": [0,0,0,0,0,0,1], "equalities": {"A": [[1,0,-1,0,0,0,0], [0,0,0,1,0,0,0]], "b": [0, 1]},
        "set": [{"kind": "nonnegative", "on": [1], "b": -1}],
        "g": [{"kind": "simplex", "on": [0, 1]}, {"kind": "psd", "on": [2,3,4,5]}, {"kind": "squares", "on": [6]}]}"#;
    let answer = solved(&Problem::parse(text).unwrap(), &at(8));
    assert!(
        answer.status == Status::Infeasible && has_faces(&answer),
        "{}",
        answer.reason
    );
}

#[test]
fn the_optimum_under_a_duality_gap_is_enclosed() {
    let with_terms = GAP.replacen(
        '{',
        r#"{"g": [{"kind": "squares", "on": [0], "b": [-2]}, {"kind": "l1", "on": [0]}],"#,
        1,
    );
    for (text, optimum) in [(GAP, "0"), (&with_terms, "2")] {
        let answer = solved(&Problem::parse(text).unwrap(), &at(30));
        assert_encloses(text, &answer, 30, &number(optimum), &number("0"));
        assert!(has_faces(&answer) && answer.dual.is_none(), "{text}");
    }
}

#[test]
fn planted_chains_are_decided() {
    let mut generator = Generator::default();
    generator.families = vec![Family::Weak, Family::Gap];
    for planted in (0..40).map(|index| generator.problem(index).unwrap()) {
        let answer = solved(&planted.problem, &at(8));
        assert_eq!(planted.contradiction(&answer), None);
        assert!(answer.proved && has_faces(&answer), "{}", answer.reason);
    }
}

/// x is the root of 2, which leaves a matrix with a zero corner beside a one.
#[test]
fn an_irrational_face_is_left_undecided() {
    let text = r#"{"c": [0, 0, 0], "set": [
        {"kind": "lorentz", "A": [[1,0,0], [0,0,0], [0,0,0]], "b": [0, 1, 1]},
        {"kind": "psd", "on": [0, 1], "F0": [[2,0],[0,1]], "F": [[[0,1],[1,0]], [[-1,0],[0,0]]]},
        {"kind": "psd", "on": [1, 2], "F0": [[0,1],[1,0]], "F": [[[1,0],[0,0]], [[0,0],[0,1]]]}]}"#;
    let answer = solved(&Problem::parse(text).unwrap(), &at(8));
    assert_eq!(answer.status, Status::Undecided);
    assert!(
        answer.reason.contains("not found in rationals"),
        "{}",
        answer.reason
    );
}

#[test]
fn planted_optima_are_found_exactly() {
    let mut generator = Generator::default();
    generator.families = vec![
        Family::Qp,
        Family::Socp,
        Family::Sdp,
        Family::Composite,
        Family::Power,
        Family::Gap,
    ];
    (
        generator.infeasible,
        generator.unbounded,
        generator.degeneracy,
    ) = (0, 0, 0);
    for planted in (0..24).map(|index| generator.problem(index).unwrap()) {
        let answer = solved(&planted.problem, &exactly());
        assert_eq!(
            answer.objective_exact.map(Truth::Optimal),
            Some(planted.truth),
            "{}",
            planted.family
        );
    }
}

/// The relaxation of a triangle's cut has its three vectors at 120 degrees.
#[test]
fn a_small_matrix_problem_has_its_exact_optimum() {
    let triangle = Problem::parse("3 3\n1 2 1\n2 3 1\n3 1 1").unwrap();
    assert_eq!(
        solved(&triangle, &exactly()).objective_exact,
        Some(number("9/4"))
    );
}

#[test]
fn an_irrational_optimum_keeps_its_enclosure() {
    let problem =
        Problem::parse(r#"{"c": [1, 1], "set": [{"kind": "ball", "radius": 1}]}"#).unwrap();
    let answer = solved(&problem, &exactly());
    assert_encloses(
        "disc",
        &answer,
        8,
        &number("-1.41421356237309505"),
        &number("1e-16"),
    );
    assert!(
        answer.objective_exact.is_none() && answer.reason.contains("no exact optimum was found")
    );
    let mut short = exactly();
    short.method = Method::Paper;
    assert!(solve(&problem, &short).is_err());
}

#[test]
fn the_shared_cases_are_settled() {
    for (file, key, value) in [
        ("cases/users/sos_weak.json", "status", "infeasible"),
        ("cases/users/motzkin_bound.json", "status", "infeasible"),
        ("cases/users/tight_sixth.json", "objective_exact", "1/6"),
        ("cases/users/exp-plain.json", "objective_exact", "64/3"),
        ("data/sdplib/theta1.dat-s", "objective_exact", "23"),
    ] {
        let Some(path) = shared(file) else { return };
        let (_, result) = json(&["solve", path.to_str().unwrap(), "--exact"]);
        assert_eq!(result[key], value, "{file}");
    }
}
