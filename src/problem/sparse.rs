//! Sparse matrices, stored row by row.

use std::ops::Index;

/// A list of rows, each a list of entries `(column, value)`.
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
            matrix.push(row.map(|(_, j, value)| (j, value)));
        }
        matrix
    }

    /// Adds a row below the others.
    pub(crate) fn push(&mut self, row: impl IntoIterator<Item = (usize, T)>) {
        self.entries.extend(row);
        self.starts.push(self.entries.len());
    }

    /// The number of rows.
    pub(crate) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The entries of all the rows.
    pub(crate) fn entries(&self) -> &[(usize, T)] {
        &self.entries
    }

    /// The rows, from the top.
    pub(crate) fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = &[(usize, T)]> + ExactSizeIterator {
        (self.starts.windows(2)).map(|ends| &self.entries[ends[0]..ends[1]])
    }

    /// The matrix of `image(row, column, value)`.
    pub(crate) fn map<'a, U>(&'a self, image: impl Fn(usize, usize, &'a T) -> U) -> Sparse<U> {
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

    fn index(&self, row: usize) -> &Self::Output {
        &self.entries[self.starts[row]..self.starts[row + 1]]
    }
}

impl<T, Row: IntoIterator<Item = (usize, T)>> FromIterator<Row> for Sparse<T> {
    fn from_iter<Rows: IntoIterator<Item = Row>>(rows: Rows) -> Self {
        let mut matrix = Self::default();
        rows.into_iter().for_each(|row| matrix.push(row));
        matrix
    }
}
