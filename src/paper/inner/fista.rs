//! The paper's inner solver (Section 4.2): FISTA with adaptive restart, from a warm start.
//!
//! Each block is scaled by its diagonal of M, and the Lipschitz constant in that scale is found by backtracking.

use super::model::{Search, stepped};
use super::slice_prox::slice_prox;
use crate::num::{Real, vector};

/// A solve first tries this share of the last one's Lipschitz constant, so that the constant can fall again.
const OPTIMISM: f64 = 0.9;

/// FISTA's two sequences: the iterate, and the point beyond it from which the next prox-gradient step is taken.
pub(crate) struct Fista<T> {
    z: Vec<T>,
    extrapolated: Vec<T>,
    theta: f64,
}

impl<T: Real> Fista<T> {
    pub(crate) fn new(z: Vec<T>) -> Self {
        Self {
            extrapolated: z.clone(),
            z,
            theta: 1.0,
        }
    }

    pub(crate) fn extrapolated(&self) -> &[T] {
        &self.extrapolated
    }

    /// Goes to `next`, the result of that step, whose gradient mapping is `-force`. The momentum restarts when it
    /// points uphill.
    pub(crate) fn advance(&mut self, next: Vec<T>, force: &[T]) {
        let (momentum, bits) = (vector::difference(&next, &self.z), next[0].bits());
        let theta = if vector::dot(force, &momentum, bits) < 0.0 {
            1.0
        } else {
            self.theta
        };
        self.theta = 0.5 + (0.25 + theta * theta).sqrt();
        self.extrapolated.clone_from(&next);
        vector::add_scaled(
            &mut self.extrapolated,
            &T::from_f64((theta - 1.0) / self.theta, bits),
            &momentum,
        );
        self.z = next;
    }
}

/// Iterates until the gap is small enough, or for `limit` iterations.
pub(super) fn run<T: Real>(search: &mut Search<T>, limit: usize) {
    let (model, bits) = (search.model, search.model.bits);
    let scale = model.uniform(model.diagonal());
    let one = T::from_f64(1.0, bits);
    let mut lipschitz = search
        .penalty
        .take()
        .map_or(one.clone(), |last| (last * OPTIMISM).max(one));
    let mut fista = Fista::new(search.start().z);
    while search.iterations < limit && !search.is_done() {
        search.iterations += 1;
        let from = fista.extrapolated();
        let steps: Vec<T> = scale
            .iter()
            .map(|scale| (scale.clone() * &lipschitz).recip())
            .collect();
        let descent: Vec<T> = model
            .gradient(from)
            .into_iter()
            .map(|slope| -slope)
            .collect();
        let Some(pair) = slice_prox(model, stepped(from, &steps, &descent), &steps) else {
            break;
        };
        search.offer(&pair);
        let moved = vector::difference(&pair.z, from);
        let force: Vec<T> = moved
            .iter()
            .zip(&steps)
            .map(|(moved, step)| moved.clone() / step)
            .collect();
        if vector::dot(&model.product(&moved), &moved, bits) > vector::dot(&force, &moved, bits) {
            lipschitz *= 1.5;
            continue;
        }
        fista.advance(pair.z, &force);
    }
    search.penalty = Some(lipschitz);
}
