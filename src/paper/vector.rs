//! The geometry of a vector variable: a sum of barriers on a slice, and a sum of terms.

use std::sync::{Arc, OnceLock};

use super::deadline::Deadline;
use super::geometry::{Geometry, Local, Step, Subproblem};
use super::inner;
use crate::num::{Cholesky, Matrix, Op, Real, identity, vector};
use crate::options::Inner;
use crate::paper::barrier::{Set, SetAt};
use crate::paper::prox::Sum;

/// A template, rounded to one precision. The slice of `set` holds the affine hull of dom g.
pub(crate) struct Composite<T: Real> {
    c: Vec<T>,
    set: Arc<Set<T>>,
    g: Sum<T>,
    inner: Inner,
    deadline: Deadline,
    /// The orthogonal projection onto the directions of the slice.
    projector: OnceLock<Option<Matrix<T>>>,
}

struct CompositeAt<T: Real> {
    problem: Arc<Composite<T>>,
    x: Vec<T>,
    barrier: SetAt<T>,
}

impl<T: Real> Composite<T> {
    pub(crate) fn new(c: Vec<T>, set: Set<T>, g: Sum<T>, inner: Inner, deadline: Deadline) -> Self {
        Self {
            c,
            set: Arc::new(set),
            g,
            inner,
            deadline,
            projector: OnceLock::new(),
        }
    }

    /// `I - E' (E E')^-1 E`.
    fn projector(&self) -> Option<&Matrix<T>> {
        let project = || {
            let mut rows = self.set.equalities.dense(self.c.len());
            let gram = Cholesky::new(&T::product(&rows, Op::Plain, &rows, Op::Transposed))?;
            T::solve_triangular(&gram.lower, Op::Plain, &mut rows);
            let normal = T::product(&rows, Op::Transposed, &rows, Op::Plain);
            Some(
                identity::<T>(self.c.len(), self.set.bits)
                    .zip_map(&normal, |one, normal| one - normal),
            )
        };
        self.projector.get_or_init(project).as_ref()
    }
}

impl<T: Real> Geometry<T> for Composite<T> {
    fn bits(&self) -> u32 {
        self.set.bits
    }

    fn nu(&self) -> f64 {
        self.set.nu()
    }

    fn c(&self) -> &[T] {
        &self.c
    }

    fn objective(&self, x: &[T]) -> Option<T> {
        Some(self.g.value(x)? + vector::dot(&self.c, x, self.set.bits))
    }

    fn subgradient(&self, x: &[T]) -> Option<Vec<T>> {
        self.g.subgradient(x)
    }

    fn active(&self, x: &[T]) -> Vec<usize> {
        self.g.active(x)
    }

    fn has_exact_step(&self) -> bool {
        self.g.has_exact_step() && matches!(self.inner, Inner::Auto | Inner::Newton)
    }

    fn is_overdue(&self) -> bool {
        self.deadline.has_passed()
    }

    fn at(self: Arc<Self>, x: &[T]) -> Option<Arc<dyn Local<T>>> {
        Some(Arc::new(CompositeAt {
            barrier: self.set.at(x)?,
            x: x.to_vec(),
            problem: self,
        }))
    }
}

impl<T: Real> CompositeAt<T> {
    /// What a singular Hessian makes of a length.
    fn infinity(&self) -> T {
        T::from_f64(f64::INFINITY, self.problem.bits())
    }
}

impl<T: Real> Local<T> for CompositeAt<T> {
    fn gradient(&self) -> Vec<T> {
        self.barrier.gradient.clone()
    }

    fn hessian(&self) -> Option<Matrix<T>> {
        Some(self.barrier.hessian())
    }

    fn spectrum(&self) -> Vec<T> {
        let (hessian, equalities) = (self.barrier.hessian(), self.problem.set.equalities.rows());
        let times = |a: &Matrix<T>, b: &Matrix<T>| T::product(a, Op::Plain, b, Op::Plain);
        let on_slice = match equalities {
            0 => Some(hessian),
            _ => self
                .problem
                .projector()
                .map(|projector| times(&times(projector, &hessian), projector)),
        };
        let values = on_slice.and_then(|hessian| T::eigenvalues(&hessian));
        values.into_iter().flatten().skip(equalities).collect()
    }

    fn norm(&self, u: &[T]) -> T {
        self.barrier.norm(u)
    }

    fn dual_norm(&self, v: &[T]) -> T {
        self.barrier.dual_norm(v).unwrap_or_else(|| self.infinity())
    }

    fn inverse(&self, v: &[T]) -> Vec<T> {
        self.barrier
            .inverse_product(v)
            .unwrap_or_else(|| vec![self.infinity(); v.len()])
    }

    /// Rounding moves x and its images, and it changes the assembled Hessian, which spoils a share of a step. A short step has a
    /// length near 1/16.
    fn resolution(&self) -> T {
        let (length, scales) = self.barrier.uncancelled(&self.x);
        let lost = length + self.dual_spread(&scales).square() / 16.0 + 1.0;
        lost.epsilon() * lost
    }

    fn drift(&self) -> Vec<T> {
        vector::difference(&self.x, &self.problem.set.onto_slice(&self.x))
    }

    /// Weights that follow no pattern keep the vector from lying across the slice.
    fn dual_spread(&self, sizes: &[T]) -> T {
        let weight = |i: usize| {
            let hash = (i as u32 + 1).wrapping_mul(0x9E37_79B9);
            (0.5 + f64::from(hash) / f64::from(u32::MAX))
                * if hash.count_ones().is_multiple_of(2) {
                    1.0
                } else {
                    -1.0
                }
        };
        let spread: Vec<T> = sizes
            .iter()
            .enumerate()
            .map(|(i, size)| size.clone() * weight(i))
            .collect();
        self.dual_norm(&spread)
    }

    fn minimise(&self, model: &Subproblem<T>) -> Step<T> {
        inner::minimise(
            &self.barrier,
            &self.x,
            &self.problem.g,
            self.problem.inner,
            model,
            &self.problem.deadline,
        )
    }
}
