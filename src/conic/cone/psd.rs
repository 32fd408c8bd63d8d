//! The semidefinite cone, with the metric `V -> S^-1 V Z`, symmetrised (the HKM direction).

use super::Pair;
use crate::num::{Cholesky, Kernels, Matrix, Op, Real};
use crate::paper::barrier::{Hessian, pack_multiplier, unpack_multiplier, unpack_point};

pub(super) struct Psd<T> {
    /// The inverses of the Cholesky factors of S and Z.
    whitening: [Matrix<T>; 2],
    inverse: Matrix<T>,
    pull: Vec<T>,
    metric: Hessian<T>,
}

impl<T: Real> Psd<T> {
    pub(super) fn new(size: usize, s: &[T], z: &[T]) -> Option<Self> {
        let z = unpack_multiplier(size, z);
        let factors = [Cholesky::new(&unpack_point(size, s))?, Cholesky::new(&z)?];
        let whitening = factors.map(|factor| factor.inverse_factor());
        let inverse = T::triangular_gram(&whitening[0]);
        Some(Self {
            whitening,
            pull: pack_multiplier(&inverse),
            metric: Hessian::Congruence(inverse.clone(), z),
            inverse,
        })
    }
}

impl<T: Real> Pair<T> for Psd<T> {
    fn pull(&self) -> &[T] {
        &self.pull
    }

    fn metric(&self) -> &Hessian<T> {
        &self.metric
    }

    fn curvature(&self, ds: &[T], dz: &[T]) -> Vec<T> {
        let size = self.inverse.nrows();
        let half = T::product(&self.inverse, Op::Plain, &unpack_point(size, ds), Op::Plain);
        pack_multiplier(&T::product(
            &half,
            Op::Plain,
            &unpack_multiplier(size, dz),
            Op::Plain,
        ))
    }

    fn reach(&self, ds: &[T], dz: &[T]) -> [f64; 2] {
        let size = self.inverse.nrows();
        [
            (&self.whitening[0], unpack_point(size, ds)),
            (&self.whitening[1], unpack_multiplier(size, dz)),
        ]
        .map(|(whitening, change)| {
            let half = T::product(whitening, Op::Plain, &change, Op::Plain);
            let relative = T::symmetric_product(&half, Op::Plain, whitening, Op::Transposed);
            let rounded = Matrix::from_fn(size, size, |i, j| relative[(i, j)].to_f64());
            f64::eigenvalues(&rounded).map_or(f64::INFINITY, |values| -values[0])
        })
    }
}

pub(super) fn offset<T: Real>(size: usize, s: &[T], z: &[T], mu: &T) -> T {
    // The trace of the square of S Z / mu - I.
    let mut miss = T::product(
        &unpack_point(size, s),
        Op::Plain,
        &unpack_multiplier(size, z),
        Op::Plain,
    );
    let mut sum = mu.like(0.0);
    (0..size).for_each(|i| miss[(i, i)] -= mu);
    for (i, j) in (0..size).flat_map(|i| (0..size).map(move |j| (i, j))) {
        sum.add_product(&miss[(i, j)], &miss[(j, i)]);
    }
    sum.abs() / mu / mu
}
