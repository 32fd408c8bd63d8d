//! The indicator of the Lorentz cone.

use super::helpers::{all_if, indicator, norm, origin, rank_one, rounding};
use super::term::Term;
use crate::num::{Matrix, Real, vector};

/// `v0 >= |(v1, ...)|`.
pub(super) struct Lorentz;

impl<T: Real> Term<T> for Lorentz {
    fn value(&self, v: &[T]) -> Option<T> {
        indicator(norm(&v[1..]) <= rounding(v) + &v[0], v)
    }

    fn prox(&self, v: &[T], _: &T) -> Vec<T> {
        let radius = norm(&v[1..]);
        if radius <= v[0] {
            return v.to_vec();
        }
        let height = (v[0].clone() + &radius) / 2.0;
        if height <= 0.0 {
            return origin(v);
        }
        let mut z = vector::scaled(&(height.clone() / radius), v);
        z[0] = height;
        z
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        indicator(norm(&y[1..]) <= rounding(y) - &y[0], y)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        self.value(v).map(|_| origin(v))
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let radius = norm(&v[1..]);
        if radius <= v[0].clone().abs() {
            return rank_one(&step.like(f64::from(v[0] > 0.0)), &step.like(0.0), v);
        }
        let unit = vector::scaled(&radius.recip(), v);
        let slant = unit[0].clone() / 2.0;
        let mut jacobian = rank_one(&(slant.clone() + 0.5), &-slant, &unit);
        for (i, entry) in unit.into_iter().enumerate() {
            let edge = if i == 0 { step.like(0.5) } else { entry / 2.0 };
            (jacobian[(0, i)], jacobian[(i, 0)]) = (edge.clone(), edge);
        }
        jacobian
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        all_if(norm(&v[1..]) + rounding(v) >= v[0], v)
    }
}
