//! What the primal-dual method asks of a cone.

use super::scaling::Scaling;
use crate::num::Real;

/// A cone with a barrier f, at a slack s strictly inside it and a multiplier z strictly inside its dual.
pub(in crate::conic) trait Cone<T: Real>: Send + Sync {
    /// `-f'(s)`.
    fn gradient(&self) -> &[T];

    /// A positive definite W with `W s = z`. On the central path it is `mu f''(s)`.
    fn scaling(&self) -> &Scaling<T>;

    /// The second-order term of the centring condition along `(ds, dz)`.
    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T>;

    /// Shortens the steps along `ds` and along `dz`, where they would leave the cone.
    fn limit_steps(&self, ds: &[T], dz: &[T], steps: &mut [f64; 2]);

    /// The square of `|z/mu + f'(s)|*_s`, which is zero on the central path.
    fn proximity(&self, s: &[T], z: &[T], mu: &T) -> T;
}

/// Shortens a step along which an eigenvalue falls at this rate, relative to itself.
pub(super) fn limit_by_rate(step: &mut f64, rate: f64) {
    if rate * *step > 1.0 || rate.is_nan() {
        *step = rate.recip().max(0.0);
    }
}
