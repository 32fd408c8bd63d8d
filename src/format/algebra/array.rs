//! Numbers, vectors and matrices of anything.

use std::fmt;

use crate::problem::packed;

/// How entries are arranged.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One entry.
    Scalar,
    /// This many.
    Vector(usize),
    /// Rows and columns.
    Matrix(usize, usize),
}

/// Entries in a shape.
#[derive(Clone, Debug, PartialEq)]
pub struct Array<T> {
    /// How they are arranged.
    pub shape: Shape,
    /// Row by row.
    pub entries: Vec<T>,
}

impl Shape {
    /// The number of entries.
    pub(super) fn count(self) -> usize {
        match self {
            Self::Scalar => 1,
            Self::Vector(length) => length,
            Self::Matrix(rows, columns) => rows.saturating_mul(columns),
        }
    }

    /// The number of rows, if it is a square matrix. A number is one.
    pub(super) fn square(self) -> Option<usize> {
        match self {
            Self::Matrix(rows, columns) if rows == columns => Some(rows),
            _ => (self.count() == 1).then_some(1),
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Scalar => write!(formatter, "a number"),
            Self::Vector(length) => write!(formatter, "a vector of length {length}"),
            Self::Matrix(rows, columns) => write!(formatter, "a {rows} x {columns} matrix"),
        }
    }
}

impl<T> Array<T> {
    pub(super) fn new(shape: Shape, entries: impl IntoIterator<Item = T>) -> Self {
        let entries = entries.into_iter().collect();
        Self { shape, entries }
    }

    pub(super) fn scalar(entry: T) -> Self {
        Self::new(Shape::Scalar, [entry])
    }

    pub(super) fn vector(entries: impl IntoIterator<Item = T>) -> Self {
        let entries: Vec<_> = entries.into_iter().collect();
        Self::new(Shape::Vector(entries.len()), entries)
    }

    pub(super) fn try_map<U, E>(&self, map: impl FnMut(&T) -> Result<U, E>) -> Result<Array<U>, E> {
        let entries = self.entries.iter().map(map).collect::<Result<_, _>>()?;
        let shape = self.shape;
        Ok(Array { shape, entries })
    }

    /// Entry `place` of the array that this one stands for: a single entry stands for all.
    pub(super) fn spread(&self, place: usize) -> &T {
        &self.entries[place % self.entries.len()]
    }
}

impl<T: Clone + PartialEq> Array<T> {
    pub(super) fn transposed(&self) -> Self {
        let (rows, columns) = match self.shape {
            Shape::Scalar => return self.clone(),
            Shape::Vector(length) => (length, 1),
            Shape::Matrix(rows, columns) => (rows, columns),
        };
        let entry = |k: usize| self.entries[k % rows * columns + k / rows].clone();
        Self::new(Shape::Matrix(columns, rows), (0..rows * columns).map(entry))
    }

    /// The size and the lower triangle, row by row, if this is a symmetric matrix.
    pub(super) fn packed(&self) -> Option<(usize, Vec<T>)> {
        let size = self.shape.square()?;
        let entry = |(i, j): (usize, usize)| {
            let here = &self.entries[i * size + j];
            (*here == self.entries[j * size + i]).then(|| here.clone())
        };
        let lower = packed::positions(size).map(entry).collect::<Option<_>>()?;
        Some((size, lower))
    }

    /// The symmetric matrix with this lower triangle.
    pub(super) fn unpacked(size: usize, lower: &[T]) -> Self {
        let entry = |k: usize| lower[packed::index(k / size, k % size)].clone();
        Self::new(Shape::Matrix(size, size), (0..size * size).map(entry))
    }
}
