//! `-log det` at one positive definite X, and the closed-form step on the slice `A(X) = b`.

use std::sync::{Arc, OnceLock};

use super::products::{add_entries, add_times, assembled, symmetrised, times};
use super::rounded::Rounded;
use crate::num::{Cholesky, Eigen, Matrix, Op, Real, vector, zeros};
use crate::options::Inner;
use crate::paper::deadline::Deadline;
use crate::paper::geometry::{Step, Subproblem, Warm};

/// Up to this many kinks, factoring the active ones beats ADMM.
const FEW_KINKS: usize = 1300;

/// A matrix problem under the barrier `-log det X`, with the solver of its steps.
pub(crate) struct LogDet<T> {
    pub(crate) data: Rounded<T>,
    /// The whole of c.
    pub(crate) c: Matrix<T>,
    pub(super) inner: Inner,
    pub(super) deadline: Deadline,
}

impl<T: Real> LogDet<T> {
    pub(crate) fn new(data: Rounded<T>, inner: Inner, deadline: &Deadline) -> Self {
        let inner = match inner {
            Inner::Auto if data.g().len() > FEW_KINKS => Inner::Admm,
            Inner::Auto => Inner::Newton,
            chosen => chosen,
        };
        Self {
            c: assembled(data.size, &data.costs, data.bits),
            data,
            inner,
            deadline: deadline.clone(),
        }
    }

    /// The symmetric matrix with these entries.
    pub(crate) fn square(&self, entries: &[T]) -> Matrix<T> {
        Matrix::from_vec(self.data.size, self.data.size, entries.to_vec())
    }

    /// Makes the fixed entries of a direction, or of a subgradient, zero.
    pub(super) fn clear_fixed(&self, a: &mut Matrix<T>) {
        for &(i, j) in &self.data.fixed {
            (a[(i, j)], a[(j, i)]) = (T::zero(self.data.bits), T::zero(self.data.bits));
        }
    }
}

/// A positive definite X, with the factorisations that have been asked for so far.
pub(crate) struct Point<T> {
    pub(super) problem: Arc<LogDet<T>>,
    pub(crate) x: Matrix<T>,
    factor: Cholesky<T>,
    /// Of `d -> A(X A*(d) X)`, the system for the multipliers of the slice.
    schur: Cholesky<T>,
    inverse_factor: OnceLock<Matrix<T>>,
    inverse: OnceLock<Matrix<T>>,
    eigen: OnceLock<Option<Eigen<T>>>,
}

/// `sqrt(trace(a a))`, for an `a` that is similar to a symmetric matrix.
pub(super) fn root_trace_of_square<T: Real>(a: &Matrix<T>, bits: u32) -> T {
    let (n, entries, mut sum) = (a.nrows(), a.as_slice(), T::zero(bits));
    for j in 0..n {
        (0..n).for_each(|i| sum.add_product(&entries[j * n + i], &entries[i * n + j]));
    }
    sum.abs().sqrt()
}

impl<T: Real> Point<T> {
    /// `None` unless `x` is positive definite.
    pub(crate) fn new(problem: Arc<LogDet<T>>, x: Matrix<T>) -> Option<Self> {
        Some(Self {
            factor: Cholesky::new(&x)?,
            schur: Cholesky::new(&problem.data.slice().schur(&x, &x, problem.data.bits))?,
            problem,
            x,
            inverse_factor: OnceLock::new(),
            inverse: OnceLock::new(),
            eigen: OnceLock::new(),
        })
    }

    pub(super) fn data(&self) -> &Rounded<T> {
        &self.problem.data
    }

    pub(super) fn is_overdue(&self) -> bool {
        self.problem.deadline.has_passed()
    }

    /// `L^-1`, where `X = L L'`.
    pub(super) fn inverse_factor(&self) -> &Matrix<T> {
        self.inverse_factor
            .get_or_init(|| self.factor.inverse_factor())
    }

    /// `X^-1`.
    pub(super) fn x_inverse(&self) -> &Matrix<T> {
        self.inverse
            .get_or_init(|| T::triangular_gram(self.inverse_factor()))
    }

    /// X's eigenvalues and eigenvectors, unless rounding makes one of the values negative.
    pub(super) fn eigen(&self) -> Option<&Eigen<T>> {
        let positive = || T::eigen(&self.x).filter(|eigen| eigen.values[0] > 0.0);
        self.eigen.get_or_init(positive).as_ref()
    }

    /// From `X v`: `X (v + A*(d))` and d, for the d that makes `A(X (v + A*(d)) X)` this `image`.
    fn balanced(&self, mut product: Matrix<T>, image: &[T]) -> (Matrix<T>, Vec<T>) {
        let (slice, bits) = (self.data().slice(), self.data().bits);
        let mut d = vector::zeros::<T>(slice.len(), bits);
        // The second pass removes what rounding left in the first.
        for _ in 0..2 {
            let reached = slice.apply_to_product(&product, Op::Plain, &self.x, bits);
            let change = self.schur.solve(&vector::difference(image, &reached));
            add_times(&mut product, &self.x, &slice.adjoint(&change));
            d = vector::sum(&d, &change);
        }
        (product, d)
    }

    /// From `X v`: `X (v + A*(d))` and d, for the d that makes `v + A*(d)` least in the dual norm.
    pub(super) fn along_slice(&self, product: Matrix<T>) -> (Matrix<T>, Vec<T>) {
        self.balanced(
            product,
            &vector::zeros(self.data().slice().len(), self.data().bits),
        )
    }

    /// `A(factor z) - b`.
    fn excess(&self, factor: &T, z: &Matrix<T>) -> Vec<T> {
        let image = self
            .data()
            .slice()
            .apply(|i, j| factor.clone() * &z[(i, j)]);
        vector::difference(&image, &self.data().right_sides())
    }

    /// Puts the fixed entries, which rounding has moved, at their values.
    fn with_fixed(&self, mut z: Matrix<T>) -> Matrix<T> {
        for (&(i, j), value) in self.data().fixed.iter().zip(self.data().right_sides()) {
            (z[(i, j)], z[(j, i)]) = (value.clone(), value);
        }
        z
    }

    /// `X (linear + y/t)`.
    fn times_linear(&self, model: &Subproblem<T>, y: &Matrix<T>) -> Matrix<T> {
        let mut linear = self.problem.square(&model.linear);
        vector::add_scaled(
            linear.as_mut_slice(),
            &model.t.clone().recip(),
            y.as_slice(),
        );
        times(&self.x, &linear)
    }

    /// The minimiser of the model with `<y, Z>` in the place of g: `(1 + pull) X - X (linear + y/t + A*(d)) X`.
    pub(super) fn closed_form(&self, model: &Subproblem<T>, y: &Matrix<T>) -> Matrix<T> {
        let factor = model.pull.clone() + 1.0;
        let half = self
            .balanced(self.times_linear(model, y), &self.excess(&factor, &self.x))
            .0;
        let mut z = symmetrised(times(&half, &self.x));
        for (z, x) in z.as_mut_slice().iter_mut().zip(self.x.as_slice()) {
            *z = factor.clone() * x - &*z;
        }
        self.with_fixed(z)
    }

    /// [`Self::closed_form`] for g = 0, through X's factor L. It takes more products, and loses fewer digits.
    pub(super) fn stable_form(&self, model: &Subproblem<T>) -> Matrix<T> {
        let (n, factor, lower) = (self.x.nrows(), model.pull.clone() + 1.0, &self.factor.lower);
        let mut slack = self.problem.square(&model.linear);
        let (_, d) = self.balanced(times(&self.x, &slack), &self.excess(&factor, &self.x));
        add_entries(&mut slack, &self.data().slice().adjoint(&d));
        let mut middle =
            T::symmetric_product(lower, Op::Transposed, &times(&slack, lower), Op::Plain)
                .map(|entry| -entry);
        (0..n).for_each(|i| middle[(i, i)] += &factor);
        let mut z = T::symmetric_product(&times(lower, &middle), Op::Plain, lower, Op::Transposed);
        // What rounding left in d shows in the equalities.
        let half = self
            .balanced(
                zeros(n, n, self.data().bits),
                &self.excess(&factor.like(1.0), &z),
            )
            .0;
        z.zip_apply(&symmetrised(times(&half, &self.x)), |entry, change| {
            *entry -= change
        });
        self.with_fixed(z)
    }

    /// `pull f'(X) + linear + f''(X)(z - X)`: the gradient of the model's smooth part.
    pub(super) fn model_gradient(&self, model: &Subproblem<T>, z: &[T]) -> Vec<T> {
        let mut change = self.problem.square(z);
        vector::add_scaled(
            change.as_mut_slice(),
            &-(model.pull.clone() + 1.0),
            self.x.as_slice(),
        );
        let curved = symmetrised(times(&times(self.x_inverse(), &change), self.x_inverse()));
        vector::sum(curved.as_slice(), &model.linear)
    }

    /// [`Self::along_slice`] for the model's gradient at `z` plus `y/t`. That gradient is never formed: its rounding
    /// error would grow with the square of X's condition number.
    pub(crate) fn residual(
        &self,
        model: &Subproblem<T>,
        z: &Matrix<T>,
        y: &Matrix<T>,
    ) -> (Matrix<T>, Vec<T>) {
        let n = z.nrows();
        let change = Matrix::from_vec(n, n, vector::difference(z.as_slice(), self.x.as_slice()));
        let mut product = times(&change, self.x_inverse());
        let linear = self.times_linear(model, y);
        (product.as_mut_slice().iter_mut().zip(linear.as_slice()))
            .for_each(|(sum, term)| *sum += term);
        (0..n).for_each(|i| product[(i, i)] -= &model.pull);
        self.along_slice(product)
    }

    /// The model gap of `z`, for a subgradient `y` of g there.
    pub(super) fn gap(&self, model: &Subproblem<T>, z: &Matrix<T>, y: &Matrix<T>) -> T {
        root_trace_of_square(&self.residual(model, z, y).0, self.data().bits).square() / 2.0
    }

    pub(super) fn step(
        &self,
        z: Matrix<T>,
        mut y: Matrix<T>,
        gap: T,
        iterations: usize,
    ) -> Step<T> {
        self.problem.clear_fixed(&mut y);
        let warm = Warm {
            direction: vector::difference(z.as_slice(), self.x.as_slice()),
            y: y.data.into(),
            penalty: None,
        };
        Step {
            z: z.data.into(),
            gap,
            iterations,
            warm,
        }
    }

    /// The trace of `X^-1`, times the largest diagonal entry of X. It bounds how much rounding X grows in the local norm.
    pub(super) fn conditioning(&self) -> T {
        let bits = self.data().bits;
        let largest =
            (0..self.x.nrows()).fold(T::zero(bits), |most, i| most.max(self.x[(i, i)].clone()));
        vector::norm(self.inverse_factor().as_slice(), bits).square() * largest
    }

    /// Roughly the local norm of the error of a step. The plain closed form loses the power 1.5 of the conditioning, and
    /// the stable one its first power.
    pub(super) fn rounding(&self) -> T {
        let conditioning = self.conditioning();
        let plain = conditioning
            .clone()
            .min(conditioning.like(PLAIN_CONDITIONING));
        conditioning.epsilon() * conditioning.max(plain.clone().sqrt() * plain)
    }
}

/// The plain closed form serves up to this [conditioning](Point::conditioning).
pub(super) const PLAIN_CONDITIONING: f64 = 16384.0;
