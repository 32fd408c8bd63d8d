//! Problems on which a run could say something false, or not stop.

use std::sync::atomic::Ordering;
use std::time::Duration;

use proxpath::{Custom, Halt, Precision, Real, Term};

use super::*;

/// `-1e-7 log x` has no minimum, but falls too slowly to draw the iterates to the edge of the ball.
#[test]
fn an_objective_that_falls_for_ever_is_never_optimal() {
    let log = r#"{"c": [0, "-1e-7"], "set": [{"kind": "exp", "A": [[0, 1], [0, 0], [1, 0]], "b": [0, 1, 0]}]}"#;
    let root = r#"{"c": [0, "-1e-9"], "set": [{"kind": "lorentz", "A": [[1, 0], [1, 0], [0, 2]], "b": [1, -1, 0]}]}"#;
    for (text, method) in [
        (log, Method::Paper),
        (log, Method::TwoPhase),
        (root, Method::Sharp),
    ] {
        let answer = solve(text, &to_digits(method, 3));
        assert!(
            answer.status == Status::Undecided && answer.reason.contains("on the radius"),
            "{}",
            answer.reason
        );
    }
}

/// `slope x`, which the exact checker cannot see.
struct Linear(f64);

impl<T: Real> Term<T> for Linear {
    fn value(&self, v: &[T]) -> Option<T> {
        Some(v[0].clone() * self.0)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        vec![v[0].clone() - step.clone() * self.0]
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        Some(vec![v[0].like(self.0)])
    }
}

#[test]
fn with_an_added_term_the_ball_must_be_shown_not_to_matter() {
    let ray = Problem::parse(r#"{"c": [0], "set": [{"kind": "nonnegative", "b": [5]}]}"#).unwrap();
    let solve = |slope| {
        let custom = Custom::new(&ray).term(&[0], Linear(slope)).unwrap();
        custom.solve(&to_digits(Method::Sharp, 3)).unwrap()
    };
    assert_solved(&solve(1.0), -5.0, 1e-3, "a rising ray");
    assert_eq!(solve(-1e-12).status, Status::Undecided);
}

/// The centre of the box misses the semidefinite term by less than the rounding of its largest entry.
#[test]
fn rounding_within_a_prox_breaks_no_lemma() {
    let scaled = r#"{"c": [0, 0, 0, 0], "offset": -1, "g": [{"kind": "psd", "center": [-4, 0, 0, "1/75000000"], "on": [0, 1, 2, 3]}],
        "set": [{"kind": "box", "lower": [1e7, -1e-8, -1e-8, "1/300000000"], "upper": [2e7, 1e-8, 1e-8, "6/300000000"]}]}"#;
    let shared = crate::support::shared("cases/users/scaled-psd-term.json");
    let shared = shared.map(|path| std::fs::read_to_string(path).unwrap());
    for text in shared.as_deref().into_iter().chain([scaled]) {
        let mut options = to_digits(Method::Sharp, 1);
        assert_solved(&solve(text, &options), -1.0, 0.0, text);
        options.precision = Precision::F64;
        let answer = solve(text, &options);
        assert!(
            answer.status != Status::Violated && answer.violations.is_empty(),
            "{}",
            answer.reason
        );
    }
}

/// The variables of the term differ in scale by twenty orders, which stalls Newton's method on the prox.
#[test]
fn an_inner_solver_that_stalls_breaks_no_lemma() {
    let scaled = r#"{"c": [0, -1e-8, 1e12, -2], "set": [{"kind": "box", "lower": [997e8, -3e8, -4e-12, 2], "upper": [1001e8, 1e8, 0, 6]}],
        "g": [{"kind": "ball", "center": [99975e6, -275e6, -1.5e-12, 2.25], "radius": 1e-12}]}"#;
    let answer = solve(
        scaled,
        &options(Method::Sharp, |options| options.steps = Some(12)),
    );
    assert!(
        answer.status != Status::Violated && answer.violations.is_empty(),
        "{}",
        answer.reason
    );
}

#[test]
fn a_set_that_fixes_some_entries_has_a_start() {
    let fixed = [
        r#"{"kind": "box", "lower": [-1, 0.1], "upper": [1, 0.1]}"#,
        r#"{"kind": "box", "lower": [-1, 0.1], "upper": [1, 0.1]}, {"kind": "nonnegative", "A": [[0, 1]], "b": [-0.1]}"#,
        r#"{"kind": "box", "lower": -1, "upper": 1}, {"kind": "ball", "radius": 0, "A": [[0, 1]], "b": [-0.1]}"#,
        r#"{"kind": "box", "lower": [-1, 0.1], "upper": [-1, 0.1]}"#,
    ];
    for set in fixed {
        let answer = solve(
            &format!(r#"{{"c": [1, 2], "set": [{set}]}}"#),
            &to_digits(Method::Sharp, 3),
        );
        assert_solved(&answer, -0.8, 1e-3, set);
    }
}

/// Work within a step is given up half a second after the interrupt is first seen.
#[test]
fn an_interrupt_ends_steps_and_checks_and_leaves_the_run_as_it_was() {
    let options = to_digits(Method::Paper, 3);
    let run = after(&start(BOX, &options), 1);
    options.interrupt.store(true, Ordering::Relaxed);
    let next = run.step().map(|next| next.x());
    std::thread::sleep(Duration::from_millis(600));
    assert_eq!(run.step().err(), Some(Halt::Interrupted));
    assert!(run.value("lambda").is_err() && run.violations().is_empty());
    options.interrupt.store(false, Ordering::Relaxed);
    assert!(run.value("lambda").is_ok());
    assert!(next.is_err() || next == Ok(after(&run, 1).x()));
}
