//! The nonnegative orthant, where the centring condition is `s_i z_i = mu`.

use super::pair::{Cone, limit_by_rate};
use super::scaling::Scaling;
use crate::num::Real;

pub(super) struct Orthant<T> {
    /// The reciprocals of s and of z.
    inverses: [Vec<T>; 2],
    scaling: Scaling<T>,
}

impl<T: Real> Orthant<T> {
    pub(super) fn at(s: &[T], z: &[T]) -> Option<Self> {
        s.iter().chain(z).all(|entry| *entry > 0.0).then(|| {
            let inverses = [s, z].map(|v| Vec::from_iter(v.iter().map(|v| v.clone().recip())));
            let ratios = s.iter().zip(&inverses[1]).map(|(s, z)| s.clone() * z);
            Self {
                scaling: Scaling::Diagonal(ratios.collect()),
                inverses,
            }
        })
    }
}

impl<T: Real> Cone<T> for Orthant<T> {
    fn gradient(&self) -> &[T] {
        &self.inverses[0]
    }

    fn scaling(&self) -> &Scaling<T> {
        &self.scaling
    }

    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        let terms = ds.iter().zip(dz).zip(&self.inverses[0]);
        terms
            .map(|((ds, dz), inverse)| ds.clone() * dz * inverse)
            .collect()
    }

    fn limit_steps(&self, ds: &[T], dz: &[T], steps: &mut [f64; 2]) {
        for ((step, change), inverses) in steps.iter_mut().zip([ds, dz]).zip(&self.inverses) {
            for (change, inverse) in change.iter().zip(inverses) {
                limit_by_rate(step, -(change.clone() * inverse).to_f64());
            }
        }
    }

    fn proximity(&self, s: &[T], z: &[T], mu: &T) -> T {
        let inverse = mu.clone().recip();
        let misses = s.iter().zip(z).map(|(s, z)| s.clone() * z * &inverse - 1.0);
        misses.fold(mu.like(0.0), |sum, miss| sum + miss.square())
    }
}
