//! Sparse Gaussian elimination, over any field.

mod buckets;
mod field;
mod markowitz;

pub(crate) use field::Field;

use super::sparse::Sparse;
use super::stop::{Stop, Stopped};
use markowitz::Nucleus;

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

/// Which entries may be pivots.
#[derive(Clone, Copy)]
pub(crate) struct Pivoting {
    /// The least share of the largest entry of its row.
    pub(crate) threshold: f64,
    /// The same, for an entry that is alone in its column. A square matrix has no other choice, and needs no threshold.
    pub(crate) lone_threshold: f64,
    /// The least size.
    pub(crate) smallest: f64,
}

impl Pivoting {
    /// Any entry.
    pub(crate) const ANY: Self = Self {
        threshold: 0.0,
        lone_threshold: 0.0,
        smallest: 0.0,
    };

    /// The least size of a pivot in `row`, under this threshold.
    fn floor<T: Field>(self, threshold: f64, row: &[(usize, T)]) -> f64 {
        if threshold == 0.0 {
            return self.smallest;
        }
        let sizes = row.iter().map(|(_, value)| threshold * value.size());
        sizes.fold(self.smallest, f64::max)
    }
}

impl<T: Field> Lu<T> {
    /// Eliminates a matrix with this many columns, which holds no zero.
    pub(crate) fn new(
        matrix: &Sparse<T>,
        columns: usize,
        pivoting: Pivoting,
        stop: Stop,
    ) -> Result<Self, Stopped> {
        let mut lu = Self {
            rows: matrix.len(),
            columns,
            pivots: Vec::with_capacity(matrix.len().min(columns)),
            lower: Sparse::default(),
            upper: Sparse::default(),
            work: 0,
        };
        let rest = lu.take_singletons(matrix, pivoting);
        if rest.iter().any(|row| !row.is_empty()) {
            Nucleus::new(rest, columns, pivoting).eliminate(&mut lu, stop)?;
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

    fn push(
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
        self.lower.push(multiples);
        self.upper.push(rest);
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
