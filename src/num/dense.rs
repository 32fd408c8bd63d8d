//! What the dense kernels take and give, whatever the scalar.

use super::Matrix;

/// How a matrix enters a product or a solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// As it is.
    Plain,
    /// Transposed.
    Transposed,
}

/// `A = vectors * Diag(values) * vectors'`, with the values in rising order.
#[derive(Clone, Debug)]
pub struct Eigen<T> {
    pub(crate) values: Vec<T>,
    pub(crate) vectors: Matrix<T>,
}

/// Copies the lower triangle of a square matrix over its upper one.
pub(crate) fn mirror_lower<T: Clone>(a: &mut Matrix<T>) {
    // Tile by tile, so that the strided side stays in the cache.
    const TILE: usize = 32;
    let n = a.nrows();
    let entries = a.as_mut_slice();
    for first in (0..n).step_by(TILE) {
        for j in first + 1..n {
            let (earlier, column) = entries.split_at_mut(j * n);
            for i in first..j.min(first + TILE) {
                column[i].clone_from(&earlier[i * n + j]);
            }
        }
    }
}
