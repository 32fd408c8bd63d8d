//! A pass over matrices of V's shape, in blocks of columns that each stay in one thread and its cache.
//!
//! The blocks depend on the shape alone, and their sums are added in order. So no result depends on the threads.

use std::ops::Range;

use crate::num::{Matrix, wide};

/// The fewest entries in a block, unless it is the only one.
const ENTRIES: usize = 1500;
/// The most blocks.
const MOST: usize = 32;

/// Some neighbouring columns.
pub(super) struct Block {
    pub(super) columns: Range<usize>,
    /// The entries in a column.
    pub(super) rank: usize,
}

impl Block {
    /// These columns of `matrix`.
    pub(super) fn of<'a>(&self, matrix: &'a Matrix<f64>) -> &'a [f64] {
        &matrix.as_slice()[self.columns.start * self.rank..self.columns.end * self.rank]
    }

    /// The dot product of these columns of `matrix` with `entries`.
    pub(super) fn dot(&self, matrix: &Matrix<f64>, entries: &[f64]) -> f64 {
        wide::dot(self.of(matrix), entries)
    }
}

/// What `work` gives for each block in turn. It may change that block of `target`, and of `others` of the same shape.
pub(super) fn sweep<const N: usize, R: Send>(
    target: &mut Matrix<f64>,
    others: [&mut Matrix<f64>; N],
    work: impl Fn(&Block, &mut [f64], [&mut [f64]; N]) -> R + Sync,
) -> Vec<R> {
    let (rank, n) = target.shape();
    let count = 1 << (rank * n / ENTRIES).clamp(1, MOST).ilog2();
    let breadth = n.div_ceil(count);
    let mut others = others.map(|other| other.as_mut_slice().chunks_mut(breadth * rank));
    let parts = target.as_mut_slice().chunks_mut(breadth * rank);
    let blocks = (0..n).step_by(breadth).zip(parts).map(|(first, entries)| {
        let columns = first..n.min(first + breadth);
        let others = others
            .each_mut()
            .map(|other| other.next().unwrap_or_default());
        (Block { columns, rank }, entries, others)
    });
    Vec::from_iter(
        IntoIterator::into_iter(blocks)
            .map(|(block, entries, others)| work(&block, entries, others)),
    )
}

/// Zeros in the shape of `v`.
pub(super) fn blank(v: &Matrix<f64>) -> Matrix<f64> {
    Matrix::zeros(v.nrows(), v.ncols())
}

/// The sums of what the blocks gave.
pub(super) fn totals<const N: usize>(parts: impl IntoIterator<Item = [f64; N]>) -> [f64; N] {
    let add = |sums: [f64; N], part: [f64; N]| std::array::from_fn(|k| sums[k] + part[k]);
    parts.into_iter().fold([0.0; N], add)
}
