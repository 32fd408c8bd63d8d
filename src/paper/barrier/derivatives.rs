//! What the method asks of a barrier.

use super::hessian::Hessian;
use crate::num::{Matrix, Real};

/// A self-concordant barrier f of a convex set (Definition 4). Implement it to add a set.
pub trait Barrier<T: Real>: Send + Sync {
    /// The barrier parameter.
    fn nu(&self) -> f64;

    /// The value and derivatives of f at `u`; `None` unless `u` is strictly inside the set.
    fn at(&self, u: &[T]) -> Option<Derivatives<T>>;

    /// The analytic centre, where it has a closed form.
    fn centre(&self) -> Option<Vec<T>> {
        None
    }
}

/// A barrier's value, gradient and Hessian at a point.
#[derive(Clone, Debug)]
pub struct Derivatives<T> {
    pub(crate) value: T,
    pub(crate) gradient: Vec<T>,
    pub(crate) hessian: Hessian<T>,
}

impl<T: Real> Derivatives<T> {
    /// The derivatives of a barrier with a dense symmetric Hessian.
    pub fn new(value: T, gradient: Vec<T>, hessian: Matrix<T>) -> Self {
        Self {
            value,
            gradient,
            hessian: Hessian::Dense(hessian),
        }
    }
}

/// `value`, if it is positive and finite.
pub(super) fn positive<T: Real>(value: T) -> Option<T> {
    (value > 0.0 && value.is_finite()).then_some(value)
}
