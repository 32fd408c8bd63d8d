//! Sparse affine maps.

use rug::Rational;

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
        self.linear
            .iter()
            .for_each(|(i, j, value)| image[*i] += Rational::from(value * &x[*j]));
        image
    }

    /// `sum += A' z`.
    pub(crate) fn add_transposed(&self, z: &[Rational], sum: &mut [Rational]) {
        self.linear
            .iter()
            .for_each(|(i, j, value)| sum[*j] += Rational::from(value * &z[*i]));
    }

    /// `<b, z>`.
    pub(crate) fn constant_dot(&self, z: &[Rational]) -> Rational {
        self.constant
            .iter()
            .map(|(i, value)| Rational::from(value * &z[*i]))
            .sum()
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
