//! Whole solves, against closed forms and peers.

use proxpath::text::Source;
use proxpath::{Accuracy, Error, Inner, Method, Model, Problem, ReadOptions, Status};
use quickcheck::{Gen, QuickCheck};

use super::*;
use crate::pairings;
use crate::support::shared;

const SPARSE: &str = r#"{"c": [1, "-1/3", 3], "set": [{"kind": "box", "lower": -1, "upper": 1}], "g": [{"kind": "l1", "weight": 2}]}"#;
const OUTSIDE: &str = r#"{"c": [3, 1, 2], "set": [{"kind": "box", "lower": -1, "upper": "3/5"}], "g": [{"kind": "nonnegative"}], "offset": 1}"#;
/// The sum of two entries is at least 1, and each costs 1 to move from 0.
const SLANTED: &str = r#"{"c": [0.5, 0], "set": [{"kind": "ball", "radius": 2}, {"kind": "nonnegative", "A": [[1, 1]], "b": [-1]}], "g": [{"kind": "l1"}]}"#;

#[test]
fn every_pairing_of_a_set_and_a_term_agrees_with_clarabel() {
    let pairings = pairings::all();
    assert_eq!(pairings.len(), 7 * 11);
    for pairing in pairings {
        let answer = proxpath::solve(&pairing.problem, &to_digits(Method::Paper, 3)).unwrap();
        assert_solved(&answer, pairing.optimum, 1e-3, &pairing.name);
    }
}

#[test]
fn every_method_solves_the_closed_forms() {
    let complete = "4 6\n1 2 1\n1 3 1\n1 4 1\n2 3 1\n2 4 1\n3 4 1\n";
    for method in [
        Method::Paper,
        Method::Exact,
        Method::Sharp,
        Method::TwoPhase,
    ] {
        for (text, optimum) in [
            (BOX, -1.0),
            (SPARSE, -1.0),
            (SLANTED, 1.0),
            (complete, 4.0),
            (CYCLE, 4.522542485937369),
        ] {
            let answer = solve(text, &to_digits(method, 8));
            assert_solved(&answer, optimum, 1e-8, &format!("{method:?} on {text}"));
            assert!(
                answer.lower.unwrap() <= optimum + 1e-15
                    && answer.upper.unwrap() >= optimum - 1e-15
            );
        }
    }
}

#[test]
fn the_prox_gives_exact_zeros() {
    let x = solve(SPARSE, &to_digits(Method::Paper, 4)).x.unwrap();
    assert!(x[0] == 0 && x[1] == 0);
}

#[test]
fn each_inner_solver_serves_and_fista_is_counted_beside_its_bound() {
    for inner in [Inner::Fista, Inner::Admm, Inner::Newton] {
        for method in [Method::Paper, Method::Long] {
            let mut options = to_digits(method, 4);
            options.inner = inner;
            let answer = solve(SLANTED, &options);
            assert_solved(&answer, 1.0, 1e-4, &format!("{method:?} with {inner:?}"));
            assert!(answer.proved && answer.inner_iterations > 0 && answer.fista_bound.is_some());
        }
    }
}

#[test]
fn exact_refuses_a_step_with_no_finite_solver() {
    let problem = Problem::parse(&SPARSE.replace("l1", "l2")).unwrap();
    let refusal = proxpath::solve(&problem, &to_digits(Method::Exact, 3)).unwrap_err();
    assert!(
        matches!(&refusal, Error::Usage(cause) if cause.contains("`sharp`")),
        "{refusal}"
    );
}

#[test]
fn a_centre_outside_dom_g_falls_back_to_two_phases() {
    let answer = solve(OUTSIDE, &to_digits(Method::Paper, 5));
    assert_solved(&answer, 1.0, 1e-5, "outside");
    assert!(answer.reason.contains("two-phase"));
}

#[test]
fn two_phase_starts_at_any_t0() {
    let options = options(Method::TwoPhase, |options| {
        options.t0 = Some(number("0.001"))
    });
    assert_solved(
        &solve(CYCLE, &options),
        4.522542485937369,
        1e-8,
        "the 5-cycle",
    );
    assert!(after(&start(CYCLE, &options), 5).t() == start(CYCLE, &options).t());
}

#[test]
fn eta_and_x0_may_differ_from_their_defaults() {
    for (eta, x0) in [("0", "0"), ("0.9", "0.01"), ("1", "-0.03"), ("1.2", "0")] {
        let options = options(Method::Paper, |options| {
            (options.eta, options.t0, options.x0) =
                (Some(number(eta)), Some(100.into()), Some(vec![number(x0)]));
        });
        assert_solved(
            &solve(BOX, &options),
            -1.0,
            1e-8,
            &format!("eta {eta}, x0 {x0}"),
        );
    }
}

#[test]
fn a_start_with_no_slope_is_optimal() {
    let answer = solve(&BOX.replace("[1]", "[0]"), &to_digits(Method::Paper, 20));
    assert_eq!((answer.status, answer.iterations), (Status::Optimal, 0));
}

#[test]
fn equalities_alone_may_leave_one_point() {
    let answer = solve(
        r#"{"c": [1, 1], "equalities": {"A": [[1, 0], [0, 1]], "b": [1, 2]}}"#,
        &to_digits(Method::Paper, 8),
    );
    assert_solved(&answer, 3.0, 0.0, "one point");
}

#[test]
fn an_unsafe_t0_is_optimal_only_by_its_certificate() {
    let mut options = to_digits(Method::Paper, 3);
    (options.t0, options.on_violation) = (Some(2.into()), Some(proxpath::OnViolation::Warn));
    assert_eq!(solve(BOX, &options).status, Status::Violated);
    options.checks = false;
    let answer = solve(BOX, &options);
    assert!(
        answer.status == Status::Optimal && answer.proved,
        "{}",
        answer.reason
    );
}

#[test]
fn an_answer_that_depends_on_the_ball_is_undecided() {
    let ray = |c: &str, radius: Option<&str>| {
        let text = format!(r#"{{"c": [{c}], "set": [{{"kind": "nonnegative", "b": [5]}}]}}"#);
        let mut options = to_digits(Method::Sharp, 3);
        options.radius = radius.map(number);
        solve(&text, &options)
    };
    assert_solved(&ray("1", None), -5.0, 1e-3, "a bounded ray");
    // The second falls too slowly for the iterates to near the ball.
    for answer in [ray("-1", None), ray("-1e-12", None), ray("1", Some("2"))] {
        assert_eq!(answer.status, Status::Undecided, "{}", answer.reason);
        assert!(
            answer.reason.contains("depends on the radius"),
            "{}",
            answer.reason
        );
    }
}

#[test]
fn a_problem_with_no_start_says_why() {
    let between = |low: &str| {
        format!(
            r#"{{"c": [1], "set": [{{"kind": "nonnegative", "A": [[1], [-1]], "b": [{low}, 1]}}]}}"#
        )
    };
    let (thin, empty) = (
        solve(&between("-1"), &to_digits(Method::Paper, 3)),
        solve(&between("-2"), &to_digits(Method::Paper, 3)),
    );
    assert!(
        thin.status == Status::Undecided && thin.reason.contains("no interior"),
        "{}",
        thin.reason
    );
    assert!(empty.status == Status::Infeasible && empty.proved);
    let apart = BOX.replace("]}", r#"], "g": [{"kind": "nonnegative", "center": 2}]}"#);
    assert_eq!(
        solve(&apart, &to_digits(Method::Paper, 3)).status,
        Status::Infeasible
    );
}

/// `c x + w |x - center|` over an interval, entry by entry: the optimum is at an end or at the kink.
#[test]
fn no_check_fails_on_random_boxes() {
    fn property(entries: Vec<(i8, i8, u8, u8, i8)>, method: u8, scale: i8) -> bool {
        let scale = 10f64.powi(i32::from(scale % 5));
        let (mut columns, mut optimum) = ([const { Vec::new() }; 5], 0.0);
        for (c, lower, width, weight, center) in entries.into_iter().chain([(1, 0, 0, 0, 0)]) {
            let (c, weight) = (f64::from(c) * scale, f64::from(weight % 64) * scale);
            let (lower, center) = (f64::from(lower) / 10.0, f64::from(center) / 10.0);
            let upper = lower + f64::from(width) / 10.0 + 0.5;
            let values = [lower, upper, center.clamp(lower, upper)]
                .map(|x| c * x + weight * (x - center).abs());
            optimum += values.into_iter().fold(f64::INFINITY, f64::min);
            columns
                .iter_mut()
                .zip([c, lower, upper, weight, center])
                .for_each(|(column, value)| column.push(value));
        }
        let [c, lower, upper, weight, center] = columns;
        let problem = serde_json::json!({
            "c": c,
            "set": [{"kind": "box", "lower": lower, "upper": upper}],
            "g": [{"kind": "l1", "weight": weight, "center": center}],
        });
        let answer = solve(&problem.to_string(), &to_digits(valid_method(method), 5));
        assert_solved(&answer, optimum, 1.01e-5, &problem.to_string());
        true
    }
    seeded(25).quickcheck(property as fn(_, _, _) -> bool);
}

#[test]
fn no_check_fails_on_random_graphs() {
    fn property(weights: Vec<i8>, nodes: u8, method: u8, beta: u8) -> bool {
        let nodes = usize::from(nodes % 5) + 2;
        let pairs = (1..=nodes).flat_map(|i| (1..i).map(move |j| (i, j)));
        let edges: Vec<_> = pairs
            .zip(weights.iter().chain(&[1]).cycle())
            .map(|((i, j), weight)| format!("{i} {j} {weight}\n"))
            .collect();
        let mut options = to_digits(valid_method(method), 5);
        options.beta =
            (options.method != Method::Sharp).then(|| (u32::from(beta % 10) + 2, 99).into());
        let answer = solve(
            &format!("{nodes} {}\n{}", edges.len(), edges.concat()),
            &options,
        );
        answer.status == Status::Optimal
            && answer.violations.is_empty()
            && !answer.reason.contains("undecided")
    }
    seeded(20).quickcheck(property as fn(_, _, _, _) -> bool);
}

fn valid_method(choice: u8) -> Method {
    [
        Method::Paper,
        Method::Exact,
        Method::Sharp,
        Method::TwoPhase,
    ][usize::from(choice % 4)]
}

fn seeded(cases: u64) -> QuickCheck {
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(8, 2016))
        .tests(cases)
}

fn solve_shared(name: &str, model: Option<Model>, options: &Options, optimum: f64) {
    let Some(path) = shared(&format!("data/{name}")) else {
        return;
    };
    let mut read = ReadOptions::default();
    read.model = model;
    let problem = Problem::load(&Source::read(path).unwrap(), &read)
        .unwrap()
        .problem;
    assert_solved(
        &proxpath::solve(&problem, options).unwrap(),
        optimum,
        1e-3,
        name,
    );
}

#[test]
fn g05_60_is_solved_with_every_check() {
    let options = options(Method::Paper, |options| {
        options.accuracy = Accuracy::Eps(number("0.5"))
    });
    solve_shared("graphs/g05_60.0", None, &options, 550.04542);
}

#[test]
#[ignore = "takes about half an hour"]
fn the_other_small_graphs_are_solved_with_every_check() {
    let optima = [
        ("g05_80.0", 950.9208616),
        ("g05_100.0", 1463.5156653),
        ("pm1s_100.0", 143.2333977),
        ("w09_100.0", 2500.295378),
        ("t3g7_5555", 30715619.86),
        ("t2g20_5555", 26140452.92),
    ];
    for (name, optimum) in optima {
        solve_shared(
            &format!("graphs/{name}"),
            None,
            &to_digits(Method::Paper, 3),
            optimum,
        );
    }
}

#[test]
fn max_4_cut_and_clustering_are_solved_with_every_check() {
    for method in [Method::Paper, Method::TwoPhase] {
        solve_shared(
            "kcut/bern20.txt",
            Some(Model::MaxKCut(4)),
            &to_digits(method, 3),
            49.0,
        );
        solve_shared(
            "cluster/planted20.csv",
            None,
            &to_digits(method, 3),
            64.7525406,
        );
    }
}

#[test]
fn cancellation_inside_a_barrier_raises_the_precision_and_breaks_no_lemma() {
    for b in [1e6_f64, 1e12] {
        // Both say that 4 x >= b^2.
        let lorentz = format!(r#"{{"kind": "lorentz", "A": [[1], [1], [0]], "b": [1, -1, {b}]}}"#);
        let psd = format!(
            r#"{{"kind": "psd", "F0": [[{}, -1], [-1, {}]], "F": [[[1, 1], [1, 1]]]}}"#,
            1.0 + b,
            1.0 - b
        );
        for set in [lorentz, psd] {
            let answer = solve(
                &format!(r#"{{"c": [1], "set": [{set}]}}"#),
                &to_digits(Method::Sharp, 2),
            );
            assert_solved(&answer, b * b / 4.0, 1e-2, &set);
        }
    }
}

#[test]
fn a_set_far_from_the_origin_has_a_start() {
    let exp = r#"{"c": [1], "set": [{"kind": "exp", "A": [[0], [0], [1]], "b": [30, 1, 0]}]}"#;
    let ball = r#"{"c": [0, 1e8], "offset": -1e12, "set": [{"kind": "ball", "radius": 3, "A": [[1e-12, 1e8], [1e-12, -1e8]], "b": [-2e12, 0]}]}"#;
    for (text, optimum) in [(exp, 30_f64.exp()), (ball, -(4.5_f64.sqrt()))] {
        assert_solved(
            &solve(text, &to_digits(Method::Sharp, 2)),
            optimum,
            1e-2,
            text,
        );
    }
}

#[test]
fn long_steps_with_a_chosen_solver_say_when_they_depend_on_the_ball() {
    let far = r#"{"c": [1], "set": [{"kind": "nonnegative", "A": [[1e-7]], "b": [1]}]}"#;
    let answer = solve(
        far,
        &options(Method::Long, |options| {
            (options.inner, options.radius) = (Inner::Newton, Some(10.into()));
            options.precision = proxpath::Precision::Bits(256);
        }),
    );
    assert_eq!(answer.status, Status::Undecided);
    assert!(
        answer.reason.contains("raise the radius"),
        "{}",
        answer.reason
    );
}

#[test]
fn a_set_that_misses_dom_g_is_proved_infeasible() {
    let apart = r#"{"c": [3, 0, -1, 1], "equalities": {"A": [[2, -2, 0, 0], [0, -1, 0, -1]], "b": [1, -1]},
        "set": [{"kind": "exp", "A": [[2, 2, -1, 0], [-1, 1, -1, 1], [-1, 1, -2, 2]], "b": [3, 2, 2]}, {"kind": "box", "lower": -3, "upper": 4}],
        "g": [{"kind": "lorentz", "on": [1], "center": [0.5]}]}"#;
    assert_eq!(
        solve(apart, &to_digits(Method::Sharp, 2)).status,
        Status::Infeasible
    );
}
