//! Elimination in Markowitz's order: each pivot is one that can cause little fill.

use super::buckets::Buckets;
use super::{Field, Lu, Pivoting};
use crate::problem::stop::{Stop, Stopped};

/// The number of shortest rows and columns in which a pivot is sought.
const SEARCHED: usize = 4;
/// The place of a column that is not in the pivot's row.
const ABSENT: usize = usize::MAX;

/// The part of the matrix that is still to be eliminated.
pub(super) struct Nucleus<T> {
    pivoting: Pivoting,
    /// In no order. The row of a pivot is left empty.
    rows: Vec<Vec<(usize, T)>>,
    /// The rows that meet each column. Empty ones are dropped only when they are met.
    columns: Vec<Vec<usize>>,
    /// The number of entries in each column.
    counts: Vec<usize>,
    /// The least size of a pivot in each row, where it is known.
    floors: Vec<Option<f64>>,
    rows_by_count: Buckets,
    columns_by_count: Buckets,
    /// The place of each column in the pivot's row.
    places: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// The most entries that it can add.
    fill: usize,
    row: usize,
    /// Its place in the row.
    place: usize,
}

impl<T: Field> Nucleus<T> {
    pub(super) fn new(rows: Vec<Vec<(usize, T)>>, width: usize, pivoting: Pivoting) -> Self {
        let mut counts = vec![0; width];
        rows.iter().flatten().for_each(|(j, _)| counts[*j] += 1);
        let mut columns: Vec<_> = counts.iter().map(|n| Vec::with_capacity(*n)).collect();
        for (i, row) in rows.iter().enumerate() {
            row.iter().for_each(|(j, _)| columns[*j].push(i));
        }
        Self {
            pivoting,
            floors: vec![None; rows.len()],
            rows_by_count: Buckets::new(rows.iter().map(Vec::len), width),
            columns_by_count: Buckets::new(counts.iter().copied(), rows.len()),
            places: vec![ABSENT; width],
            rows,
            columns,
            counts,
        }
    }

    /// Adds pivots to `lu` for as long as there are any, and its work is within `products`.
    pub(super) fn eliminate(
        mut self,
        lu: &mut Lu<T>,
        products: usize,
        stop: Stop,
    ) -> Result<(), Stopped> {
        let (mut multiples, mut met, mut polled) = (Vec::new(), Vec::new(), 0);
        while let Some(Candidate { row, place, .. }) = self.choose() {
            let mut rest = std::mem::take(&mut self.rows[row]);
            let (column, pivot) = rest.swap_remove(place);
            let inverse = pivot.inverse();
            (rest.iter().enumerate()).for_each(|(place, (j, _))| self.places[*j] = place);
            for i in std::mem::take(&mut self.columns[column]) {
                let Some(place) = self.place(i, column) else {
                    continue;
                };
                let multiple = self.rows[i].swap_remove(place).1.times(&inverse);
                self.subtract(i, &multiple, &rest, &mut met);
                multiples.push((i, multiple));
                lu.work += rest.len();
                if lu.work > products {
                    return Err(Stopped);
                }
                if lu.work > polled + T::PRODUCTS_PER_POLL {
                    polled = lu.work;
                    stop.poll()?;
                }
            }
            for (j, _) in &rest {
                self.places[*j] = ABSENT;
                self.counts[*j] -= 1;
                self.columns_by_count.set(*j, self.counts[*j]);
            }
            self.rows_by_count.set(row, 0);
            self.columns_by_count.set(column, 0);
            lu.push(row, column, inverse, multiples.drain(..), rest);
            stop.poll_at(lu.pivots.len())?;
        }
        Ok(())
    }

    /// Takes a multiple of the rest of the pivot's row from row `i`. `met` is scratch.
    fn subtract(&mut self, i: usize, multiple: &T, rest: &[(usize, T)], met: &mut Vec<bool>) {
        met.clear();
        met.resize(rest.len(), false);
        let (row, mut has_cancelled) = (&mut self.rows[i], false);
        for (j, value) in row.iter_mut() {
            let place = self.places[*j];
            if let Some((_, other)) = rest.get(place) {
                value.subtract_product(multiple, other);
                has_cancelled |= value.is_zero();
                met[place] = true;
            }
        }
        if has_cancelled {
            for (j, _) in row.extract_if(.., |(_, value)| value.is_zero()) {
                self.columns[j].retain(|other| *other != i);
                self.counts[j] -= 1;
                self.columns_by_count.set(j, self.counts[j]);
            }
        }
        for ((j, other), _) in rest.iter().zip(met).filter(|(_, met)| !**met) {
            let mut value = T::default();
            value.subtract_product(multiple, other);
            if !value.is_zero() {
                row.push((*j, value));
                self.columns[*j].push(i);
                self.counts[*j] += 1;
            }
        }
        self.floors[i] = None;
        self.rows_by_count.set(i, row.len());
    }

    fn place(&self, row: usize, column: usize) -> Option<usize> {
        self.rows[row].iter().position(|(j, _)| *j == column)
    }

    /// The best pivot in the shortest rows and columns. One that holds none is not searched again until it changes.
    fn choose(&mut self) -> Option<Candidate> {
        let (mut best, mut searched) = (None, 0);
        for count in 1..=self.rows.len().max(self.columns.len()) {
            let mut suffices = |best: Option<Candidate>| {
                searched += usize::from(best.is_some());
                best.is_some_and(|best| searched >= SEARCHED || best.fill <= (count - 1).pow(2))
            };
            let mut next = self.columns_by_count.first(count);
            while let Some(column) = next {
                next = self.columns_by_count.after(column);
                self.search_column(column, &mut best);
                if suffices(best) {
                    return best;
                } else if best.is_none() {
                    self.columns_by_count.set(column, 0);
                }
            }
            let mut next = self.rows_by_count.first(count);
            while let Some(row) = next {
                next = self.rows_by_count.after(row);
                self.search_row(row, &mut best);
                if suffices(best) {
                    return best;
                } else if best.is_none() {
                    self.rows_by_count.set(row, 0);
                }
            }
        }
        best
    }

    fn search_column(&mut self, column: usize, best: &mut Option<Candidate>) {
        self.columns[column].retain(|i| !self.rows[*i].is_empty());
        for k in 0..self.columns[column].len() {
            let row = self.columns[column][k];
            let fill = (self.rows[row].len() - 1) * (self.counts[column] - 1);
            if best.is_none_or(|best| fill < best.fill)
                && let Some(place) = self.place(row, column)
                && self.is_large_enough(row, place)
            {
                *best = Some(Candidate { fill, row, place });
            }
        }
    }

    fn search_row(&mut self, row: usize, best: &mut Option<Candidate>) {
        let len = self.rows[row].len();
        for place in 0..len {
            let fill = (len - 1) * (self.counts[self.rows[row][place].0] - 1);
            if best.is_none_or(|best| fill < best.fill) && self.is_large_enough(row, place) {
                *best = Some(Candidate { fill, row, place });
            }
        }
    }

    fn is_large_enough(&mut self, row: usize, place: usize) -> bool {
        let (pivoting, entries) = (self.pivoting, &self.rows[row]);
        let (column, value) = &entries[place];
        if self.counts[*column] == 1 && pivoting.lone_threshold == 0.0 {
            return value.size() >= pivoting.smallest;
        }
        let floor = || pivoting.floor(pivoting.threshold, entries);
        value.size() >= *self.floors[row].get_or_insert_with(floor)
    }
}
