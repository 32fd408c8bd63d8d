//! Max-Cut, Max-k-Cut and clustering under `long`, against closed forms and recorded values.

mod forms;
mod inequalities;
mod limits;
mod recorded;
mod solutions;

use proxpath::text::{Source, parse_number};
use proxpath::{
    Accuracy, Answer, Float, Model, Options, Problem, Rational, ReadOptions, Status, solve,
};
use rug::float::Constant;
use rug::ops::Pow;

type Edges = Vec<(usize, usize, String)>;

fn load(name: &str, text: &str, model: Option<Model>) -> Problem {
    let mut reading = ReadOptions::default();
    reading.model = model;
    Problem::load(&Source::new(name, text), &reading)
        .unwrap()
        .problem
}

fn graph(nodes: usize, edges: &Edges, model: Model) -> Problem {
    let lines = edges
        .iter()
        .map(|(i, j, w)| format!("{} {} {w}\n", i + 1, j + 1));
    let text = format!("{nodes} {}\n{}", edges.len(), lines.collect::<String>());
    load("graph.txt", &text, Some(model))
}

fn affinities(p: usize, entry: impl Fn(usize, usize) -> String) -> Problem {
    let row = |i| (0..p).map(|j| entry(i, j)).collect::<Vec<_>>().join(",") + "\n";
    load("a.csv", &(0..p).map(row).collect::<String>(), None)
}

fn cycle(first: usize, length: usize, weight: &str) -> Edges {
    let edge = |i| (first + i, first + (i + 1) % length, weight.into());
    (0..length).map(edge).collect()
}

fn complete(nodes: usize, weight: &str) -> Edges {
    let row = |i| (0..i).map(move |j| (i, j, weight.into()));
    (0..nodes).flat_map(row).collect()
}

/// A fixed, irregular function of a pair, from 0 to 99.
fn scatter(i: usize, j: usize) -> usize {
    let mixed = (i.max(j) * 7919 + i.min(j) + 1) as u64;
    (mixed
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .rotate_left(29)
        .wrapping_mul(0xbf58_476d_1ce4_e5b9)
        >> 40) as usize
        % 100
}

/// About a quarter of the pairs.
fn scattered(nodes: usize) -> Edges {
    let edges = complete(nodes, "1").into_iter();
    edges.filter(|(i, j, _)| scatter(*i, *j) < 25).collect()
}

/// Three clusters, with a fifth of the pairs flipped.
fn noisy_clusters(p: usize) -> Problem {
    affinities(p, |i, j| {
        u8::from((i % 3 == j % 3) != (i != j && scatter(i, j) < 20)).to_string()
    })
}

fn digits(digits: u32) -> Options {
    let mut options = Options::default();
    options.accuracy = Accuracy::Digits(digits);
    options
}

/// Solves, and requires a certificate that checks and is as tight as was asked.
fn proved(problem: &Problem, options: &Options) -> Answer {
    let answer = solve(problem, options).unwrap();
    assert_eq!(answer.status, Status::Optimal, "{}", answer.reason);
    assert!(answer.proved);
    answer.certificate.as_ref().unwrap().check(problem).unwrap();
    let (lower, upper) = bounds(&answer);
    assert!(Rational::from(upper - lower) <= options.accuracy.gap(upper));
    answer
}

fn bounds(answer: &Answer) -> (&Rational, &Rational) {
    (
        answer.lower.as_ref().unwrap(),
        answer.upper.as_ref().unwrap(),
    )
}

fn assert_encloses(answer: &Answer, optimum: &Rational) {
    let (lower, upper) = bounds(answer);
    let rough = [lower, optimum, upper].map(Rational::to_f64);
    assert!(lower <= optimum && optimum <= upper, "{rough:?}");
}

/// The relaxation of Max-Cut on an odd cycle, `n (1 + cos(pi / n)) / 2`, to 600 digits.
fn odd_cycle(n: u32) -> Rational {
    let angle = Float::with_val(2000, Constant::Pi) / n;
    ((angle.cos() + 1u8) * n / 2u8).to_rational().unwrap()
}

#[test]
fn max_cut_meets_its_closed_forms() {
    let number = |text| parse_number(text).unwrap();
    let spokes = (0..5).flat_map(|i| [(i, i + 5), (i + 5, 5 + (i + 2) % 5)]);
    let petersen = [
        cycle(0, 5, "1"),
        spokes.map(|(i, j)| (i, j, "1".into())).collect(),
    ];
    let apart = [cycle(0, 5, "1"), cycle(6, 7, "2")];
    let welded = [cycle(0, 5, "1"), vec![(4, 5, "-1e30".into())]];
    let cases = [
        (1, vec![], number("0")),
        (90, vec![], number("0")),
        (5, cycle(0, 5, "1"), odd_cycle(5)),
        (101, cycle(0, 101, "1"), odd_cycle(101)),
        (10, petersen.concat(), number("25/2")),
        (9, complete(9, "1"), number("81/4")),
        (71, complete(71, "1/3"), number("5041/12")),
        (15, apart.concat(), odd_cycle(5) + odd_cycle(7) * 2),
        (80, apart.concat(), odd_cycle(5) + odd_cycle(7) * 2),
        (6, complete(6, "-1e40"), number("0")),
        (6, welded.concat(), odd_cycle(5)),
        (5, cycle(0, 5, "1e400"), odd_cycle(5) * number("1e400")),
        (5, cycle(0, 5, "1e-400"), odd_cycle(5) * number("1e-400")),
    ];
    for (nodes, edges, optimum) in cases {
        for wanted in [1, 8, 30] {
            let answer = proved(&graph(nodes, &edges, Model::MaxCut), &digits(wanted));
            assert_encloses(&answer, &optimum);
        }
    }
}

#[test]
fn a_bipartite_graph_has_an_exact_optimum() {
    for nodes in [2, 12, 200] {
        let path = (1..nodes).map(|i| (i - 1, i, "0.1".into())).collect();
        let answer = proved(&graph(nodes, &path, Model::MaxCut), &digits(500));
        assert_eq!(
            answer.objective_exact,
            Some(Rational::from((nodes - 1, 10)))
        );
    }
}

#[test]
fn hundreds_of_digits_are_within_reach() {
    let mut options = Options::default();
    options.accuracy = Accuracy::Eps(Rational::from(10).pow(-400));
    let answer = proved(&graph(7, &cycle(0, 7, "1"), Model::MaxCut), &options);
    assert_encloses(&answer, &odd_cycle(7));
}

#[test]
fn max_k_cut_meets_its_closed_forms() {
    // On K_n the optimum is (k - 1) n^2 / 2k for k <= n, and otherwise every edge counts in full.
    for (nodes, k) in [(1, 3), (7, 2), (7, 3), (9, 4), (5, 1000), (45, 4), (45, 60)] {
        let optimum = match k as usize <= nodes {
            true => Rational::from(((k as usize - 1) * nodes * nodes, 2 * k)),
            false => Rational::from(nodes * (nodes - 1) / 2),
        };
        let problem = graph(nodes, &complete(nodes, "1"), Model::MaxKCut(k));
        for wanted in [5, 30] {
            assert_encloses(&proved(&problem, &digits(wanted)), &optimum);
        }
    }
}

#[test]
fn clustering_meets_its_closed_forms() {
    // A matrix of clusters has max-norm 1, so K reaches it; a larger multiple is missed by its excess.
    for (p, inside, excess) in [
        (1, "1/2", "0"),
        (9, "1", "0"),
        (9, "0", "0"),
        (30, "0.7", "0"),
        (6, "1e30", "1"),
    ] {
        let problem = affinities(p, |i, j| if i % 3 == j % 3 { inside } else { "0" }.into());
        let missed = (parse_number(inside).unwrap() - 1u8) * parse_number(excess).unwrap();
        for wanted in [5, 30] {
            assert_encloses(
                &proved(&problem, &digits(wanted)),
                &(missed.clone() * (p * p / 3)),
            );
        }
    }
    // [1 1; 1 -1] has max-norm sqrt 2, and by symmetry the nearest K is its multiple.
    let hadamard = affinities(2, |i, j| if i * j == 1 { "-1" } else { "1" }.into());
    let optimum = 4u8 - Float::with_val(2000, 8).sqrt();
    assert_encloses(
        &proved(&hadamard, &digits(60)),
        &optimum.to_rational().unwrap(),
    );
}

/// min `3 x.a` with `Diag(a x) - L/4` positive semidefinite, where `a_i` is 1 or 2: three times the Max-Cut relaxation.
fn dual_of_cycle(n: usize) -> Problem {
    let costs: Vec<_> = (0..n).map(|i| (3 + 3 * (i % 2)).to_string()).collect();
    let mut text = format!("{n}\n1\n{n}\n{}\n", costs.join(" "));
    for i in 1..=n {
        let (row, next) = (n + 1 - i, i % n + 1);
        text += &format!("{i} 1 {row} {row} {}\n0 1 {i} {i} 0.5\n", 1 + (i - 1) % 2);
        text += &format!("0 1 {} {} -0.25\n", i.min(next), i.max(next));
    }
    load("cycle.dat-s", &text, None)
}

#[test]
fn an_sdpa_file_of_max_cut_shape_gets_a_vector_certificate() {
    for (n, optimum) in [
        (25, odd_cycle(25)),
        (81, odd_cycle(81)),
        (80, Rational::from(80)),
    ] {
        let answer = proved(&dual_of_cycle(n), &digits(30));
        assert_encloses(&answer, &(optimum * 3));
        assert_eq!(answer.x.unwrap().len(), n);
    }
}
