//! The prox of g on the slice, and a point inside the set.
//!
//! Without rows the prox acts entry by entry. With rows it is that prox at `v - A*(shift)`, for the multipliers that put
//! the result on the slice. They minimise a smooth convex function, by the semismooth Newton method.

use super::piecewise::Piece;
use super::products::{add_entries, times};
use super::rounded::Rounded;
use crate::num::{Cholesky, Kernels, Matrix, Op, Real, identity, mirror_lower, vector, zeros};
use crate::paper::inner::line_search;

const NEWTON_STEPS: usize = 60;
/// The first weight in the Jacobian of an entry that is held at a kink. Zero could make it singular.
const DAMPING: f64 = 1e-6;

/// A prox point.
#[derive(Clone)]
pub(crate) struct Pair<T> {
    /// On the slice and in dom g. An entry at a kink is there exactly.
    pub(crate) z: Matrix<T>,
    /// A subgradient of g at z, but for the multipliers of the fixed entries in their places.
    pub(crate) y: Matrix<T>,
}

impl<T: Real> Rounded<T> {
    /// The minimiser of `g(Z) + stiffness |Z - v|^2 / 2` on the slice, from the lower triangle of `v`; `None` if no point
    /// of dom g on the slice is found. `shift` is a guess of the multipliers of the rows, and becomes their value.
    pub(crate) fn prox(&self, v: &Matrix<T>, stiffness: &T, shift: &mut Vec<T>) -> Option<Pair<T>> {
        shift.resize(self.rows.b.len(), T::zero(self.bits));
        let at = |shift: &[T]| {
            let (pair, is_held) = self.entrywise_prox(v, stiffness, shift);
            let miss = vector::difference(
                &self.rows.apply(|i, j| pair.z[(i, j)].clone()),
                &self.rows.b,
            );
            (pair, is_held, miss)
        };
        let (mut pair, mut is_held, mut miss) = at(shift);
        let mut damping = stiffness.like(DAMPING);
        for _ in 0..NEWTON_STEPS {
            if miss.is_empty() || vector::max_abs(&miss, self.bits) <= self.rounding(&pair.z, shift)
            {
                return Some(pair);
            }
            let weight = |i, j| {
                if is_held[(i, j)] {
                    damping.clone()
                } else {
                    damping.like(1.0)
                }
            };
            let step = Cholesky::new(&self.rows.gram(weight, self.bits))?.solve(&miss);
            let (length, found) = line_search(&-vector::dot(&miss, &step, self.bits), |length| {
                let trial = vector::sum(shift, &vector::scaled(length, &step));
                let state = at(&trial);
                (-vector::dot(&state.2, &step, self.bits), (trial, state))
            })?;
            (*shift, (pair, is_held, miss)) = found;
            damping = match length < 1.0 {
                true => (damping * 100.0).min(stiffness.like(DAMPING)),
                false => (damping * DAMPING).max(stiffness.epsilon() * 1024.0),
            };
        }
        None
    }

    /// The nearest point to `v` that is in dom g and on the slice.
    pub(crate) fn project(&self, v: &Matrix<T>) -> Option<Matrix<T>> {
        let stiffness = T::from_f64(1.0, self.bits).scale(2 * self.bits as i32);
        Some(self.prox(v, &stiffness, &mut Vec::new())?.z)
    }

    /// The prox without the rows, and which entries of the lower triangle it holds at a kink.
    fn entrywise_prox(&self, v: &Matrix<T>, stiffness: &T, shift: &[T]) -> (Pair<T>, Matrix<bool>) {
        let (n, mut z) = (self.size, v.clone());
        let (mut y, mut is_held) = (zeros(n, n, self.bits), Matrix::from_element(n, n, false));
        add_entries(
            &mut z,
            &self
                .rows
                .adjoint(&vector::scaled(&stiffness.like(-1.0), shift)),
        );
        let (entries, slopes, held) = (z.as_mut_slice(), y.as_mut_slice(), is_held.as_mut_slice());
        for (i, j, function) in self.places() {
            let e = j * n + i;
            let piece;
            (entries[e], slopes[e], piece) = function.prox(&entries[e], stiffness);
            held[e] = matches!(piece, Piece::Kink(_));
        }
        mirror_lower(&mut z);
        mirror_lower(&mut y);
        (Pair { z, y }, is_held)
    }

    /// The most that rounding makes a prox point miss a row by.
    fn rounding(&self, z: &Matrix<T>, shift: &[T]) -> T {
        let size = vector::max_abs(z.as_slice(), self.bits) + vector::max_abs(shift, self.bits);
        size.epsilon() * size * (8 * self.size.max(self.rows.longest)) as f64
    }
}

impl Rounded<f64> {
    /// A positive definite X in dom g and on the slice, with its least eigenvalue. It alternates projections on that
    /// polyhedron and on `X >= margin I`, for a falling margin. `None` if that finds none.
    pub(crate) fn interior(&self, halt: &dyn Fn() -> bool) -> Option<(Matrix<f64>, f64)> {
        const ROUNDS: i32 = 150;
        let mut x = self.project(&identity(self.size, self.bits))?;
        let mut previous = f64::NEG_INFINITY;
        for round in (0..ROUNDS).take_while(|_| !halt()) {
            let size = x.diagonal().abs().mean().max(1e-3);
            let (margin, eigen) = (0.5 * size * 0.95f64.powi(round), f64::eigen(&x)?);
            let least = eigen.values[0];
            // The equalities may allow no more than has been reached.
            let is_settled = least > 1e-6 * size && (least - previous).abs() < 1e-3 * least;
            if least > margin / 4.0 || is_settled {
                return Some((x, least));
            }
            previous = least;
            // A reflection goes further than a projection, and so ends sooner.
            let raised = eigen
                .values
                .iter()
                .map(|value| value.max(2.0 * margin - value));
            let raised = Matrix::from_diagonal(&raised.collect::<Vec<_>>().into());
            let half = times(&eigen.vectors, &raised);
            x = self.project(&f64::symmetric_product(
                &half,
                Op::Plain,
                &eigen.vectors,
                Op::Transposed,
            ))?;
        }
        None
    }
}
