//! Symmetric matrices as vectors: the lower triangle, row by row. A multiplier has its off-diagonal entries doubled.

use super::{Matrix, Real};

/// The symmetric matrix of a packed point.
pub(crate) fn unpack_point<T: Real>(size: usize, u: &[T]) -> Matrix<T> {
    Matrix::from_fn(size, size, |i, j| {
        u[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)].clone()
    })
}

/// The symmetric matrix of a packed multiplier.
pub(crate) fn unpack_multiplier<T: Real>(size: usize, z: &[T]) -> Matrix<T> {
    let mut matrix = unpack_point(size, z);
    matrix.iter_mut().for_each(|entry| *entry *= 0.5);
    (0..size).for_each(|i| matrix[(i, i)] *= 2.0);
    matrix
}

/// The symmetric part of a square matrix, as a packed multiplier.
pub(crate) fn pack_multiplier<T: Real>(matrix: &Matrix<T>) -> Vec<T> {
    let entry = |(i, j)| match i == j {
        true => T::clone(&matrix[(i, i)]),
        false => T::clone(&matrix[(i, j)]) + &matrix[(j, i)],
    };
    let places = (0..matrix.nrows()).flat_map(|i| (0..=i).map(move |j| (i, j)));
    places.map(entry).collect()
}
