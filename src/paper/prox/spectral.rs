//! Functions of a symmetric matrix through its eigenvalues, and their derivatives.

use crate::num::{Eigen, Matrix, Op, Real};

/// A symmetric matrix with a function applied to its eigenvalues.
pub(super) struct Spectral<T> {
    eigen: Eigen<T>,
    /// The function's value and slope at each eigenvalue.
    images: Vec<(T, f64)>,
}

impl<T: Real> Spectral<T> {
    /// `function` gives a value and a slope; it is piecewise linear, with slopes 0 and 1. A matrix that is not finite
    /// gives NaN throughout.
    pub(super) fn new(matrix: Matrix<T>, function: impl Fn(&T) -> (T, f64)) -> Self {
        let eigen = T::eigen(&matrix).unwrap_or_else(|| Eigen {
            values: matrix.column(0).iter().cloned().collect(),
            vectors: matrix.map(|entry| entry.like(f64::NAN)),
        });
        let images = eigen.values.iter().map(function).collect();
        Self { eigen, images }
    }

    /// The image of the matrix, exactly symmetric.
    pub(super) fn image(&self) -> Matrix<T> {
        let (q, n) = (&self.eigen.vectors, self.images.len());
        let scaled = Matrix::from_fn(n, n, |i, j| q[(i, j)].clone() * &self.images[j].0);
        let image = T::product(&scaled, Op::Plain, q, Op::Transposed);
        Matrix::from_fn(n, n, |i, j| image[(i.max(j), i.min(j))].clone())
    }

    /// The derivative of the image along `e_a e_b' + e_b e_a'`, by the formula of Daleckii and Krein.
    pub(super) fn derivative(&self, a: usize, b: usize) -> Matrix<T> {
        let (q, n) = (&self.eigen.vectors, self.images.len());
        let rotated = Matrix::from_fn(n, n, |i, j| {
            let entry = q[(a, i)].clone() * &q[(b, j)] + q[(b, i)].clone() * &q[(a, j)];
            entry * self.divided_difference(i, j)
        });
        let half = T::product(q, Op::Plain, &rotated, Op::Plain);
        T::product(&half, Op::Plain, q, Op::Transposed)
    }

    fn divided_difference(&self, i: usize, j: usize) -> T {
        let run = self.eigen.values[i].clone() - &self.eigen.values[j];
        let ((first, slope), (second, other_slope)) = (&self.images[i], &self.images[j]);
        let same_piece = slope == other_slope && (*first > 0.0) == (*second > 0.0);
        if same_piece || run == 0.0 {
            run.like(*slope)
        } else {
            (first.clone() - second) / run
        }
    }
}
