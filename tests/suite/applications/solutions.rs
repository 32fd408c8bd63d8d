//! The matrix and the labels of an answer, and certificates from short steps.

use proxpath::{MatrixSolution, Method};

use super::*;
use crate::support::json;

#[test]
fn a_cut_has_the_value_that_it_claims() {
    for (nodes, k) in [(12, 2), (100, 2), (20, 3), (60, 4)] {
        let edges = scattered(nodes);
        let problem = graph(nodes, &edges, Model::MaxKCut(k));
        let answer = proved(&problem, &digits(5));
        let solution = MatrixSolution::of(&problem, &answer).unwrap();
        let labels = &solution.labels;
        assert!(labels.len() == nodes && labels.iter().all(|label| *label < k as usize));
        let cut = edges.iter().filter(|(i, j, _)| labels[*i] != labels[*j]);
        assert_eq!(solution.value, cut.count());
        let ratio = solution.value.to_f64() / bounds(&answer).1.to_f64();
        assert!((0.85..=1.0).contains(&ratio), "{ratio}");

        let share = Rational::from((k - 1, k));
        let terms = edges
            .iter()
            .map(|(i, j, _)| (1 - solution.entry(*i, *j)) * &share);
        assert_eq!(Some(terms.sum()), answer.objective);
    }
}

#[test]
fn planted_clusters_are_found() {
    let problem = noisy_clusters(60);
    let solution = MatrixSolution::of(&problem, &proved(&problem, &digits(4))).unwrap();
    assert_eq!(solution.labels, (0..60).map(|i| i % 3).collect::<Vec<_>>());
    let pairs = (0..60).flat_map(|i| (0..60).map(move |j| (i, j)));
    let flipped = pairs.filter(|&(i, j)| i != j && scatter(i, j) < 20);
    assert_eq!(solution.value, flipped.count());
}

#[test]
fn the_zeros_of_the_misfit_are_exact() {
    for (p, wanted) in [(10, 5), (10, 30), (30, 7), (30, 30)] {
        let target = |i, j| Rational::from((scatter(i, j), 101));
        let problem = affinities(p, |i, j| target(i, j).to_string());
        let solution = MatrixSolution::of(&problem, &proved(&problem, &digits(wanted))).unwrap();
        let misfit = |e: usize| (solution.similarity(e / p, e % p) - target(e / p, e % p)).abs();
        let small: Vec<_> = (0..p * p).map(misfit).filter(|m| *m < 1e-7).collect();
        assert!(
            small.len() > p * p / 4 && small.iter().all(Rational::is_zero),
            "{p}, {wanted}"
        );
    }
}

#[test]
fn the_solution_file_holds_the_matrix_and_the_cut() {
    let folder = tempfile::tempdir().unwrap();
    let [input, output] = ["square.txt", "x.json"].map(|name| folder.path().join(name));
    std::fs::write(&input, "4 4\n1 2 1\n2 3 1\n3 4 1\n4 1 2.5\n").unwrap();
    let paths = [&input, &output].map(|path| path.to_str().unwrap());
    assert_eq!(json(&["solve", paths[0], "--solution", paths[1]]).0, 0);
    let written: serde_json::Value =
        serde_json::from_slice(&std::fs::read(output).unwrap()).unwrap();
    let number = |value: &serde_json::Value| parse_number(value.as_str().unwrap()).unwrap();
    assert_eq!(written["labels"], serde_json::json!([0, 1, 0, 1]));
    assert_eq!(number(&written["cut"]), 5.5);
    assert_eq!(number(&written["x"][3][0]), -1);
}

#[test]
fn a_short_step_run_is_certified() {
    let cases = [
        (
            graph(5, &cycle(0, 5, "1000"), Model::MaxCut),
            odd_cycle(5) * 1000,
        ),
        (
            graph(5, &complete(5, "1"), Model::MaxKCut(4)),
            Rational::from((75, 8)),
        ),
        (
            affinities(2, |i, j| (2 * usize::from(i == j)).to_string()),
            Rational::from(2),
        ),
    ];
    for (problem, optimum) in cases {
        let mut options = digits(3);
        (options.method, options.checks) = (Method::Sharp, false);
        let mut run = proxpath::Run::start(&problem, &options).unwrap();
        while run.ending().is_none() {
            run = run.step().unwrap();
        }
        let proxpath::Conclusion::Bounds { lower, upper, .. } = run.certify().unwrap().1 else {
            panic!("there are no bounds");
        };
        let (lower, upper) = (lower.unwrap(), upper.unwrap());
        assert!(lower <= optimum && optimum <= upper);
        assert!(upper - lower <= options.accuracy.gap(&optimum));
    }
}
