//! The whole of g.

use std::sync::Arc;

use super::quadratic::Quadratic;
use super::separable::Part;
use super::separable::Separable;
use super::term::{Equation, Term};
use crate::error::{Error, Result};
use crate::num::{Matrix, Real, vector};
use crate::problem::Affine;

/// g, as convex quadratics plus nonsmooth terms on disjoint blocks. It equals g on [`Sum::hull`].
#[derive(Clone)]
pub(crate) struct Sum<T: Real> {
    pub(super) nonsmooth: Separable<T>,
    pub(super) quadratics: Vec<Quadratic<T>>,
    pub(super) equations: Vec<Equation>,
    /// Whether the nonsmooth part is known to be piecewise linear.
    pub(super) polyhedral: bool,
    pub(super) bits: u32,
}

impl<T: Real> Sum<T> {
    /// Adds a library user's term of `x[on]`, which no other nonsmooth term may touch.
    pub(crate) fn add(&mut self, on: Vec<usize>, term: Arc<dyn Term<T>>) -> Result<()> {
        if let Some(i) = self.nonsmooth.blocks().flatten().find(|i| on.contains(i)) {
            return Err(Error::Usage(format!(
                "the added term overlaps another term of g at x[{i}]; give their sum as one term"
            )));
        }
        if !on.is_empty() {
            let center = vec![rug::Rational::new(); on.len()];
            self.add_hull(term.hull(on.len()), &on, &center);
            let center = vector::round(&center, self.bits);
            self.nonsmooth.parts.push(Part { on, center, term });
            self.polyhedral = false;
        }
        Ok(())
    }

    /// Records equations in `v = x[on] - center`.
    pub(super) fn add_hull(&mut self, hull: Vec<Equation>, on: &[usize], center: &[rug::Rational]) {
        for (row, mut value) in hull {
            row.iter()
                .for_each(|(k, a)| value += a.clone() * &center[*k]);
            let row = row.into_iter().map(|(k, a)| (on[k], a));
            self.equations.push((row.collect(), value));
        }
    }

    /// Equalities that hold on dom g, as a map that vanishes there. They belong in the slice.
    pub(crate) fn hull(&self) -> Affine {
        let rows = self.equations.iter().enumerate();
        let linear = rows
            .clone()
            .flat_map(|(i, (row, _))| row.iter().map(move |(j, a)| (i, *j, a.clone())));
        let constant = rows.map(|(i, (_, value))| (i, -value.clone()));
        Affine::new(self.equations.len(), linear, constant)
    }

    /// `g(x)`; `None` if `x` is outside dom g by more than rounding.
    pub(crate) fn value(&self, x: &[T]) -> Option<T> {
        let add = |sum: T, quadratic: &Quadratic<T>| sum + quadratic.value(x);
        Some(self.quadratics.iter().fold(self.nonsmooth.value(x)?, add))
    }

    /// The gradient of the quadratics plus the least-norm subgradient of the rest.
    pub(crate) fn subgradient(&self, x: &[T]) -> Option<Vec<T>> {
        Some(vector::sum(
            &self.nonsmooth.subgradient(x)?,
            &self.smooth_gradient(x),
        ))
    }

    /// The entries of `x` that sit at a kink of g or on the boundary of its domain, in rising order.
    pub(crate) fn active(&self, x: &[T]) -> Vec<usize> {
        self.nonsmooth.active(x)
    }

    /// Whether g is piecewise quadratic, so that a step is a finite computation (Section 4.6).
    pub(crate) fn has_exact_step(&self) -> bool {
        self.polyhedral
    }

    /// Whether g has no term.
    pub(crate) fn is_zero(&self) -> bool {
        self.nonsmooth.parts.is_empty() && self.quadratics.is_empty()
    }

    /// g without its quadratics.
    pub(crate) fn nonsmooth(&self) -> &Separable<T> {
        &self.nonsmooth
    }

    /// The gradient of the quadratics.
    pub(crate) fn smooth_gradient(&self, x: &[T]) -> Vec<T> {
        let mut gradient = vector::zeros(x.len(), self.bits);
        for quadratic in &self.quadratics {
            quadratic.add_gradient(x, &mut gradient);
        }
        gradient
    }

    /// Adds `factor` times the Hessian of the quadratics to `sum`.
    pub(crate) fn add_smooth_hessian(&self, factor: &T, sum: &mut Matrix<T>) {
        for quadratic in &self.quadratics {
            quadratic.add_hessian(factor, sum);
        }
    }
}
