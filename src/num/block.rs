//! A borrowed part of a matrix of MPFR floats.

use std::ops::Range;

use rug::Float;

use super::{Matrix, Op, mpfr};

/// A rectangle of a matrix or of its transpose.
#[derive(Clone, Copy)]
pub(super) struct Block<'a> {
    entries: &'a [Float],
    pub(super) rows: usize,
    pub(super) columns: usize,
    /// The distances in `entries` to the next row and to the next column.
    strides: (usize, usize),
}

impl<'a> Block<'a> {
    /// The whole of `op(a)`.
    pub(super) fn new(a: &'a Matrix<Float>, op: Op) -> Self {
        let whole = Self {
            entries: a.as_slice(),
            rows: a.nrows(),
            columns: a.ncols(),
            strides: (1, a.nrows()),
        };
        match op {
            Op::Plain => whole,
            Op::Transposed => whole.transposed(),
        }
    }

    pub(super) fn transposed(self) -> Self {
        Self {
            rows: self.columns,
            columns: self.rows,
            strides: (self.strides.1, self.strides.0),
            ..self
        }
    }

    /// These rows and columns, of which there is at least one each.
    pub(super) fn part(self, rows: Range<usize>, columns: Range<usize>) -> Self {
        Self {
            entries: &self.entries[rows.start * self.strides.0 + columns.start * self.strides.1..],
            rows: rows.len(),
            columns: columns.len(),
            ..self
        }
    }

    #[inline]
    pub(super) fn at(&self, i: usize, j: usize) -> &'a Float {
        &self.entries[i * self.strides.0 + j * self.strides.1]
    }

    /// The dot product of row `i` with row `j` of `other`, term by term.
    pub(super) fn row_dot(&self, i: usize, other: &Self, j: usize, bits: u32) -> Float {
        let mut sum = Float::new(bits);
        mpfr::accumulate(
            &mut sum,
            (0..self.columns).map(|k| (self.at(i, k), other.at(j, k))),
            false,
        );
        sum
    }
}
