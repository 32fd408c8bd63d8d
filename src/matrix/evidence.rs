//! Turns rounded points and multipliers into exact ones, for the checker.

use rug::{Float, Integer, Rational};

use super::{Scaled, gram};
use crate::certificate::{Multipliers, Point};
use crate::num::{Matrix, Real, vector};
use crate::paper::elliptope::Kinks;
use crate::problem::{Affine, Elliptope, packed};

/// The multipliers whose slack is `S = c + y + Diag(diagonal)`.
pub(super) struct Dual<T> {
    /// A subgradient of g; `None` without a g.
    pub(super) y: Option<Matrix<T>>,
    pub(super) diagonal: Vec<T>,
}

impl<T: Real> Dual<T> {
    /// S.
    fn slack(&self, c: &Matrix<T>) -> Matrix<T> {
        let mut slack = c.clone();
        if let Some(y) = &self.y {
            (slack.as_mut_slice().iter_mut().zip(y.as_slice())).for_each(|(sum, y)| *sum += y);
        }
        for (i, entry) in self.diagonal.iter().enumerate() {
            slack[(i, i)] = entry.clone();
        }
        slack
    }

    /// The exact slack, with the least eigenvalue moved to just above zero.
    pub(super) fn lifted(&self, scaled: &Scaled, c: &Matrix<T>) -> Option<Multipliers> {
        let zero = T::zero(self.diagonal.first()?.bits());
        let values = T::eigenvalues(&self.slack(c))?;
        let size = vector::max_abs(&values, zero.bits()).max(zero.like(1.0));
        let margin = zero.epsilon() * size * (4.0 * (values.len() as f64).sqrt());
        self.exact(scaled, &(margin.clone() - &values[0]), &margin)
    }

    /// `S + lift I` in short rationals, whose eigenvalues are off by far less than `margin`.
    pub(super) fn exact(&self, scaled: &Scaled, lift: &T, margin: &T) -> Option<Multipliers> {
        let n = self.diagonal.len();
        let places = places_for(margin) + n.ilog2() + 4;
        let exact = |value: T| Some(on_grid(value, places)? << scaled.exponent);
        let rows = scaled.original.map_rows(|i, mut row| {
            row.iter_mut().for_each(|cost| cost.2 >>= 1);
            if let Some(y) = &self.y {
                for j in (0..i).filter(|&j| y[(j, i)] != 0.0) {
                    row.push((i, j, exact(y[(j, i)].clone())?));
                }
            }
            row.push((i, i, exact(self.diagonal[i].clone() + lift)?));
            Some(Affine::new(n, row, []).linear)
        });
        let rows: Vec<_> = rows.into_iter().collect::<Option<_>>()?;
        Some(Multipliers::Slack(Vec::from_iter(
            IntoIterator::into_iter(rows).flatten(),
        )))
    }
}

/// The binary places at which a small positive number begins.
fn places_for<T: Real>(small: &T) -> u32 {
    (-small.log2_abs()).clamp(0.0, 1e6).ceil() as u32
}

/// The nearest integer to `value 2^places`.
fn fixed<T: Real>(value: T, places: u32) -> Option<Integer> {
    (value.to_float() << places).to_integer()
}

/// The nearest multiple of `2^-places`.
fn on_grid<T: Real>(value: T, places: u32) -> Option<Rational> {
    Some(Rational::from(fixed(value, places)?) >> places)
}

/// The whole of `x`. An entry at its rounded kink is put at the exact one.
pub(super) fn dense<T: Real>(
    scaled: &Scaled,
    g: Option<&Kinks<T>>,
    x: &Matrix<T>,
) -> Option<Point> {
    let floor = scaled.original.floor();
    let entry = |(i, j): (usize, usize)| {
        let (entry, kink) = (&x[(j, i)], g.and_then(|g| g.kink(i, j)));
        match scaled.original {
            _ if i == j => Some(Rational::from(1)),
            Elliptope::Cluster(a) if kink == Some(entry) => Some(a[j][i - a.len()].clone()),
            Elliptope::MaxKCut(..) if kink >= Some(entry) => floor.clone(),
            _ => entry.to_rational(),
        }
    };
    let entries: Option<_> = packed::positions(x.nrows()).map(entry).collect();
    entries.map(Point::Dense)
}

/// `(1 - shrink) V' V + shrink I`, for the V with these columns made unit. Rounding moves no entry by as much as
/// `shrink / 16`, times the size of the floor if there is one.
pub(super) fn shrunk<T: Real>(scaled: &Scaled, v: &Matrix<T>, shrink: &T) -> Option<Point> {
    let floor = scaled.body.floor().map_or(1.0, |floor| -floor.to_f64());
    let shift = places_for(&(shrink.clone() * floor)) + v.nrows().max(1).ilog2() / 2 + 6;
    let row = |column: &[T]| -> Option<Vec<Integer>> {
        let length = vector::norm(column, shrink.bits());
        let factor = (shrink.like(1.0) - shrink).sqrt() / length;
        let entry = |entry: &T| fixed(entry.clone() * &factor, shift);
        column.iter().map(entry).collect()
    };
    let rows = Vec::from_iter(IntoIterator::into_iter(gram::columns(v)).map(row));
    let rows = rows.into_iter().collect::<Option<_>>()?;
    Some(Point::Gram { rows, shift })
}

/// For clustering, the same matrix with each entry that `y` holds at its kink put there; `None` if that is not
/// positive definite.
pub(super) fn snapped<T: Real>(
    scaled: &Scaled,
    g: &Kinks<T>,
    v: &Matrix<T>,
    y: &Matrix<T>,
    shrink: &T,
) -> Option<Point> {
    let (keep, places) = (shrink.like(1.0) - shrink, places_for(shrink) + 20);
    let mut x = gram::square(v, shrink.bits()).map(|entry| {
        let entry: Float = (entry * &keep).to_float() << places;
        T::from_float(&(entry.round() >> places), shrink.bits())
    });
    x.fill_diagonal(shrink.like(1.0));
    for (i, j, kink) in g.places() {
        if g.holds(&y[(i, j)]) {
            (x[(i, j)], x[(j, i)]) = (kink.clone(), kink.clone());
        }
    }
    T::cholesky(&x)?;
    dense(scaled, Some(g), &x)
}

/// The entry `(i, j)` of a matrix point.
pub(super) fn entry(point: &Point, i: usize, j: usize) -> Rational {
    match point {
        Point::Dense(x) => x[packed::index(i, j)].clone(),
        Point::Gram { rows, shift } if i != j => {
            let products = rows[i].iter().zip(&rows[j]).map(|(a, b)| a * b);
            Rational::from(products.sum::<Integer>()) >> (2 * shift)
        }
        _ => Rational::from(1),
    }
}
