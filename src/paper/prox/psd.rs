//! The indicator of the positive semidefinite matrices.

use rug::Rational;

use super::helpers::{all_if, indicator, origin, rounding};
use super::spectral::Spectral;
use super::term::{Equation, Term};
use crate::num::{Matrix, Real};

/// v, row by row, is a symmetric positive semidefinite matrix with `size` rows.
pub(super) struct Psd {
    pub(super) size: usize,
}

impl Psd {
    fn symmetric_part<T: Real>(&self, v: &[T]) -> Matrix<T> {
        let n = self.size;
        Matrix::from_fn(n, n, |i, j| (v[i * n + j].clone() + &v[j * n + i]) / 2.0)
    }

    fn projection<T: Real>(&self, v: &[T]) -> Spectral<T> {
        Spectral::new(self.symmetric_part(v), |value| {
            (value.clone().max(value.like(0.0)), f64::from(*value > 0.0))
        })
    }

    fn least_eigenvalue<T: Real>(&self, v: &[T]) -> Option<T> {
        T::eigenvalues(&self.symmetric_part(v))?.into_iter().next()
    }

    /// The pairs of places that hold the same entry of a symmetric matrix.
    fn mirrored(&self) -> impl Iterator<Item = (usize, usize)> {
        let n = self.size;
        (0..n).flat_map(move |i| (0..i).map(move |j| (i * n + j, j * n + i)))
    }
}

impl<T: Real> Term<T> for Psd {
    fn value(&self, v: &[T]) -> Option<T> {
        let allowed = rounding(v);
        let equal = |(a, b): (usize, usize)| (v[a].clone() - &v[b]).abs() <= allowed;
        let symmetric = self.mirrored().all(equal);
        indicator(symmetric && self.least_eigenvalue(v)? >= -allowed, v)
    }

    fn prox(&self, v: &[T], _: &T) -> Vec<T> {
        self.projection(v).image().data.into()
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        let largest = T::eigenvalues(&self.symmetric_part(y))?.pop()?;
        indicator(largest <= rounding(y), y)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        self.value(v).map(|_| origin(v))
    }

    fn jacobian(&self, v: &[T], _: &T) -> Matrix<T> {
        let (projection, n) = (self.projection(v), self.size);
        let column = |k: usize| Vec::from(projection.derivative(k / n, k % n).data);
        let entries = (0..v.len()).flat_map(column).map(|entry| entry / 2.0);
        Matrix::from_vec(v.len(), v.len(), entries.collect())
    }

    fn hull(&self, _: usize) -> Vec<Equation> {
        let equal = |(a, b)| (vec![(a, 1.into()), (b, (-1).into())], Rational::new());
        self.mirrored().map(equal).collect()
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        let singular = self
            .least_eigenvalue(v)
            .is_some_and(|least| least <= rounding(v));
        all_if(singular, v)
    }
}
