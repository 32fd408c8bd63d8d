//! Exact work on a square matrix that a file gives, held as the linear part of a map.

use std::collections::BTreeMap;

use rug::Rational;

use crate::certificate::is_semidefinite;
use crate::problem::Affine;

/// The first `(i, j, entry, mirrored entry)` at which the matrix is not symmetric.
pub(super) fn flaw(matrix: &Affine) -> Option<(usize, usize, Rational, Rational)> {
    flaw_among(matrix.rows, &matrix.linear, |(i, j, value)| (*i, *j, value))
}

/// The same, for a matrix of this size whose sorted `items` each hold an `entry`.
pub(super) fn flaw_among<T>(
    size: usize,
    items: &[T],
    entry: impl Fn(&T) -> (usize, usize, &Rational),
) -> Option<(usize, usize, Rational, Rational)> {
    let place = |item: &T| (entry(item).0, entry(item).1);
    let mut nonzero = items.iter().map(&entry).filter(|e| !e.2.is_zero());
    nonzero.find_map(|(i, j, value)| {
        // Where no entry is left out, the mirror image is at a known place.
        let mirror = match items.get(j * size + i).map(place) {
            Some(found) if found == (j, i) => Ok(j * size + i),
            _ => items.binary_search_by_key(&(j, i), place),
        };
        let mirrored = mirror.map_or(Rational::ZERO, |k| entry(&items[k]).2);
        (value != mirrored).then(|| (i, j, value.clone(), mirrored.clone()))
    })
}

/// Refuses the matrix of a quadratic term, unless it is shown to be positive semidefinite.
pub(super) fn check_convex(matrix: &Affine) -> Result<(), &'static str> {
    let mut margins = vec![Rational::new(); matrix.rows];
    for (i, j, value) in &matrix.linear {
        margins[*i] += if i == j {
            value.clone()
        } else {
            -value.clone().abs()
        };
    }
    // A dominant diagonal settles the large sparse matrices that come from grids and graphs.
    if margins.iter().all(|margin| *margin >= 0) {
        return Ok(());
    }
    match is_semidefinite(
        matrix.rows,
        matrix.linear.iter().map(|(i, j, value)| (*i, *j, value)),
    ) {
        Some(true) => Ok(()),
        Some(false) => Err(
            "the problem is not convex: the quadratic that is minimised is not positive semidefinite",
        ),
        None => Err("the quadratic is too large for an exact test of convexity"),
    }
}

/// `<x, P x>` as a sum of `weight <form, x>^2`, by elimination. P is positive semidefinite.
pub(super) fn squares(p: &Affine) -> Vec<(Rational, Vec<(usize, Rational)>)> {
    let upper = p.linear.iter().filter(|(i, j, _)| i <= j);
    let mut upper: BTreeMap<_, _> = upper
        .map(|(i, j, value)| ((*i, *j), value.clone()))
        .collect();
    let mut squares = Vec::new();
    while let Some(((k, _), pivot)) = upper.pop_first() {
        if pivot.is_zero() {
            continue;
        }
        let mut form = vec![(k, Rational::from(1))];
        while let Some(entry) = upper.first_entry().filter(|entry| entry.key().0 == k) {
            form.push((entry.key().1, entry.remove() / &pivot));
        }
        for (place, (i, left)) in form.iter().enumerate().skip(1) {
            let factor = Rational::from(left * &pivot);
            for (j, right) in &form[place..] {
                *upper.entry((*i, *j)).or_default() -= Rational::from(&factor * right);
            }
        }
        squares.push((pivot, form));
    }
    squares
}
