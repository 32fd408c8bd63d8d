//! sigma, delta and nu, set on purpose.

use proxpath::{Inner, OnViolation};

use super::*;

fn on_box(change: impl FnOnce(&mut Options)) -> Answer {
    let mut options = options(Method::Paper, change);
    options.accuracy = Accuracy::Digits(4);
    solve(BOX, &options)
}

/// Near the end of the interval, a fall by sigma moves the central point by `sigma/(1 - sigma)` in the local norm. That is
/// c_beta at sigma = 0.04231.
#[test]
fn too_large_a_sigma_breaks_lemma_7_first() {
    let within = on_box(|options| options.sigma = Some(number("0.042")));
    assert_solved(&within, -1.0, 1e-4, "within the room");
    assert!(
        within.reason.contains("no theorem covers"),
        "{}",
        within.reason
    );
    let beyond = on_box(|options| options.sigma = Some(number("0.043")));
    assert_eq!(
        (beyond.status, beyond.violations[0].name),
        (Status::Violated, "Delta")
    );
    assert!(
        beyond.reason.contains("sigma = 0.043 is above"),
        "{}",
        beyond.reason
    );
}

#[test]
fn choices_within_the_theory_pass_without_a_word() {
    let answer =
        on_box(|options| (options.sigma, options.nu) = (Some(number("0.02")), Some(2.into())));
    assert_solved(&answer, -1.0, 1e-4, "slower");
    assert!(!answer.reason.contains("theorem"), "{}", answer.reason);
    assert_near(&answer.constants.unwrap().nu, 2.0, 0.0);
}

/// With this nu, psi is below 1, and the gap on Box is about t.
#[test]
fn too_small_a_nu_stops_early_and_is_not_called_optimal() {
    for checks in [true, false] {
        let answer = on_box(|options| {
            (options.nu, options.sigma) = (Some(number("0.01")), Some(number("0.02")));
            (options.checks, options.on_violation) = (checks, Some(OnViolation::Warn));
        });
        assert!(answer.objective.unwrap().to_f64() > -1.0 + 1e-4);
        assert!(
            answer.status != Status::Optimal && answer.reason.contains("`gap` fails"),
            "{}",
            answer.reason
        );
    }
}

#[test]
fn too_large_a_delta_leaves_the_neighbourhood() {
    let graph = options(Method::Paper, |options| {
        (options.delta, options.inner) = (Some(number("0.5")), Inner::Fista);
    });
    let skewed = r#"{"c": [1, 2], "set": [{"kind": "box", "A": [[1, 1], [1, 0.9]], "lower": -1, "upper": 1}]}"#;
    let answer = solve(skewed, &graph);
    assert_eq!(
        (answer.status, answer.violations[0].name),
        (Status::Violated, "neighbourhood"),
        "{}",
        answer.reason
    );
}

#[test]
fn a_new_sigma_in_mid_run_keeps_the_iterate() {
    let run = after(&start(BOX, &to_digits(Method::Paper, 3)), 10);
    let slower = options(Method::Paper, |options| {
        options.sigma = Some(number("1/64"))
    });
    let changed = run.with_options(&slower).unwrap();
    assert_eq!(
        (changed.x(), after(&changed, 1).t()),
        (run.x(), run.t() * 0.984375)
    );
}
