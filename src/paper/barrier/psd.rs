//! The cone of positive semidefinite matrices, packed as vectors.

use super::{Barrier, Derivatives, Hessian};
use crate::num::{Cholesky, Matrix, Real};
use crate::problem::packed;

/// `f(S) = -log det S`.
pub(super) struct Psd {
    pub(super) size: usize,
}

impl<T: Real> Barrier<T> for Psd {
    fn nu(&self) -> f64 {
        self.size as f64
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let factor = Cholesky::new(&unpack_point(self.size, u))?;
        let inverse = factor.inverse();
        Some(Derivatives {
            value: -factor.log_det(),
            gradient: pack_multiplier(&inverse)
                .into_iter()
                .map(|entry| -entry)
                .collect(),
            hessian: Hessian::Congruence(inverse.clone(), inverse),
        })
    }
}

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
