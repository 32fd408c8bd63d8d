//! Limits, fixed precisions and resuming.

use proxpath::{Inner, Precision, Problem, Rational, Status, solve_observed};

use super::{assert_encloses, at, solved};

/// The optimum is -3.
fn problem() -> Problem {
    Problem::parse(r#"{"c": [1, 2, 2], "set": [{"kind": "ball", "radius": 1}, {"kind": "box", "lower": -1, "upper": 2}]}"#).unwrap()
}

#[test]
fn a_fixed_precision_is_never_raised() {
    for (precision, bits, digits) in [(Precision::F64, 53, 8), (Precision::Bits(100), 100, 20)] {
        let mut options = at(digits);
        options.precision = precision;
        assert_encloses(
            "within reach",
            &solved(&problem(), &options),
            digits,
            &(-3).into(),
            &Rational::new(),
        );
        options.accuracy = at(60).accuracy;
        let answer = solved(&problem(), &options);
        assert_eq!((answer.status, answer.bits), (Status::Undecided, bits));
        assert!(answer.reason.contains("precision"), "{}", answer.reason);
        assert!(answer.lower.unwrap() <= -3 && answer.upper.unwrap() >= -3);
    }
}

#[test]
fn a_stopped_run_keeps_the_bounds_that_it_has() {
    let mut options = at(30);
    options.steps = Some(5);
    let answer = solved(&problem(), &options);
    assert_eq!(
        (answer.status, answer.iterations, answer.proved),
        (Status::Stopped, 5, false)
    );
    assert!(answer.lower.unwrap() < -3 && answer.upper.unwrap() > -3);
}

#[test]
fn a_resumed_run_goes_on_from_its_iterate() {
    let (mut options, mut seen) = (at(200), Vec::new());
    solve_observed(&problem(), &options, &mut |progress| {
        seen.push(progress.resume())
    })
    .unwrap();
    let resume = seen.into_iter().find(|iterate| iterate.t < 1e-25).unwrap();
    options.resume = Some(resume.clone());
    let mut seen = Vec::new();
    let answer = solve_observed(&problem(), &options, &mut |progress| {
        seen.push((progress.k, progress.t.clone()))
    })
    .unwrap();
    assert!(seen.iter().all(|(k, t)| *k >= resume.k && *t < 1e-24));
    assert_encloses("resumed", &answer, 200, &(-3).into(), &Rational::new());
}

#[test]
fn primal_dual_steps_take_over_from_an_inner_solver_that_cannot_decide() {
    let mut options = at(8);
    options.inner = Inner::Newton;
    let ray = Problem::parse(
        r#"{"c": [-2], "set": [{"kind": "nonnegative"}], "g": [{"kind": "l1", "weight": 1}]}"#,
    )
    .unwrap();
    assert_eq!(solved(&ray, &options).status, Status::Unbounded);
    let answer = solved(&problem(), &options);
    assert!(answer.proved && !answer.reason.contains("took over"));
}
