//! A matrix problem as the method sees it. A point is the whole matrix.

use std::sync::Arc;

use super::point::{LogDet, PLAIN_CONDITIONING, Point, root_trace_of_square};
use super::products::{symmetrised, times};
use super::{active_set, splitting};
use crate::num::{Kernels, Matrix, Op, Real, vector, zeros};
use crate::options::Inner;
use crate::paper::geometry::{Geometry, Local, Step, Subproblem};

/// The largest X whose Hessian is assembled for display.
const DISPLAYED: usize = 20;

impl<T: Real> LogDet<T> {
    /// Whether `x` is in dom g, but for rounding.
    fn is_in_domain(&self, x: &[T]) -> bool {
        let n = self.data.size;
        let size = x
            .iter()
            .step_by(n + 1)
            .cloned()
            .fold(T::zero(self.data.bits), T::max);
        let rounding = size.epsilon() * size * 16.0;
        self.data.g().all(|(i, j, function)| {
            let entry = &x[j * n + i];
            (function.clamp(entry).clone() - entry).abs() <= rounding
        })
    }
}

impl<T: Real> Geometry<T> for LogDet<T> {
    fn bits(&self) -> u32 {
        self.data.bits
    }

    fn nu(&self) -> f64 {
        self.data.size as f64
    }

    fn c(&self) -> &[T] {
        self.c.as_slice()
    }

    fn objective(&self, x: &[T]) -> Option<T> {
        let value = || {
            self.data
                .objective(|i, j| x[j * self.data.size + i].clone())
        };
        self.is_in_domain(x)
            .then(|| value() + T::from_rational(&self.data.constant, self.data.bits))
    }

    fn subgradient(&self, x: &[T]) -> Option<Vec<T>> {
        let (n, mut y) = (self.data.size, vector::zeros::<T>(x.len(), self.data.bits));
        for (i, j, function) in self.data.g() {
            y[j * n + i] = function.subgradient(&x[j * n + i]);
            y[i * n + j] = y[j * n + i].clone();
        }
        self.is_in_domain(x).then_some(y)
    }

    fn active(&self, x: &[T]) -> Vec<usize> {
        let n = self.data.size;
        let at_kink = self
            .data
            .g()
            .filter(|(i, j, function)| function.kinks.contains(&x[j * n + i]));
        let mut entries: Vec<_> = at_kink
            .flat_map(|(i, j, _)| [j * n + i, i * n + j])
            .collect();
        entries.sort_unstable();
        entries.dedup();
        entries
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

impl<T: Real> Point<T> {
    /// `L^-1 u L^-T`, where `X = L L'`.
    fn relative(&self, u: &[T]) -> Matrix<T> {
        let half = times(self.inverse_factor(), &self.problem.square(u));
        T::symmetric_product(&half, Op::Plain, self.inverse_factor(), Op::Transposed)
    }

    /// `X (v + A*(d))`, for the d that makes `v + A*(d)` least in the dual norm.
    fn projected(&self, v: &[T]) -> Matrix<T> {
        self.along_slice(times(&self.x, &self.problem.square(v))).0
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
            self.data().bits,
        )
    }

    fn dual_norm(&self, v: &[T]) -> T {
        root_trace_of_square(&self.projected(v), self.data().bits)
    }

    fn inverse(&self, v: &[T]) -> Vec<T> {
        let mut u = symmetrised(times(&self.projected(v), &self.x));
        self.problem.clear_fixed(&mut u);
        u.data.into()
    }

    fn resolution(&self) -> T {
        self.rounding()
    }

    fn reach(&self, u: &[T]) -> T {
        match T::eigenvalues(&self.relative(u)) {
            Some(values) => vector::max_abs(&values, self.data().bits),
            None => self.norm(u),
        }
    }

    fn eigenvalues_along(&self, u: &[T]) -> Option<Vec<f64>> {
        f64::eigenvalues(&self.relative(u).map(|entry| entry.to_f64()))
    }

    fn minimise(&self, model: &Subproblem<T>) -> Step<T> {
        let (n, bits) = (self.x.nrows(), self.data().bits);
        let y = match model.warm {
            Some(warm) if warm.y.len() == n * n => self.problem.square(&warm.y),
            _ => zeros(n, n, bits),
        };
        match (self.problem.inner, self.data().g().len()) {
            (Inner::Newton, 0) if self.conditioning() > PLAIN_CONDITIONING => {
                let z = self.stable_form(model);
                // Where the Schur complement is nearly singular, rounding is more than the resolution says.
                let gap = self.gap(model, &z, &y);
                self.step(z, y, gap, 0)
            }
            (Inner::Newton, 0) => self.step(self.closed_form(model, &y), y, T::zero(bits), 0),
            (Inner::Newton, _) => active_set::minimise(self, model, y.clone())
                .unwrap_or_else(|| splitting::admm(self, model, y)),
            (Inner::Fista, _) => splitting::fista(self, model),
            _ => splitting::admm(self, model, y),
        }
    }
}
