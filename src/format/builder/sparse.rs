//! The matrices that a program can give.

use rug::Rational;

use super::number::{Checked, Number, not_finite};
use crate::error::{Error, Result};
use crate::format::text::{counted, power_of_ten};
use crate::format::{limits, rules, symmetric};
use crate::problem::Affine;

/// Mirrored entries that agree to this many digits of the largest entry differ only by rounding.
const SYMMETRIC_DIGITS: i32 = 11;

/// An exact matrix, of which only the nonzero entries are stored.
///
/// ```
/// use proxpath::SparseMatrix;
///
/// let listed = SparseMatrix::new(2, 3, [(0, 2, 0.25), (1, 0, -1.0), (0, 2, 0.25)])?;
/// assert_eq!(listed, SparseMatrix::from_rows(&[[0.0, 0.0, 0.5], [-1.0, 0.0, 0.0]])?);
/// assert_eq!(listed, SparseMatrix::from_csc(2, &[0, 1, 1, 2], &[1, 0], &[-1.0, 0.5])?);
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct SparseMatrix {
    /// The matrix is the linear part.
    pub(super) map: Affine,
    pub(super) columns: usize,
}

impl SparseMatrix {
    /// The matrix with the entries `(row, column, value)`, counted from 0. Values at one place are added, exactly.
    ///
    /// # Errors
    ///
    /// If an entry is outside the matrix or is not finite, or the matrix passes a limit.
    pub fn new(
        rows: usize,
        columns: usize,
        entries: impl IntoIterator<Item = (usize, usize, impl Number)>,
    ) -> Result<Self> {
        rules::check_count(rows, "rows").map_err(Error::Limit)?;
        rules::check_count(columns, "columns").map_err(Error::Limit)?;
        let entries = entries.into_iter();
        limits::reserve_entries(entries.size_hint().0, "the matrix")?;
        let mut linear = Vec::new();
        for (i, j, number) in entries {
            let place = || format!("entry [{i}][{j}]");
            if i >= rows || j >= columns {
                let cause = format!("{} is outside the {rows} x {columns} matrix", place());
                return Err(Error::Usage(cause));
            }
            match number.exact() {
                Ok(value) if value.is_zero() => {}
                Ok(value) => linear.push((i, j, value)),
                Err(value) => return Err(Error::Usage(not_finite(&place(), value))),
            }
        }
        let map = Affine::new(rows, linear, []);
        Ok(Self { map, columns })
    }

    /// The matrix with these whole rows.
    ///
    /// # Errors
    ///
    /// If the rows differ in length, and as [`Self::new`].
    pub fn from_rows<T: Number>(rows: &[impl AsRef<[T]>]) -> Result<Self> {
        let columns = rows.first().map_or(0, |row| row.as_ref().len());
        if let Some(i) = rows.iter().position(|row| row.as_ref().len() != columns) {
            let cause = format!("the first row has length {columns}, and row {i} does not");
            return Err(Error::Usage(cause));
        }
        let row = |i: usize| (0..columns).map(move |j| (i, j, &rows[i].as_ref()[j]));
        Self::new(rows.len(), columns, (0..rows.len()).flat_map(row))
    }

    /// The matrix in compressed sparse columns: column j holds the places `starts[j]..starts[j + 1]` of `indices`,
    /// which are rows, and of `values`.
    ///
    /// # Errors
    ///
    /// If the three lists do not fit each other, and as [`Self::new`].
    pub fn from_csc(
        rows: usize,
        starts: &[usize],
        indices: &[usize],
        values: &[impl Number],
    ) -> Result<Self> {
        let ends = (starts.first(), starts.last());
        if ends != (Some(&0), Some(&values.len()))
            || !starts.is_sorted()
            || indices.len() != values.len()
        {
            return Err(Error::Usage(
                "the columns' starts must rise from 0 to the number of values, and each value needs a row".into(),
            ));
        }
        let column =
            |j: usize| (starts[j]..starts[j + 1]).map(move |k| (indices[k], j, &values[k]));
        let columns = starts.len() - 1;
        Self::new(rows, columns, (0..columns).flat_map(column))
    }

    /// The matrix of zeros.
    pub fn zeros(rows: usize, columns: usize) -> Self {
        let map = Affine::new(rows, [], []);
        Self { map, columns }
    }

    /// The linear map of the matrix with this name, which must have a column for each of `count` things.
    pub(super) fn acting_on(self, name: &str, count: usize, thing: &str) -> Checked<Affine> {
        match self.columns == count || self.map.rows == 0 {
            true => Ok(self.map),
            false => Err(format!(
                "{name} has {}, for {}",
                counted(self.columns, "column"),
                counted(count, thing)
            )),
        }
    }

    /// The symmetric matrix that this one stands for. It may be the upper triangle alone. If it is symmetric only up to
    /// rounding, its symmetric part is taken, which has exactly the same quadratic form.
    pub(super) fn symmetric(self) -> Checked<Affine> {
        let Self { map, columns } = self;
        if map.rows != columns {
            return Err(format!(
                "the matrix is {} x {columns}, not square",
                map.rows
            ));
        }
        if symmetric::flaw(&map).is_none() {
            return Ok(map);
        }
        let mirrored = map.transposed(columns);
        if map.linear.iter().all(|(i, j, _)| i <= j) {
            let below = mirrored.linear.into_iter().filter(|(i, j, _)| i > j);
            return Ok(Affine::new(columns, below.chain(map.linear), []));
        }
        let halves = map.linear.iter().chain(&mirrored.linear);
        let halves = halves.map(|(i, j, value)| (*i, *j, Rational::from(value >> 1u32)));
        let part = Affine::new(columns, halves, []);
        let sizes = map.linear.iter().map(|entry| entry.2.clone().abs());
        let rounding = sizes.max().unwrap_or_default() * power_of_ten(-SYMMETRIC_DIGITS);
        let skew = map.linear.iter().cloned().chain(mirrored.negated().linear);
        let skew = Affine::new(columns, skew, []).linear;
        match skew.into_iter().find(|entry| entry.2 > rounding) {
            None => Ok(part),
            Some((i, j, difference)) => {
                let here = map.linear.iter().find(|entry| (entry.0, entry.1) == (i, j));
                let here = here.map_or_else(Rational::new, |entry| entry.2.clone());
                Err(rules::asymmetry(&(i, j, here.clone(), here - difference)))
            }
        }
    }
}
