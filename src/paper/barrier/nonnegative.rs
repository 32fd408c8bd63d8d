//! The orthant `u >= 0`.

use super::derivatives::{Barrier, Derivatives, positive};
use super::hessian::Hessian;
use crate::num::Real;

/// `f(u) = -sum of log u_i`.
pub(super) struct Nonnegative {
    pub(super) dimension: usize,
}

impl<T: Real> Barrier<T> for Nonnegative {
    fn nu(&self) -> f64 {
        self.dimension as f64
    }

    fn at(&self, u: &[T]) -> Option<Derivatives<T>> {
        let inverse: Vec<T> = u
            .iter()
            .map(|u| positive(u.clone()).map(T::recip))
            .collect::<Option<_>>()?;
        Some(Derivatives {
            value: u
                .iter()
                .fold(u.first()?.like(0.0), |sum, u| sum - u.clone().ln()),
            gradient: inverse.iter().map(|v| -v.clone()).collect(),
            hessian: Hessian::Diagonal(inverse.into_iter().map(T::square).collect()),
        })
    }
}
