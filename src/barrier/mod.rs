//! Self-concordant barriers.

use crate::num::{Matrix, Real};

/// A self-concordant barrier f of a convex set. Implement it to add a set.
pub trait Barrier<T: Real>: Send + Sync {
    /// The barrier parameter.
    fn nu(&self) -> f64;

    /// A point strictly inside the set, if there is one. Its length is the set's dimension.
    fn interior_point(&self, bits: u32) -> Vec<T>;

    /// The value and derivatives of f at `u`; `None` unless `u` is strictly inside the set.
    fn at(&self, u: &[T]) -> Option<Derivatives<T>>;
}

/// A barrier's value, gradient and Hessian at a point.
#[derive(Clone, Debug)]
pub struct Derivatives<T> {
    pub(crate) value: T,
    pub(crate) gradient: Vec<T>,
    pub(crate) hessian: Matrix<T>,
}
