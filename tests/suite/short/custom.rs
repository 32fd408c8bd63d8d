//! The examples of a user's own barrier and term.

#[path = "../../../examples/custom_barrier.rs"]
mod barrier;
#[path = "../../../examples/custom_term.rs"]
mod term;

use super::*;

#[test]
fn erratum_5_delta_passes_c_beta_under_a_tilted_barrier() {
    let (first, step, peak) =
        barrier::watch_delta(barrier::start(Method::Printed).unwrap()).unwrap();
    // The paper's Delta_k is the move from step k to step k + 1.
    assert_eq!((first, step), (Some(79 + 1), 93 + 1));
    assert_near(&peak, 0.0445973, 1e-7);
    assert_eq!(
        barrier::watch_delta(barrier::start(Method::Paper).unwrap())
            .unwrap()
            .0,
        None
    );
    barrier::main().unwrap();
}

#[test]
fn a_term_needs_only_its_value_and_its_prox() {
    // With x0 = 1, the rest minimises 3 x1 + 4 x2 + 2 over the ball of radius sqrt 99.
    let optimum = 2.1 - 5.0 * 99f64.sqrt();
    for method in [Method::Paper, Method::TwoPhase] {
        let answer = term::solve(method).unwrap();
        assert_solved(&answer, optimum, 1e-8, "the hinge");
        assert!(!answer.proved && answer.lower.is_none() && answer.x.unwrap()[0] == 1);
    }
    term::main().unwrap();
}
