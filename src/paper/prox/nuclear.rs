//! The nuclear norm.
//!
//! The singular values of V are read from the symmetric matrix `[0 V; V' 0]`, whose eigenvalues are they and their
//! negatives. That keeps the absolute accuracy of the small ones, on which the prox's low rank depends.

use super::helpers::{all_if, bits, indicator, rounding};
use super::spectral::Spectral;
use super::term::Term;
use crate::num::{Matrix, Real};

/// `weight` times the sum of the singular values of v, read row by row as a matrix with `rows` rows.
pub(super) struct Nuclear<T> {
    pub(super) weight: T,
    pub(super) rows: usize,
}

impl<T: Real> Nuclear<T> {
    /// The place in the dilation of each of `len` entries.
    fn places(&self, len: usize) -> impl Iterator<Item = (usize, usize)> {
        let (rows, columns) = (self.rows, len / self.rows);
        (0..len).map(move |k| (k / columns, rows + k % columns))
    }

    fn dilation(&self, v: &[T]) -> Matrix<T> {
        let size = self.rows + v.len() / self.rows;
        let mut dilation = crate::num::zeros(size, size, bits(v));
        for ((i, j), entry) in self.places(v.len()).zip(v) {
            (dilation[(i, j)], dilation[(j, i)]) = (entry.clone(), entry.clone());
        }
        dilation
    }

    fn corner(&self, dilation: &Matrix<T>, len: usize) -> Vec<T> {
        self.places(len).map(|at| dilation[at].clone()).collect()
    }

    /// In rising order.
    fn singular_values(&self, v: &[T]) -> Option<Vec<T>> {
        let mut values = T::eigenvalues(&self.dilation(v))?;
        let count = self.rows.min(v.len() / self.rows);
        Some(values.split_off(values.len() - count))
    }

    fn shrunk(&self, v: &[T], step: &T) -> Spectral<T> {
        let cut = self.weight.clone() * step;
        Spectral::new(self.dilation(v), |value| {
            let rest = value.clone() - value.clone().min(cut.clone()).max(-cut.clone());
            let slope = f64::from(rest != 0.0);
            (rest, slope)
        })
    }
}

impl<T: Real> Term<T> for Nuclear<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        let magnitudes = self.singular_values(v)?.into_iter().map(T::abs);
        Some(magnitudes.reduce(|sum, value| sum + value)? * &self.weight)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        self.corner(&self.shrunk(v, step).image(), v.len())
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        let largest = self.singular_values(y)?.pop()?;
        indicator(largest <= rounding(y) + &self.weight, y)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        let noise = rounding(v);
        let signs = Spectral::new(self.dilation(v), |value| {
            let sign = f64::from(*value > noise) - f64::from(-value.clone() > noise);
            (self.weight.clone() * sign, 0.0)
        });
        Some(self.corner(&signs.image(), v.len()))
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let shrunk = self.shrunk(v, step);
        let column = |(i, j)| self.corner(&shrunk.derivative(i, j), v.len());
        let entries = self.places(v.len()).flat_map(column);
        Matrix::from_vec(v.len(), v.len(), entries.collect())
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        let deficient = |values: Vec<T>| values[0] <= rounding(v);
        all_if(self.singular_values(v).is_some_and(deficient), v)
    }
}
