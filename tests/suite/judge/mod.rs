//! Grading other solvers' answers.

mod claims;
mod duals;
mod files;
mod start;

use std::fs;

use proxpath::text::{Source, parse_number};
use proxpath::{Fault, Judgement, Options, PeerAnswer, PeerStatus, Problem, Ruling, judge};

use crate::files::sample;
use crate::support::{json, shared};

const INFEASIBLE: &str =
    r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1], [-1]], "b": [-1, 0]}]}"#;
const UNBOUNDED: &str = r#"{"c": [-1], "set": [{"kind": "nonnegative"}]}"#;

fn graded_at(problem: &str, answer: &str, tol: &str) -> Judgement {
    let problem = Problem::parse(problem).unwrap();
    let answer = PeerAnswer::read(&Source::new("answer", answer), &problem).unwrap();
    judge(
        &problem,
        &answer,
        &parse_number(tol).unwrap(),
        &Options::default(),
    )
    .unwrap()
}

/// Asserts that the answer is refuted for this fault, or else confirmed.
#[track_caller]
fn assert_fault(problem: &str, answer: &str, fault: Option<Fault>) -> Judgement {
    let judgement = graded_at(problem, answer, "1e-6");
    let verdict = fault.map_or(Ruling::Confirmed, |_| Ruling::Refuted);
    assert_eq!(
        (judgement.verdict, judgement.fault),
        (verdict, fault),
        "{answer}: {}",
        judgement.reason
    );
    judgement
}

#[test]
fn a_right_answer_is_confirmed_in_each_format() {
    for name in ["blocks.answer.json", "blocks.sol", "blocks.out"] {
        let judgement = assert_fault(&sample("blocks.dat-s"), &sample(name), None);
        assert_eq!(judgement.residuals_within_tol, Some(true));
    }
}

#[test]
fn a_status_is_confirmed_just_when_it_is_true() {
    let bounded = sample("blocks.dat-s");
    let problems = [
        (&*bounded, "optimal"),
        (INFEASIBLE, "infeasible"),
        (UNBOUNDED, "unbounded"),
    ];
    for (problem, truth) in problems {
        for (_, status) in problems {
            let answer = format!(r#"{{"status": "{status}", "objective": 3.25}}"#);
            assert_fault(problem, &answer, (status != truth).then_some(Fault::Status));
        }
        assert_eq!(
            graded_at(problem, r#"{"status": "unknown"}"#, "1e-6").verdict,
            Ruling::Undecided
        );
    }
}

#[test]
fn the_tolerance_is_a_sharp_edge_on_both_sides() {
    for (objective, fault, digits) in [
        ("3.2500032499999", None, 6),
        ("3.2500032500001", Some(Fault::Objective), 5),
        ("3.2499967500001", None, 6),
        ("3.2499967499999", Some(Fault::Objective), 5),
        ("3.250000000001", None, 12),
        ("-40", Some(Fault::Objective), 0),
    ] {
        let answer = format!(r#"{{"status": "optimal", "objective": {objective}}}"#);
        let judgement = assert_fault(&sample("blocks.dat-s"), &answer, fault);
        assert_eq!(judgement.correct_digits, Some(digits), "{objective}");
    }
    let answer = r#"{"status": "optimal", "objective": 3.25000000000000000000000001}"#;
    assert_eq!(
        graded_at(&sample("blocks.dat-s"), answer, "1e-30").verdict,
        Ruling::Refuted
    );
}

#[test]
fn a_point_is_tested_even_if_the_objective_is_right() {
    let problem = sample("blocks.dat-s");
    let at = |x| format!(r#"{{"status": "optimal", "objective": 3.25, "x": {x}}}"#);
    for (x, worst) in [
        ("[1.5, 1.75]", "entry 0 of set[1] (nonnegative)"),
        ("[0.5, 2.75]", "set[0] (psd)"),
    ] {
        let judgement = assert_fault(&problem, &at(x), Some(Fault::Feasibility));
        assert_eq!(judgement.residuals_within_tol, Some(false));
        assert_eq!(judgement.worst.unwrap().constraint, worst);
    }
    assert_fault(&problem, &at("[1, 3]"), Some(Fault::Value));
    let named = assert_fault(
        &sample("blend.qps"),
        r#"{"x": [1, 0, 2]}"#,
        Some(Fault::Feasibility),
    );
    assert_eq!(named.worst.unwrap().constraint, "row `LINK`");
}

#[test]
fn every_kind_of_constraint_can_be_missed_and_nearly_met() {
    // Each point lies on the boundary, and leaves the set as its first entry grows.
    for (list, entry, x) in [
        (
            "set",
            r#""kind": "box", "lower": 0, "upper": 1"#,
            "1, 1, 1, 1",
        ),
        ("set", r#""kind": "ball", "radius": 2"#, "1, 1, 1, 1"),
        ("set", r#""kind": "lorentz", "on": [1, 0]"#, "1, 1, 1, 1"),
        (
            "set",
            r#""kind": "exp", "on": [0, 1, 2], "b": [-1, 0, 0]"#,
            "1, 1, 1, 1",
        ),
        (
            "set",
            r#""kind": "psd", "on": [0], "F0": [[1, 0], [0, 1]], "F": [[[0, 1], [1, 0]]]"#,
            "1, 0, 0, 0",
        ),
        (
            "set",
            r#""kind": "psd_interval", "on": [0], "F": [[[1, 0], [0, 0]]], "U": [[1, 0], [0, 1]]"#,
            "1, 0, 0, 0",
        ),
        (
            "set",
            r#""kind": "power", "alpha": 0.3, "on": [1, 2, 0]"#,
            "1, 1, 1, 1",
        ),
        ("g", r#""kind": "simplex""#, "1, 0, 0, 0"),
        ("g", r#""kind": "psd", "on": [1, 0, 2, 3]"#, "1, 1, 1, 1"),
    ] {
        let problem = format!(r#"{{"c": [0, 0, 0, 0], "{list}": [{{{entry}}}]}}"#);
        for (first, fault) in [
            ("1", None),
            ("1.0000001", None),
            ("1.0001", Some(Fault::Feasibility)),
        ] {
            assert_fault(
                &problem,
                &format!(r#"{{"x": [{}]}}"#, x.replacen('1', first, 1)),
                fault,
            );
        }
    }
}

#[test]
fn a_large_entry_hides_no_fault_elsewhere_in_its_matrix() {
    let problem =
        r#"{"c": [0, 0], "set": [{"kind": "psd", "F": [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]}]}"#;
    assert_fault(problem, r#"{"x": [1e12, -1]}"#, Some(Fault::Feasibility));
}

#[test]
fn the_value_of_a_point_includes_g() {
    for (term, value) in [
        (r#""kind": "l1""#, "7"),
        (r#""kind": "l2""#, "5"),
        (r#""kind": "linf""#, "4"),
        (r#""kind": "squares", "weight": 2"#, "25"),
        (r#""kind": "nuclear", "rows": 2"#, "7"),
    ] {
        let problem =
            format!(r#"{{"sense": "max", "c": [1, 0, 0, 0], "offset": -3, "g": [{{{term}}}]}}"#);
        let claim = |value| {
            format!(r#"{{"status": "feasible", "objective": -{value}, "x": [3, 0, 0, -4]}}"#)
        };
        assert_fault(&problem, &claim(value), None);
        assert_fault(&problem, &claim("6"), Some(Fault::Value));
    }
}

#[test]
fn a_matrix_variable_is_judged_by_its_rows() {
    let at = |off, last| {
        let x = format!("[[1, {off}, {off}], [{off}, 1, {off}], [{off}, {off}, {last}]]");
        format!(r#"{{"status": "optimal", "objective": 2.25, "x": {x}}}"#)
    };
    let triangle = "3 3\n1 2\n2 3\n1 3";
    assert_fault(triangle, &at(-0.5, 1), None);
    assert_fault(triangle, &at(-0.6, 1), Some(Fault::Feasibility));
    assert_fault(triangle, &at(-0.5, 2), Some(Fault::Feasibility));
    assert_fault(triangle, &at(0.0, 1), Some(Fault::Value));
}

#[test]
fn small_residuals_are_noted_in_a_refuted_answer() {
    let problem = r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1e-9]]}]}"#;
    let answer = r#"{"status": "optimal", "objective": -1, "x": [-1]}"#;
    let judgement = assert_fault(problem, answer, Some(Fault::Objective));
    assert_eq!(judgement.residuals_within_tol, Some(true));
    assert!(judgement.reason.contains("ill-posed"));
}

#[test]
fn a_file_printed_to_few_digits_is_not_blamed() {
    let problem = "1\n1\n-1\n1\n0 1 1 1 1\n1 1 1 1 3";
    let answer =
        |x| format!("phase.value = pdOPT\nobjValPrimal = +3.33333333e-01\nxVec =\n{{{x}}}");
    let judgement = graded_at(problem, &answer("+3.333e-01"), "1e-6");
    assert_eq!(
        (judgement.verdict, judgement.few_digits),
        (Ruling::Undecided, true)
    );
    assert!(judgement.reason.contains("4 digits"));
    assert_fault(problem, &answer("+3.300e-01"), Some(Fault::Feasibility));
}

#[test]
fn a_ray_in_a_csdp_file_is_a_claim_about_the_status() {
    for (problem, answer, status) in [
        (
            "1\n1\n-2\n1\n0 1 1 1 1\n1 1 1 1 1\n1 1 2 2 -1",
            "9\n1 1 1 1 1\n1 1 2 2 1\n2 1 1 1 1\n2 1 2 2 1",
            PeerStatus::Infeasible,
        ),
        (
            "1\n1\n-1\n-1\n0 1 1 1 5\n1 1 1 1 1",
            "1\n1 1 1 1 1\n2 1 1 1 1e-9",
            PeerStatus::DualInfeasible,
        ),
    ] {
        let read = PeerAnswer::read(
            &Source::new("a.sol", answer),
            &Problem::parse(problem).unwrap(),
        );
        assert_eq!(read.unwrap().status, status);
        assert_fault(problem, answer, None);
    }
}

#[test]
fn the_solution_files_of_csdp_and_sdpa_are_confirmed() {
    for (name, answer) in [
        ("control1", "csdp.sol"),
        ("control1", "sdpa17.out"),
        ("truss1", "csdp.sol"),
        ("truss1", "sdpa17.out"),
    ] {
        let Some(problem) = shared(&format!("data/sdplib/{name}.dat-s")) else {
            return;
        };
        let answer = shared(&format!("data/answers/{name}.{answer}")).unwrap();
        let (exit, result) = json(&["judge", problem.to_str().unwrap(), answer.to_str().unwrap()]);
        assert_eq!(
            (exit, result["verdict"].as_str()),
            (0, Some("confirmed")),
            "{result}"
        );
    }
}

/// Clarabel 0.11.1's value for control1, SCS 3.4's for hinf9, and SDPLIB's own for hinf1.
#[test]
fn published_wrong_values_are_refuted_with_a_certificate() {
    for (name, objective, bound) in [
        ("control1", 18.056, "upper"),
        ("hinf9", 141.1, "lower"),
        ("hinf1", 2.0326, "upper"),
    ] {
        let Some(problem) = shared(&format!("data/sdplib/{name}.dat-s")) else {
            return;
        };
        let folder = tempfile::tempdir().unwrap();
        let [answer, proof] =
            ["answer", "proof"].map(|name| folder.path().join(name).display().to_string());
        fs::write(
            &answer,
            format!(r#"{{"status": "optimal", "objective": {objective}}}"#),
        )
        .unwrap();
        let problem = problem.to_str().unwrap();
        let (exit, result) = json(&["judge", problem, &answer, "--certificate", &proof]);
        assert_eq!(
            (exit, result["verdict"].as_str()),
            (1, Some("refuted")),
            "{result}"
        );
        let (exit, checked) = json(&["check", problem, &proof]);
        let proved: f64 = checked[bound].as_str().unwrap().parse().unwrap();
        assert!(
            exit == 0 && (proved < objective) == (bound == "upper"),
            "{checked}"
        );
    }
}
