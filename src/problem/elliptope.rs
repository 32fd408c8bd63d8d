//! The paper's three applications. Each is over the elliptope: X positive semidefinite, with a unit diagonal.

use rug::Rational;

use super::Model;

/// A weighted graph. Each edge `(i, j, weight)` has `i > j`, counts from 0, and is listed once.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Graph {
    pub(crate) nodes: usize,
    pub(crate) edges: Vec<(usize, usize, Rational)>,
}

/// A problem over the elliptope, as a minimisation.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Elliptope {
    /// Minimise `-<L/4, X>`, the sum over the edges of `weight (X_ij - 1) / 2`.
    MaxCut(Graph),
    /// Minimise `-(k-1)/(2k) <L, X>`, subject to `X_ij >= -1/(k-1)`. k is at least 2.
    MaxKCut(Graph, u32),
    /// Minimise the sum of `|K_ij - A_ij|`, where `K_ij = X[i, p + j]` and the p rows of A are given.
    Cluster(Vec<Vec<Rational>>),
}

impl Elliptope {
    /// The number of rows of X.
    pub(crate) fn size(&self) -> usize {
        match self {
            Self::MaxCut(graph) | Self::MaxKCut(graph, _) => graph.nodes,
            Self::Cluster(affinity) => 2 * affinity.len(),
        }
    }

    pub(crate) fn model(&self) -> Model {
        match self {
            Self::MaxCut(_) => Model::MaxCut,
            Self::MaxKCut(_, k) => Model::MaxKCut(*k),
            Self::Cluster(_) => Model::Cluster,
        }
    }

    /// The linear part of the objective is the sum of `cost (X_ij - 1)` over these `(i, j, cost)`, with `i > j`.
    pub(crate) fn costs(&self) -> Vec<(usize, usize, Rational)> {
        let (edges, k) = match self {
            Self::MaxCut(graph) => (&graph.edges[..], 2),
            Self::MaxKCut(graph, k) => (&graph.edges[..], *k),
            Self::Cluster(_) => (&[][..], 2),
        };
        let share = Rational::from((k - 1, k));
        edges
            .iter()
            .map(|(i, j, weight)| (*i, *j, Rational::from(weight * &share)))
            .collect()
    }

    /// The lower bound that g puts on every entry.
    pub(crate) fn floor(&self) -> Option<Rational> {
        match self {
            Self::MaxKCut(_, k) => Some(Rational::from((-1, k - 1))),
            _ => None,
        }
    }
}
