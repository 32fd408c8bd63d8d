//! Sparse affine maps, rounded to a scalar.

use crate::num::{Matrix, Real, vector, zeros};
use crate::problem::Affine;

/// The map `x -> A x + b`.
#[derive(Clone, Debug)]
pub(crate) struct Rounded<T> {
    /// The entries `(row, column, value)` of A, sorted.
    pub(crate) linear: Vec<(usize, usize, T)>,
    /// b.
    pub(crate) constant: Vec<T>,
    /// Each column that has entries, with their places in `linear`. The fullest come first.
    pub(super) columns: Vec<(usize, Vec<usize>)>,
    bits: u32,
}

impl<T: Real> Rounded<T> {
    pub(crate) fn new(exact: &Affine, bits: u32) -> Self {
        let mut constant = vector::zeros(exact.rows, bits);
        for (i, value) in &exact.constant {
            constant[*i] = T::from_rational(value, bits);
        }
        let mut columns = std::collections::BTreeMap::<usize, Vec<usize>>::new();
        for (place, (_, j, _)) in exact.linear.iter().enumerate() {
            columns.entry(*j).or_default().push(place);
        }
        let mut columns: Vec<_> = columns.into_iter().collect();
        columns.sort_by_key(|(_, places)| std::cmp::Reverse(places.len()));
        let linear = exact
            .linear
            .iter()
            .map(|(i, j, value)| (*i, *j, T::from_rational(value, bits)))
            .collect();
        Self {
            linear,
            constant,
            columns,
            bits,
        }
    }

    /// The entries at these places of `linear`.
    pub(super) fn at(&self, places: &[usize]) -> impl Iterator<Item = &(usize, usize, T)> {
        places.iter().map(|place| &self.linear[*place])
    }

    /// The length of the image.
    pub(crate) fn rows(&self) -> usize {
        self.constant.len()
    }

    /// `A x + b`.
    pub(crate) fn apply(&self, x: &[T]) -> Vec<T> {
        self.added_to(self.constant.clone(), x)
    }

    /// `A x`.
    pub(crate) fn apply_linear(&self, x: &[T]) -> Vec<T> {
        self.added_to(vector::zeros(self.rows(), self.bits), x)
    }

    /// `A x + base`.
    pub(crate) fn added_to(&self, mut base: Vec<T>, x: &[T]) -> Vec<T> {
        self.linear
            .iter()
            .for_each(|(i, j, value)| base[*i].add_product(value, &x[*j]));
        base
    }

    /// `sum += A' z`.
    pub(crate) fn add_transposed(&self, z: &[T], sum: &mut [T]) {
        self.linear
            .iter()
            .for_each(|(i, j, value)| sum[*j].add_product(value, &z[*i]));
    }

    /// `A' z`, where A has this many columns.
    pub(crate) fn transposed(&self, z: &[T], columns: usize) -> Vec<T> {
        let mut sum = vector::zeros(columns, self.bits);
        self.add_transposed(z, &mut sum);
        sum
    }

    /// A, where it has this many columns.
    pub(crate) fn dense(&self, columns: usize) -> Matrix<T> {
        let mut matrix = zeros(self.rows(), columns, self.bits);
        self.linear
            .iter()
            .for_each(|(i, j, value)| matrix[(*i, *j)] = value.clone());
        matrix
    }
}
