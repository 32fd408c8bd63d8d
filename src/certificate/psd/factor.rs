//! A sparse triangular factor of integers, built row by row (Liu's up-looking method).

use std::ops::Range;

use rug::Integer;

use crate::certificate::word::Word;

/// The elimination tree: the parent of a column is the first row below the diagonal in which the factor has an entry.
#[derive(Default)]
pub(super) struct Tree {
    parents: Vec<Option<usize>>,
    /// The last row that had an entry in each column.
    reached: Vec<usize>,
}

impl Tree {
    /// Adds a row of the matrix with entries in these columns. Gives the columns, before the diagonal and sorted, in which
    /// that row of the factor can have entries.
    pub(super) fn push(&mut self, columns: impl Iterator<Item = usize>) -> Vec<usize> {
        let (row, mut pattern) = (self.parents.len(), Vec::new());
        self.parents.push(None);
        self.reached.push(row);
        for mut j in columns {
            while std::mem::replace(&mut self.reached[j], row) != row {
                pattern.push(j);
                j = *self.parents[j].get_or_insert(row);
            }
        }
        pattern.sort_unstable();
        pattern
    }

    pub(super) fn parent(&self, column: usize) -> Option<usize> {
        self.parents[column]
    }
}

/// The entries of a column below the diagonal, and the runs of rows in which they lie.
pub(super) struct Column<W> {
    runs: Vec<Range<usize>>,
    values: Vec<W>,
}

impl<W> Column<W> {
    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, &W)> {
        self.runs.iter().cloned().flatten().zip(&self.values)
    }
}

pub(super) struct Factor<W: Word> {
    tree: Tree,
    pub(super) columns: Vec<Column<W>>,
    /// For each column, the sum of products that the row in hand has met so far.
    sums: Vec<W::Sum>,
}

impl<W: Word> Factor<W> {
    pub(super) fn new() -> Self {
        Self {
            tree: Tree::default(),
            columns: Vec::new(),
            sums: Vec::new(),
        }
    }

    /// Adds a row of the matrix, given by its sorted entries before the diagonal.
    ///
    /// From left to right, `divide` is given a column j and the matrix's entry there, less the dot product of row j with
    /// this row's weights so far. It gives the factor's entry and its weight, or `None` to give up.
    pub(super) fn push(
        &mut self,
        entries: Vec<(usize, Integer)>,
        mut divide: impl FnMut(usize, Integer) -> Option<(W, W)>,
    ) -> Option<()> {
        let row = self.columns.len();
        let pattern = self.tree.push(entries.iter().map(|entry| entry.0));
        let mut entries = entries.into_iter().peekable();
        for j in pattern {
            let given = entries.next_if(|entry| entry.0 == j).unwrap_or_default().1;
            let (entry, weight) = divide(j, given - std::mem::take(&mut self.sums[j]).into())?;
            let Column { runs, values } = &mut self.columns[j];
            let mut first = 0;
            for run in runs.iter() {
                W::add_multiple(&mut self.sums[run.clone()], &weight, &values[first..]);
                first += run.len();
            }
            match runs.last_mut() {
                Some(run) if run.end == row => run.end += 1,
                _ => runs.push(row..row + 1),
            }
            values.push(entry);
        }
        self.sums.push(W::Sum::default());
        self.columns.push(Column {
            runs: Vec::new(),
            values: Vec::new(),
        });
        Some(())
    }
}
