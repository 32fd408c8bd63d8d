//! Sparse Gaussian elimination in exact rationals.

use rug::Rational;

use super::Affine;
use super::lu::{Lu, Pivoting};
use super::stop::{Stop, Stopped};
use crate::sparse::Sparse;

/// A pivot is not much smaller than the rest of its row, so that the solutions stay of moderate size.
const PIVOTING: Pivoting = Pivoting {
    threshold: 0.05,
    lone_threshold: 0.05,
    smallest: 0.0,
};

/// The entries `(column, value)` of a row, sorted.
type Row = Vec<(usize, Rational)>;

/// A matrix of any shape and rank, in echelon form.
#[derive(Clone, Debug)]
pub(crate) struct Echelon(Lu<Rational>);

impl Echelon {
    /// Eliminates the linear part of `map`, which has this many columns.
    pub(crate) fn new(map: &Affine, columns: usize) -> Self {
        Stop::never(|stop| Self::until(map, columns, stop))
    }

    /// As [`Self::new`], unless it is stopped.
    pub(crate) fn until(map: &Affine, columns: usize, stop: Stop) -> Result<Self, Stopped> {
        let matrix = Sparse::new(map.rows, map.linear.iter().cloned());
        Lu::new(&matrix, columns, PIVOTING, stop).map(Self)
    }

    /// As [`Self::new`], but looks for its pivots in the sparsest columns only, as long as those have full row rank. The
    /// result solves `A x = b` and knows nothing of the null space.
    pub(crate) fn of_wide(map: &Affine, columns: usize, stop: Stop) -> Result<Self, Stopped> {
        let mut counts = vec![0; columns];
        map.linear.iter().for_each(|(_, j, _)| counts[*j] += 1);
        let mut order: Vec<usize> = (0..columns).filter(|j| counts[*j] > 0).collect();
        order.sort_by_key(|j| counts[*j]);
        let mut ranks = vec![0; columns];
        order
            .iter()
            .enumerate()
            .for_each(|(rank, j)| ranks[*j] = rank);
        let widths = std::iter::successors(Some(2 * map.rows + 1), |width| Some(2 * width));
        for width in widths.take_while(|width| *width < order.len()) {
            let mut narrow = map.linear_part();
            narrow.linear.retain(|(_, j, _)| ranks[*j] < width);
            let echelon = Self::until(&narrow, columns, stop)?;
            if echelon.0.pivots.len() == map.rows {
                return Ok(echelon);
            }
        }
        Self::until(map, columns, stop)
    }

    /// A largest set of independent rows, sorted.
    pub(crate) fn pivot_rows(&self) -> Vec<usize> {
        let (is_pivot, _) = self.0.independent();
        (0..self.0.rows).filter(|i| is_pivot[*i]).collect()
    }

    /// The columns that hold no pivot, sorted.
    pub(crate) fn free_columns(&self) -> Vec<usize> {
        let (_, is_pivot) = self.0.independent();
        (0..self.0.columns).filter(|j| !is_pivot[*j]).collect()
    }

    /// The x that is zero in the free columns and meets the pivot rows of `A x = b`.
    pub(crate) fn solve(&self, b: &[Rational]) -> Vec<Rational> {
        Stop::never(|stop| self.0.solve(b.to_vec(), stop))
    }

    /// An x with `A x + b = 0`, where `map` is the one that was eliminated; or else a y with `A' y = 0` and `<b,y> < 0`.
    pub(crate) fn root(&self, map: &Affine) -> Result<Vec<Rational>, Vec<Rational>> {
        let x = self.solve(
            &map.dense_constant()
                .into_iter()
                .map(|b| -b)
                .collect::<Vec<_>>(),
        );
        if self.0.pivots.len() == self.0.rows {
            return Ok(x);
        }
        let mut misses = map.apply(&x).into_iter().enumerate();
        let Some((row, miss)) = misses.find(|(_, miss)| !miss.is_zero()) else {
            return Ok(x);
        };
        let mut y = vec![Rational::new(); self.0.rows];
        y[row] = -miss.signum();
        let combination = self.solve_transposed(&map.transposed_product(&y, self.0.columns));
        Err(y
            .into_iter()
            .zip(combination)
            .map(|(y, part)| y - part)
            .collect())
    }

    /// The y that is zero outside the pivot rows and meets the pivot columns of `A' y = c`.
    pub(crate) fn solve_transposed(&self, c: &[Rational]) -> Vec<Rational> {
        Stop::never(|stop| self.0.solve_transposed(c.to_vec(), stop))
    }

    /// The null space, as the image of the free columns' values.
    pub(crate) fn null_space(&self) -> Affine {
        let mut rows = vec![Row::new(); self.0.columns];
        for (k, j) in self.free_columns().into_iter().enumerate() {
            rows[j].push((k, Rational::from(1)));
        }
        for (pivot, rest) in self.0.pivots.iter().zip(self.0.upper.iter()).rev() {
            let share = |value: &Rational| Rational::from(value * &pivot.inverse);
            rows[pivot.column] = rest.iter().fold(Row::new(), |row, (j, value)| {
                subtract(row, &share(value), &rows[*j])
            });
        }
        let linear = rows
            .into_iter()
            .enumerate()
            .flat_map(|(i, row)| row.into_iter().map(move |(k, value)| (i, k, value)));
        Affine::new(self.0.columns, linear, [])
    }
}

/// `row - multiple * other`.
fn subtract(row: Row, multiple: &Rational, other: &Row) -> Row {
    let mut result = Row::with_capacity(row.len().max(other.len()));
    let mut row = row.into_iter().peekable();
    for (j, value) in other {
        result.extend(std::iter::from_fn(|| row.next_if(|entry| entry.0 < *j)));
        let entry = row
            .next_if(|entry| entry.0 == *j)
            .map(|entry| entry.1)
            .unwrap_or_default()
            - Rational::from(multiple * value);
        result.extend((!entry.is_zero()).then_some((*j, entry)));
    }
    result.extend(row);
    result
}
