//! Products with symmetric matrices, dense or given by their entries.

use crate::num::{Matrix, Op, Real, vector, zeros};

/// The entry `(i, j)` of a symmetric matrix, with `i >= j`, and its value.
pub(crate) type Entry<T> = (usize, usize, T);

/// Whether so many entries of a matrix with `n` rows are better taken by one dense product than one by one.
pub(crate) fn is_dense(entries: usize, n: usize) -> bool {
    entries > 2 * n + n * n / 16
}

/// `a b`.
pub(crate) fn times<T: Real>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    T::product(a, Op::Plain, b, Op::Plain)
}

/// The mean of a square matrix and its transpose. Where a product is symmetric but for rounding, this keeps that
/// rounding small in the local norm; copying one triangle would not.
pub(crate) fn symmetrised<T: Real>(mut a: Matrix<T>) -> Matrix<T> {
    let (n, entries) = (a.nrows(), a.as_mut_slice());
    for j in 0..n {
        for i in j + 1..n {
            entries[j * n + i] = (entries[j * n + i].clone() + &entries[i * n + j]) * 0.5;
            entries[i * n + j] = entries[j * n + i].clone();
        }
    }
    a
}

/// Column `i`.
#[inline]
pub(crate) fn column<T>(a: &Matrix<T>, i: usize) -> &[T] {
    &a.as_slice()[i * a.nrows()..][..a.nrows()]
}

/// Adds each entry to its place in a symmetric matrix.
pub(crate) fn add_entries<T: Real>(sum: &mut Matrix<T>, entries: &[Entry<T>]) {
    for (i, j, value) in entries {
        sum[(*i, *j)] += value;
        if i != j {
            sum[(*j, *i)] += value;
        }
    }
}

/// The symmetric matrix with these entries. Those at one place are added.
pub(crate) fn assembled<T: Real>(n: usize, entries: &[Entry<T>], bits: u32) -> Matrix<T> {
    let mut whole = zeros(n, n, bits);
    add_entries(&mut whole, entries);
    whole
}

/// `sum += v W`, for the symmetric W with these entries.
pub(crate) fn add_times<T: Real>(sum: &mut Matrix<T>, v: &Matrix<T>, entries: &[Entry<T>]) {
    let (rows, n) = v.shape();
    if is_dense(entries.len(), n) {
        let product = times(v, &assembled(n, entries, entries[0].2.bits()));
        return sum.zip_apply(&product, |sum, term| *sum += term);
    }
    for (i, j, value) in entries {
        for (to, from) in [(i, j), (j, i)].into_iter().take(1 + usize::from(i != j)) {
            vector::add_scaled(
                &mut sum.as_mut_slice()[to * rows..][..rows],
                value,
                column(v, *from),
            );
        }
    }
}
