//! The Euclidean norm.

use super::helpers::{all_if, indicator, norm, origin, rank_one, rounding};
use super::term::Term;
use crate::num::{Matrix, Real, vector};

/// `weight |v|`.
pub(super) struct L2<T> {
    pub(super) weight: T,
}

impl<T: Real> L2<T> {
    /// The share of `v` that the prox takes away, if it is less than all.
    fn shrinkage(&self, v: &[T], step: &T) -> Option<T> {
        let (length, cut) = (norm(v), self.weight.clone() * step);
        (length > cut).then(|| cut / length)
    }
}

impl<T: Real> Term<T> for L2<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        Some(norm(v) * &self.weight)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        match self.shrinkage(v, step) {
            Some(share) => vector::scaled(&(-share + 1.0), v),
            None => origin(v),
        }
    }

    fn conjugate(&self, y: &[T]) -> Option<T> {
        indicator(norm(y) <= rounding(y) + &self.weight, y)
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        let length = norm(v);
        Some(match length > 0.0 {
            true => vector::scaled(&(self.weight.clone() / length), v),
            false => origin(v),
        })
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        match self.shrinkage(v, step) {
            Some(share) => rank_one(&(-share.clone() + 1.0), &(share / norm(v).square()), v),
            None => rank_one(&step.like(0.0), &step.like(0.0), v),
        }
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        all_if(v.iter().all(|v| *v == 0.0), v)
    }
}
