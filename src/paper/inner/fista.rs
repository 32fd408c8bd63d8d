//! The paper's inner solver (Section 4.2): FISTA with adaptive restart, from a warm start.
//!
//! Each block is scaled by its diagonal of M, and the Lipschitz constant in that scale is found by backtracking.

use super::model::{Search, stepped};
use super::slice_prox::slice_prox;
use crate::num::{Real, vector};

/// A solve first tries this share of the last one's Lipschitz constant, so that the constant can fall again.
const OPTIMISM: f64 = 0.9;

/// Iterates until the gap is small enough, or for `limit` iterations.
pub(super) fn run<T: Real>(search: &mut Search<T>, limit: usize) {
    let (model, bits) = (search.model, search.model.bits);
    let scale = model.uniform(model.diagonal());
    let one = T::from_f64(1.0, bits);
    let mut lipschitz = search
        .penalty
        .take()
        .map_or(one.clone(), |last| (last * OPTIMISM).max(one));
    let mut z = search.start().z;
    let (mut ahead, mut theta) = (z.clone(), 1.0_f64);
    while search.iterations < limit && !search.is_done() {
        search.iterations += 1;
        let steps: Vec<T> = scale
            .iter()
            .map(|scale| (scale.clone() * &lipschitz).recip())
            .collect();
        let descent: Vec<T> = model
            .gradient(&ahead)
            .into_iter()
            .map(|slope| -slope)
            .collect();
        let Some(pair) = slice_prox(model, stepped(&ahead, &steps, &descent), &steps) else {
            break;
        };
        search.offer(&pair);
        let moved = vector::difference(&pair.z, &ahead);
        let force: Vec<T> = moved
            .iter()
            .zip(&steps)
            .map(|(moved, step)| moved.clone() / step)
            .collect();
        if vector::dot(&model.product(&moved), &moved, bits) > vector::dot(&force, &moved, bits) {
            lipschitz *= 1.5;
            continue;
        }
        let momentum = vector::difference(&pair.z, &z);
        if vector::dot(&force, &momentum, bits) < 0.0 {
            theta = 1.0;
        }
        let next = 0.5 + (0.25 + theta * theta).sqrt();
        ahead.clone_from(&pair.z);
        vector::add_scaled(&mut ahead, &lipschitz.like((theta - 1.0) / next), &momentum);
        (z, theta) = (pair.z, next);
    }
    search.penalty = Some(lipschitz);
}
