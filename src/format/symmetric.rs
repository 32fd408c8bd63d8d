//! Exact tests on a square matrix that a file gives, held as the linear part of a map.

use std::collections::BTreeMap;

use rug::Rational;

use crate::problem::Affine;

/// The first `(i, j, entry, mirrored entry)` at which the matrix is not symmetric.
pub(super) fn flaw(matrix: &Affine) -> Option<(usize, usize, Rational, Rational)> {
    let (entries, zero) = (&matrix.linear, Rational::new());
    entries.iter().find_map(|(i, j, value)| {
        let mirror = entries.binary_search_by_key(&(j, i), |(i, j, _)| (i, j));
        let mirrored = mirror.map_or(&zero, |place| &entries[place].2);
        (value != mirrored).then(|| (*i, *j, value.clone(), mirrored.clone()))
    })
}

/// Whether a symmetric matrix is positive semidefinite, by elimination.
pub(super) fn is_semidefinite(matrix: &Affine) -> bool {
    let mut upper: BTreeMap<_, _> = (matrix.linear.iter())
        .filter(|(i, j, _)| i <= j)
        .map(|(i, j, value)| ((*i, *j), value.clone()))
        .collect();
    while let Some(((k, column), pivot)) = upper.pop_first() {
        if pivot.is_zero() {
            continue;
        }
        if k != column || pivot < 0 {
            return false;
        }
        let mut row = Vec::new();
        while let Some(entry) = upper.first_entry().filter(|entry| entry.key().0 == k) {
            row.push((entry.key().1, entry.remove()));
        }
        for (place, (i, left)) in row.iter().enumerate() {
            let factor = Rational::from(left / &pivot);
            for (j, right) in &row[place..] {
                *upper.entry((*i, *j)).or_default() -= Rational::from(&factor * right);
            }
        }
    }
    true
}
