//! The dense kernels. Each has a plain form, which a scalar may replace with a fast one.

use super::{Matrix, Real, plain};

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

/// The dense kernels of a scalar. Results take their precision from the operands.
pub trait Kernels: Sized {
    /// `sum += <a, b>`.
    fn add_dot(sum: &mut Self, a: &[Self], b: &[Self])
    where
        Self: Real,
    {
        a.iter().zip(b).for_each(|(a, b)| sum.add_product(a, b));
    }

    /// `y += factor * x`, as far as the shorter goes.
    fn add_multiple(y: &mut [Self], factor: &Self, x: &[Self])
    where
        Self: Real,
    {
        (y.iter_mut().zip(x)).for_each(|(y, x)| y.add_product(factor, x));
    }

    /// `op_a(a) * op_b(b)`.
    fn product(a: &Matrix<Self>, op_a: Op, b: &Matrix<Self>, op_b: Op) -> Matrix<Self>
    where
        Self: Real,
    {
        plain::product(a, op_a, b, op_b)
    }

    /// `op_a(a) * op_b(b)`, where that is known to be symmetric: half the work, and exactly symmetric.
    fn symmetric_product(a: &Matrix<Self>, op_a: Op, b: &Matrix<Self>, op_b: Op) -> Matrix<Self>
    where
        Self: Real,
    {
        let mut c = Self::product(a, op_a, b, op_b);
        mirror_lower(&mut c);
        c
    }

    /// The lower-triangular `L` with `L L' = a`, read from the lower triangle; `None` unless `a` is positive definite.
    fn cholesky(a: &Matrix<Self>) -> Option<Matrix<Self>>
    where
        Self: Real,
    {
        plain::cholesky(a)
    }

    /// As [`Self::cholesky`], but a long factorisation gives up when `halt` says so.
    fn cholesky_until(a: &Matrix<Self>, _halt: &dyn Fn() -> bool) -> Option<Matrix<Self>>
    where
        Self: Real,
    {
        Self::cholesky(a)
    }

    /// Overwrites `b` with `op(lower)^-1 b`.
    fn solve_triangular(lower: &Matrix<Self>, op: Op, b: &mut Matrix<Self>)
    where
        Self: Real,
    {
        plain::solve_triangular(lower, op, b);
    }

    /// `lower^-1`.
    fn invert_triangular(lower: &Matrix<Self>) -> Matrix<Self>
    where
        Self: Real,
    {
        let mut inverse = identity(lower.nrows(), plain::bits(lower));
        Self::solve_triangular(lower, Op::Plain, &mut inverse);
        inverse
    }

    /// `lower' * lower`.
    fn triangular_gram(lower: &Matrix<Self>) -> Matrix<Self>
    where
        Self: Real,
    {
        Self::symmetric_product(lower, Op::Transposed, lower, Op::Plain)
    }

    /// The eigenvalues and eigenvectors of a symmetric matrix; `None` unless it is finite.
    fn eigen(a: &Matrix<Self>) -> Option<Eigen<Self>>
    where
        Self: Real,
    {
        plain::eigen(a)
    }

    /// The eigenvalues of a symmetric matrix, in rising order; `None` unless it is finite.
    fn eigenvalues(a: &Matrix<Self>) -> Option<Vec<Self>>
    where
        Self: Real,
    {
        Some(Self::eigen(a)?.values)
    }
}

/// The zero matrix.
pub(crate) fn zeros<T: Real>(rows: usize, columns: usize, bits: u32) -> Matrix<T> {
    Matrix::from_element(rows, columns, T::zero(bits))
}

/// The identity matrix.
pub(crate) fn identity<T: Real>(size: usize, bits: u32) -> Matrix<T> {
    Matrix::from_fn(size, size, |i, j| T::from_f64(f64::from(i == j), bits))
}

/// Copies the lower triangle of a square matrix over its upper one.
pub(crate) fn mirror_lower<T: Real>(a: &mut Matrix<T>) {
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
