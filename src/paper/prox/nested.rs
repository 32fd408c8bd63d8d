//! Overlapping terms whose proxes compose.
//!
//! If every subgradient of h at z is also one at the prox of k at z, then the prox of `h + k` is the prox of k after
//! that of h. This holds when h is positively homogeneous and k is `l2` or `ball`, whose proxes only scale z; and when
//! h is also entrywise and k is `linf`, whose prox keeps signs and zeros. It covers the sparse group lasso, nested
//! groups, and a cone cut by a ball.

use std::sync::Arc;

use super::helpers::bits;
use super::separable::Separable;
use super::term::Term;
use crate::num::{Matrix, Op, Real, vector};

/// The sum of `inner`, which is h above, and `outer`, which is k.
pub(super) struct Nested<T: Real> {
    pub(super) inner: Separable<T>,
    pub(super) outer: Arc<dyn Term<T>>,
}

impl<T: Real> Term<T> for Nested<T> {
    fn value(&self, v: &[T]) -> Option<T> {
        Some(self.inner.value(v)? + self.outer.value(v)?)
    }

    fn prox(&self, v: &[T], step: &T) -> Vec<T> {
        self.outer.prox(&self.inner.prox(v, step), step)
    }

    /// The prox of h takes from y its nearest point in the domain of `h*`, where `h*` is zero.
    fn conjugate(&self, y: &[T]) -> Option<T> {
        let one = T::from_f64(1.0, bits(y));
        self.outer.conjugate(&self.inner.prox(y, &one))
    }

    fn subgradient(&self, v: &[T]) -> Option<Vec<T>> {
        Some(vector::sum(
            &self.inner.subgradient(v)?,
            &self.outer.subgradient(v)?,
        ))
    }

    fn jacobian(&self, v: &[T], step: &T) -> Matrix<T> {
        let outer = self.outer.jacobian(&self.inner.prox(v, step), step);
        T::product(&outer, Op::Plain, &self.inner.jacobian(v, step), Op::Plain)
    }

    fn active(&self, v: &[T]) -> Vec<usize> {
        let (inner, outer) = (self.inner.active(v), self.outer.active(v));
        let either = |i: &usize| inner.contains(i) || outer.contains(i);
        (0..v.len()).filter(either).collect()
    }
}
