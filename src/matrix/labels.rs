//! Rounds a factor of X to a label for each node: the parts of a cut, or clusters.
//!
//! All three problems ask for the labels with the least total cost over the pairs that share a label.

use rug::{Integer, Rational};

use super::{Scaled, gram};
use crate::certificate::Point;
use crate::num::{Kernels, Matrix, Op, Real, vector};
use crate::problem::{Elliptope, packed};
use crate::random::Random;

/// The random roundings of a cut that are tried.
const TRIALS: usize = 16;
/// The values of K above which a node joins a cluster's first node.
const THRESHOLDS: [f64; 4] = [0.2, 0.35, 0.5, 0.7];

/// The best labels found, numbered in order of first appearance.
pub(super) fn round(scaled: &Scaled, v: &Matrix<f64>) -> Vec<usize> {
    let body = &*scaled.body;
    let pairs = scaled.pairs.get_or_init(|| Pairs::new(body));
    let nodes = pairs.0.len();
    let parts = match body {
        Elliptope::MaxCut(_) => 2,
        Elliptope::MaxKCut(_, k) => nodes.min(*k as usize),
        Elliptope::Cluster(_) => nodes,
    };
    let mut random = Random::new(0);
    let improve = |guess| pairs.improve(guess, parts);
    let improved = if let Elliptope::Cluster(_) = body {
        Vec::from_iter(IntoIterator::into_iter(THRESHOLDS).map(|least| improve(gather(v, least))))
    } else {
        let mut normal = |_, _| (0..6).map(|_| random.uniform(-1.0, 1.0)).sum();
        let trials = (0..TRIALS).map(|_| Matrix::from_fn(parts, v.nrows(), &mut normal));
        Vec::from_iter(IntoIterator::into_iter(trials).map(|centres| improve(split(v, &centres))))
    };
    let best = improved.into_iter().min_by(|a, b| a.0.total_cmp(&b.0));
    let (mut names, mut count) = (vec![None; parts], 0..);
    let rename = |label: usize| *names[label].get_or_insert_with(|| count.next().unwrap_or(0));
    best.into_iter()
        .flat_map(|best| best.1)
        .map(rename)
        .collect()
}

/// Frieze and Jerrum's rounding, which for two parts is Goemans and Williamson's: the nearest of some random `centres`.
fn split(v: &Matrix<f64>, centres: &Matrix<f64>) -> Vec<usize> {
    let nearest =
        |scores: &[f64]| (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
    let scores = f64::product(centres, Op::Plain, v, Op::Plain);
    gram::columns(&scores).filter_map(nearest).collect()
}

/// Each node in turn, if it has no cluster yet, starts one with the free nodes whose entry of K is above `least`.
fn gather(v: &Matrix<f64>, least: f64) -> Vec<usize> {
    let p = v.ncols() / 2;
    let k = |i, j| vector::dot(gram::column(v, i), gram::column(v, p + j), 0);
    let mut labels = vec![usize::MAX; p];
    for first in 0..p {
        if labels[first] == usize::MAX {
            for (i, label) in labels.iter_mut().enumerate().skip(first) {
                if *label == usize::MAX && (i == first || k(i, first) + k(first, i) > 2.0 * least) {
                    *label = first;
                }
            }
        }
    }
    labels
}

/// For each node, the other nodes and what sharing a label with each costs.
pub(super) struct Pairs(Vec<Vec<(usize, f64)>>);

impl Pairs {
    fn new(body: &Elliptope) -> Self {
        match body {
            Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
                let mut rows = vec![Vec::new(); graph.nodes];
                for (i, j, weight) in &graph.edges {
                    let weight = f64::from_rational(weight, 0);
                    rows[*i].push((*j, weight));
                    rows[*j].push((*i, weight));
                }
                Self(rows)
            }
            Elliptope::Cluster(a) => {
                let cost = |i: usize, j: usize| {
                    1.0 - 2.0 * f64::from_rational(&a[i][j], 0).clamp(0.0, 1.0)
                };
                let others = |i| (0..a.len()).filter(move |j| *j != i);
                let row = |i| others(i).map(|j| (j, cost(i, j) + cost(j, i))).collect();
                Self(Vec::from_iter(IntoIterator::into_iter(0..a.len()).map(row)))
            }
        }
    }

    /// Moves one node at a time while that helps. Gives the total cost too.
    fn improve(&self, mut labels: Vec<usize>, parts: usize) -> (f64, Vec<usize>) {
        let mut costs = vec![0.0; parts];
        loop {
            let (mut total, mut moved) = (0.0, false);
            for (i, row) in self.0.iter().enumerate() {
                costs.fill(0.0);
                row.iter().for_each(|&(j, cost)| costs[labels[j]] += cost);
                let best = (0..parts).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
                if let Some(best) = best.filter(|&best| costs[best] < costs[labels[i]] - 1e-9) {
                    (labels[i], moved) = (best, true);
                }
                total += costs[labels[i]];
            }
            if !moved {
                return (total, labels);
            }
        }
    }
}

/// The minimised objective at the matrix of these labels: minus the weight of the cut, or the sum of `|K - A|`.
pub(super) fn objective(body: &Elliptope, labels: &[usize]) -> Rational {
    match body {
        Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
            let weights = Vec::from_iter(graph.edges.chunks(512).map(|edges| {
                let cut = edges.iter().filter(|e| labels[e.0] != labels[e.1]);
                cut.map(|edge| &edge.2).sum::<Rational>()
            }));
            -weights.into_iter().sum::<Rational>()
        }
        Elliptope::Cluster(a) => {
            let rows = Vec::from_iter(IntoIterator::into_iter(a.iter().zip(labels)).map(
                |(row, own)| {
                    let distance = |(target, other): (&Rational, _)| {
                        Rational::from(target - u8::from(own == other)).abs()
                    };
                    row.iter().zip(labels).map(distance).sum::<Rational>()
                },
            ));
            rows.into_iter().sum()
        }
    }
}

/// The matrix of these labels.
pub(super) fn point(body: &Elliptope, labels: &[usize]) -> Point {
    let rows = match (body, body.floor().filter(|floor| *floor > -1)) {
        (_, Some(floor)) => {
            let entry = |(i, j): (usize, usize)| match labels[i] == labels[j] {
                true => Rational::from(1),
                false => floor.clone(),
            };
            return Point::Dense(packed::positions(labels.len()).map(entry).collect());
        }
        (Elliptope::Cluster(_), _) => {
            let count = labels.iter().max().map_or(0, |last| last + 1);
            let unit = |label: &usize| (0..count).map(|k| Integer::from(k == *label)).collect();
            labels.iter().chain(labels).map(unit).collect()
        }
        _ => (labels
            .iter()
            .map(|&side| vec![Integer::from(1 - 2 * side as i32)]))
        .collect(),
    };
    Point::Gram { rows, shift: 0 }
}
