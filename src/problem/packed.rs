//! A symmetric matrix as a vector: its lower triangle, row by row.
//!
//! A point is stored entry for entry. A multiplier, or a gradient, has its off-diagonal entries doubled, so that the
//! plain dot product of the two vectors is the trace inner product of the two matrices.

/// The length of the vector for a matrix of this size.
pub(crate) fn len(size: usize) -> usize {
    size * (size + 1) / 2
}

/// The place of entry `(i, j)`, which is also that of `(j, i)`.
pub(crate) fn index(i: usize, j: usize) -> usize {
    len(i.max(j)) + i.min(j)
}

/// The entry `(i, j)`, with `i >= j`, that is stored at `index`.
pub(crate) fn position(index: usize) -> (usize, usize) {
    let i = ((8 * index + 1).isqrt() - 1) / 2;
    (i, index - len(i))
}

/// Every entry `(i, j)` with `i >= j`, in stored order.
pub(crate) fn positions(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|i| (0..=i).map(move |j| (i, j)))
}
