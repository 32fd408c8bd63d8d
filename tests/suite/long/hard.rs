//! Small problems with no interior, no optimum or no zero gap, whose answers are known in closed form.

use proxpath::{Answer, Problem, Rational, Status};

use super::{assert_encloses, at, number, solved};

fn answer(text: &str) -> Answer {
    solved(&Problem::parse(text).unwrap(), &at(30))
}

#[test]
fn degenerate_problems_are_enclosed() {
    let cases = [
        (
            "no constraint and no objective",
            r#"{"c": [0, 0], "offset": 3}"#,
            "3",
        ),
        (
            "a free quadratic",
            r#"{"c": [1, 0], "g": [{"kind": "quadratic", "P": [[3, 0], [0, 0]]}]}"#,
            "-1/6",
        ),
        (
            "a line that touches a ball",
            r#"{"c": [1, 1], "set": [{"kind": "ball", "radius": 1}], "equalities": {"A": [[3, 4]], "b": [5]}}"#,
            "7/5",
        ),
        (
            "a ball of radius zero",
            r#"{"c": [1, 2], "set": [{"kind": "ball", "radius": 0, "b": [-1, -2]}]}"#,
            "5",
        ),
        (
            "equalities that leave one point",
            r#"{"c": [1, 1], "set": [{"kind": "ball", "radius": 2}], "equalities": {"A": [[1, 0], [0, 1]], "b": [1, 1]}}"#,
            "2",
        ),
        (
            "an infimum that is not reached",
            r#"{"c": [1, 0], "set": [{"kind": "psd", "F0": [[0, 1], [1, 0]], "F": [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]}]}"#,
            "0",
        ),
        (
            "an exponential that only tends to zero",
            r#"{"c": [0, 1], "set": [{"kind": "exp", "A": [[1, 0], [0, 0], [0, 1]], "b": [0, 1, 0]}]}"#,
            "0",
        ),
        (
            "a norm that just balances the cost",
            r#"{"c": [3, 4], "g": [{"kind": "l2", "weight": 5}]}"#,
            "0",
        ),
        (
            "a point on the curved boundary",
            r#"{"c": [1], "set": [{"kind": "exp", "A": [[1], [0], [0]], "b": [0, 1, 1]}, {"kind": "nonnegative"}]}"#,
            "0",
        ),
        (
            "multipliers on the curved boundary",
            r#"{"c": [-1, -1, 1], "set": [{"kind": "exp"}]}"#,
            "0",
        ),
        (
            "a small ball far away",
            r#"{"c": [3, 4], "set": [{"kind": "ball", "radius": 1, "b": [-4e60, 3e60]}]}"#,
            "-5",
        ),
        (
            "data beyond f64",
            r#"{"c": [3, 4], "set": [{"kind": "ball", "radius": 1e400}]}"#,
            "-5e400",
        ),
        (
            "a sliver",
            r#"{"c": [0, 1], "set": [{"kind": "ball", "radius": "1.000000000000000000000000000000000000000200000000000000000000000000000000000000020000000000000000000000000000000000000002"}], "equalities": {"A": [[1, 0]], "b": [1]}}"#,
            "-2e-20",
        ),
    ];
    for (name, text, optimum) in cases {
        assert_encloses(name, &answer(text), 30, &number(optimum), &number("1e-50"));
    }
}

#[test]
fn empty_and_unbounded_problems_are_told_apart() {
    let cases = [
        (
            r#"{"c": [1, 1], "set": [{"kind": "ball", "radius": 1}], "equalities": {"A": [[3, 4]], "b": [5.000000000001]}}"#,
            Status::Infeasible,
        ),
        (
            r#"{"c": [0, -1], "set": [{"kind": "ball", "radius": 1, "on": [0]}], "g": [{"kind": "box", "on": [0], "lower": 2, "upper": 3}]}"#,
            Status::Infeasible,
        ),
        (
            r#"{"c": [3, 4], "g": [{"kind": "l2", "weight": 4.999999999999}]}"#,
            Status::Unbounded,
        ),
        (
            r#"{"c": [1, -1], "set": [{"kind": "nonnegative"}], "g": [{"kind": "quadratic", "P": [[1, 0], [0, 0]]}]}"#,
            Status::Unbounded,
        ),
    ];
    for (text, status) in cases {
        let answer = answer(text);
        assert!(
            answer.status == status && answer.proved,
            "{text}: {}",
            answer.reason
        );
    }
}

/// The objective falls without end along a parabola, but along no ray.
#[test]
fn a_ball_never_yields_a_false_optimum() {
    let answer = answer(
        r#"{"c": [1, 0], "set": [{"kind": "psd", "F0": [[1, 0], [0, 0]], "F": [[[0, 1], [1, 0]], [[0, 0], [0, 1]]]}]}"#,
    );
    assert_eq!((answer.status, &answer.lower), (Status::Undecided, &None));
    let (radius, bound) = answer.within_radius.unwrap();
    // Within the radius R the optimum is just above -sqrt(R).
    assert!(radius > number("1e16") && (bound.square() / radius - 1_u32).abs() < number("1e-6"));
}

#[test]
fn the_zeros_of_a_sparse_answer_are_exact() {
    let answer = answer(
        r#"{"c": [1, "-1/3", 3, 4], "set": [{"kind": "ball", "radius": 1}], "g": [{"kind": "l1", "weight": 2}]}"#,
    );
    assert!(answer.proved);
    assert_eq!(
        answer
            .x
            .unwrap()
            .iter()
            .map(Rational::is_zero)
            .collect::<Vec<_>>(),
        [true, true, false, false]
    );
}

#[test]
fn an_empty_set_far_from_the_origin_is_proved_empty() {
    let far = r#"{"c": [1, -100, "-1/5000"], "set": [
        {"kind": "ball", "radius": 4, "A": [[1, 0, 0], [0, 100, 0], [0, 0, 1e-4]], "b": [0, -1e12, 1e6]},
        {"kind": "exp", "A": [[1, 0, 0], [0, 100, 0], [0, 0, 1e-4]], "b": [0, -1e12, 1e6]},
        {"kind": "ball", "radius": 3, "A": [[2, -200, -1e-4], [2, 200, -2e-4], [0, -100, 2e-4]],
         "b": [1999999000000, -2000001999999, 1000002000003]}]}"#;
    assert_eq!(answer(far).status, Status::Infeasible);
}
