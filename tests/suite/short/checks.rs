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

/// The checks that fail within 400 steps, or before the run can go no further.
fn failures(problem: proxpath::Result<Custom>, options: &Options) -> BTreeSet<&'static str> {
    let runs = std::iter::successors(Some(problem.unwrap().start(options).unwrap()), |run| {
        run.step().ok()
    });
    runs.take(400).flat_map(|run| failing(&run)).collect()
}

#[test]
fn the_lemmas_fail_where_the_barrier_or_the_term_breaks_their_hypotheses() {
    let paper = to_digits(Method::Paper, 8);
    let scaled = |scale| {
        failures(
            Custom::new(&Problem::parse(r#"{"c": [1]}"#).unwrap()).barrier(&[0], Scaled(scale)),
            &paper,
        )
    };
    let on_box = || Custom::new(&Problem::parse(BOX).unwrap());
    assert_eq!(scaled(1.0), BTreeSet::new());
    let cases = [
        (scaled(16.0), &["lemma7", "Delta", "gap"][..]),
        (scaled(1e-4), &["lemma6", "lemma6_move"]),
        (
            failures(on_box().term(&[0], Concave(8.0)), &paper),
            &["lemma1", "lemma2", "lemma3"],
        ),
        (
            failures(on_box().term(&[0], Misjudged), &paper),
            &["lemma4"],
        ),
    ];
    for (failed, expected) in &cases {
        assert!(
            expected.iter().all(|name| failed.contains(name)),
            "{expected:?} are not all in {failed:?}, of {cases:?}"
        );
    }
}
