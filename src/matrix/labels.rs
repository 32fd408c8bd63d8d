//! Rounds a factor of X to a label for each node: the parts of a cut, or clusters.
//!
//! All three applications ask for the labels with the least total cost over the pairs that share a label.

use rug::{Integer, Rational};

use super::gram;
use crate::certificate::Point;
use crate::num::{Matrix, Real, vector};
use crate::paper::matrix::products::{column, times};
use crate::paper::matrix::{log2, round};
use crate::problem::{Elliptope, packed};
use crate::random::Random;

/// The random roundings of a cut that are tried.
const TRIALS: usize = 16;
/// The values of K above which a node joins a cluster's first node.
const THRESHOLDS: [f64; 4] = [0.2, 0.35, 0.5, 0.7];

/// The discrete problem that an application relaxes.
pub(crate) struct Labelling<'a> {
    application: &'a Elliptope,
    /// For each node, the other nodes and what sharing a label with each costs.
    pairs: Vec<Vec<(usize, f64)>>,
    /// The most labels.
    parts: usize,
}

impl<'a> Labelling<'a> {
    pub(crate) fn new(application: &'a Elliptope) -> Self {
        let pairs: Vec<_> = match application {
            Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
                let exponent = log2(graph.edges.iter().map(|edge| &edge.2)).unwrap_or(0);
                let mut rows = vec![Vec::new(); graph.nodes];
                for (i, j, weight) in &graph.edges {
                    let weight: f64 = round(weight, exponent, 0);
                    rows[*i].push((*j, weight));
                    rows[*j].push((*i, weight));
                }
                rows
            }
            Elliptope::Cluster(a) => {
                let cost = |i: usize, j: usize| {
                    1.0 - 2.0 * f64::from_rational(&a[i][j], 0).clamp(0.0, 1.0)
                };
                let others = |i| (0..a.len()).filter(move |j| *j != i);
                let row = |i| others(i).map(|j| (j, cost(i, j) + cost(j, i))).collect();
                (0..a.len()).map(row).collect()
            }
        };
        let parts = match application {
            Elliptope::MaxCut(_) => 2,
            Elliptope::MaxKCut(_, k) => pairs.len().min(*k as usize),
            Elliptope::Cluster(_) => pairs.len(),
        };
        Self {
            application,
            pairs,
            parts,
        }
    }

    /// The best labels found, numbered in order of first appearance.
    pub(crate) fn round(&self, v: &Matrix<f64>) -> Vec<usize> {
        let mut random = Random::new(0);
        let mut normal = |_, _| (0..6).map(|_| random.uniform(-1.0, 1.0)).sum();
        let guesses: Vec<_> = match self.application {
            Elliptope::Cluster(_) => THRESHOLDS.map(|least| gather(v, least)).into(),
            _ => (0..TRIALS)
                .map(|_| split(v, &Matrix::from_fn(self.parts, v.nrows(), &mut normal)))
                .collect(),
        };
        let best = guesses
            .into_iter()
            .map(|guess| self.improve(guess))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let (mut names, mut count) = (vec![None; self.parts], 0..);
        let rename = |label: usize| *names[label].get_or_insert_with(|| count.next().unwrap_or(0));
        best.into_iter()
            .flat_map(|best| best.1)
            .map(rename)
            .collect()
    }

    /// Moves one node at a time while that helps. Gives the total cost too.
    fn improve(&self, mut labels: Vec<usize>) -> (f64, Vec<usize>) {
        let mut costs = vec![0.0; self.parts];
        loop {
            let (mut total, mut moved) = (0.0, false);
            for (i, row) in self.pairs.iter().enumerate() {
                costs.fill(0.0);
                row.iter().for_each(|&(j, cost)| costs[labels[j]] += cost);
                let best = (0..self.parts).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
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

    /// The minimised objective at the matrix of these labels: minus the weight of the cut, or the sum of `|K - A|`.
    pub(crate) fn objective(&self, labels: &[usize]) -> Rational {
        match self.application {
            Elliptope::MaxCut(graph) | Elliptope::MaxKCut(graph, _) => {
                let cut = graph
                    .edges
                    .iter()
                    .filter(|edge| labels[edge.0] != labels[edge.1]);
                -cut.map(|edge| &edge.2).sum::<Rational>()
            }
            Elliptope::Cluster(a) => {
                let together = labels
                    .iter()
                    .flat_map(|one| labels.iter().map(move |other| u8::from(one == other)));
                (a.iter().flatten().zip(together))
                    .map(|(target, k)| Rational::from(target - k).abs())
                    .sum()
            }
        }
    }

    /// The matrix of these labels.
    pub(super) fn point(&self, labels: &[usize]) -> Point {
        let rows = match (
            self.application,
            self.application.floor().filter(|floor| *floor > -1),
        ) {
            (_, Some(floor)) => {
                let entry = |(i, j): (usize, usize)| {
                    if labels[i] == labels[j] {
                        1.into()
                    } else {
                        floor.clone()
                    }
                };
                return Point::Dense(packed::positions(labels.len()).map(entry).collect());
            }
            (Elliptope::Cluster(_), _) => {
                let count = labels.iter().max().map_or(0, |last| last + 1);
                let unit = |label: &usize| (0..count).map(|k| Integer::from(k == *label)).collect();
                labels.iter().chain(labels).map(unit).collect()
            }
            _ => labels
                .iter()
                .map(|&side| vec![Integer::from(1 - 2 * side as i32)])
                .collect(),
        };
        Point::Gram { rows, shift: 0 }
    }
}

/// Frieze and Jerrum's rounding, which for two parts is Goemans and Williamson's: the nearest of some random `centres`.
fn split(v: &Matrix<f64>, centres: &Matrix<f64>) -> Vec<usize> {
    let nearest =
        |scores: &[f64]| (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
    gram::columns(&times(centres, v))
        .filter_map(nearest)
        .collect()
}

/// Each node in turn, if it has no cluster yet, starts one with the free nodes whose entry of K is above `least`.
fn gather(v: &Matrix<f64>, least: f64) -> Vec<usize> {
    let p = v.ncols() / 2;
    let k = |i, j| vector::dot(column(v, i), column(v, p + j), 0);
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
