//! The nonnegative orthant, where the centring condition is `s_i z_i = mu`.

use super::Pair;
use crate::num::Real;
use crate::paper::barrier::Hessian;

pub(super) struct Orthant<T> {
    z: Vec<T>,
    inverse: Vec<T>,
    metric: Hessian<T>,
}

impl<T: Real> Orthant<T> {
    pub(super) fn new(s: &[T], z: &[T]) -> Option<Self> {
        s.iter().chain(z).all(|entry| *entry > 0.0).then(|| Self {
            z: z.to_vec(),
            inverse: s.iter().map(|s| s.clone().recip()).collect(),
            metric: Hessian::Diagonal(z.iter().zip(s).map(|(z, s)| z.clone() / s).collect()),
        })
    }
}

impl<T: Real> Pair<T> for Orthant<T> {
    fn pull(&self) -> &[T] {
        &self.inverse
    }

    fn metric(&self) -> &Hessian<T> {
        &self.metric
    }

    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        let terms = ds.iter().zip(dz).zip(&self.inverse);
        terms
            .map(|((ds, dz), inverse)| ds.clone() * dz * inverse)
            .collect()
    }

    fn reach(&self, ds: &[T], dz: &[T]) -> [f64; 2] {
        let primal = ds
            .iter()
            .zip(&self.inverse)
            .map(|(ds, inverse)| -(ds.clone() * inverse).to_f64());
        let dual = dz
            .iter()
            .zip(&self.z)
            .map(|(dz, z)| -(dz.clone() / z).to_f64());
        [primal.fold(0.0, f64::max), dual.fold(0.0, f64::max)]
    }
}

pub(super) fn offset<T: Real>(s: &[T], z: &[T], mu: &T) -> T {
    let misses = s.iter().zip(z).map(|(s, z)| s.clone() * z / mu - 1.0);
    misses.fold(mu.like(0.0), |sum, miss| sum + miss.square())
}
