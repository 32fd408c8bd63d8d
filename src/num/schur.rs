//! The Schur complement of a semidefinite constraint: the matrix of the `<F_j, left F_k right>`.

use super::{Matrix, Op, Real, zeros};

/// Roughly how many multiply-adds of a dense product cost as much as one that is written out.
const DENSE_ADVANTAGE: usize = 12;

/// The entries `(p, q, value)` of a symmetric matrix, with `p >= q`.
pub(crate) type Symmetric<T> = Vec<(usize, usize, T)>;

/// Shows `add` the lower triangle of the Schur complement, where `matrices[k]` belongs to `variables[k]`, and `left` and
/// `right` are symmetric. Each column takes the cheaper of a dense product and sums for just the entries that later
/// matrices hold, so the fullest matrices should come first.
pub(crate) fn add<T: Real>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    matrices: &[Symmetric<T>],
    variables: &[usize],
    mut add: impl FnMut(usize, usize, &T),
) {
    let (size, bits) = (left.nrows(), left[0].bits());
    let mut wanted: usize = matrices.iter().map(Vec::len).sum();
    let [zero, mut entry, mut total] = [(); 3].map(|()| T::zero(bits));
    for (j, matrix) in matrices.iter().enumerate() {
        let (first, second) = factors(left, right, matrix);
        let depth = first.nrows();
        let is_dense = 2 * wanted * depth > size * size * (1 + depth / DENSE_ADVANTAGE);
        let whole = is_dense.then(|| T::product(&first, Op::Transposed, &second, Op::Plain));
        let (first, second) = (first.as_slice(), second.as_slice());
        let gather = |sum: &mut T, p: usize, q: usize| match &whole {
            Some(whole) => *sum += &whole[(p, q)],
            None => T::add_dot(
                sum,
                &first[p * depth..][..depth],
                &second[q * depth..][..depth],
            ),
        };
        for (k, other) in matrices.iter().enumerate().skip(j) {
            total.clone_from(&zero);
            for (p, q, value) in other {
                entry.clone_from(&zero);
                gather(&mut entry, *p, *q);
                if p != q {
                    gather(&mut entry, *q, *p);
                }
                total.add_product(value, &entry);
            }
            add(
                variables[j].max(variables[k]),
                variables[j].min(variables[k]),
                &total,
            );
        }
        wanted -= matrix.len();
    }
}

/// `left F right` as `first' second`. Only the nonzero rows of F take part.
fn factors<T: Real>(
    left: &Matrix<T>,
    right: &Matrix<T>,
    f: &Symmetric<T>,
) -> (Matrix<T>, Matrix<T>) {
    let size = left.nrows();
    let mut rows: Vec<usize> = f.iter().flat_map(|entry| [entry.0, entry.1]).collect();
    rows.sort_unstable();
    rows.dedup();
    let mut second = zeros::<T>(size, rows.len(), left[0].bits());
    for (p, q, value) in f {
        for (p, q) in [(p, q), (q, p)].into_iter().take(1 + usize::from(p != q)) {
            let row = &mut second.as_mut_slice()[rows.partition_point(|row| row < p) * size..];
            super::vector::add_scaled(row, value, &right.as_slice()[q * size..][..size]);
        }
    }
    (
        Matrix::from_fn(rows.len(), size, |r, k| left[(k, rows[r])].clone()),
        Matrix::from_fn(rows.len(), size, |r, k| second[(k, r)].clone()),
    )
}
