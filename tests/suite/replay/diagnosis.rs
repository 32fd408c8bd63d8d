//! What `replay` says of a mistake.

use proxpath::{Accuracy, Float, Trace};

use super::*;
use Variant::*;

fn names(found: &Replay) -> Vec<&'static str> {
    found.mistakes.iter().map(|mistake| mistake.name).collect()
}

#[test]
fn each_usual_mistake_is_named() {
    let mistakes = [
        (FlippedShift, "flipped zeta0", "flipped"),
        (DroppedShift, "missing zeta0", "missing"),
        (AlwaysStaleT, "stale t", "the steps seem"),
        (StaleT(230), "stale t", "step 230 seems"),
        (StaleHessian, "stale Hessian", "the iterate before"),
        (Damped, "damped step", "1/(1 + |d|)"),
        (Weight(1.7), "wrong weight", "g by 1.7,"),
        (NoProx(77), "missing prox", "from step 77 on"),
        (PlainProx, "Euclidean prox", "erratum 7"),
        (PrintedT0, "erratum 2", "upside down"),
        (PrintedM, "erratum 3", "divides by n"),
        (PrintedSigma, "erratum 5", "leaves m out"),
        (OffKink, "erratum 11", "model gap"),
    ];
    for (bug, name, words) in mistakes {
        let found = replay(&trace(bug)).unwrap();
        let is_said = found.reason.contains(words) && !found.reason.contains("more closely");
        assert!(
            names(&found) == [name] && is_said,
            "{bug:?}: {}",
            found.reason
        );
    }
}

#[test]
fn a_loose_solve_gets_the_expected_iterate_and_no_guess() {
    let found = replay(&trace(LooseSolve(150))).unwrap();
    assert!(
        names(&found).is_empty() && found.reason.contains("more closely"),
        "{}",
        found.reason
    );
    let step = found.deviation.unwrap();
    assert!((step.x[2].to_f64() - peer::iterates(Right)[150].1[2]).abs() < 1e-9);
    assert_eq!(step.worst.iter().map(|(i, _)| *i).collect::<Vec<_>>(), [2]);
    assert!(((step.distance / step.delta).to_f64() - 2.0).abs() < 1e-3);
    let failed = found.margins.last().unwrap();
    assert!(failed.name == "delta" && failed.margin().unwrap() < 0);
}

#[test]
fn a_larger_nu_and_a_usual_xi0_are_inferred() {
    let found = replay(&trace(Nu(6.0))).unwrap();
    assert_eq!(
        (found.verdict, found.inferred_nu),
        (Ruling::Confirmed, Some(6.into()))
    );
    // The sign of 0 taken for 1, and the subgradient with the least c0.
    for xi0 in [[0.5; 3], [-0.5, 0.25, 0.5]] {
        let found = replay(&trace(Xi0(xi0))).unwrap();
        assert_eq!(found.verdict, Ruling::Confirmed, "{}", found.reason);
        let mut pairs = found.inferred_xi0.unwrap().into_iter().zip(xi0);
        assert!(pairs.all(|(inferred, given)| (inferred - given).abs() < 1e-9));
    }
}

#[test]
fn any_other_xi0_is_asked_for() {
    let lines = trace(Xi0([0.3, -0.1, 0.2]));
    let found = replay(&lines).unwrap();
    assert!(
        found.verdict == Ruling::Undecided && found.reason.contains("give it as `xi0`"),
        "{}",
        found.reason
    );
    let given = lines.replacen('{', r#"{"xi0": [0.3, -0.1, 0.2], "#, 1);
    assert_eq!(replay(&given).unwrap().verdict, Ruling::Confirmed);
}

/// The trace of `variant`, held in memory, up to step `last`.
fn held(variant: Variant, last: usize) -> Trace {
    let float = |value| Float::with_val(53, value);
    let iterates = peer::iterates(variant).into_iter().take(last + 1);
    let iterates = iterates.map(|(t, x)| (float(t), x.map(float).to_vec()));
    Trace::new(&Problem::parse(peer::PROBLEM).unwrap(), iterates).unwrap()
}

fn settings() -> (Rational, Options) {
    let mut options = Options::default();
    (options.method, options.accuracy) = (Method::Paper, Accuracy::Eps((1, 1000).into()));
    ((1, 1_000_000).into(), options)
}

#[test]
fn a_confirmed_trace_shows_its_margins_and_its_mistake() {
    let (tol, options) = settings();
    // The first steps are so short that damping them is within delta.
    let found = held(Damped, 60)
        .replay(&tol, &options, &mut |_| {})
        .unwrap();
    assert_eq!(
        (found.verdict, names(&found)),
        (Ruling::Confirmed, vec!["damped step"]),
        "{}",
        found.reason
    );
    let found = held(Inexact, 100)
        .replay(&tol, &options, &mut |_| {})
        .unwrap();
    let gap = found
        .margins
        .iter()
        .find(|check| check.name == "delta")
        .unwrap();
    let used = gap.value.clone().unwrap() / gap.bound.as_ref().unwrap();
    assert!((used.to_f64() - 0.81).abs() < 0.01);
}

/// The printed bound is `log(psi/(t0 eps)) / -log(1 - sigma) + 1`.
#[test]
fn a_trace_that_ends_at_the_printed_k_max_is_told_so() {
    let (tol, options) = settings();
    let first = held(Right, 0)
        .runs(&tol, &options)
        .unwrap()
        .next()
        .unwrap()
        .unwrap();
    let [psi, t0, sigma] = ["psi", "t0", "sigma"].map(|name| match first.value(name) {
        Ok(proxpath::Value::Scalar(value)) => value.to_f64(),
        other => panic!("{other:?}"),
    });
    let k_max = ((psi / t0 * 1000.0).ln() / -(1.0 - sigma).ln()) as usize + 1;
    for (last, expected) in [(k_max, &["erratum 4"][..]), (k_max + 1, &[])] {
        assert_eq!(
            names(
                &held(Right, last)
                    .replay(&tol, &options, &mut |_| {})
                    .unwrap()
            ),
            expected
        );
    }
}

#[test]
fn the_runs_of_a_trace_go_past_its_bad_step() {
    let ((tol, options), trace) = (settings(), held(LooseSolve(150), 152));
    let runs: Vec<_> = trace
        .runs(&tol, &options)
        .unwrap()
        .map(Result::unwrap)
        .collect();
    let fails = |k: usize| {
        runs[k]
            .violations()
            .iter()
            .any(|check| check.name == "delta")
    };
    assert_eq!(
        (runs.len(), fails(149), fails(150), fails(152)),
        (153, false, true, true)
    );
    assert_eq!(runs[152].x()[2], peer::iterates(LooseSolve(150))[152].1[2]);
}
