//! Graphs: counted lists of edges (Rudy and DIMACS), bare lists of edges, and METIS's lists of neighbours.

pub(super) mod counted;
pub(super) mod edges;
pub(super) mod metis;
