//! Arithmetic with sparse matrices.

use rug::Rational;

use super::Real;
use super::simd::vectorised;
use crate::sparse::Sparse;

impl<T: Real> Sparse<T> {
    /// Adds this many rows, from exact entries `(row, column, value)` that are sorted by row.
    pub(crate) fn append(&mut self, rows: usize, exact: &[(usize, usize, Rational)], bits: u32) {
        let mut entries = exact.iter().peekable();
        for i in 0..rows {
            let row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == i));
            self.push_row(row.map(|(_, j, value)| (*j, T::from_rational(value, bits))));
        }
    }

    /// `base + A x`.
    pub(crate) fn added_to(&self, mut base: Vec<T>, x: &[T]) -> Vec<T> {
        vectorised(
            #[inline(always)]
            || {
                for (i, sum) in base.iter_mut().enumerate().take(self.rows()) {
                    for (j, value) in self.row(i) {
                        sum.add_product(value, &x[j]);
                    }
                }
            },
        );
        base
    }

    /// `sum += A' z`.
    pub(crate) fn add_transposed(&self, z: &[T], sum: &mut [T]) {
        vectorised(
            #[inline(always)]
            || {
                for (i, z) in z.iter().enumerate().filter(|(_, z)| **z != 0.0) {
                    for (j, value) in self.row(i) {
                        sum[j].add_product(value, z);
                    }
                }
            },
        );
    }

    /// The lower triangle of `A A'`, where A has this many columns.
    pub(crate) fn lower_gram(&self, columns: usize) -> Self {
        let gram = self.times(&self.transposed(columns, T::clone), self.rows());
        let mut lower = Self::default();
        for i in 0..self.rows() {
            lower.push_row((gram.row(i).filter(|(j, _)| *j <= i)).map(|(j, a)| (j, a.clone())));
        }
        lower
    }

    /// `A B`, where B has this many columns. Its pattern, and the order of its entries, follow from their patterns alone.
    pub(crate) fn times(&self, other: &Self, columns: usize) -> Self {
        let (mut product, mut places) = (Self::default(), vec![usize::MAX; columns]);
        let mut sums: Vec<(usize, T)> = Vec::new();
        for i in 0..self.rows() {
            for (k, left) in self.row(i) {
                for (j, right) in other.row(k) {
                    match sums.get_mut(places[j]) {
                        Some((column, sum)) if *column == j => sum.add_product(left, right),
                        _ => {
                            places[j] = sums.len();
                            sums.push((j, left.clone() * right));
                        }
                    }
                }
            }
            product.push_row(sums.drain(..));
        }
        product
    }
}
