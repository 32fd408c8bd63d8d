//! The factors of a basis, with Forrest and Tomlin's update.
//!
//! A column of the basis is known by the row of its pivot, so that `B = L U` with no permutation.

use crate::problem::{Field, Lu, Sparse};

/// The entries `(place, value)` of a sparse vector.
pub(super) type Packed = Vec<(usize, f64)>;

/// The most updates between factorisations.
const UPDATES: usize = 200;

/// Elementary matrices, each of which differs from the identity in one row or one column.
#[derive(Default)]
struct Etas {
    pivots: Vec<usize>,
    entries: Sparse<f64>,
}

impl Etas {
    fn push(&mut self, pivot: usize, entries: impl IntoIterator<Item = (usize, f64)>) {
        let mut entries = entries.into_iter().peekable();
        if entries.peek().is_some() {
            self.pivots.push(pivot);
            self.entries.push_row(entries);
        }
    }

    fn iter(&self) -> impl DoubleEndedIterator<Item = (&usize, &[(usize, f64)])> {
        self.pivots.iter().zip(self.entries.iter())
    }
}

#[derive(Default)]
pub(super) struct Factors {
    /// The columns of L, and its rows, in the order of the pivots.
    lower_columns: Etas,
    lower_rows: Etas,
    /// The row operations that have kept U triangular.
    operations: Etas,
    /// The order in which U is triangular.
    order: Vec<usize>,
    /// The inverse of U's diagonal, and the rest of U by columns and by rows.
    inverses: Vec<f64>,
    columns: Vec<Packed>,
    rows: Vec<Packed>,
    updates: usize,
    /// The entries that the updates have added.
    added: usize,
    /// What a new factorisation would cost, less what the added entries have cost so far.
    credit: usize,
}

impl Factors {
    /// Takes the factors of an invertible matrix. The caller must move each column to the place of its pivot's row.
    pub(super) fn reset(&mut self, lu: &Lu<f64>) {
        let mut places = vec![0; lu.rows];
        (lu.pivots.iter()).for_each(|pivot| places[pivot.column] = pivot.row);
        for lines in [&mut self.columns, &mut self.rows] {
            lines.resize(lu.rows, Packed::new());
            lines.iter_mut().for_each(Packed::clear);
        }
        self.inverses.resize(lu.rows, 0.0);
        self.order = lu.pivots.iter().map(|pivot| pivot.row).collect();
        (self.lower_columns, self.lower_rows, self.operations) = Default::default();
        let lower_rows = lu.lower.transposed(lu.rows, |value| *value);
        for (k, pivot) in lu.pivots.iter().enumerate() {
            let i = pivot.row;
            self.inverses[i] = pivot.inverse;
            self.lower_columns.push(i, lu.lower[k].iter().copied());
            let row = lower_rows[i].iter();
            (self.lower_rows).push(i, row.map(|(k, value)| (self.order[*k], *value)));
            for (j, value) in &lu.upper[k] {
                self.rows[i].push((places[*j], *value));
                self.columns[places[*j]].push((i, *value));
            }
        }
        let entries = lu.rows + lu.lower.count() + lu.upper.count();
        (self.updates, self.added, self.credit) = (0, 0, 20 * entries + lu.work);
    }

    /// Whether there has been no update.
    pub(super) fn is_fresh(&self) -> bool {
        self.updates == 0
    }

    /// Whether it is time to factor again.
    pub(super) fn is_stale(&self) -> bool {
        self.updates >= UPDATES || self.credit == 0
    }

    /// `v = B^-1 v`.
    pub(super) fn solve(&self, v: &mut [f64]) {
        self.solve_lower(v);
        self.solve_upper(v);
    }

    /// The first half of [`Self::solve`].
    pub(super) fn solve_lower(&self, v: &mut [f64]) {
        (self.lower_columns.iter()).for_each(|(i, column)| scatter(v, v[*i], column));
        for (i, row) in self.operations.iter() {
            v[*i] -= dot(row, v);
        }
    }

    /// The second half of [`Self::solve`].
    pub(super) fn solve_upper(&self, v: &mut [f64]) {
        self.substitute(v, self.order.iter().rev(), &self.columns);
    }

    /// The first half of `v = B'^-1 v`.
    pub(super) fn solve_upper_transposed(&self, v: &mut [f64]) {
        self.substitute(v, self.order.iter(), &self.rows);
    }

    /// The second half of `v = B'^-1 v`.
    pub(super) fn solve_lower_transposed(&self, v: &mut [f64]) {
        for etas in [&self.operations, &self.lower_rows] {
            (etas.iter().rev()).for_each(|(i, row)| scatter(v, v[*i], row));
        }
    }

    fn substitute<'a>(&self, v: &mut [f64], order: impl Iterator<Item = &'a usize>, u: &[Packed]) {
        for &i in order {
            if v[i] != 0.0 {
                v[i] *= self.inverses[i];
                scatter(v, v[i], &u[i]);
            }
        }
    }

    /// Replaces the column at `place`. `spike` is the new column after [`Self::solve_lower`], and `pivot` is its entry
    /// at `place` after the whole solve. `row` is that place's unit vector after [`Self::solve_upper_transposed`].
    pub(super) fn update(&mut self, place: usize, mut spike: Packed, row: &Packed, pivot: f64) {
        spike.retain(|(i, _)| *i != place);
        let diagonal = self.inverses[place].recip();
        let others = row.iter().filter(|(j, _)| *j != place);
        (self.operations).push(place, others.map(|(j, value)| (*j, -diagonal * value)));
        self.inverses[place] /= pivot;
        (self.rows[place].drain(..)).for_each(|(j, _)| remove(&mut self.columns[j], place));
        (self.columns[place].iter()).for_each(|(i, _)| remove(&mut self.rows[*i], place));
        (spike.iter()).for_each(|(i, value)| self.rows[*i].push((place, *value)));
        self.updates += 1;
        self.added += spike.len() + row.len();
        self.credit = self.credit.saturating_sub(self.added);
        self.columns[place] = spike;
        if let Some(rank) = self.order.iter().rposition(|i| *i == place) {
            self.order[rank..].rotate_left(1);
        }
    }
}

/// The entries that are not negligible.
pub(super) fn packed(v: &[f64]) -> Packed {
    let entries = v.iter().copied().enumerate();
    entries.filter(|(_, value)| !value.is_zero()).collect()
}

/// `v -= multiple * line`.
pub(super) fn scatter(v: &mut [f64], multiple: f64, line: &[(usize, f64)]) {
    if !multiple.is_zero() {
        line.iter().for_each(|(i, value)| v[*i] -= multiple * value);
    }
}

pub(super) fn dot(line: &[(usize, f64)], v: &[f64]) -> f64 {
    line.iter().map(|(i, value)| value * v[*i]).sum()
}

fn remove(line: &mut Packed, place: usize) {
    if let Some(k) = line.iter().position(|(i, _)| *i == place) {
        line.swap_remove(k);
    }
}
