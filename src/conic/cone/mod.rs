//! The centring condition `z = -mu f'(s)` of each cone, linearised at a point and its multiplier.

mod exp;
mod lorentz;
mod orthant;
mod psd;

use crate::num::Real;
use crate::paper::barrier::Hessian;
use crate::problem::conic::Cone;

/// A point s strictly inside a cone, with a multiplier z strictly inside the dual cone.
pub(super) trait Pair<T: Real>: Send + Sync {
    /// `-f'(s)`.
    fn pull(&self) -> &[T];

    /// A positive definite W with `W s = z`. On the central path it is `mu f''(s)`.
    fn metric(&self) -> &Hessian<T>;

    /// The second-order term of the centring condition along `(ds, dz)`.
    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T>;

    /// For `ds` and for `dz`, the reciprocal of the step that reaches the boundary; at most zero if none does.
    fn reach(&self, ds: &[T], dz: &[T]) -> [f64; 2];
}

/// The pair `(s, z)`; `None` unless both are strictly inside their cones.
pub(super) fn pair<T: Real>(cone: &Cone, s: &[T], z: &[T]) -> Option<Box<dyn Pair<T>>> {
    Some(match *cone {
        Cone::Nonnegative => Box::new(orthant::Orthant::new(s, z)?),
        Cone::Lorentz => Box::new(lorentz::Lorentz::new(s, z)?),
        Cone::Exp => Box::new(exp::Exponential::new(s, z)?),
        Cone::Power(_) => return None,
        Cone::Psd(size) => Box::new(psd::Psd::new(size, s, z)?),
    })
}

/// The square of `|z/mu + f'(s)|*_s`, which is zero on the central path. It means nothing outside the cones.
pub(super) fn offset<T: Real>(cone: &Cone, s: &[T], z: &[T], mu: &T) -> Option<T> {
    match *cone {
        Cone::Nonnegative => Some(orthant::offset(s, z, mu)),
        Cone::Lorentz => Some(lorentz::offset(s, z, mu)),
        Cone::Exp => exp::offset(s, z, mu),
        Cone::Power(_) => None,
        Cone::Psd(size) => Some(psd::offset(size, s, z, mu)),
    }
}
