//! Values that were worked out apart from this code, and the witnesses of the errata.

use proxpath::{Accuracy, Float, Halt, Method, Options, Precision, Status, Verdict};

use super::*;

fn from_t0(method: Method, t0: &str) -> Options {
    options(method, |options| {
        (options.t0, options.accuracy) = (Some(number(t0)), Accuracy::Eps(number("1e-6")))
    })
}

#[test]
fn the_box_iterate_has_44_digits_at_256_bits() {
    let mut options = from_t0(Method::Paper, "7");
    options.precision = Precision::Bits(256);
    let run = after(&start(BOX, &options), 100);
    let error: Float =
        run.x()[0].clone() - number("-0.767662273219107822346753315711220121006816685");
    assert!(error.abs() < 1e-44);
    assert_near(&scalar(&run, "sigma"), 0.03247249677, 1e-11);
}

#[test]
fn f64_agrees_with_256_bits_on_a_graph() {
    let graph = "6 8\n1 2 1\n2 3 2\n3 4 -1\n4 5 3\n5 6 1\n6 1 0.1\n1 4 1\n2 5 1\n";
    let at = |precision| {
        after(
            &start(
                graph,
                &options(Method::Paper, |options| options.precision = precision),
            ),
            400,
        )
        .x()
    };
    let (coarse, fine) = (at(Precision::F64), at(Precision::Bits(256)));
    assert!(coarse[1].clone().abs() > 0.1);
    coarse
        .iter()
        .zip(&fine)
        .for_each(|(coarse, fine)| assert_near(fine, coarse.to_f64(), 1e-12));
}

#[test]
fn erratum_2_the_printed_t0_is_unsafe() {
    let run = start(BOX, &from_t0(Method::Printed, "0.075"));
    assert_near(&scalar(&run, "psi"), -3.455, 1e-3);
    assert!(run.notes()[0].contains("meaningless"));
    assert_near(&check(&run, "t0").bound.unwrap(), 6.7381034, 1e-7);
    for (steps, name, value, tolerance) in [
        (0, "t0", 0.075, 0.0),
        (0, "m0", 28.28, 1e-2),
        (1, "Delta", 0.4317641, 1e-7),
        (1, "lambda", 0.4317641, 1e-7),
        (2, "neighbourhood", 0.0795102, 1e-7),
    ] {
        let failed = after(&run, steps)
            .violations()
            .into_iter()
            .find(|check| check.name == name)
            .expect(name);
        assert_near(&failed.value.unwrap(), value, tolerance);
    }
    assert_eq!(
        check(&after(&run, 1), "neighbourhood").verdict,
        Verdict::Holds
    );
}

#[test]
fn erratum_3_m_multiplies_by_n() {
    let (printed, paper) = (
        start(BOX, &from_t0(Method::Printed, "7")),
        start(BOX, &from_t0(Method::Paper, "7")),
    );
    let failed = printed.violations();
    assert_eq!(
        failed.iter().map(|check| check.name).collect::<Vec<_>>(),
        ["lemma5"]
    );
    assert_near(failed[0].value.as_ref().unwrap(), 0.3030458, 1e-7);
    assert_near(failed[0].bound.as_ref().unwrap(), 0.0336718, 1e-7);
    assert_near(&scalar(&printed, "psi"), 1.1270142, 1e-7);
    assert_near(&scalar(&paper, "psi"), 6.3029612, 1e-7);
}

#[test]
fn erratum_4_the_printed_steps_are_too_few() {
    let printed = solve(BOX, &from_t0(Method::Printed, "7"));
    assert_eq!(
        (printed.status, printed.iterations),
        (Status::Violated, 278)
    );
    assert_eq!(printed.violations.last().unwrap().name, "k_max");
    assert!((printed.objective.unwrap().to_f64() + 1.0 - 4.2e-5).abs() < 1e-6);
    let paper = solve(BOX, &from_t0(Method::Paper, "7"));
    assert_solved(&paper, -1.0, 1e-6, "Box");
    assert_eq!(paper.iterations, 534);
}

#[test]
fn a_failure_says_what_to_change() {
    let answer = solve(BOX, &from_t0(Method::Paper, "5"));
    assert_eq!((answer.status, answer.iterations), (Status::Violated, 0));
    for part in [
        "`t0`",
        "step 0",
        "Lemma 5",
        "value 5,",
        "bound 6.7381034",
        "raise t0",
    ] {
        assert!(answer.reason.contains(part), "{}", answer.reason);
    }
}

/// Near its optimum, rounding in the prox takes a step off the slice.
const DRIFTING: &str = r#"{"c": [1, -3, 2, 0],
    "set": [{"kind": "nonnegative", "A": [[-1, 1, 2, 1], [2, -2, 2, -2], [0, -1, -1, 1], [-1, 0, -1, -2], [1, 0, 1, 1]], "b": [3.375, 1.0, 0.375, 2.5, 2.25]}],
    "g": [{"kind": "l1", "center": [0.5, -0.25, -0.5, -0.25], "weight": 2}], "equalities": {"A": [[1, -1, 2, 1]], "b": [-0.625]}}"#;
/// At 24 bits, rounding in the prox spoils the subgradient.
const NOISY: &str = r#"{"c": [-4, 2, -1, 4],
    "set": [{"kind": "box", "A": [[1, -1, -1, -1], [0, 0, 0, -1], [2, 1, -2, 2], [-2, -2, -2, 0]], "b": [1.5, 1.25, 0.5, 2.0], "lower": -1, "upper": 2}],
    "g": [{"kind": "l1", "center": [-0.5, 0.5, 0.5, 0.25], "weight": 2}]}"#;

#[test]
fn running_out_of_precision_is_no_failed_lemma() {
    for text in [BOX, CYCLE, DRIFTING, NOISY] {
        for precision in [Precision::F64, Precision::Bits(24)] {
            let mut options = to_digits(Method::Sharp, 30);
            options.precision = precision;
            let answer = solve(text, &options);
            assert_eq!(answer.status, Status::Undecided, "{}", answer.reason);
            assert!(answer.violations.is_empty());
            assert!(
                answer
                    .reason
                    .starts_with(&Halt::OutOfPrecision(answer.bits).to_string()),
                "{}",
                answer.reason
            );
        }
    }
}

#[test]
fn the_precision_rises_as_needed() {
    let answer = solve(CYCLE, &to_digits(Method::Sharp, 25));
    assert_solved(&answer, 4.522542485937369, 1e-15, "the 5-cycle");
    let optimum = (Float::with_val(256, 5).sqrt() * 5u8 + 25u8) / 8u8;
    assert!((optimum - answer.objective.unwrap()).abs() < 4.6e-25);
    assert!(answer.bits > 53 && answer.bits <= 256);
    assert_eq!(solve(BOX, &to_digits(Method::Paper, 8)).bits, 53);
}
