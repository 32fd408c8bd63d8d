//! Sparse matrices, stored by rows.

use std::ops::Range;

use rug::Rational;

use super::Real;
use super::simd::vectorised;

/// A matrix in compressed rows. It is built row by row, and keeps the zeros that it is given.
#[derive(Clone, Debug)]
pub(crate) struct Sparse<T> {
    /// Where each row begins, and where the last ends.
    pub(super) starts: Vec<usize>,
    pub(super) columns: Vec<usize>,
    pub(crate) values: Vec<T>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            columns: Vec::new(),
            values: Vec::new(),
        }
    }
}

impl<T> Sparse<T> {
    pub(crate) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// Adds a row with these entries `(column, value)`.
    pub(crate) fn push_row(&mut self, entries: impl IntoIterator<Item = (usize, T)>) {
        for (j, value) in entries {
            self.columns.push(j);
            self.values.push(value);
        }
        self.starts.push(self.columns.len());
    }

    /// Where the entries of a row lie among the values.
    pub(crate) fn places(&self, i: usize) -> Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    /// The entries `(column, value)` of a row.
    #[inline(always)]
    pub(crate) fn row(&self, i: usize) -> impl Iterator<Item = (usize, &T)> + Clone {
        let columns = self.columns[self.places(i)].iter().copied();
        columns.zip(&self.values[self.places(i)])
    }

    /// The entries `(row, column, value)`.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, &T)> + Clone {
        (0..self.rows()).flat_map(|i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    /// The matrix of the images of the entries.
    pub(crate) fn map<U>(&self, image: impl Fn(&T) -> U) -> Sparse<U> {
        Sparse {
            starts: self.starts.clone(),
            columns: self.columns.clone(),
            values: self.values.iter().map(image).collect(),
        }
    }

    /// The matrix with these entries `(row, column, value)`. Each row keeps their order.
    pub(crate) fn from_entries(rows: usize, mut entries: Vec<(usize, usize, T)>) -> Self {
        entries.sort_by_key(|entry| entry.0);
        let (mut matrix, mut entries) = (Self::default(), entries.into_iter().peekable());
        for i in 0..rows {
            let row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == i));
            matrix.push_row(row.map(|(_, j, value)| (j, value)));
        }
        matrix
    }
}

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
        let transposed = self.entries().map(|(i, j, value)| (j, i, value.clone()));
        let gram = self.times(
            &Self::from_entries(columns, transposed.collect()),
            self.rows(),
        );
        let mut lower = Self::default();
        for i in 0..self.rows() {
            lower.push_row((gram.row(i).filter(|(j, _)| *j <= i)).map(|(j, a)| (j, a.clone())));
        }
        lower
    }

    /// `A B`, where B has this many columns. Its pattern, and the order of its entries, follow from their patterns alone.
    pub(crate) fn times(&self, other: &Self, columns: usize) -> Self {
        let (mut product, mut places) = (Self::default(), vec![usize::MAX; columns]);
        for i in 0..self.rows() {
            let start = product.values.len();
            for (k, left) in self.row(i) {
                for (j, right) in other.row(k) {
                    if (start..product.values.len()).contains(&places[j]) {
                        product.values[places[j]].add_product(left, right);
                    } else {
                        places[j] = product.values.len();
                        product.columns.push(j);
                        product.values.push(left.clone() * right);
                    }
                }
            }
            product.starts.push(product.values.len());
        }
        product
    }
}
