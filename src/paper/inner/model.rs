//! The model as a quadratic plus a nonsmooth term, and its gap.

use crate::num::{Cholesky, Matrix, Op, Real, vector, zeros};
use crate::paper::barrier::{Hessian, Set, SetAt};
use crate::paper::deadline::Deadline;
use crate::paper::geometry::{Step, Subproblem, Warm};
use crate::paper::prox::Sum;

/// `<q, z - x> + <M (z - x), z - x> / 2 + h(z)`, over the z on the slice.
///
/// The quadratic terms of `g/t` are part of q and M, and h is the rest of `g/t`.
pub(super) struct Model<'a, T: Real> {
    pub(super) set: &'a Set<T>,
    pub(super) x: &'a [T],
    pub(super) q: Vec<T>,
    pub(super) m: Matrix<T>,
    pub(super) bits: u32,
    pub(super) deadline: &'a Deadline,
    g: &'a Sum<T>,
    subproblem: &'a Subproblem<'a, T>,
}

/// A point z, and a subgradient y of h at z.
#[derive(Clone)]
pub(super) struct Pair<T> {
    pub(super) z: Vec<T>,
    pub(super) y: Vec<T>,
}

/// The model's linear term, without g.
pub(super) fn slope<T: Real>(at: &SetAt<T>, subproblem: &Subproblem<T>) -> Vec<T> {
    let mut slope = subproblem.linear.clone();
    vector::add_scaled(&mut slope, &subproblem.pull, &at.gradient);
    slope
}

/// `base + Diag(steps) v`.
pub(super) fn stepped<T: Real>(base: &[T], steps: &[T], v: &[T]) -> Vec<T> {
    let entry = |((base, step), v): ((&T, &T), &T)| step.clone() * v + base;
    base.iter().zip(steps).zip(v).map(entry).collect()
}

impl<'a, T: Real> Model<'a, T> {
    pub(super) fn new(
        at: &'a SetAt<T>,
        x: &'a [T],
        g: &'a Sum<T>,
        subproblem: &'a Subproblem<T>,
        deadline: &'a Deadline,
    ) -> Self {
        let weight = subproblem.t.clone().recip();
        let (mut q, mut m) = (slope(at, subproblem), at.hessian());
        vector::add_scaled(&mut q, &weight, &g.smooth_gradient(x));
        g.add_smooth_hessian(&weight, &mut m);
        Self {
            set: &at.set,
            x,
            q,
            m,
            bits: at.set.bits,
            deadline,
            g,
            subproblem,
        }
    }

    /// `M v`.
    pub(super) fn product(&self, v: &[T]) -> Vec<T> {
        let columns = self.m.as_slice().chunks(v.len().max(1));
        columns
            .map(|column| vector::dot(column, v, self.bits))
            .collect()
    }

    /// The gradient of the quadratic at `z`.
    pub(super) fn gradient(&self, z: &[T]) -> Vec<T> {
        vector::sum(&self.q, &self.product(&vector::difference(z, self.x)))
    }

    /// The diagonal of M.
    pub(super) fn diagonal(&self) -> Vec<T> {
        (0..self.x.len()).map(|i| self.m[(i, i)].clone()).collect()
    }

    /// The prox of h in the metric `Diag(steps)^-1`, whose steps are [uniform](Self::uniform).
    pub(super) fn prox(&self, v: &[T], steps: &[T]) -> Pair<T> {
        let z = self.g.nonsmooth().scaled_prox(v, &self.steps_of_g(steps));
        let slope = |((v, z), step): ((&T, &T), &T)| (v.clone() - z) / step;
        let y = v.iter().zip(&z).zip(steps).map(slope).collect();
        Pair { z, y }
    }

    /// The Jacobian of [`Self::prox`] on each block of h. Elsewhere it is the identity.
    pub(super) fn jacobians(&self, v: &[T], steps: &[T]) -> Vec<(&'a [usize], Matrix<T>)> {
        self.g.nonsmooth().jacobians(v, &self.steps_of_g(steps))
    }

    fn steps_of_g(&self, steps: &[T]) -> Vec<T> {
        steps
            .iter()
            .map(|step| step.clone() / &self.subproblem.t)
            .collect()
    }

    /// Gives all the entries of each block of h the largest of their values. An entry that is not positive says nothing
    /// about scale, and gets the largest of all.
    pub(super) fn uniform(&self, mut values: Vec<T>) -> Vec<T> {
        for block in self.g.nonsmooth().blocks() {
            let largest = block
                .iter()
                .fold(T::zero(self.bits), |most, &i| most.max(values[i].clone()));
            block.iter().for_each(|&i| values[i].clone_from(&largest));
        }
        let largest = vector::max_abs(&values, self.bits);
        let fallback = if largest > 0.0 {
            largest
        } else {
            largest.like(1.0)
        };
        let positive = |value: T| if value > 0.0 { value } else { fallback.clone() };
        values.into_iter().map(positive).collect()
    }

    /// The minimiser, if h is zero, or if the model falls apart into a prox for each block.
    pub(super) fn closed_form(&self) -> Option<Pair<T>> {
        if self.g.nonsmooth().blocks().next().is_none() {
            let ascent = Factor::new(self.set, self.m.clone())?.solve(&self.q);
            let z = self.set.onto_slice(&vector::difference(self.x, &ascent));
            return Some(Pair {
                z,
                y: vector::zeros(self.x.len(), self.bits),
            });
        }
        let diagonal = self.diagonal();
        let nonzeros = self.m.iter().filter(|entry| **entry != 0.0).count();
        if self.set.equalities.rows() > 0
            || nonzeros > diagonal.len()
            || self.uniform(diagonal.clone()) != diagonal
        {
            return None;
        }
        let steps: Vec<T> = diagonal.into_iter().map(T::recip).collect();
        let descent: Vec<T> = self.q.iter().map(|q| -q.clone()).collect();
        Some(self.prox(&stepped(self.x, &steps, &descent), &steps))
    }

    /// The guess that the last solve left, with its point on the slice; or else x, with the subgradient of least norm.
    fn start(&self) -> Pair<T> {
        let (z, y) = match self.subproblem.warm {
            Some(warm) => (vector::sum(self.x, &warm.direction), Some(warm.y.clone())),
            None => (self.x.to_vec(), self.g.subgradient(self.x)),
        };
        let smooth = self.g.smooth_gradient(self.x);
        let rough = vector::difference(y.as_ref().unwrap_or(&smooth), &smooth);
        let mut y = vector::zeros(z.len(), self.bits);
        for &i in self.g.nonsmooth().blocks().flatten() {
            y[i] = rough[i].clone() / &self.subproblem.t;
        }
        Pair {
            z: self.set.onto_slice(&z),
            y,
        }
    }

    /// A pair as the caller sees it, with y a subgradient of g.
    pub(super) fn step(
        &self,
        pair: Pair<T>,
        gap: T,
        iterations: usize,
        penalty: Option<T>,
    ) -> Step<T> {
        let mut y = self.g.smooth_gradient(&pair.z);
        vector::add_scaled(&mut y, &self.subproblem.t, &pair.y);
        let direction = vector::difference(&pair.z, self.x);
        Step {
            z: pair.z,
            gap,
            iterations,
            warm: Warm {
                direction,
                y,
                penalty,
            },
        }
    }
}

/// A symmetric matrix A, factored on the directions of the slice.
pub(super) struct Factor<'a, T> {
    set: &'a Set<T>,
    cholesky: Cholesky<T>,
}

impl<'a, T: Real> Factor<'a, T> {
    /// `None` unless `matrix` is positive definite on the slice.
    pub(super) fn new(set: &'a Set<T>, matrix: Matrix<T>) -> Option<Self> {
        let mut reduced = zeros(set.free.len(), set.free.len(), set.bits);
        Hessian::Dense(matrix).add_pullback(&set.chart, &mut reduced, set.bits);
        Some(Self {
            set,
            cholesky: Cholesky::new(&reduced)?,
        })
    }

    fn reduce(&self, w: &[T]) -> Vec<T> {
        self.set.chart.transposed(w, self.set.free.len())
    }

    /// The d along the slice that minimises `<A d, d> / 2 - <w, d>`.
    pub(super) fn solve(&self, w: &[T]) -> Vec<T> {
        self.set
            .chart
            .apply_linear(&self.cholesky.solve(&self.reduce(w)))
    }

    /// `<w, solve(w)>`, the square of the slice's dual norm.
    pub(super) fn dual_square(&self, w: &[T]) -> T {
        let mut half = Matrix::from_vec(self.set.free.len(), 1, self.reduce(w));
        T::solve_triangular(&self.cholesky.lower, Op::Plain, &mut half);
        vector::dot(half.as_slice(), half.as_slice(), self.set.bits)
    }

    /// The diagonal of [`Self::solve`]: the square of how far each entry moves on the unit ellipsoid of A.
    pub(super) fn freedom(&self) -> Vec<T> {
        let mut half = self.set.chart.dense(self.set.free.len()).transpose();
        T::solve_triangular(&self.cholesky.lower, Op::Plain, &mut half);
        let square = |i: usize| {
            let column = &half.as_slice()[i * half.nrows()..][..half.nrows()];
            vector::dot(column, column, self.set.bits)
        };
        (0..half.ncols()).map(square).collect()
    }
}

/// The best pair so far, and the work that it took.
pub(super) struct Search<'a, T: Real> {
    pub(super) model: &'a Model<'a, T>,
    /// The factor of M.
    pub(super) factor: Factor<'a, T>,
    pub(super) iterations: usize,
    /// What [`Warm::penalty`] held, and will hold.
    pub(super) penalty: Option<T>,
    best: Option<(Pair<T>, T)>,
}

impl<'a, T: Real> Search<'a, T> {
    pub(super) fn new(model: &'a Model<'a, T>) -> Option<Self> {
        Some(Self {
            model,
            factor: Factor::new(model.set, model.m.clone())?,
            iterations: 0,
            penalty: model.subproblem.warm.and_then(|warm| warm.penalty.clone()),
            best: None,
        })
    }

    /// Where a solver begins.
    pub(super) fn start(&self) -> Pair<T> {
        match &self.best {
            Some((pair, _)) => pair.clone(),
            None => self.model.start(),
        }
    }

    /// Considers a pair whose point is on the slice.
    ///
    /// Its model gap is at most `(|r|*)^2 / 2`, where r is y plus the gradient of the quadratic. The dual norm is that
    /// of M, which is at most that of `f''(x)`.
    pub(super) fn offer(&mut self, pair: &Pair<T>) {
        let residual = vector::sum(&self.model.gradient(&pair.z), &pair.y);
        let gap = self.factor.dual_square(&residual) / 2.0;
        if gap.is_finite() && self.best.as_ref().is_none_or(|(_, least)| gap < *least) {
            self.best = Some((pair.clone(), gap));
        }
    }

    /// Whether the best pair meets the tolerance, or time is up.
    pub(super) fn is_done(&self) -> bool {
        let is_small = |(_, gap): &(_, T)| *gap <= self.model.subproblem.tolerance;
        self.best.as_ref().is_some_and(is_small) || self.model.deadline.has_passed()
    }

    pub(super) fn finish(self) -> Option<Step<T>> {
        let (pair, gap) = self.best.as_ref()?;
        let doubt = self.doubt(pair);
        let gap = if doubt > *gap {
            (doubt.sqrt() + gap.clone().sqrt()).square()
        } else {
            gap.clone()
        };
        Some(
            self.model
                .step(pair.clone(), gap, self.iterations, self.penalty),
        )
    }

    /// Roughly the gap that is hidden where rounding keeps y from being a subgradient at z, as a prox with very short
    /// steps does. A true pair is a fixed point of the prox at any steps.
    fn doubt(&self, pair: &Pair<T>) -> T {
        let steps = self.model.uniform(self.factor.freedom());
        let again = self.model.prox(&stepped(&pair.z, &steps, &pair.y), &steps);
        let moved = vector::difference(&again.z, &pair.z);
        let add = |sum: T, (moved, step): (T, &T)| sum + moved.square() / step;
        moved
            .into_iter()
            .zip(&steps)
            .fold(T::zero(self.model.bits), add)
            / 2.0
    }
}
