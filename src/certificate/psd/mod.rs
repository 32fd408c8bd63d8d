//! Decides exactly whether a symmetric rational matrix is positive semidefinite.
//!
//! A sparse Cholesky factorisation in fixed point, at rising precision, settles every matrix that is definite or
//! indefinite. What is left is singular: it loses the rows that a small kernel makes redundant, or else goes to exact
//! elimination.

mod cholesky;
mod elimination;
mod factor;
mod kernel;
mod lower;

use rug::{Integer, Rational};

pub(crate) use lower::{Entry, minimum_degree};

use super::word::WORD_BITS;
use lower::Lower;

/// The first precision beyond a machine word.
const WIDE_BITS: u32 = 255;

/// Whether the symmetric matrix with these entries is positive semidefinite; `None` if deciding would take too long.
///
/// Entries above the diagonal are ignored. No place may be listed twice, and every index is below `size`.
pub(crate) fn is_semidefinite<'a>(
    size: usize,
    entries: impl IntoIterator<Item = Entry<'a>>,
) -> Option<bool> {
    let entries = nonzero_lower(entries);
    let order = minimum_degree(size, entries.iter().map(|entry| (entry.0, entry.1)));
    is_semidefinite_in(&order, entries)
}

/// As [`is_semidefinite`], eliminating the rows in this order. The order affects only the cost.
pub(super) fn is_semidefinite_in(order: &[usize], entries: Vec<Entry>) -> Option<bool> {
    let Some(matrix) = Lower::new(order, &entries) else {
        return Some(false);
    };
    if let Some(verdict) = decide_at(&matrix, WORD_BITS) {
        return Some(verdict);
    }
    let mut undecided = false;
    for block in matrix.blocks() {
        match decide_near_singular(&block) {
            Some(false) => return Some(false),
            verdict => undecided |= verdict.is_none(),
        }
    }
    (!undecided).then_some(true)
}

/// Tries the cheaper of each pair of tests first: for a kernel, and of the factorisation.
fn decide_near_singular(matrix: &Lower) -> Option<bool> {
    let without = |kernel: kernel::Basis, lowest: u32| {
        let regular = matrix.without(kernel.iter().map(|(row, _)| *row));
        let wider = (0..20).map(|doublings| WIDE_BITS << doublings);
        (std::iter::once(WORD_BITS).chain(wider))
            .filter(|bits| *bits >= lowest)
            .take_while(|bits| regular.is_affordable(*bits))
            .find_map(|bits| decide_at(&regular, bits))
    };
    if let Some(kernel) = kernel::short_basis(matrix).filter(|kernel| !kernel.is_empty()) {
        return without(kernel, WORD_BITS);
    }
    decide_at(matrix, WIDE_BITS).or_else(|| match kernel::long_basis(matrix) {
        Some(kernel) if kernel.is_empty() => without(kernel, WIDE_BITS + 1),
        Some(kernel) => without(kernel, WORD_BITS),
        None => elimination::is_semidefinite(matrix),
    })
}

/// The verdict, if the smallest eigenvalue is far enough from zero to show at this precision.
fn decide_at(matrix: &Lower, bits: u32) -> Option<bool> {
    match bits {
        _ if !matrix.is_affordable(bits) => None,
        ..=WORD_BITS => cholesky::decide::<i64>(matrix, bits),
        _ => cholesky::decide::<Integer>(matrix, bits),
    }
}

/// Kernel vectors of a positive semidefinite matrix, each with a row where it is 1 and the later ones are 0. Rows of
/// zeros are passed over.
pub(crate) fn kernel_of<'a>(
    size: usize,
    entries: impl IntoIterator<Item = Entry<'a>>,
) -> Vec<(usize, Vec<Rational>)> {
    let matrix = Lower::new(&Vec::from_iter(0..size), &nonzero_lower(entries));
    let Some(matrix) = matrix.filter(|matrix| decide_at(matrix, WORD_BITS).is_none()) else {
        return Vec::new();
    };
    let whole = |(row, short): (usize, Vec<(usize, Rational)>)| {
        let mut v = vec![Rational::new(); size];
        (short.into_iter()).for_each(|(i, entry)| v[matrix.origins[i]] = entry);
        (matrix.origins[row], v)
    };
    let basis = kernel::long_basis(&matrix);
    basis.into_iter().flatten().map(whole).collect()
}

fn nonzero_lower<'a>(entries: impl IntoIterator<Item = Entry<'a>>) -> Vec<Entry<'a>> {
    let entries = entries.into_iter();
    (entries.filter(|(i, j, value)| i >= j && !value.is_zero())).collect()
}

#[cfg(test)]
mod tests;
