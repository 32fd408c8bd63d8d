//! The result of an elimination, and solves with it.

use super::field::Field;
use crate::problem::stop::{Stop, Stopped};
use crate::sparse::Sparse;

/// The factors L and U of a matrix of any shape and rank.
#[derive(Clone, Debug)]
pub(crate) struct Lu<T> {
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// In the order of elimination.
    pub(crate) pivots: Vec<Pivot<T>>,
    /// For each pivot, the multiple of its row that was taken from each later row.
    pub(crate) lower: Sparse<T>,
    /// For each pivot, the rest of its row.
    pub(crate) upper: Sparse<T>,
    /// The number of products that the elimination subtracted.
    pub(crate) work: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Pivot<T> {
    pub(crate) row: usize,
    pub(crate) column: usize,
    pub(crate) inverse: T,
}

impl<T: Field> Lu<T> {
    pub(super) fn push(
        &mut self,
        row: usize,
        column: usize,
        inverse: T,
        multiples: impl IntoIterator<Item = (usize, T)>,
        rest: impl IntoIterator<Item = (usize, T)>,
    ) {
        self.pivots.push(Pivot {
            row,
            column,
            inverse,
        });
        self.lower.push_row(multiples);
        self.upper.push_row(rest);
    }

    /// Whether each row, and each column, holds a pivot.
    pub(crate) fn independent(&self) -> (Vec<bool>, Vec<bool>) {
        let (mut rows, mut columns) = (vec![false; self.rows], vec![false; self.columns]);
        for pivot in &self.pivots {
            (rows[pivot.row], columns[pivot.column]) = (true, true);
        }
        (rows, columns)
    }

    /// The x that is zero outside the pivot columns and meets the pivot rows of `A x = b`.
    pub(crate) fn solve(&self, mut b: Vec<T>, stop: Stop) -> Result<Vec<T>, Stopped> {
        for (k, pivot) in self.pivots.iter().enumerate() {
            stop.poll_at(k)?;
            let value = std::mem::take(&mut b[pivot.row]);
            subtract_multiple(&mut b, &value, &self.lower[k]);
            b[pivot.row] = value;
        }
        let mut x = vec![T::default(); self.columns];
        for (k, pivot) in self.pivots.iter().enumerate().rev() {
            stop.poll_at(k)?;
            b[pivot.row].subtract_dot(&self.upper[k], &x);
            x[pivot.column] = b[pivot.row].times(&pivot.inverse);
        }
        Ok(x)
    }

    /// The y that is zero outside the pivot rows and meets the pivot columns of `A' y = c`.
    pub(crate) fn solve_transposed(&self, mut c: Vec<T>, stop: Stop) -> Result<Vec<T>, Stopped> {
        let mut y = vec![T::default(); self.rows];
        for (k, pivot) in self.pivots.iter().enumerate() {
            stop.poll_at(k)?;
            y[pivot.row] = c[pivot.column].times(&pivot.inverse);
            subtract_multiple(&mut c, &y[pivot.row], &self.upper[k]);
        }
        for (k, pivot) in self.pivots.iter().enumerate().rev() {
            stop.poll_at(k)?;
            let mut value = std::mem::take(&mut y[pivot.row]);
            value.subtract_dot(&self.lower[k], &y);
            y[pivot.row] = value;
        }
        Ok(y)
    }
}

fn subtract_multiple<T: Field>(target: &mut [T], multiple: &T, row: &[(usize, T)]) {
    if !multiple.is_zero() {
        (row.iter()).for_each(|(j, value)| target[*j].subtract_product(multiple, value));
    }
}
