//! The inexact step by splitting: the paper's FISTA, and ADMM in X's eigenbasis. Both stop on the model gap.

use super::anderson::Anderson;
use super::local::times;
use super::term::prox;
use super::{Halt, Kinks, Places, Point};
use crate::num::{Eigen, Matrix, Op, Real, vector};
use crate::paper::geometry::{Local, Step, Subproblem};

/// ADMM's over-relaxation.
const RELAXATION: f64 = 1.75;
/// The gap costs as much as an iteration, so it is measured once in this many.
const STRIDE: usize = 5;
/// A solver is given up when its gap has not fallen for this many iterations, nor in the later half of them.
const PATIENCE: usize = 400;
const MAX_ITERATIONS: usize = 200_000;

/// Calls `iterate`, which gives a point and a subgradient of g there, until the model gap is small enough.
fn until_small<T: Real>(
    at: &Point<T>,
    model: &Subproblem<T>,
    halt: Halt,
    mut iterate: impl FnMut() -> (Matrix<T>, Matrix<T>),
) -> Step<T> {
    let tolerance = model.tolerance.clone().max(at.resolution().square());
    let (z, y) = iterate();
    let (mut best, mut found, mut iterations) = ((at.gap(model, &z, &y), z, y), 1, 1);
    while best.0 > tolerance
        && iterations < MAX_ITERATIONS.min(found + found.max(PATIENCE))
        && !halt(iterations)
    {
        (1..STRIDE).for_each(|_| drop(iterate()));
        let (z, y) = iterate();
        iterations += STRIDE;
        let gap = at.gap(model, &z, &y);
        if gap < best.0 {
            (best, found) = ((gap, z, y), iterations);
        }
    }
    let (gap, z, y) = best;
    at.step(z, y, gap, iterations)
}

/// X plus the warm start's direction.
fn first_guess<T: Real>(at: &Point<T>, model: &Subproblem<T>) -> Matrix<T> {
    match model.warm {
        Some(warm) if warm.direction.len() == at.x.len() => at
            .problem
            .square(&vector::sum(at.x.as_slice(), &warm.direction)),
        _ => at.x.clone(),
    }
}

/// FISTA (Section 4.7), restarted whenever its momentum points uphill.
pub(super) fn fista<T: Real>(at: &Point<T>, model: &Subproblem<T>, halt: Halt) -> Step<T> {
    let bits = model.t.bits();
    let lipschitz = match at.eigen() {
        Some(eigen) => eigen.values[0].clone().square().recip(),
        None => vector::norm(at.x_inverse().as_slice(), bits).square(),
    };
    let (length, stiffness) = (-lipschitz.clone().recip(), lipschitz * &model.t);
    let mut z = first_guess(at, model);
    let (mut ahead, mut theta) = (z.clone(), 1.0f64);
    until_small(at, model, halt, || {
        let mut target = ahead.clone();
        vector::add_scaled(
            target.as_mut_slice(),
            &length,
            at.model_gradient(model, &ahead).as_slice(),
        );
        let (next, y) = prox(at.problem.g.as_ref(), target, &stiffness);
        let moved = vector::difference(next.as_slice(), z.as_slice());
        if vector::dot(
            &vector::difference(ahead.as_slice(), next.as_slice()),
            &moved,
            bits,
        ) > 0.0
        {
            theta = 1.0;
        }
        let next_theta = 0.5 + (0.25 + theta * theta).sqrt();
        ahead.clone_from(&next);
        vector::add_scaled(
            ahead.as_mut_slice(),
            &length.like((theta - 1.0) / next_theta),
            &moved,
        );
        (z, theta) = (next.clone(), next_theta);
        (next, y)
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
fn stiffness<T: Real>(g: Option<&Kinks<T>>, values: &[T], t: &T) -> T {
    let factor = match g.map(|g| &g.at) {
        Some(Places::Corner(_)) => 4.0,
        _ => 1.25,
    };
    let inverses: Vec<T> = values.iter().map(|w| w.clone().recip()).collect();
    vector::norm(&inverses, t.bits()) / vector::norm(values, t.bits()) * t * factor
}

/// The entries on and below the diagonal, column by column.
fn lower_triangle<T: Real>(a: &Matrix<T>) -> Vec<T> {
    let mut entries = Vec::with_capacity((a.len() + a.nrows()) / 2);
    for (j, column) in a.as_slice().chunks(a.nrows()).enumerate() {
        entries.extend_from_slice(&column[j..]);
    }
    entries
}

/// Overwrites the entries on and below the diagonal.
fn set_lower_triangle<T: Real>(a: &mut Matrix<T>, mut entries: &[T]) {
    let n = a.nrows();
    for (j, column) in a.as_mut_slice().chunks_mut(n).enumerate() {
        let first;
        (first, entries) = entries.split_at(n - j);
        column[j..].clone_from_slice(first);
    }
}

/// ADMM from the subgradient `y`, as an accelerated iteration on `W = Z + y / stiffness`.
pub(super) fn admm<T: Real>(
    at: &Point<T>,
    model: &Subproblem<T>,
    mut y: Matrix<T>,
    halt: Halt,
) -> Step<T> {
    let Some(eigen) = at.eigen() else {
        return fista(at, model, halt);
    };
    let g = at.problem.g.as_ref();
    let stiffness = stiffness(g, &eigen.values, &model.t);
    let (resolvent, softness) = (
        Resolvent::new(eigen, model, &stiffness),
        stiffness.clone().recip(),
    );

    let mut w = first_guess(at, model);
    for (i, multiplier) in at.residual(model, &w, &y).1.into_iter().enumerate() {
        y[(i, i)] += multiplier * &model.t;
    }
    vector::add_scaled(w.as_mut_slice(), &softness, y.as_slice());
    let mut point = lower_triangle(&w);
    let mut anderson = Anderson::new(point.len(), model.t.bits());
    let mut latest = prox(g, w, &stiffness);
    until_small(at, model, halt, || {
        let mut reflected = latest.0.clone();
        vector::add_scaled(
            reflected.as_mut_slice(),
            &-softness.clone(),
            latest.1.as_slice(),
        );
        let mut u = resolvent.apply(&reflected);
        let mut residual = lower_triangle(&u);
        for (entry, z) in residual.iter_mut().zip(lower_triangle(&latest.0)) {
            *entry -= z;
            *entry *= RELAXATION;
        }
        point = anderson.next(&point, residual);
        set_lower_triangle(&mut u, &point);
        latest = prox(g, u, &stiffness);
        latest.clone()
    })
}
