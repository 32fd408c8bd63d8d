//! Decides exactly whether a symmetric rational matrix is positive semidefinite.
//!
//! A fixed-point Cholesky factorisation at rising precision settles every matrix that is definite or indefinite. What is
//! left is singular: it loses the rows that a small kernel makes redundant, or else goes to exact elimination.

mod cholesky;
mod elimination;
mod kernel;

use rug::{Integer, Rational};

use super::word::WORD_BITS;

/// The most multiplications of machine words that one pass may take: a few minutes' worth.
const WORK_LIMIT: f64 = 1e11;
/// The first precision beyond a machine word.
const WIDE_BITS: u32 = 255;

/// An entry `(i, j, value)` of a symmetric matrix.
pub(crate) type Entry<'a> = (usize, usize, &'a Rational);

/// Whether the symmetric matrix with these entries is positive semidefinite; `None` if deciding would take too long.
///
/// Entries above the diagonal are ignored. No place may be listed twice, and every index is below `size`.
pub(crate) fn is_semidefinite<'a>(
    size: usize,
    entries: impl IntoIterator<Item = Entry<'a>>,
) -> Option<bool> {
    let (entries, positive) = survey(size, entries);
    // A row whose diagonal entry is not positive must be zero, and can then be dropped.
    if entries.iter().any(|e| !positive[e.0] || !positive[e.1]) {
        return Some(false);
    }
    let matrix = Skyline::principal(&entries, &positive)?;
    let early = matrix.decide_at(WORD_BITS);
    if let Some(verdict) = early.or_else(|| matrix.decide_at(WIDE_BITS)) {
        return Some(verdict);
    }
    if !matrix.is_affordable(WIDE_BITS) {
        return None;
    }
    let Some(kernel) = kernel::basis(&matrix) else {
        return elimination::is_semidefinite(&matrix);
    };
    let mut needed = vec![true; matrix.size()];
    kernel.iter().for_each(|(row, _)| needed[*row] = false);
    let first = if kernel.is_empty() { 2 } else { 0 };
    let regular = Skyline::principal(&matrix.entries().collect::<Vec<_>>(), &needed)?;
    precisions()
        .skip(first)
        .take_while(|bits| regular.is_affordable(*bits))
        .find_map(|bits| regular.decide_at(bits))
}

/// The kernel vectors that [`is_semidefinite`] finds for a positive semidefinite matrix, each with a row where it is 1
/// and the later ones are 0. Rows of zeros are passed over.
pub(crate) fn kernel_of<'a>(
    size: usize,
    entries: impl IntoIterator<Item = Entry<'a>>,
) -> Vec<(usize, Vec<Rational>)> {
    let (entries, positive) = survey(size, entries);
    let places: Vec<_> = (0..size).filter(|i| positive[*i]).collect();
    let basis = Skyline::principal(&entries, &positive)
        .filter(|matrix| matrix.decide_at(WORD_BITS).is_none() && matrix.is_affordable(WIDE_BITS))
        .and_then(|matrix| kernel::basis(&matrix));
    let whole = |(row, short): (usize, Vec<Rational>)| {
        let mut v = vec![Rational::new(); size];
        places
            .iter()
            .zip(short)
            .for_each(|(i, entry)| v[*i] = entry);
        (places[row], v)
    };
    basis.into_iter().flatten().map(whole).collect()
}

/// The nonzero entries of the lower triangle, and for each row whether its diagonal entry is positive.
fn survey<'a>(
    size: usize,
    entries: impl IntoIterator<Item = Entry<'a>>,
) -> (Vec<Entry<'a>>, Vec<bool>) {
    let entries: Vec<_> = entries
        .into_iter()
        .filter(|(i, j, value)| i >= j && !value.is_zero())
        .collect();
    let mut positive = vec![false; size];
    for (i, j, value) in &entries {
        positive[*i] |= i == j && value.is_positive();
    }
    (entries, positive)
}

/// The precisions at which to factor a matrix.
fn precisions() -> impl Iterator<Item = u32> {
    std::iter::once(WORD_BITS).chain((0..20).map(|doublings| WIDE_BITS << doublings))
}

/// A lower triangle with a positive diagonal. Each row runs from its first nonzero entry to the diagonal.
struct Skyline<'a> {
    rows: Vec<Vec<&'a Rational>>,
}

impl<'a> Skyline<'a> {
    /// The principal submatrix on the `kept` rows, unless it is too large to factor.
    fn principal(entries: &[Entry<'a>], kept: &[bool]) -> Option<Self> {
        let mut places = vec![None; kept.len()];
        let mut widths = Vec::new();
        for i in (0..kept.len()).filter(|i| kept[*i]) {
            places[i] = Some(widths.len());
            widths.push(1);
        }
        let moved = || {
            entries
                .iter()
                .filter_map(|(i, j, value)| Some((places[*i]?, places[*j]?, *value)))
        };
        moved().for_each(|(i, j, _)| widths[i] = widths[i].max(i - j + 1));
        if products(widths.iter().copied()) > WORK_LIMIT {
            return None;
        }
        let mut rows: Vec<_> = widths.iter().map(|w| vec![Rational::ZERO; *w]).collect();
        moved().for_each(|(i, j, value)| rows[i][widths[i] - 1 - (i - j)] = value);
        Some(Self { rows })
    }

    fn size(&self) -> usize {
        self.rows.len()
    }

    /// The first column that row `i` holds.
    fn first(&self, i: usize) -> usize {
        i + 1 - self.rows[i].len()
    }

    /// The entry `(i, j)`, for `first(i) <= j <= i`.
    fn at(&self, i: usize, j: usize) -> &'a Rational {
        self.rows[i][j - self.first(i)]
    }

    /// The nonzero entries.
    fn entries(&self) -> impl Iterator<Item = Entry<'a>> {
        (0..self.size())
            .flat_map(move |i| (self.first(i)..=i).map(move |j| (i, j, self.at(i, j))))
            .filter(|(_, _, value)| !value.is_zero())
    }

    fn is_affordable(&self, bits: u32) -> bool {
        products(self.rows.iter().map(Vec::len)) * product_cost(bits) <= WORK_LIMIT
    }

    /// The verdict, if the smallest eigenvalue is far enough from zero to show at this precision.
    fn decide_at(&self, bits: u32) -> Option<bool> {
        if bits <= WORD_BITS {
            cholesky::decide::<i64>(self, bits)
        } else if self.is_affordable(bits) {
            cholesky::decide::<Integer>(self, bits)
        } else {
            None
        }
    }
}

/// At most this many products factor a matrix whose rows have these widths.
fn products(widths: impl Iterator<Item = usize>) -> f64 {
    widths.map(|width| (width as f64).powi(2) / 2.0).sum()
}

/// About this many products of machine words make one product of this many bits.
fn product_cost(bits: u32) -> f64 {
    f64::from(bits.div_ceil(64)).powi(2)
}

/// The longest equal tails of two rows that end at the same column.
fn overlap<'r, T>(a: &'r [T], b: &'r [T]) -> (&'r [T], &'r [T]) {
    let shared = a.len().min(b.len());
    (&a[a.len() - shared..], &b[b.len() - shared..])
}

#[cfg(test)]
mod tests;
