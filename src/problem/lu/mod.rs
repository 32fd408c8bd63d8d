//! Sparse Gaussian elimination, over any field.

mod buckets;
mod factors;
mod field;
mod markowitz;
mod pivoting;

pub(crate) use factors::Lu;
pub(crate) use field::Field;
pub(crate) use pivoting::Pivoting;

use super::stop::{Stop, Stopped};
use crate::sparse::Sparse;
use markowitz::Nucleus;

impl<T: Field> Lu<T> {
    /// Eliminates a matrix with this many columns, which holds no zero.
    pub(crate) fn new(
        matrix: &Sparse<T>,
        columns: usize,
        pivoting: Pivoting,
        stop: Stop,
    ) -> Result<Self, Stopped> {
        Self::within(matrix, columns, pivoting, usize::MAX, stop)
    }

    /// The same, but it also stops after this many products.
    pub(crate) fn within(
        matrix: &Sparse<T>,
        columns: usize,
        pivoting: Pivoting,
        products: usize,
        stop: Stop,
    ) -> Result<Self, Stopped> {
        let mut lu = Self {
            rows: matrix.rows(),
            columns,
            pivots: Vec::with_capacity(matrix.rows().min(columns)),
            lower: Sparse::default(),
            upper: Sparse::default(),
            work: 0,
        };
        let rest = lu.take_singletons(matrix, pivoting);
        if rest.iter().any(|row| !row.is_empty()) {
            Nucleus::new(rest, columns, pivoting).eliminate(&mut lu, products, stop)?;
        }
        Ok(lu)
    }

    /// Pivots on entries that are alone in their columns, and then in their rows, which changes no other entry. Returns
    /// the rows that are left.
    fn take_singletons(&mut self, matrix: &Sparse<T>, pivoting: Pivoting) -> Vec<Vec<(usize, T)>> {
        let transposed = matrix.transposed(self.columns, |value| value);
        let (mut row_open, mut column_open) = (vec![true; self.rows], vec![true; self.columns]);

        let floors = matrix.iter();
        let floors: Vec<f64> =
            (floors.map(|row| pivoting.floor(pivoting.lone_threshold, row))).collect();
        let mut counts: Vec<usize> = transposed.iter().map(<[_]>::len).collect();
        let mut lone: Vec<usize> = (0..self.columns).filter(|j| counts[*j] == 1).collect();
        while let Some(column) = lone.pop() {
            let entry = transposed[column].iter().find(|(i, _)| row_open[*i]);
            let Some(&(row, value)) = entry.filter(|(i, value)| value.size() >= floors[*i]) else {
                continue;
            };
            (row_open[row], column_open[column]) = (false, false);
            let rest = matrix[row].iter().filter(|(j, _)| *j != column);
            self.push(row, column, value.inverse(), [], rest.cloned());
            for (j, _) in &matrix[row] {
                counts[*j] -= 1;
                lone.extend((counts[*j] == 1).then_some(*j));
            }
        }

        let mut counts: Vec<usize> = matrix.iter().map(<[_]>::len).collect();
        let mut lone: Vec<usize> = (0..self.rows).collect();
        lone.retain(|i| row_open[*i] && counts[*i] == 1);
        while let Some(row) = lone.pop() {
            let entry = matrix[row].iter().find(|(j, _)| column_open[*j]);
            let Some((column, value)) = entry.filter(|(_, a)| a.size() >= pivoting.smallest) else {
                continue;
            };
            (row_open[row], column_open[*column]) = (false, false);
            let below = transposed[*column].iter().filter(|(i, _)| row_open[*i]);
            let inverse = value.inverse();
            let multiples = below.clone().map(|(i, value)| (*i, value.times(&inverse)));
            self.push(row, *column, inverse.clone(), multiples, []);
            for (i, _) in below {
                counts[*i] -= 1;
                lone.extend((counts[*i] == 1).then_some(*i));
            }
        }

        let rest = |(row, open): (&[(usize, T)], bool)| {
            let row = if open { row } else { &[] };
            (row.iter().filter(|(j, _)| column_open[*j]).cloned()).collect()
        };
        matrix.iter().zip(row_open).map(rest).collect()
    }
}
