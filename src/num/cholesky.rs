//! Solves with a dense positive definite matrix.

use super::{Matrix, Op, Real, plain};

/// The factorisation `A = L L'` of a positive definite matrix.
#[derive(Clone, Debug)]
pub(crate) struct Cholesky<T> {
    pub(crate) lower: Matrix<T>,
}

impl<T: Real> Cholesky<T> {
    /// Factors `a` from its lower triangle; `None` unless it is positive definite.
    pub(crate) fn new(a: &Matrix<T>) -> Option<Self> {
        T::cholesky(a).map(|lower| Self { lower })
    }

    /// `A^-1 b`.
    pub(crate) fn solve(&self, b: &[T]) -> Vec<T> {
        let mut x = Matrix::from_vec(b.len(), 1, b.to_vec());
        T::solve_triangular(&self.lower, Op::Plain, &mut x);
        T::solve_triangular(&self.lower, Op::Transposed, &mut x);
        x.data.into()
    }

    /// `L^-1`.
    pub(crate) fn inverse_factor(&self) -> Matrix<T> {
        T::invert_triangular(&self.lower)
    }

    /// `A^-1`.
    pub(crate) fn inverse(&self) -> Matrix<T> {
        T::triangular_gram(&self.inverse_factor())
    }

    /// `log det A`.
    pub(crate) fn log_det(&self) -> T {
        let zero = T::zero(plain::bits(&self.lower));
        (0..self.lower.nrows()).fold(zero, |sum, i| sum + self.lower[(i, i)].clone().ln()) * 2.0
    }
}
