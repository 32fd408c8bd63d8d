//! Convex quadratics. They stay smooth: a step adds them to its Hessian, so they may overlap any other term.

use crate::num::{Matrix, Real, vector};
use crate::problem::Affine;

/// `<v, P v> / 2`, with `v = x[on] - center`.
#[derive(Clone)]
pub(super) struct Quadratic<T> {
    on: Vec<usize>,
    center: Vec<T>,
    /// The entries of P, with both triangles.
    entries: Vec<(usize, usize, T)>,
}

impl<T: Real> Quadratic<T> {
    pub(super) fn new(on: Vec<usize>, center: Vec<T>, p: &Affine, bits: u32) -> Self {
        let round = |(i, j, value): &(_, _, _)| (*i, *j, T::from_rational(value, bits));
        Self {
            on,
            center,
            entries: p.linear.iter().map(round).collect(),
        }
    }

    /// v and `P v`.
    fn at(&self, x: &[T]) -> (Vec<T>, Vec<T>) {
        let shifted = |(&i, center): (&usize, &T)| x[i].clone() - center;
        let v: Vec<T> = self.on.iter().zip(&self.center).map(shifted).collect();
        let mut image = super::origin(&v);
        for (i, j, value) in &self.entries {
            image[*i].add_product(value, &v[*j]);
        }
        (v, image)
    }

    pub(super) fn value(&self, x: &[T]) -> T {
        let (v, image) = self.at(x);
        vector::dot(&v, &image, super::bits(x)) / 2.0
    }

    /// Adds the gradient at `x` to `sum`.
    pub(super) fn add_gradient(&self, x: &[T], sum: &mut [T]) {
        for (&i, entry) in self.on.iter().zip(self.at(x).1) {
            sum[i] += entry;
        }
    }

    /// Adds `factor` times the Hessian to `sum`.
    pub(super) fn add_hessian(&self, factor: &T, sum: &mut Matrix<T>) {
        for (i, j, value) in &self.entries {
            sum[(self.on[*i], self.on[*j])].add_product(factor, value);
        }
    }
}
