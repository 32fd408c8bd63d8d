//! Sparse affine maps.

use rug::Rational;

use super::sum::sum_of_products;

/// The map `x -> A x + b`. Both lists are sorted, and hold no zero and no place twice.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Affine {
    /// The length of the image.
    pub(crate) rows: usize,
    /// The entries `(row, column, value)` of A.
    pub(crate) linear: Vec<(usize, usize, Rational)>,
    /// The entries `(row, value)` of b.
    pub(crate) constant: Vec<(usize, Rational)>,
}

impl Affine {
    /// The map with these entries, in any order; entries at one place are added.
    pub(crate) fn new(
        rows: usize,
        linear: impl IntoIterator<Item = (usize, usize, Rational)>,
        constant: impl IntoIterator<Item = (usize, Rational)>,
    ) -> Self {
        let linear = merged(linear.into_iter().map(|(i, j, value)| ((i, j), value)));
        Self {
            rows,
            linear: linear
                .into_iter()
                .map(|((i, j), value)| (i, j, value))
                .collect(),
            constant: merged(constant),
        }
    }

    /// The linear map with these whole entries.
    pub(crate) fn small(
        rows: usize,
        linear: impl IntoIterator<Item = (usize, usize, i32)>,
    ) -> Self {
        Self::new(
            rows,
            linear.into_iter().map(|(i, j, value)| (i, j, value.into())),
            [],
        )
    }

    /// `x -> <a, x>`.
    pub(crate) fn row(a: impl IntoIterator<Item = Rational>) -> Self {
        Self::new(
            1,
            a.into_iter().enumerate().map(|(j, value)| (0, j, value)),
            [],
        )
    }

    /// The linear map with this diagonal.
    pub(crate) fn diagonal(entries: impl IntoIterator<Item = Rational>) -> Self {
        let entries: Vec<_> = (0..).zip(entries).map(|(i, a)| (i, i, a)).collect();
        Self::new(entries.len(), entries, [])
    }

    /// The entries below the diagonal of a square matrix that is given row by row, less their mirror images.
    pub(crate) fn skew(size: usize) -> Self {
        let pairs = (0..size)
            .flat_map(|i| (0..i).map(move |j| (i, j)))
            .enumerate();
        let entries = pairs.flat_map(|(k, (i, j))| [(k, i * size + j, 1), (k, j * size + i, -1)]);
        Self::small(size * size.saturating_sub(1) / 2, entries)
    }

    /// `x -> x[on]`.
    pub(crate) fn selection(on: impl IntoIterator<Item = usize>) -> Self {
        let linear: Vec<_> = on
            .into_iter()
            .enumerate()
            .map(|(i, j)| (i, j, Rational::from(1)))
            .collect();
        Self {
            rows: linear.len(),
            linear,
            constant: Vec::new(),
        }
    }

    /// `A x + b`.
    pub(crate) fn apply(&self, x: &[Rational]) -> Vec<Rational> {
        let mut image = self.apply_linear(x);
        self.constant
            .iter()
            .for_each(|(i, value)| image[*i] += value);
        image
    }

    /// `A x`.
    pub(crate) fn apply_linear(&self, x: &[Rational]) -> Vec<Rational> {
        let mut image = vec![Rational::new(); self.rows];
        for row in self.linear.chunk_by(|a, b| a.0 == b.0) {
            image[row[0].0] = sum_of_products(row.iter().map(|(_, j, value)| (value, &x[*j])));
        }
        image
    }

    /// `sum += A' z`.
    pub(crate) fn add_transposed(&self, z: &[Rational], sum: &mut [Rational]) {
        let mut entries = Vec::from_iter(self.linear.iter().filter(|(i, ..)| !z[*i].is_zero()));
        entries.sort_by_key(|entry| entry.1);
        for column in entries.chunk_by(|a, b| a.1 == b.1) {
            sum[column[0].1] += sum_of_products(column.iter().map(|(i, _, value)| (value, &z[*i])));
        }
    }

    /// `A' z`, where A has this many columns.
    pub(crate) fn transposed_product(&self, z: &[Rational], columns: usize) -> Vec<Rational> {
        let mut sum = vec![Rational::new(); columns];
        self.add_transposed(z, &mut sum);
        sum
    }

    /// The linear map `A'`, where A has this many columns.
    pub(crate) fn transposed(&self, columns: usize) -> Self {
        Self::new(
            columns,
            self.linear
                .iter()
                .map(|(i, j, value)| (*j, *i, value.clone())),
            [],
        )
    }

    /// The entries of one row of A.
    pub(crate) fn row_entries(&self, row: usize) -> &[(usize, usize, Rational)] {
        let start = |row| self.linear.partition_point(|entry| entry.0 < row);
        &self.linear[start(row)..start(row + 1)]
    }

    /// b, with its zeros.
    pub(crate) fn dense_constant(&self) -> Vec<Rational> {
        let mut constant = vec![Rational::new(); self.rows];
        self.constant
            .iter()
            .for_each(|(i, value)| constant[*i].clone_from(value));
        constant
    }

    /// `x -> A x`.
    pub(crate) fn linear_part(&self) -> Self {
        Self {
            rows: self.rows,
            linear: self.linear.clone(),
            constant: Vec::new(),
        }
    }

    /// `x -> -(A x + b)`.
    pub(crate) fn negated(&self) -> Self {
        Self {
            rows: self.rows,
            linear: self
                .linear
                .iter()
                .map(|(i, j, value)| (*i, *j, -value.clone()))
                .collect(),
            constant: self
                .constant
                .iter()
                .map(|(i, value)| (*i, -value.clone()))
                .collect(),
        }
    }

    /// `x -> A x + b + shift`.
    pub(crate) fn plus(self, shift: impl IntoIterator<Item = Rational>) -> Self {
        self.plus_entries(shift.into_iter().enumerate())
    }

    /// The same, for a shift with these entries `(row, value)`.
    pub(crate) fn plus_entries(self, shift: impl IntoIterator<Item = (usize, Rational)>) -> Self {
        Self {
            constant: merged(self.constant.into_iter().chain(shift)),
            ..self
        }
    }

    /// `x -> self(inner(x))`.
    pub(crate) fn after(&self, inner: &Self) -> Self {
        let (mut linear, mut constant) = (Vec::new(), self.constant.clone());
        for (i, k, value) in &self.linear {
            let row = inner.linear[inner.linear.partition_point(|entry| entry.0 < *k)..]
                .iter()
                .take_while(|entry| entry.0 == *k);
            linear.extend(row.map(|(_, j, other)| (*i, *j, Rational::from(value * other))));
            if let Ok(place) = inner.constant.binary_search_by_key(k, |entry| entry.0) {
                constant.push((*i, Rational::from(value * &inner.constant[place].1)));
            }
        }
        Self::new(self.rows, linear, constant)
    }

    /// Puts the rows of `other` below these.
    pub(crate) fn append(&mut self, other: Self) {
        let offset = self.rows;
        self.linear.extend(
            other
                .linear
                .into_iter()
                .map(|(i, j, value)| (offset + i, j, value)),
        );
        self.constant.extend(
            other
                .constant
                .into_iter()
                .map(|(i, value)| (offset + i, value)),
        );
        self.rows += other.rows;
    }

    /// `<b, z>`.
    pub(crate) fn constant_dot(&self, z: &[Rational]) -> Rational {
        sum_of_products(self.constant.iter().map(|(i, value)| (value, &z[*i])))
    }
}

/// Sorts by place, adds the values at one place, and drops zeros.
fn merged<K: Ord + Copy>(entries: impl IntoIterator<Item = (K, Rational)>) -> Vec<(K, Rational)> {
    let mut entries: Vec<_> = entries.into_iter().collect();
    entries.sort_by_key(|(place, _)| *place);
    entries.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        if same {
            kept.1 += &next.1;
        }
        same
    });
    entries.retain(|(_, value)| !value.is_zero());
    entries
}
