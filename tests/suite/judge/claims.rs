//! What an answer claims, and no more.

use proxpath::{Fault, Ruling};

use super::{INFEASIBLE, UNBOUNDED, assert_fault, graded_at};
use crate::support::json;

const BOX: &str = r#"{"c": [1, 1], "set": [{"kind": "box", "lower": -1, "upper": 1}]}"#;
/// x0 can grow without end, but x1 has no value.
const BOTH: &str = r#"{"c": [-1, 0], "set": [{"kind": "nonnegative", "A": [[1, 0], [0, 1], [0, -1]], "b": [0, -1, 0]}]}"#;

#[test]
fn a_value_that_was_not_read_is_not_confirmed() {
    use Ruling::{Confirmed, Refuted, Undecided};
    for (problem, keys, verdict) in [
        (BOX, "", Confirmed),
        (BOX, r#", "obj": 12345"#, Undecided),
        (BOX, r#", "objective": null"#, Undecided),
        (BOX, r#", "x": null"#, Undecided),
        (BOX, r#", "objective": null, "x": [-1, -1]"#, Undecided),
        (BOX, r#", "objective": null, "x": [0, 0]"#, Refuted),
        (BOX, r#", "objective": -2, "x": null, "time": 3"#, Confirmed),
        (BOX, r#", "x": [-1, -1], "time": 3"#, Confirmed),
        (INFEASIBLE, r#", "obj": 12345"#, Refuted),
    ] {
        let answer = format!(r#"{{"status": "optimal"{keys}}}"#);
        assert_eq!(
            graded_at(problem, &answer, "1e-6").verdict,
            verdict,
            "{answer}"
        );
    }
}

#[test]
fn the_weaker_statuses_are_confirmed_just_when_they_are_true() {
    let curved = r#"{"c": [-1, 0], "g": [{"kind": "squares", "on": [0]}],
        "set": [{"kind": "nonnegative", "A": [[0, 1], [0, -1]], "b": [-1, 0]}]}"#;
    for (problem, truths) in [
        (BOX, [false, false, false]),
        (INFEASIBLE, [false, true, false]),
        (curved, [false, true, false]),
        (BOTH, [true, true, false]),
        (UNBOUNDED, [true, true, true]),
    ] {
        for (status, holds) in ["dual_infeasible", "infeasible_or_unbounded", "unbounded"]
            .iter()
            .zip(truths)
        {
            let answer = format!(r#"{{"status": "{status}"}}"#);
            assert_fault(problem, &answer, (!holds).then_some(Fault::Status));
        }
    }
}

#[test]
fn a_suspicion_of_sdpa_can_be_confirmed_but_not_refuted() {
    for (phase, true_of) in [
        ("pUNBD", UNBOUNDED),
        ("pFEAS_dINF", UNBOUNDED),
        ("dUNBD", INFEASIBLE),
        ("pINF_dFEAS", INFEASIBLE),
        ("pdINF", BOTH),
    ] {
        let answer = format!("phase.value = {phase}");
        assert_fault(true_of, &answer, None);
        let judgement = graded_at(BOX, &answer, "1e-6");
        assert_eq!(
            (judgement.verdict, judgement.fault),
            (Ruling::Undecided, None)
        );
        assert!(judgement.reason.contains("means only"));
    }
}

#[test]
fn sdpa_is_given_a_maximum_negated() {
    let problem =
        r#"{"sense": "max", "c": [1], "set": [{"kind": "nonnegative", "A": [[-1]], "b": 2}]}"#;
    assert_fault(
        problem,
        "phase.value = pdOPT\nobjValPrimal = -2\nxVec =\n{2.0000000000}",
        None,
    );
}

#[test]
fn the_users_answers_get_their_verdicts() {
    for (problem, answer, verdict) in [
        ("box2.json", "misspelt.answer.json", "undecided"),
        (
            "both_infeasible_thin.dat-s",
            "both_infeasible_thin.csdp.sol",
            "confirmed",
        ),
        ("far_optimum.dat-s", "far_optimum.sdpa.out", "undecided"),
    ] {
        let Some(folder) = crate::support::shared("cases/users") else {
            return;
        };
        let [problem, answer] =
            [problem, answer].map(|name| folder.join(name).display().to_string());
        let (_, result) = json(&["judge", &problem, &answer, "--threads", "1"]);
        assert_eq!(result["verdict"], verdict, "{result}");
    }
}

#[test]
fn a_constraint_is_called_by_its_name() {
    let problem = r#"{"c": [0, 0], "set": [{"kind": "ball", "radius": 9, "name": "reach"}],
        "g": [{"kind": "nonnegative", "name": "stock"}]}"#;
    for (x, name) in [
        ("[10, 0]", "`reach` (ball)"),
        ("[0, -1]", "entry 1 of `stock` (nonnegative)"),
    ] {
        let judgement = assert_fault(
            problem,
            &format!(r#"{{"x": {x}}}"#),
            Some(Fault::Feasibility),
        );
        assert_eq!(judgement.worst.unwrap().constraint, name);
    }
}

#[test]
fn a_large_sparse_matrix_is_tested_by_its_entries() {
    let problem = "1\n1\n20000\n1\n0 1 1 20000 1\n1 1 1 1 1\n1 1 20000 20000 1";
    assert_fault(problem, r#"{"x": [1]}"#, None);
    assert_fault(problem, r#"{"x": [0.9]}"#, Some(Fault::Feasibility));
}
