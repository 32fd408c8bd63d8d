//! The cone {0}, of the equalities. Its multipliers are free, and it has no barrier.

use super::pair::Cone;
use super::scaling::Scaling;
use crate::num::Real;

pub(super) struct Zero<T> {
    zeros: Vec<T>,
    scaling: Scaling<T>,
}

impl<T: Real> Zero<T> {
    pub(super) fn at(s: &[T], z: &[T]) -> Option<Self> {
        z.iter().all(T::is_finite).then(|| Self {
            zeros: s.to_vec(),
            scaling: Scaling::Diagonal(s.to_vec()),
        })
    }
}

impl<T: Real> Cone<T> for Zero<T> {
    fn gradient(&self) -> &[T] {
        &self.zeros
    }

    fn scaling(&self) -> &Scaling<T> {
        &self.scaling
    }

    fn curvature(&self, _: &[T], _: &[T]) -> Vec<T> {
        self.zeros.clone()
    }

    fn limit_steps(&self, _: &[T], _: &[T], _: &mut [f64; 2]) {}

    fn proximity(&self, _: &[T], _: &[T], mu: &T) -> T {
        mu.like(0.0)
    }
}
