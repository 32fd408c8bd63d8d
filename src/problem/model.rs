//! The names of the problems in a matrix variable.

/// What a graph or a matrix file means.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// The semidefinite relaxation of Max-Cut.
    MaxCut,
    /// The semidefinite relaxation of Max-k-Cut, with this k.
    MaxKCut(u32),
    /// Max-norm clustering.
    Cluster,
    /// Any other problem in one matrix variable. Its file states it whole, so this is no way to read a graph.
    Matrix,
}
