//! What needs further variables keeps its optimum. Each expected value is a closed form.

use proxpath::{Options, Problem, Status, solve};

use super::{reread, typed};

const E: f64 = std::f64::consts::E;
const ROOT_2: f64 = std::f64::consts::SQRT_2;
const LOG_2: f64 = std::f64::consts::LN_2;

/// What follows `variable x, y`, and the optimum.
#[rustfmt::skip]
const OPTIMA: &[(&str, f64)] = &[
    ("minimize norm1([x + y - 1, x - y, x - 2])", 1.5),
    ("minimize norm2([x + y - 2, x + y])", ROOT_2),
    ("minimize pos(1 - x) + x/2 + max(y, -2*y, 1 - y)", 1.0),
    ("maximize min(x, y, 3 - x - y)", 1.0),
    ("maximize x + 2*y; subject to norm1([x, y]) <= 3", 6.0),
    ("maximize x + y; subject to norm_inf([x, y]) <= 3 - x", 3.0),
    ("maximize x + y; subject to 2*x^2 + 3*y^2 <= 30", 5.0),
    ("maximize x + y; subject to x^2 - x*y + y^2 <= 2", 2.0 * ROOT_2),
    ("minimize (x + y - 1)^2 + (x - 3)^2 + y^2", 4.0 / 3.0),
    ("minimize exp(abs(x) + 1) + exp(y) - y", E + 1.0),
    ("maximize log(x) + log(y); subject to x + y <= 4", 2.0 * LOG_2),
    ("minimize x*log(x) - entr(y)", -2.0 / E),
    ("minimize rel_entr(x, y); subject to y <= 2", -2.0 / E),
    ("minimize log_sum_exp([x, -x]) + abs(y)", LOG_2),
    ("maximize sqrt(x) - x + log(min(y, 1))", 0.25),
    ("maximize geo_mean(x, y) - 5; subject to x + 2*y <= 4", ROOT_2 - 5.0),
    ("minimize inv_pos(x) + 4*x + quad_over_lin([1, 1], y) + 2*y", 8.0),
    ("minimize lambda_max([[x, 1], [1, -x]]) - lambda_min([[y, 2], [2, -y]])", 3.0),
    ("maximize x + y; subject to nuclear([[x, 0, 1], [0, y, 0]]) <= 3, x <= 0", 2.0),
    ("maximize x - y; subject to simplex([x, y])", 1.0),
    ("maximize x + y; subject to 2*x <= 1, x - y == -1 by prox", 2.0),
];

pub(super) fn statements() -> impl Iterator<Item = String> {
    OPTIMA
        .iter()
        .map(|(lines, _)| format!("variable x, y; {lines}"))
}

#[track_caller]
fn assert_optimum(problem: &Problem, expected: f64, what: &str) {
    let mut options = Options::default();
    options.threads = Some(1);
    let answer = solve(problem, &options).unwrap();
    assert_eq!(answer.status, Status::Optimal, "{what}: {}", answer.reason);
    let found = answer.objective.unwrap().to_f64();
    assert!(
        (found - expected).abs() < 1e-6,
        "{what}: {found} is not {expected}"
    );
}

#[test]
fn each_function_keeps_its_optimum_also_once_written() {
    for (lines, (_, expected)) in statements().zip(OPTIMA) {
        let problem = typed(&lines);
        assert_optimum(&problem, *expected, &lines);
        assert_optimum(&reread(&problem), *expected, &lines);
    }
}

#[test]
fn a_graph_keeps_its_optimum_as_a_symmetric_variable() {
    let pentagon = Problem::parse("5 5\n1 2 1\n2 3 1\n3 4 1\n4 5 1\n5 1 1").unwrap();
    assert_optimum(
        &reread(&pentagon),
        (25.0 + 5.0 * 5f64.sqrt()) / 8.0,
        "the 5-cycle",
    );
}
