//! The inexact step by splitting: the paper's FISTA, and ADMM in X's eigenbasis. Both stop on the model gap.

use super::anderson::Anderson;
use super::point::Point;
use super::products::{add_entries, times};
use super::prox::Pair;
use crate::num::{Eigen, Matrix, Op, Real, mirror_lower, vector, zeros};
use crate::paper::geometry::{Step, Subproblem};
use crate::paper::inner::Fista;

/// ADMM's over-relaxation.
const RELAXATION: f64 = 1.75;
/// The gap costs as much as an iteration, so it is measured once in this many.
const BATCH: usize = 5;
/// A solver is given up when its gap has not fallen for this many iterations, nor in the later half of them.
const PATIENCE: usize = 400;
const MAX_ITERATIONS: usize = 200_000;

/// Calls `iterate` until the model gap is small enough. If it finds no prox point, the step stays at X with an infinite gap.
fn until_small<T: Real>(
    at: &Point<T>,
    model: &Subproblem<T>,
    mut iterate: impl FnMut() -> Option<Pair<T>>,
) -> Step<T> {
    let (n, tolerance) = (
        at.x.nrows(),
        model.tolerance.clone().max(at.rounding().square()),
    );
    let (mut best, mut least) = (None, model.t.like(f64::INFINITY));
    let (mut found, mut iterations) = (0, 0);
    while let Some(pair) = iterate() {
        iterations += 1;
        if iterations % BATCH != 1 {
            continue;
        }
        let gap = at.gap(model, &pair.z, &pair.y);
        if gap < least {
            (best, least, found) = (Some(pair), gap, iterations);
        }
        if least <= tolerance
            || iterations >= MAX_ITERATIONS.min(found + found.max(PATIENCE))
            || at.is_overdue()
        {
            break;
        }
    }
    match best {
        Some(Pair { z, y }) => at.step(z, y, least, iterations),
        None => at.step(at.x.clone(), zeros(n, n, model.t.bits()), least, iterations),
    }
}

/// X plus the warm start's direction.
fn first_guess<T: Real>(at: &Point<T>, model: &Subproblem<T>) -> Vec<T> {
    match model.warm {
        Some(warm) if warm.direction.len() == at.x.len() => {
            vector::sum(at.x.as_slice(), &warm.direction)
        }
        _ => at.x.as_slice().to_vec(),
    }
}

/// FISTA (Section 4.7), with the Lipschitz constant from X's least eigenvalue.
pub(super) fn fista<T: Real>(at: &Point<T>, model: &Subproblem<T>) -> Step<T> {
    let lipschitz = match at.eigen() {
        Some(eigen) => eigen.values[0].clone().square().recip(),
        None => vector::norm(at.x_inverse().as_slice(), model.t.bits()).square(),
    };
    let (length, stiffness) = (-lipschitz.clone().recip(), lipschitz * &model.t);
    let (mut fista, mut shift) = (Fista::new(first_guess(at, model)), Vec::new());
    until_small(at, model, || {
        let mut target = at.problem.square(fista.extrapolated());
        vector::add_scaled(
            target.as_mut_slice(),
            &length,
            &at.model_gradient(model, fista.extrapolated()),
        );
        let pair = at.data().prox(&target, &stiffness, &mut shift)?;
        let force = vector::difference(pair.z.as_slice(), fista.extrapolated());
        fista.advance(pair.z.as_slice().to_vec(), &force);
        Some(pair)
    })
}

/// The minimiser of the model's smooth part plus `stiffness |U - V|^2 / 2t`, as a function of V. In X's eigenbasis its
/// Hessian is diagonal, so it costs four products.
struct Resolvent<'a, T> {
    basis: &'a Matrix<T>,
    /// In that basis, `U = weights o (V + offset)`.
    weights: Matrix<T>,
    offset: Matrix<T>,
}

fn into_basis<T: Real>(basis: &Matrix<T>, v: &Matrix<T>) -> Matrix<T> {
    T::symmetric_product(basis, Op::Transposed, &times(v, basis), Op::Plain)
}

impl<'a, T: Real> Resolvent<'a, T> {
    fn new(eigen: &'a Eigen<T>, model: &Subproblem<T>, stiffness: &T) -> Self {
        let (basis, w, n) = (&eigen.vectors, &eigen.values, eigen.values.len());
        let softness = model.t.clone() / stiffness;
        let weight = |i: usize, j: usize| (softness.clone() / &w[i] / &w[j] + 1.0).recip();
        let linear = Matrix::from_vec(n, n, vector::scaled(&-softness.clone(), &model.linear));
        let mut offset = into_basis(basis, &linear);
        (0..n).for_each(|i| offset[(i, i)] += (model.pull.clone() + 1.0) * &softness / &w[i]);
        Self {
            basis,
            weights: Matrix::from_fn(n, n, weight),
            offset,
        }
    }

    fn apply(&self, v: &Matrix<T>) -> Matrix<T> {
        let mut u = into_basis(self.basis, v);
        let factors = self.offset.as_slice().iter().zip(self.weights.as_slice());
        for (entry, (offset, weight)) in u.as_mut_slice().iter_mut().zip(factors) {
            *entry += offset;
            *entry *= weight;
        }
        T::symmetric_product(
            &times(self.basis, &u),
            Op::Plain,
            self.basis,
            Op::Transposed,
        )
    }
}

/// ADMM's penalty, in the units of g: the size of the slack `t X^-1` over that of X, times a factor found by trial.
fn stiffness<T: Real>(at: &Point<T>, values: &[T], t: &T) -> T {
    let has_bounds = at.data().g().all(|place| place.2.bounds() != [None, None]);
    let inverses: Vec<T> = values.iter().map(|w| w.clone().recip()).collect();
    vector::norm(&inverses, t.bits()) / vector::norm(values, t.bits())
        * t
        * if has_bounds { 1.25 } else { 4.0 }
}

/// The entries on and below the diagonal, column by column.
fn lower_triangle<T: Real>(a: &Matrix<T>) -> Vec<T> {
    let mut entries = Vec::with_capacity((a.len() + a.nrows()) / 2);
    for (j, column) in a.as_slice().chunks(a.nrows()).enumerate() {
        entries.extend_from_slice(&column[j..]);
    }
    entries
}

/// Makes `a` the symmetric matrix with this [lower triangle](lower_triangle).
fn set_lower_triangle<T: Real>(a: &mut Matrix<T>, mut entries: &[T]) {
    let n = a.nrows();
    for (j, column) in a.as_mut_slice().chunks_mut(n).enumerate() {
        let first;
        (first, entries) = entries.split_at(n - j);
        column[j..].clone_from_slice(first);
    }
    mirror_lower(a);
}

/// ADMM from the subgradient `y`, as an accelerated iteration on `W = Z + multipliers / stiffness`.
pub(super) fn admm<T: Real>(at: &Point<T>, model: &Subproblem<T>, y: Matrix<T>) -> Step<T> {
    let Some(eigen) = at.eigen() else {
        return fista(at, model);
    };
    let (data, stiffness) = (at.data(), stiffness(at, &eigen.values, &model.t));
    let resolvent = Resolvent::new(eigen, model, &stiffness);
    let mut w = at.problem.square(&first_guess(at, model));
    let multipliers = vector::scaled(
        &(model.t.clone() / &stiffness),
        &at.residual(model, &w, &y).1,
    );
    vector::add_scaled(w.as_mut_slice(), &stiffness.clone().recip(), y.as_slice());
    add_entries(&mut w, &data.slice().adjoint(&multipliers));
    let mut shift = multipliers[data.fixed.len()..].to_vec();
    let mut point = lower_triangle(&w);
    let mut anderson = Anderson::new(point.len(), data.bits);
    let mut latest = data.prox(&w, &stiffness, &mut shift);
    until_small(at, model, || {
        let z = latest.take()?.z;
        (w.as_mut_slice().iter_mut().zip(z.as_slice()))
            .for_each(|(w, z)| *w = z.clone() * 2.0 - &*w);
        let mut residual = lower_triangle(&resolvent.apply(&w));
        for (entry, z) in residual.iter_mut().zip(lower_triangle(&z)) {
            *entry -= z;
            *entry *= RELAXATION;
        }
        point = anderson.next(&point, residual);
        set_lower_triangle(&mut w, &point);
        latest = data.prox(&w, &stiffness, &mut shift);
        latest.clone()
    })
}
