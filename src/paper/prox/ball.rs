//! The indicator of a ball.

use rug::Rational;

use super::helpers::{all_if, indicator, norm, origin, rank_one, rounding};
use super::term::{Equation, Term};
use crate::num::{Matrix, Real, vector};

/// `|v| <= radius`.
pub(super) struct Ball<T> {
    pub(super) radius: T,
}

impl<T: Real> Ball<T> {
    /// The factor that brings `v` to the sphere, if it lies outside.
    fn contraction(&self, v: &[T]) -> Option<T> {
        let length = norm(v);
        (length > self.radius).then(|| self.radius.clone() / length)
    }
}

impl<T: Real> Term<T> for Ball<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        indicator(norm(v) <= rounding(v) + &self.radius, v)
    }

    fn prox(&self, v: &[T], _: &T) -> Vec<T> {
        let contracted = |factor| vector::scaled(&factor, v);
        self.contraction(v).map_or_else(|| v.to_vec(), contracted)
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        Some(norm(y) * &self.radius)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        self.value(v).map(|_| origin(v))
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        match self.contraction(v) {
            Some(factor) => rank_one(&factor, &(-factor.clone() / norm(v).square()), v),
            None => rank_one(&step.like(1.0), &step.like(0.0), v),
        }
    }

    fn hull(&self, len: usize) -> Vec<Equation> {
        let fixed = (0..len).filter(|_| self.radius == 0.0);
        fixed
            .map(|i| (vec![(i, Rational::from(1))], Rational::new()))
            .collect()
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        all_if(norm(v) + rounding(v) >= self.radius, v)
    }
}
