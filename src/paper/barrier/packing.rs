//! Symmetric matrices, packed as vectors.

use crate::num::{Matrix, Real};
use crate::problem::packed;

/// The symmetric matrix of a packed point.
pub(crate) fn unpack_point<T: Real>(size: usize, u: &[T]) -> Matrix<T> {
    Matrix::from_fn(size, size, |i, j| u[packed::index(i, j)].clone())
}

/// The symmetric matrix of a packed multiplier, whose off-diagonal entries are doubled.
pub(crate) fn unpack_multiplier<T: Real>(size: usize, z: &[T]) -> Matrix<T> {
    Matrix::from_fn(size, size, |i, j| {
        z[packed::index(i, j)].clone().scale(-i32::from(i != j))
    })
}

/// The symmetric part of a square matrix, as a packed multiplier.
pub(crate) fn pack_multiplier<T: Real>(matrix: &Matrix<T>) -> Vec<T> {
    packed::positions(matrix.nrows())
        .map(|(i, j)| {
            if i == j {
                matrix[(i, i)].clone()
            } else {
                matrix[(i, j)].clone() + &matrix[(j, i)]
            }
        })
        .collect()
}
