//! Exact work on a square matrix that a file gives, held as the linear part of a map.

use std::collections::BTreeMap;

use rug::Rational;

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

/// By how much each entry of the diagonal outweighs the rest of its row, if none falls short.
pub(super) fn margins(matrix: &Affine) -> Option<Vec<Rational>> {
    let mut margins = vec![Rational::new(); matrix.rows];
    for (i, j, value) in &matrix.linear {
        match i == j {
            true => margins[*i] += value,
            false => margins[*i] -= &*value.as_abs(),
        }
    }
    margins.iter().all(|margin| *margin >= 0).then_some(margins)
}

/// `weight <form, x>^2`.
type Square = (Rational, Vec<(usize, Rational)>);

/// `<x, P x>` as a sum of squares. P is positive semidefinite.
pub(super) fn squares(p: &Affine) -> Vec<Square> {
    /// Up to this size, elimination gives fewer squares, and its numbers stay short.
    const SMALL: usize = 16;
    let Some(margins) = margins(p).filter(|_| p.rows > SMALL) else {
        return eliminated(p);
    };
    let unit = |i: usize, sign: i32| (i, Rational::from(sign));
    let pairs = p.linear.iter().filter(|(i, j, _)| i < j);
    let pairs = pairs.map(|(i, j, value)| {
        (
            value.clone().abs(),
            vec![unit(*i, 1), unit(*j, value.cmp0() as i32)],
        )
    });
    let singles = (0..).zip(margins).filter(|(_, margin)| !margin.is_zero());
    pairs
        .chain(singles.map(|(i, margin)| (margin, vec![unit(i, 1)])))
        .collect()
}

fn eliminated(p: &Affine) -> Vec<Square> {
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
