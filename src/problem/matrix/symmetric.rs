//! A symmetric matrix of rationals that is constant but for some entries.

use rug::Rational;

use crate::problem::Affine;

/// `(i, j, value)`.
pub(crate) type Entry = (usize, usize, Rational);

/// One value, and the entries of the lower triangle that differ from it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Symmetric {
    pub(crate) fill: Rational,
    /// The columns and values of each row, sorted. The last rows may be left out.
    rows: Vec<Vec<(usize, Rational)>>,
}

impl Symmetric {
    /// The matrix with this value in every entry.
    pub(crate) fn constant(fill: impl Into<Rational>) -> Self {
        Self {
            fill: fill.into(),
            rows: Vec::new(),
        }
    }

    /// The matrix that is zero but for these entries, with `i >= j`. Entries at one place are added.
    pub(crate) fn sparse(entries: impl IntoIterator<Item = Entry>) -> Self {
        Self::from_sorted(Rational::new(), Affine::new(0, entries, []).linear)
    }

    fn from_sorted(fill: Rational, entries: impl IntoIterator<Item = Entry>) -> Self {
        let mut rows: Vec<Vec<_>> = Vec::new();
        for (i, j, value) in entries.into_iter().filter(|entry| entry.2 != fill) {
            rows.resize_with(i + 1, Vec::new);
            rows[i].push((j, value));
        }
        Self { fill, rows }
    }

    /// The entry `(i, j)`, for `i >= j`.
    pub(crate) fn at(&self, i: usize, j: usize) -> &Rational {
        let row = self.row(i);
        let place = match row.get(j) {
            Some(entry) if entry.0 == j => Ok(j),
            _ => row.binary_search_by_key(&j, |entry| entry.0),
        };
        place.map_or(&self.fill, |place| &row[place].1)
    }

    /// The entries of row `i`, up to the diagonal, that differ from the fill.
    pub(crate) fn row(&self, i: usize) -> &[(usize, Rational)] {
        self.rows.get(i).map_or(&[], Vec::as_slice)
    }

    /// The entries of the lower triangle that differ from the fill, row by row.
    pub(crate) fn listed(&self) -> impl Iterator<Item = (usize, usize, &Rational)> + Clone {
        let rows = self.rows.iter().enumerate();
        rows.flat_map(|(i, row)| row.iter().map(move |(j, value)| (i, *j, value)))
    }

    /// The fill, and each value that differs from it.
    pub(crate) fn values(&self) -> impl Iterator<Item = &Rational> {
        std::iter::once(&self.fill).chain(self.listed().map(|entry| entry.2))
    }

    /// The image of each entry.
    pub(crate) fn map(&self, image: impl Fn(&Rational) -> Rational) -> Self {
        let entries = self.listed().map(|(i, j, value)| (i, j, image(value)));
        Self::from_sorted(image(&self.fill), entries)
    }

    /// The image of each entry of this matrix, with that of `other`.
    pub(crate) fn zip(
        &self,
        other: &Self,
        image: impl Fn(&Rational, &Rational) -> Rational,
    ) -> Self {
        let places = self.listed().chain(other.listed()).map(|(i, j, _)| (i, j));
        let mut places: Vec<_> = places.collect();
        places.sort();
        places.dedup();
        let entry = |(i, j)| (i, j, image(self.at(i, j), other.at(i, j)));
        Self::from_sorted(
            image(&self.fill, &other.fill),
            places.into_iter().map(entry),
        )
    }
}
