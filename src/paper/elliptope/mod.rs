//! The elliptope: `f(X) = -log det X` on the slice `diag X = 1`, with a g that acts entry by entry.
//!
//! The centre is I and nu is the size of X. The Hessian `U -> X^-1 U X^-1` is never assembled.

mod active_set;
mod anderson;
mod local;
mod splitting;
mod term;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rug::Rational;

pub(crate) use local::Point;
pub(crate) use term::{Kinks, Places};

use super::deadline::Deadline;
use super::geometry::{Geometry, Local};
use crate::num::{Matrix, Real, vector, zeros};
use crate::options::Inner;
use crate::problem::Elliptope;

/// Up to this many kinks, factoring the active ones beats ADMM.
const FEW_KINKS: usize = 1300;

/// Told the number of iterations so far, says whether an inner solver is to stop where it is.
pub(crate) type Halt<'a> = &'a dyn Fn(usize) -> bool;

/// A problem over the elliptope, rounded to one precision.
pub(crate) struct Rounded<T> {
    /// The linear part of the objective is `<c, X> + constant`.
    pub(crate) c: Matrix<T>,
    pub(crate) constant: T,
    pub(crate) g: Option<Kinks<T>>,
    inner: Inner,
    bits: u32,
    deadline: Deadline,
}

/// The geometry of a problem over the elliptope. A point is the whole matrix.
pub(crate) fn geometry<T: Real>(
    problem: &Elliptope,
    inner: Inner,
    bits: u32,
    deadline: &Deadline,
) -> Arc<dyn Geometry<T>> {
    Arc::new(Rounded {
        deadline: deadline.clone(),
        ..Rounded::new(problem, inner, bits)
    })
}

impl<T: Real> Rounded<T> {
    pub(crate) fn new(problem: &Elliptope, inner: Inner, bits: u32) -> Self {
        let mut c = zeros::<T>(problem.size(), problem.size(), bits);
        let mut constant = Rational::new();
        for (i, j, cost) in problem.costs() {
            c[(i, j)] = T::from_rational(&cost, bits) / 2.0;
            c[(j, i)] = c[(i, j)].clone();
            constant -= cost;
        }
        let g = Kinks::new(problem, bits);
        let inner = match (inner, &g) {
            (Inner::Auto, Some(g)) if g.places().count() > FEW_KINKS => Inner::Admm,
            (Inner::Auto, _) => Inner::Newton,
            (chosen, _) => chosen,
        };
        let constant = T::from_rational(&constant, bits);
        Self {
            c,
            constant,
            g,
            inner,
            bits,
            deadline: Deadline::default(),
        }
    }

    fn size(&self) -> usize {
        self.c.nrows()
    }

    /// The symmetric matrix with these entries.
    pub(crate) fn square(&self, entries: &[T]) -> Matrix<T> {
        Matrix::from_vec(self.size(), self.size(), entries.to_vec())
    }
}

impl<T: Real> Geometry<T> for Rounded<T> {
    fn bits(&self) -> u32 {
        self.bits
    }

    fn nu(&self) -> f64 {
        self.size() as f64
    }

    fn c(&self) -> &[T] {
        self.c.as_slice()
    }

    fn objective(&self, x: &[T]) -> Option<T> {
        let linear = vector::dot(self.c(), x, self.bits) + &self.constant;
        match &self.g {
            Some(g) => Some(linear + g.value(x)?),
            None => Some(linear),
        }
    }

    fn subgradient(&self, x: &[T]) -> Option<Vec<T>> {
        match &self.g {
            Some(g) => g.value(x).map(|_| g.subgradient(x)),
            None => Some(vector::zeros(x.len(), self.bits)),
        }
    }

    fn active(&self, x: &[T]) -> Vec<usize> {
        let n = self.size();
        let at_kink =
            |&e: &usize| self.g.as_ref().and_then(|g| g.kink(e % n, e / n)) == Some(&x[e]);
        (0..x.len()).filter(at_kink).collect()
    }

    fn has_exact_step(&self) -> bool {
        self.inner == Inner::Newton
    }

    fn is_overdue(&self) -> bool {
        self.deadline.has_passed()
    }

    fn at(self: Arc<Self>, x: &[T]) -> Option<Arc<dyn Local<T>>> {
        let x = self.square(x);
        Some(Arc::new(Point::new(self, x)?))
    }
}
