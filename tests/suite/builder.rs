//! Problems that are built in code.

use approx::assert_abs_diff_eq;
use proxpath::{
    Accuracy, Builder, Cone, Entry, Format, Model, Options, Problem, Rational, Result, Sense,
    SparseMatrix, Status, solve,
};

fn matrix<const N: usize>(rows: &[[f64; N]]) -> SparseMatrix {
    SparseMatrix::from_rows(rows).unwrap()
}

fn json(problem: Result<Problem>) -> String {
    problem.unwrap().write(Format::Json).unwrap().text
}

#[track_caller]
fn assert_solution(problem: Result<Problem>, optimum: f64, dual: &[f64]) {
    let mut options = Options::default();
    options.accuracy = Accuracy::Digits(16);
    let answer = solve(&problem.unwrap(), &options).unwrap();
    assert!(answer.status == Status::Optimal && answer.proved);
    assert!(answer.lower.unwrap() <= optimum && answer.upper.unwrap() >= optimum);
    let found: Vec<_> = answer.dual.unwrap().iter().map(Rational::to_f64).collect();
    assert_abs_diff_eq!(&found[..], dual, epsilon = 1e-6);
}

#[test]
fn every_kind_is_the_one_that_json_gives() {
    let a = || matrix(&[[1.0, 2.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0; 4]]);
    let built = Builder::new(Sense::Max, &[1, 2, 3, 4])
        .offset(Rational::from((1, 3)))
        .equalities(matrix(&[[1.0; 4]]), &[2])
        .set(Entry::nonnegative().on([1, 1]).plus(&[1, 2]))
        .set(Entry::between(&[-1, -2], &[3, 4]).on([0, 3]))
        .set(Entry::ball(5).center(&[1, 0, 0, 0]))
        .set(Entry::lorentz().of(a()))
        .set(Entry::exp().of(a()).plus(&[0, 0, 1]))
        .set(Entry::power(0.25).on(1..4))
        .set(Entry::psd().on(0..3))
        .set(Entry::psd_interval(&[2, 1, 2]).on(0..3))
        .term(Entry::l1(&[1, 2]).on([2, 0]).center(&[0.5, 0.0]))
        .term(Entry::l2(2))
        .term(Entry::linf(3))
        .term(Entry::nuclear(4, 2))
        .term(Entry::quadratic(matrix(&[[2.0, 1.0], [0.0, 2.0]])).on(0..2))
        .term(
            Entry::squares(3)
                .of(matrix(&[[1.0, 2.0, 0.0, 0.0]]))
                .center(&[5]),
        )
        .term(Entry::simplex())
        .term(Entry::psd())
        .build();
    let read = Problem::parse(
        r#"{"sense": "max", "c": [1, 2, 3, 4], "offset": "1/3", "equalities": {"A": [[1, 1, 1, 1]], "b": 2},
        "set": [{"kind": "nonnegative", "on": [1, 1], "b": [1, 2]},
                {"kind": "box", "on": [0, 3], "lower": [-1, -2], "upper": [3, 4]},
                {"kind": "ball", "radius": 5, "b": [-1, 0, 0, 0]},
                {"kind": "lorentz", "A": [[1, 2, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]]},
                {"kind": "exp", "A": [[1, 2, 0, 0], [0, 0, 1, 0], [0, 0, 0, 0]], "b": [0, 0, 1]},
                {"kind": "power", "alpha": 0.25, "on": [1, 2, 3]},
                {"kind": "psd", "on": [0, 1, 2], "F": [[[1, 0], [0, 0]], [[0, 1], [1, 0]], [[0, 0], [0, 1]]]},
                {"kind": "psd_interval", "on": [0, 1, 2], "U": [[2, 1], [1, 2]],
                 "F": [[[1, 0], [0, 0]], [[0, 1], [1, 0]], [[0, 0], [0, 1]]]}],
        "g": [{"kind": "l1", "weight": [1, 2], "on": [2, 0], "center": [0.5, 0]}, {"kind": "l2", "weight": 2},
              {"kind": "linf", "weight": 3}, {"kind": "nuclear", "weight": 4, "rows": 2},
              {"kind": "quadratic", "P": [[2, 1], [1, 2]], "on": [0, 1]},
              {"kind": "squares", "weight": 3, "A": [[1, 2, 0, 0]], "b": [5]}, {"kind": "simplex"}, {"kind": "psd"}]}"#,
    );
    assert_eq!(json(built), json(read));
}

#[test]
fn a_float_is_its_binary_value() {
    let problem = Builder::new(Sense::Min, &[1]).bounds(&[0.1], &[f64::INFINITY]);
    let answer = solve(&problem.build().unwrap(), &Options::default()).unwrap();
    let binary = Rational::from((3602879701896397u64, 1u64 << 55));
    assert_eq!(answer.objective_exact, Some(binary));
}

#[test]
fn duals_follow_the_rows_with_clarabels_signs() {
    // Minimise x^2 + y^2 with x <= 1/4, y <= infinity, x + y = 1 and y >= 0.
    let p = matrix(&[[2.0, 0.0], [0.0, 2.0]]);
    let a = matrix(&[[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [0.0, -1.0]]);
    let cones = [Cone::Nonnegative(2), Cone::Zero(1), Cone::Nonnegative(1)];
    let problem = Problem::conic(p, &[0, 0], a, &[0.25, f64::INFINITY, 1.0, 0.0], &cones);
    assert_solution(problem, 0.625, &[1.0, 0.0, -1.5, 0.0]);

    let bounded = Builder::new(Sense::Min, &[1, -2, 3, 0]);
    let bounded = bounded.bounds(&[1.0, f64::NEG_INFINITY, 2.0, 0.0], &[5, 4, 2, 1]);
    assert_solution(bounded.build(), -1.0, &[-1.0, 2.0, -3.0, 0.0]);
}

#[test]
fn the_semidefinite_cone_is_unscaled() {
    // The least t with t I - [12 1; 1 12] semidefinite. Z is the projection on the top eigenvector.
    let (p, a) = (SparseMatrix::zeros(1, 1), matrix(&[[-1.0], [0.0], [-1.0]]));
    let problem = Problem::conic(p, &[1], a, &[-12, -1, -12], &[Cone::Psd(2)]);
    assert_solution(problem, 13.0, &[0.5, 0.5, 0.5]);
}

#[test]
fn a_matrix_that_rounding_left_unsymmetric_keeps_its_quadratic_form() {
    let with = |p| Builder::new(Sense::Min, &[0, 0]).term(Entry::quadratic(p));
    let rounded = matrix(&[[2.0, 1.0 + 2.0 * f64::EPSILON], [1.0, 2.0]]);
    let mean = matrix(&[[2.0, 1.0 + f64::EPSILON], [1.0 + f64::EPSILON, 2.0]]);
    assert_eq!(json(with(rounded).build()), json(with(mean).build()));
}

#[test]
fn a_graph_and_its_matrix_are_the_file_of_that_graph() {
    let file = Problem::parse("3 2\n1 2 3\n3 2 -1").unwrap();
    let text = |problem: Problem| problem.write(Format::Graph).unwrap().text;
    let edges = [(0, 1, 1), (2, 1, -1), (1, 0, 2), (2, 2, 7)];
    let graph = Problem::from_graph(3, edges, Model::MaxCut).unwrap();
    let weights = matrix(&[[0.0, 3.0, 0.0], [3.0, 0.0, -1.0], [0.0, -1.0, 0.0]]);
    let weights = Problem::from_matrix(weights, Model::MaxKCut(3)).unwrap();
    assert_eq!(weights.model(), Some(Model::MaxKCut(3)));
    assert_eq!(
        [text(graph), text(weights)],
        [0, 1].map(|_| text(file.clone()))
    );
}

#[test]
fn faults_are_named() {
    let two = || Builder::new(Sense::Min, &[1, 1]);
    let row = || matrix(&[[1.0, 1.0]]);
    let cones = |b: &[f64], cones: &[Cone]| two().cones(row(), b, cones);
    let quadratic = |rows: &[[f64; 2]]| two().term(Entry::quadratic(matrix(rows)));
    #[rustfmt::skip]
    let cases = [
        (Builder::new(Sense::Min, &[0.0; 0]), "there are no costs"),
        (Builder::new(Sense::Min, &[1.0, f64::NAN]), "costs[1] is NaN"),
        (two().offset(f64::INFINITY), "the offset is inf"),
        (two().equalities(matrix(&[[1.0]]), &[1]), "equalities: A has 1 column, for 2 variables"),
        (two().equalities(row(), &[1, 2]), "b has 2 entries, for 1 row"),
        (two().bounds(&[0], &[1, 1]), "the lower bound has 1 entry, for 2 variables"),
        (two().bounds(&[0, 0], &[1.0, f64::NEG_INFINITY]), "upper[1] is -inf"),
        (two().set(Entry::lorentz()).set(Entry::exp()), "set[1]: `exp` needs a vector of length 3"),
        (two().set(Entry::psd()), "needs a triangle"),
        (two().set(Entry::power(1)), "alpha must be a number above 0 and below 1, not 1"),
        (two().set(Entry::l2(1)), "put it in g"),
        (two().set(Entry::ball(-1)), "-1 is negative"),
        (two().set(Entry::ball(1).on([2])), "there is no variable 2"),
        (two().set(Entry::ball(1).plus(&[1])), "the shift has 1 entry, for 2 rows"),
        (two().set(Entry::between(&[2, 0], &[1, 1])), "above its upper bound"),
        (two().set(Entry::between(&[0, 0], &[1])), "upper has 1 entry"),
        (two().term(Entry::exp()), "put it in the set"),
        (two().term(Entry::l2(1).on([0, 0])), "twice"),
        (two().term(Entry::l2(1).of(row())), "not on a product"),
        (two().term(Entry::l1(&[1])), "g[0]: weights has 1 entry"),
        (two().term(Entry::nuclear(1, 0)), "splits into 0 rows"),
        (quadratic(&[[1.0, 1.0]]), "1 x 2, not square"),
        (quadratic(&[[1.0, 0.0], [0.5, 1.0]]), "[1][0] is 0.5 and [0][1] is 0"),
        (quadratic(&[[1.0, 2.0], [2.0, 1.0]]), "not convex"),
        (cones(&[1.0], &[Cone::Zero(2)]), "the cones hold 2 rows, and A has 1"),
        (cones(&[1.0], &[Cone::Zero(usize::MAX), Cone::Zero(2)]), "the cones hold"),
        (cones(&[1.0], &[Cone::Psd(usize::MAX)]), "limit"),
        (cones(&[f64::INFINITY], &[Cone::Zero(1)]), "b[0] is inf"),
        (cones(&[f64::NAN], &[Cone::Nonnegative(1)]), "b[0] is NaN"),
    ];
    let built = cases.map(|(builder, cause)| (builder.build().err(), cause));
    #[rustfmt::skip]
    let others = [
        (SparseMatrix::new(1, 1, [(0, 1, 1)]).err(), "entry [0][1] is outside the 1 x 1 matrix"),
        (SparseMatrix::from_rows(&[[f64::NAN]]).err(), "entry [0][0] is NaN"),
        (SparseMatrix::from_rows(&[vec![1], vec![]]).err(), "row 1 does not"),
        (SparseMatrix::from_csc(1, &[0, 2], &[0], &[1]).err(), "must rise from 0"),
        (Problem::from_matrix(row(), Model::Cluster).err(), "must be square"),
        (Problem::from_graph(2, [(0, 1, 1)], Model::MaxKCut(1)).err(), "k of 2 or more"),
    ];
    for (error, cause) in built.into_iter().chain(others) {
        let message = error.expect(cause).to_string();
        assert!(message.contains(cause), "{message}");
    }
}
