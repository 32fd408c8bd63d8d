//! Turns rounded points into exact ones, for the checker.

use rug::{Integer, Rational};

use super::gram;
use super::scaled::Scaled;
use crate::certificate::Point;
use crate::num::{Matrix, Real, vector};
use crate::paper::matrix::{Rounded, round};
use crate::problem::packed;

/// The binary places at which a small positive number begins.
pub(super) fn places_for<T: Real>(small: &T) -> u32 {
    (-small.log2_abs()).clamp(0.0, 1e6).ceil() as u32
}

/// The nearest integer to `value 2^places`.
pub(super) fn fixed<T: Real>(value: &T, places: u32) -> Option<Integer> {
    (value.to_float() << places).to_integer()
}

/// The whole of `x`, put exactly on the equalities. An entry at a rounded kink, or beyond a bound, goes to the exact one.
pub(super) fn dense<T: Real>(scaled: &Scaled, data: &Rounded<T>, x: &Matrix<T>) -> Option<Point> {
    let (form, variable) = (scaled.form, scaled.presolve.variable);
    let exact = |(i, j)| Some(T::to_rational(&x[(j, i)])? << variable);
    let mut entries: Vec<_> = packed::positions(form.size)
        .map(exact)
        .collect::<Option<_>>()?;
    let mut may_move = vec![true; entries.len()];
    for (i, j, function) in data.g() {
        let nearest = function.clamp(&x[(j, i)]);
        if function.kinks.contains(nearest) {
            let centres = form.kinks(i, j).into_iter().map(|kink| kink.0);
            let mut kinks = form.bounds(i, j).into_iter().flatten().chain(centres);
            let place = packed::index(i, j);
            entries[place]
                .clone_from(kinks.find(|kink| round::<T>(kink, variable, data.bits) == *nearest)?);
            may_move[place] = false;
        }
    }
    let held = form.onto_slice(entries.clone(), |place| may_move[place]);
    held.or_else(|| form.onto_slice(entries, |_| true))
        .map(Point::Dense)
}

/// Moves `x` by the share `shrink` of the way to the interior point.
pub(super) fn shrink_dense<T: Real>(scaled: &Scaled, x: &mut Matrix<T>, shrink: &T) {
    let n = x.nrows();
    for (e, entry) in x.as_mut_slice().iter_mut().enumerate() {
        let excess = entry.clone() - scaled.interior_at(e % n, e / n);
        entry.sub_product(&excess, shrink);
    }
}

/// `(1 - shrink) V' V` with a unit diagonal, for the V whose columns are given these `lengths`, or else length 1. Rounding
/// moves no entry by as much as `shrink / 16` of the identity's distance from the bounds.
pub(super) fn factored<T: Real>(
    scaled: &Scaled,
    v: &Matrix<T>,
    lengths: &[f64],
    shrink: &T,
) -> Option<Point> {
    let shift = places_for(&(shrink.clone() * scaled.margin)) + v.nrows().max(1).ilog2() / 2 + 6;
    let row = |(i, column): (usize, &[T])| -> Option<Vec<Integer>> {
        let factor = (shrink.like(1.0) - shrink).sqrt() / vector::norm(column, shrink.bits())
            * lengths.get(i).map_or(1.0, |length| *length);
        column
            .iter()
            .map(|entry| fixed(&(entry.clone() * &factor), shift))
            .collect()
    };
    let rows = gram::columns(v)
        .enumerate()
        .map(row)
        .collect::<Option<_>>()?;
    Some(Point::Gram { rows, shift })
}

/// The entry `(i, j)` of a matrix point.
pub(crate) fn entry(point: &Point, i: usize, j: usize) -> Rational {
    match point {
        Point::Gram { rows, shift } if i != j => {
            let products = rows[i].iter().zip(&rows[j]).map(|(a, b)| a * b);
            Rational::from(products.sum::<Integer>()) >> (2 * shift)
        }
        Point::Gram { .. } => Rational::from(1),
        Point::Dense(x) | Point::Vector { x, .. } => x[packed::index(i, j)].clone(),
    }
}
