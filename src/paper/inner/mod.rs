//! Solvers of the prox-Newton model of a vector problem (Section 4.2).
//!
//! Each one produces prox points z on the slice, with a subgradient y of g at z, and stops on the bound that the pair
//! gives for the model gap.

mod admm;
mod fista;
mod line_search;
mod model;
mod newton;
mod slice_prox;
#[cfg(test)]
mod tests;

pub(crate) use fista::Fista;
pub(crate) use line_search::line_search;

use model::{Model, Search};

use super::deadline::Deadline;
use super::geometry::{Step, Subproblem, Warm};
use crate::num::{Real, vector};
use crate::options::Inner;
use crate::paper::barrier::SetAt;
use crate::paper::prox::Sum;

/// After this many iterations a first-order solver hands over to Newton's method.
const FIRST_ORDER_LIMIT: usize = 20_000;

/// Minimises the model at `x`, where the barrier is `at`.
///
/// [`Inner::Auto`] takes a closed form where there is one, and otherwise Newton's method, as does every request for the
/// working precision. If the Hessian is singular at this precision, the step stays at `x` with an infinite gap.
pub(crate) fn minimise<T: Real>(
    at: &SetAt<T>,
    x: &[T],
    g: &Sum<T>,
    solver: Inner,
    subproblem: &Subproblem<T>,
    deadline: &Deadline,
) -> Step<T> {
    let solver = if subproblem.tolerance > 0.0 {
        solver
    } else {
        Inner::Auto
    };
    let step = match solver {
        Inner::Auto if g.is_zero() => newton_step(at, x, subproblem),
        _ => solve(&Model::new(at, x, g, subproblem, deadline), solver),
    };
    step.unwrap_or_else(|| smooth_step(x, x.to_vec(), subproblem.t.like(f64::INFINITY)))
}

fn solve<T: Real>(model: &Model<T>, solver: Inner) -> Option<Step<T>> {
    if let Some(pair) = (solver == Inner::Auto)
        .then(|| model.closed_form())
        .flatten()
    {
        return Some(model.step(pair, T::zero(model.bits), 0, None));
    }
    let mut search = Search::new(model)?;
    match solver {
        Inner::Fista => fista::run(&mut search, FIRST_ORDER_LIMIT),
        Inner::Admm => admm::run(&mut search, FIRST_ORDER_LIMIT).unwrap_or_default(),
        Inner::Auto | Inner::Newton => {}
    }
    if !search.is_done() {
        newton::run(&mut search);
    }
    search.finish()
}

/// The step where g is zero. It shares the barrier's own factorisation.
fn newton_step<T: Real>(at: &SetAt<T>, x: &[T], subproblem: &Subproblem<T>) -> Option<Step<T>> {
    let ascent = at.inverse_product(&model::slope(at, subproblem))?;
    let z = at.set.onto_slice(&vector::difference(x, &ascent));
    Some(smooth_step(x, z, T::zero(at.set.bits)))
}

fn smooth_step<T: Real>(x: &[T], z: Vec<T>, gap: T) -> Step<T> {
    let warm = Warm {
        direction: vector::difference(&z, x),
        y: vector::zeros(x.len(), gap.bits()),
        penalty: None,
    };
    Step {
        z,
        gap,
        iterations: 0,
        warm,
    }
}
