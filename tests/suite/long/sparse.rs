//! Sparse problems that are too large to eliminate, and problems that lie far out, whose optima have closed forms.

use proxpath::{Problem, Rational, Status};
use rug::Float;
use serde_json::{Value, json};

use super::{assert_encloses, at, number, solved};

type Entry = (usize, usize, Value);

fn sparse(shape: [usize; 2], entries: Vec<Entry>) -> Value {
    let rows = Vec::from_iter(entries.iter().map(|entry| entry.0));
    let columns = Vec::from_iter(entries.iter().map(|entry| entry.1));
    let values = Vec::from_iter(entries.into_iter().map(|entry| entry.2));
    json!({"shape": shape, "rows": rows, "columns": columns, "values": values})
}

fn parsed(problem: &Value) -> Problem {
    Problem::parse(&problem.to_string()).unwrap()
}

/// `value` is right to 40 digits.
#[track_caller]
fn assert_optimum(problem: &Value, value: Rational) {
    let slack = value.clone().abs() * number("1e-40");
    for digits in [12, 30] {
        let answer = solved(&parsed(problem), &at(digits));
        assert_encloses("it", &answer, digits, &value, &slack);
    }
}

/// The gradient at `x = (-1, 0, 1, 0, ...)` is `-x`, which the bounds hold.
#[test]
fn a_banded_quadratic_in_a_box() {
    let n = 400;
    let band = (0..n).flat_map(|i| [(i, i, 3), (i, (i + 1) % n, -1), ((i + 1) % n, i, -1)]);
    let p = sparse([n, n], band.map(|(i, j, a)| (i, j, json!(a))).collect());
    let problem = json!({
        "c": Vec::from_iter((0..n).map(|i| [4, 0, -4, 0][i % 4])),
        "set": [{"kind": "box", "lower": -1, "upper": 1}],
        "g": [{"kind": "quadratic", "P": p}],
    });
    assert_optimum(&problem, Rational::from((-5 * n as i32, 4)));
}

const SIDE: usize = 9;
const NODES: usize = SIDE * SIDE;

/// The least energy of a flow on a torus, in which one node gives 1 and its neighbour takes `taken`. The balances of the
/// nodes add up to zero. A last variable earns 1 for each unit up to 1, and takes `leak` of that from the first node.
fn torus(taken: &str, leak: &str) -> Value {
    let edges = 2 * NODES;
    let heads = |i: usize| [i / SIDE * SIDE + (i + 1) % SIDE, (i + SIDE) % NODES];
    let ends = (0..edges).flat_map(|e| [(e / 2, e, json!(1)), (heads(e / 2)[e % 2], e, json!(-1))]);
    let a = sparse(
        [NODES, edges + 1],
        ends.chain([(0, edges, json!(leak))]).collect(),
    );
    let mut b = vec![json!(0); NODES];
    (b[0], b[1]) = (json!(1), json!(format!("-{taken}")));
    let p = sparse(
        [edges + 1; 2],
        (0..edges).map(|e| (e, e, json!(1))).collect(),
    );
    let last = sparse([1, edges + 1], vec![(0, edges, json!(1))]);
    json!({
        "c": Vec::from_iter((0..=edges).map(|j| -i32::from(j == edges))),
        "equalities": {"A": a, "b": b},
        "set": [{"kind": "box", "lower": -1, "upper": 1, "A": last}],
        "g": [{"kind": "quadratic", "P": p}],
    })
}

/// By Foster's theorem, the resistances of the edges add up to one less than the nodes.
fn energy() -> Rational {
    Rational::from((NODES - 1, 2 * NODES)) / 2
}

#[test]
fn dependent_equalities() {
    assert_optimum(&torus("1", "0"), energy() - 1);
}

#[test]
fn nearly_dependent_equalities_count_as_written() {
    assert_optimum(&torus("1", "1e-13"), energy());
}

#[test]
fn dependent_equalities_that_clash() {
    let answer = solved(&parsed(&torus("2", "0")), &at(12));
    assert!(answer.status == Status::Infeasible && answer.proved);
}

/// Minimises `sign` times the sum of the t_i, where the x_i add up to `total`, and each `(x_i, t_i, 1)` lies in a cone at
/// these places. By symmetry the x_i are equal.
fn shared_out(cone: Value, [x, t, one]: [usize; 3], sign: i32, total: usize) -> Value {
    let piece = |i: usize| {
        let mut piece = cone.clone();
        piece["A"] = sparse(
            [3, 2 * SHARES],
            vec![(x, i, json!(1)), (t, SHARES + i, json!(1))],
        );
        piece["b"] = json!([0, 1, 2].map(|row| u8::from(row == one)));
        piece
    };
    json!({
        "c": Vec::from_iter((0..2 * SHARES).map(|j| sign * i32::from(j >= SHARES))),
        "equalities": {"A": [Vec::from_iter((0..2 * SHARES).map(|j| u8::from(j < SHARES)))], "b": [total]},
        "set": Vec::from_iter((0..SHARES).map(piece)),
    })
}

const SHARES: usize = 60;

fn exact(value: Float) -> Rational {
    value.to_rational().unwrap()
}

#[test]
fn many_curved_cones() {
    let lengths = shared_out(json!({"kind": "lorentz"}), [1, 0, 2], 1, 45);
    assert_optimum(&lengths, 75.into());
    let roots = shared_out(json!({"kind": "power", "alpha": "1/3"}), [0, 2, 1], -1, 480);
    assert_optimum(&roots, (-120).into());
    let entropy = shared_out(json!({"kind": "exp"}), [1, 0, 2], -1, 1);
    assert_optimum(&entropy, -exact(Float::with_val(200, SHARES).ln()));
}

#[test]
fn optima_far_beyond_the_data() {
    let above = |cone: Value| json!({"c": [1], "set": [cone]});
    for power in [150, 1000] {
        let exp = json!({"kind": "exp", "A": [[0], [0], [1]], "b": [power, 1, 0]});
        assert_optimum(&above(exp), exact(Float::with_val(200, power).exp()));
    }
    let square = json!({"kind": "lorentz", "A": [[1], [0], [1]], "b": [1, "2e40", -1]});
    assert_optimum(&above(square), number("1e80"));
    let power = json!({"kind": "power", "alpha": "1/100", "A": [[1], [0], [0]], "b": [0, 1, 10]});
    assert_optimum(&above(power), number("1e100"));
}
