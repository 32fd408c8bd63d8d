//! `-log det` at one point of the elliptope, and the closed-form step.

use std::sync::{Arc, OnceLock};

use super::{Halt, Rounded, active_set, splitting};
use crate::num::{Cholesky, Eigen, Matrix, Op, Real, vector, zeros};
use crate::options::Inner;
use crate::paper::geometry::{Local, Step, Subproblem, Warm};

/// The largest X whose Hessian is assembled for display.
const DISPLAYED: usize = 20;
/// The plain closed form loses `trace(X^-1)^1.5` units of rounding in the local norm. It serves up to this trace.
const PLAIN_TRACE: f64 = 16384.0;

/// A positive definite X, with the factorisations that have been asked for so far.
pub(crate) struct Point<T> {
    pub(super) problem: Arc<Rounded<T>>,
    pub(crate) x: Matrix<T>,
    pub(crate) factor: Cholesky<T>,
    /// Of `X o X`, the system for the multipliers of the diagonal.
    schur: Cholesky<T>,
    inverse_factor: OnceLock<Matrix<T>>,
    inverse: OnceLock<Matrix<T>>,
    eigen: OnceLock<Option<Eigen<T>>>,
}

/// `a b`.
pub(super) fn times<T: Real>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    T::product(a, Op::Plain, b, Op::Plain)
}

/// `a b`, which is symmetric but for rounding. Averaging keeps that rounding small in the local norm; copying one
/// triangle would not.
pub(super) fn symmetrised<T: Real>(a: &Matrix<T>, b: &Matrix<T>) -> Matrix<T> {
    let mut product = times(a, b);
    let (n, entries) = (a.nrows(), product.as_mut_slice());
    for j in 0..n {
        for i in j + 1..n {
            entries[j * n + i] = (entries[j * n + i].clone() + &entries[i * n + j]) * 0.5;
            entries[i * n + j] = entries[j * n + i].clone();
        }
    }
    product
}

/// `sqrt(trace(a a))`, for an `a` that is similar to a symmetric matrix.
fn root_trace_of_square<T: Real>(a: &Matrix<T>, bits: u32) -> T {
    let (n, entries, mut sum) = (a.nrows(), a.as_slice(), T::zero(bits));
    for j in 0..n {
        (0..n).for_each(|i| sum.add_product(&entries[j * n + i], &entries[i * n + j]));
    }
    sum.abs().sqrt()
}

impl<T: Real> Point<T> {
    /// `None` unless `x` is positive definite.
    pub(crate) fn new(problem: Arc<Rounded<T>>, x: Matrix<T>) -> Option<Self> {
        Some(Self {
            factor: Cholesky::new(&x)?,
            schur: Cholesky::new(&x.map(T::square))?,
            problem,
            x,
            inverse_factor: OnceLock::new(),
            inverse: OnceLock::new(),
            eigen: OnceLock::new(),
        })
    }

    fn inverse_factor(&self) -> &Matrix<T> {
        self.inverse_factor
            .get_or_init(|| self.factor.inverse_factor())
    }

    /// `X^-1`.
    pub(super) fn x_inverse(&self) -> &Matrix<T> {
        self.inverse
            .get_or_init(|| T::triangular_gram(self.inverse_factor()))
    }

    /// X's eigenvalues and eigenvectors, unless rounding makes one of the values negative.
    pub(crate) fn eigen(&self) -> Option<&Eigen<T>> {
        let positive = || T::eigen(&self.x).filter(|eigen| eigen.values[0] > 0.0);
        self.eigen.get_or_init(positive).as_ref()
    }

    /// From `X v`: `X (v + Diag d)` and d, for the d that makes `X (v + Diag d) X` have this diagonal.
    fn balanced(&self, mut product: Matrix<T>, diagonal: &[T]) -> (Matrix<T>, Vec<T>) {
        let (n, x) = (self.x.nrows(), self.x.as_slice());
        let mut d = vector::zeros::<T>(n, self.problem.bits);
        // The second pass removes what rounding left in the first.
        for _ in 0..2 {
            let mut missing = diagonal.to_vec();
            for (column, x) in product.as_slice().chunks(n).zip(x.chunks(n)) {
                (0..n).for_each(|i| missing[i].sub_product(&column[i], &x[i]));
            }
            let change = self.schur.solve(&missing);
            for (j, column) in product.as_mut_slice().chunks_mut(n).enumerate() {
                vector::add_scaled(column, &change[j], &x[j * n..]);
                d[j] += &change[j];
            }
        }
        (product, d)
    }

    /// `X (v + Diag d)` and d, for the d that makes `v + Diag d` least in the dual norm.
    pub(crate) fn along_slice(&self, v: &Matrix<T>) -> (Matrix<T>, Vec<T>) {
        self.balanced(
            times(&self.x, v),
            &vector::zeros(v.nrows(), self.problem.bits),
        )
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

    /// The minimiser of the model with `<y, Z>` in the place of g: `(1 + pull) X - X (linear + y/t + Diag d) X`.
    pub(super) fn closed_form(&self, model: &Subproblem<T>, y: &Matrix<T>) -> Matrix<T> {
        let (n, reach) = (self.x.nrows(), model.pull.clone() + 1.0);
        let excess: Vec<T> = (0..n)
            .map(|i| reach.clone() * &self.x[(i, i)] - 1.0)
            .collect();
        let mut z = symmetrised(
            &self.balanced(self.times_linear(model, y), &excess).0,
            &self.x,
        );
        for (z, x) in z.as_mut_slice().iter_mut().zip(self.x.as_slice()) {
            *z = reach.clone() * x - &*z;
        }
        z.fill_diagonal(reach.like(1.0));
        z
    }

    /// [`Self::closed_form`] for g = 0, through X's factor L. It takes more products, and loses only `trace(X^-1)` units.
    fn steady_form(&self, model: &Subproblem<T>) -> Matrix<T> {
        let (n, reach, lower) = (self.x.nrows(), model.pull.clone() + 1.0, &self.factor.lower);
        let excess: Vec<T> = (0..n)
            .map(|i| reach.clone() * &self.x[(i, i)] - 1.0)
            .collect();
        let mut slack = self.problem.square(&model.linear);
        let (_, d) = self.balanced(times(&self.x, &slack), &excess);
        (0..n).for_each(|i| slack[(i, i)] += &d[i]);
        let mut middle =
            T::symmetric_product(lower, Op::Transposed, &times(&slack, lower), Op::Plain)
                .map(|entry| -entry);
        (0..n).for_each(|i| middle[(i, i)] += &reach);
        let mut z = T::symmetric_product(&times(lower, &middle), Op::Plain, lower, Op::Transposed);
        // What rounding left in d shows on the diagonal.
        let missing: Vec<T> = (0..n).map(|i| -z[(i, i)].clone() + 1.0).collect();
        let correction = symmetrised(
            &self.balanced(zeros(n, n, self.problem.bits), &missing).0,
            &self.x,
        );
        z.zip_apply(&correction, |entry, change| *entry += change);
        z.fill_diagonal(reach.like(1.0));
        z
    }

    fn inverse_trace(&self) -> T {
        vector::norm(self.inverse_factor().as_slice(), self.problem.bits).square()
    }

    /// `pull f'(X) + linear + f''(X)(z - X)`: the gradient of the model's smooth part.
    pub(super) fn model_gradient(&self, model: &Subproblem<T>, z: &Matrix<T>) -> Matrix<T> {
        let mut change = z.clone();
        let reach = -(model.pull.clone() + 1.0);
        vector::add_scaled(change.as_mut_slice(), &reach, self.x.as_slice());
        let mut gradient = symmetrised(&times(self.x_inverse(), &change), self.x_inverse());
        gradient
            .as_mut_slice()
            .iter_mut()
            .zip(&model.linear)
            .for_each(|(sum, term)| *sum += term);
        gradient
    }

    /// As [`Self::along_slice`], for the model's gradient at `z` plus `y/t`. That gradient is never formed: its rounding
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
        self.balanced(product, &vector::zeros(n, self.problem.bits))
    }

    /// The model gap of `z`, for a subgradient `y` of g there.
    pub(super) fn gap(&self, model: &Subproblem<T>, z: &Matrix<T>, y: &Matrix<T>) -> T {
        root_trace_of_square(&self.residual(model, z, y).0, self.problem.bits).square() / 2.0
    }

    pub(super) fn step(
        &self,
        z: Matrix<T>,
        mut y: Matrix<T>,
        gap: T,
        iterations: usize,
    ) -> Step<T> {
        y.fill_diagonal(gap.like(0.0));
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

    /// `L^-1 u L^-T`, where `X = L L'`: `X + a u` is inside while `1 + a value` is positive for each of its eigenvalues.
    pub(crate) fn relative(&self, u: &[T]) -> Matrix<T> {
        let half = times(self.inverse_factor(), &self.problem.square(u));
        T::symmetric_product(&half, Op::Plain, self.inverse_factor(), Op::Transposed)
    }

    /// [`Local::minimise`], which `halt` can cut short.
    pub(crate) fn minimise_until(&self, model: &Subproblem<T>, halt: Halt) -> Step<T> {
        let (n, bits) = (self.x.nrows(), self.problem.bits);
        let y = match model.warm {
            Some(warm) if warm.y.len() == n * n => self.problem.square(&warm.y),
            _ => zeros(n, n, bits),
        };
        match (self.problem.inner, &self.problem.g) {
            (Inner::Newton, None) => self.step(self.closed_form(model, &y), y, T::zero(bits), 0),
            (Inner::Newton, Some(g)) => active_set::minimise(self, g, model, y.clone())
                .unwrap_or_else(|| splitting::admm(self, model, y, halt)),
            (Inner::Fista, _) => splitting::fista(self, model, halt),
            _ => splitting::admm(self, model, y, halt),
        }
    }
}

impl<T: Real> Local<T> for Point<T> {
    fn gradient(&self) -> Vec<T> {
        self.x_inverse()
            .as_slice()
            .iter()
            .map(|entry| -entry.clone())
            .collect()
    }

    fn hessian(&self) -> Option<Matrix<T>> {
        let (n, inverse) = (self.x.nrows(), self.x_inverse());
        let entry = |e: usize, f: usize| inverse[(e / n, f / n)].clone() * &inverse[(e % n, f % n)];
        (n <= DISPLAYED).then(|| Matrix::from_fn(n * n, n * n, entry))
    }

    fn spectrum(&self) -> Vec<T> {
        let values = T::eigenvalues(self.x_inverse()).unwrap_or_default();
        let pairs = (0..values.len()).flat_map(|i| vector::scaled(&values[i], &values[i..]));
        let mut spectrum: Vec<T> = pairs.collect();
        spectrum.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        spectrum
    }

    fn norm(&self, u: &[T]) -> T {
        root_trace_of_square(
            &times(self.x_inverse(), &self.problem.square(u)),
            self.problem.bits,
        )
    }

    fn dual_norm(&self, v: &[T]) -> T {
        root_trace_of_square(
            &self.along_slice(&self.problem.square(v)).0,
            self.problem.bits,
        )
    }

    fn inverse(&self, v: &[T]) -> Vec<T> {
        let mut u = symmetrised(&self.along_slice(&self.problem.square(v)).0, &self.x);
        u.fill_diagonal(T::zero(self.problem.bits));
        u.data.into()
    }

    fn resolution(&self) -> T {
        let trace = self.inverse_trace();
        let plain = trace.clone().min(trace.like(PLAIN_TRACE));
        trace.epsilon() * trace.max(plain.clone().sqrt() * plain)
    }

    fn reach(&self, u: &[T]) -> T {
        match T::eigenvalues(&self.relative(u)) {
            Some(values) => vector::max_abs(&values, self.problem.bits),
            None => self.norm(u),
        }
    }

    fn minimise(&self, model: &Subproblem<T>) -> Step<T> {
        let Rounded { inner, g, bits, .. } = &*self.problem;
        if *inner == Inner::Newton && g.is_none() && self.inverse_trace() > PLAIN_TRACE {
            let y = zeros(self.x.nrows(), self.x.nrows(), *bits);
            let z = self.steady_form(model);
            // Where X o X is nearly singular, rounding is more than the resolution says.
            let gap = self.gap(model, &z, &y);
            return self.step(z, y, gap, 0);
        }
        self.minimise_until(model, &|_| self.problem.deadline.has_passed())
    }
}
