//! The semidefinite cone, with the scaling `V -> S^-1 V Z`, symmetrised (the HKM direction).

use super::pair::{Cone, limit_by_rate};
use super::scaling::Scaling;
use crate::num::packing::{pack_multiplier, unpack_multiplier, unpack_point};
use crate::num::{Cholesky, Matrix, Op, Real, lanczos};

pub(super) struct Psd<T> {
    /// Of S and of Z.
    factors: [Cholesky<T>; 2],
    inverse: Matrix<T>,
    gradient: Vec<T>,
    scaling: Scaling<T>,
}

impl<T: Real> Psd<T> {
    pub(super) fn at(size: usize, s: &[T], z: &[T]) -> Option<Self> {
        let z = unpack_multiplier(size, z);
        let factors = [Cholesky::new(&unpack_point(size, s))?, Cholesky::new(&z)?];
        let inverse = factors[0].inverse();
        Some(Self {
            factors,
            gradient: pack_multiplier(&inverse),
            scaling: Scaling::Congruence(inverse.clone(), z),
            inverse,
        })
    }
}

impl<T: Real> Cone<T> for Psd<T> {
    fn gradient(&self) -> &[T] {
        &self.gradient
    }

    fn scaling(&self) -> &Scaling<T> {
        &self.scaling
    }

    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        let size = self.inverse.nrows();
        let half = T::product(&self.inverse, Op::Plain, &unpack_point(size, ds), Op::Plain);
        let dz = unpack_multiplier(size, dz);
        pack_multiplier(&T::product(&half, Op::Plain, &dz, Op::Plain))
    }

    fn limit_steps(&self, ds: &[T], dz: &[T], steps: &mut [f64; 2]) {
        let size = self.inverse.nrows();
        let changes = [unpack_point(size, ds), unpack_multiplier(size, dz)];
        for ((step, change), factor) in steps.iter_mut().zip(changes).zip(&self.factors) {
            // The change, relative to the matrix that it changes.
            let relative = |v: &[f64]| {
                let mut v = Matrix::from_fn(size, 1, |i, _| change[0].like(v[i]));
                T::solve_triangular(&factor.lower, Op::Transposed, &mut v);
                v = T::product(&change, Op::Plain, &v, Op::Plain);
                T::solve_triangular(&factor.lower, Op::Plain, &mut v);
                v.iter().map(T::to_f64).collect()
            };
            let rate = -lanczos::least_eigenvalue(size, step.recip(), relative);
            limit_by_rate(step, rate);
        }
    }

    fn proximity(&self, s: &[T], z: &[T], mu: &T) -> T {
        // The trace of the square of S Z / mu - I.
        let size = self.inverse.nrows();
        let (s, z) = (unpack_point(size, s), unpack_multiplier(size, z));
        let (mut miss, mut sum) = (T::product(&s, Op::Plain, &z, Op::Plain), mu.like(0.0));
        (0..size).for_each(|i| miss[(i, i)] -= mu);
        for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
            sum.add_product(&miss[(i, j)], &miss[(j, i)]);
        }
        sum.abs() / mu / mu
    }
}
