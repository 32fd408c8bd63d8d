//! Each check, failing. `t0`, `m0`, `Delta`, `lambda`, `neighbourhood`, `lemma5` and `k_max` fail on the errata's witnesses.

use std::collections::BTreeSet;

use proxpath::{Barrier, Custom, Derivatives, Matrix, Real, Term, Verdict};

use super::*;

fn failing(run: &Run) -> Vec<&'static str> {
    run.violations().iter().map(|check| check.name).collect()
}

fn box_with(change: impl FnOnce(&mut Options)) -> Run {
    start(BOX, &options(Method::Paper, change))
}

#[test]
fn a_bad_start_fails_its_own_check() {
    assert_eq!(failing(&box_with(|_| {})), [""; 0]);
    assert_eq!(
        failing(&box_with(|options| options.beta = Some(number("0.1112")))),
        ["beta"]
    );
    assert_eq!(
        failing(&box_with(|options| options.x0 = Some(vec![number("0.1")])))[0],
        "kappa"
    );
    for eta in ["-0.001", "0.1", "1.9"] {
        assert_eq!(
            failing(&box_with(|options| options.eta = Some(number(eta))))[0],
            "eta",
            "{eta}"
        );
    }
}

#[test]
fn a_moved_iterate_fails_the_checks_of_its_step() {
    let run = after(&box_with(|_| {}), 300);
    let moved = |x: &str| failing(&run.with_entry(0, &number(x)).unwrap());
    assert!(moved("1").contains(&"interior"));
    for name in ["delta", "neighbourhood", "gap"] {
        assert!(moved("0").contains(&name), "{name}");
    }
    let graph = after(&start(CYCLE, &to_digits(Method::Paper, 3)), 3);
    assert!(
        check(&graph.with_entry(0, &number("1.01")).unwrap(), "interior")
            .advice
            .contains("equalities")
    );
}

#[test]
fn only_some_checks_apply_to_two_phase_and_long() {
    let applying = |method| {
        let checks = after(&start(CYCLE, &to_digits(method, 3)), 20).checks();
        checks
            .into_iter()
            .filter(|check| check.verdict != Verdict::NotApplicable)
            .map(|check| check.name)
            .collect::<Vec<_>>()
    };
    assert_eq!(applying(Method::Long), ["interior"]);
    let two_phase = applying(Method::TwoPhase);
    assert!(
        two_phase.contains(&"neighbourhood")
            && ["kappa", "eta", "t0", "m0"]
                .iter()
                .all(|name| !two_phase.contains(name))
    );
}

/// `-scale log(1 - x^2)`, claiming nu = 1. It is self-concordant only for scale >= 1, and its nu is its scale.
struct Scaled(f64);

impl<T: Real> Barrier<T> for Scaled {
    fn nu(&self) -> f64 {
        1.0
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let (x, room) = (u[0].clone(), -u[0].clone().square() + 1.0);
        let curvature = (x.clone().square() + 1.0) * (2.0 * self.0) / room.clone().square();
        let gradient = vec![x * (2.0 * self.0) / &room];
        (room > 0.0).then(|| {
            Derivatives::new(
                -room.ln() * self.0,
                gradient,
                Matrix::from_element(1, 1, curvature),
            )
        })
    }
}

/// `-k x^2 / 2`, which is not convex. Its prox is the stationary point.
struct Concave(f64);

impl<T: Real> Term<T> for Concave {
    fn value(&self, v: &[T]) -> Option<T> {
        Some(v[0].clone().square() * (-self.0 / 2.0))
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        vec![v[0].clone() / (step.clone() * -self.0 + 1.0)]
    }
}

/// `|x|`, with a subgradient at 0 that is none.
struct Misjudged;

impl<T: Real> Term<T> for Misjudged {
    fn value(&self, v: &[T]) -> Option<T> {
        Some(v[0].clone().abs())
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        vec![v[0].clone() - v[0].clone().max(-step.clone()).min(step.clone())]
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        Some(vec![v[0].like(3.0)])
    }
}

/// The checks that fail within 100 steps of `run`, or before it can go no further.
fn failures(run: Run) -> BTreeSet<&'static str> {
    let runs = std::iter::successors(Some(run), |run| run.step().ok());
    let checks = runs.take(100).flat_map(|run| run.checks());
    checks
        .filter(|check| check.verdict == Verdict::Fails)
        .map(|check| check.name)
        .collect()
}

#[track_caller]
fn assert_fail(run: Run, names: &[&str]) {
    let failed = failures(run);
    assert!(names.iter().all(|name| failed.contains(name)), "{failed:?}");
}

fn scaled(scale: f64, options: &Options) -> Run {
    let problem = Custom::new(&Problem::parse(r#"{"c": [1]}"#).unwrap());
    problem
        .barrier(&[0], Scaled(scale))
        .unwrap()
        .start(options)
        .unwrap()
}

#[test]
fn lemma_7_fails_for_a_barrier_with_a_false_nu() {
    let options = to_digits(Method::Paper, 8);
    assert_eq!(
        failures(after(&scaled(1.0, &options), 100)),
        BTreeSet::new()
    );
    assert_fail(after(&scaled(16.0, &options), 200), &["lemma7", "Delta"]);
}

#[test]
fn lemma_6_fails_for_a_barrier_that_is_not_self_concordant() {
    let run = after(&scaled(0.01, &to_digits(Method::Exact, 8)), 250);
    let behind = (run.x()[0].to_rational().unwrap() + 1u8) * 3u8 / 2u8 - 1u8;
    assert_fail(
        run.with_entry(0, &behind).unwrap(),
        &["lemma6", "lemma6_move"],
    );
}

#[test]
fn lemmas_1_to_3_fail_for_a_term_that_is_not_convex() {
    let problem = Custom::new(&Problem::parse(&BOX.replace("[1]", "[0.01]")).unwrap());
    let options = options(Method::Paper, |options| options.t0 = Some(8.into()));
    assert_fail(
        problem
            .term(&[0], Concave(8.0))
            .unwrap()
            .start(&options)
            .unwrap(),
        &["lemma1", "lemma2", "lemma3"],
    );
}

#[test]
fn lemma_4_fails_for_a_false_subgradient() {
    let problem = Custom::new(&Problem::parse(BOX).unwrap())
        .term(&[0], Misjudged)
        .unwrap();
    assert_fail(
        problem.start(&to_digits(Method::Paper, 8)).unwrap(),
        &["lemma4"],
    );
}
