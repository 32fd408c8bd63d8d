//! The indicator of the unit simplex.

use std::cmp::Ordering;

use rug::Rational;

use super::helpers::{bits, indicator, origin, rounding};
use super::term::{Equation, Term};
use crate::num::{Matrix, Real};

/// `v >= 0`, with sum 1.
pub(super) struct Simplex;

/// The level above which the entries of `v` hold a total of `mass`, which is positive.
pub(super) fn water_level<T: Real>(mut v: Vec<T>, mass: &T) -> T {
    v.sort_by(|a, b| b.partial_cmp(a).unwrap_or(Ordering::Equal));
    let mut sum = -mass.clone();
    let mut level = sum.clone();
    for (count, entry) in v.into_iter().enumerate() {
        if count > 0 && entry <= level {
            break;
        }
        sum += entry;
        level = sum.clone() / (count + 1) as f64;
    }
    level
}

/// The sum of the entries.
pub(super) fn total<T: Real>(v: &[T]) -> T {
    v.iter().fold(T::zero(bits(v)), |sum, v| sum + v)
}

impl<T: Real> Term<T> for Simplex {
    fn value(&self, v: &[T]) -> Option<T> {
        let on_hull = (total(v) - 1.0).abs() <= rounding(v);
        indicator(on_hull && v.iter().all(|v| *v >= 0.0), v)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        // Measured from the largest entry, the sum is 1 to rounding however large v is.
        let Some(top) = v.iter().cloned().reduce(T::max) else {
            return Vec::new();
        };
        let v: Vec<T> = v.iter().map(|v| v.clone() - &top).collect();
        let level = water_level(v.clone(), &step.like(1.0));
        let above = |v: T| (v - &level).max(step.like(0.0));
        v.into_iter().map(above).collect()
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        y.iter().cloned().reduce(T::max)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        self.value(v).map(|_| origin(v))
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let free: Vec<bool> = self.prox(v, step).iter().map(|z| *z > 0.0).collect();
        let share = step
            .like(free.iter().filter(|free| **free).count() as f64)
            .recip();
        Matrix::from_fn(v.len(), v.len(), |i, j| match free[i] && free[j] {
            true => step.like(f64::from(i == j)) - &share,
            false => step.like(0.0),
        })
    }

    fn hull(&self, len: usize) -> Vec<Equation> {
        let ones = (0..len).map(|i| (i, Rational::from(1)));
        vec![(ones.collect(), Rational::from(1))]
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        (0..v.len()).filter(|&i| v[i] == 0.0).collect()
    }
}
