//! Sparse matrices, stored row by row. Their arithmetic is in `num`, and their elimination in `problem`.

use std::ops::Index;

/// A list of rows, each a list of entries `(column, value)`. It keeps the zeros that it is given.
#[derive(Clone, Debug)]
pub(crate) struct Sparse<T> {
    /// Where each row starts, and where the last one ends.
    starts: Vec<usize>,
    entries: Vec<(usize, T)>,
}

impl<T> Default for Sparse<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            entries: Vec::new(),
        }
    }
}

impl<T> Sparse<T> {
    /// The matrix with these entries `(row, column, value)`, which are sorted by row.
    pub(crate) fn new(rows: usize, entries: impl IntoIterator<Item = (usize, usize, T)>) -> Self {
        let mut entries = entries.into_iter().peekable();
        let mut matrix = Self::default();
        for i in 0..rows {
            let row = std::iter::from_fn(|| entries.next_if(|entry| entry.0 == i));
            matrix.push_row(row.map(|(_, j, value)| (j, value)));
        }
        matrix
    }

    /// The same for entries in any order, which each row keeps.
    pub(crate) fn from_entries(rows: usize, mut entries: Vec<(usize, usize, T)>) -> Self {
        entries.sort_by_key(|entry| entry.0);
        Self::new(rows, entries)
    }

    /// Adds a row below the others.
    pub(crate) fn push_row(&mut self, row: impl IntoIterator<Item = (usize, T)>) {
        self.entries.extend(row);
        self.starts.push(self.entries.len());
    }

    /// The number of rows.
    pub(crate) fn rows(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of entries.
    pub(crate) fn count(&self) -> usize {
        self.entries.len()
    }

    /// The entries `(column, value)` of a row.
    #[inline(always)]
    pub(crate) fn row(&self, i: usize) -> impl Iterator<Item = (usize, &T)> + Clone {
        self[i].iter().map(|(j, value)| (*j, value))
    }

    /// The entries `(row, column, value)`.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (usize, usize, &T)> + Clone {
        (0..self.rows()).flat_map(|i| self.row(i).map(move |(j, value)| (i, j, value)))
    }

    /// Where each row starts, and the column of each entry.
    pub(crate) fn pattern(&self) -> (&[usize], Vec<usize>) {
        (
            &self.starts,
            self.entries.iter().map(|entry| entry.0).collect(),
        )
    }

    /// The values, row by row.
    pub(crate) fn values(&self) -> impl Iterator<Item = &T> {
        self.entries.iter().map(|entry| &entry.1)
    }

    /// The matrix of the images of the entries.
    pub(crate) fn map<U>(&self, image: impl Fn(&T) -> U) -> Sparse<U> {
        self.map_entries(|_, _, value| image(value))
    }

    /// The rows, from the top.
    pub(crate) fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[(usize, T)]> + ExactSizeIterator {
        (self.starts.windows(2)).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    /// The matrix of `image(row, column, value)`.
    pub(crate) fn map_entries<'a, U>(
        &'a self,
        image: impl Fn(usize, usize, &'a T) -> U,
    ) -> Sparse<U> {
        let mut entries = Vec::with_capacity(self.entries.len());
        for (i, row) in self.iter().enumerate() {
            entries.extend(row.iter().map(|(j, value)| (*j, image(i, *j, value))));
        }
        Sparse {
            starts: self.starts.clone(),
            entries,
        }
    }

    /// The transpose of the matrix of `image(value)`, which has this many columns.
    pub(crate) fn transposed<'a, U>(
        &'a self,
        columns: usize,
        image: impl Fn(&'a T) -> U,
    ) -> Sparse<U> {
        let mut starts = vec![0; columns + 1];
        self.entries.iter().for_each(|(j, _)| starts[j + 1] += 1);
        (0..columns).for_each(|j| starts[j + 1] += starts[j]);
        let (mut next, mut sources) = (starts.clone(), vec![(0, 0); self.entries.len()]);
        for (i, ends) in self.starts.windows(2).enumerate() {
            for place in ends[0]..ends[1] {
                let slot = &mut next[self.entries[place].0];
                sources[*slot] = (i, place);
                *slot += 1;
            }
        }
        let entry = |(i, place): (usize, usize)| (i, image(&self.entries[place].1));
        Sparse {
            starts,
            entries: sources.into_iter().map(entry).collect(),
        }
    }
}

impl<T> Index<usize> for Sparse<T> {
    type Output = [(usize, T)];

    #[inline(always)]
    fn index(&self, row: usize) -> &Self::Output {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }
}

impl<T, Row: IntoIterator<Item = (usize, T)>> FromIterator<Row> for Sparse<T> {
    fn from_iter<Rows: IntoIterator<Item = Row>>(rows: Rows) -> Self {
        let mut matrix = Self::default();
        rows.into_iter().for_each(|row| matrix.push_row(row));
        matrix
    }
}
