//! The alternating direction method of multipliers: a solve with `M + S^-1` on the slice, then a prox with steps S.

use super::model::{Factor, Pair, Search, stepped};
use super::slice_prox::slice_prox;
use crate::num::{Real, vector};

/// Iterates until the gap is small enough, or for `limit` iterations.
pub(super) fn run<T: Real>(search: &mut Search<T>, limit: usize) -> Option<()> {
    let model = search.model;
    // The best step is the geometric mean of the extreme inverse curvatures, taken here for each block.
    let (freedom, stiffness) = (
        model.uniform(search.factor.freedom()),
        model.uniform(model.diagonal()),
    );
    let mean = |(freedom, stiffness): (T, T)| (freedom / stiffness).sqrt();
    let steps: Vec<T> = freedom.into_iter().zip(stiffness).map(mean).collect();
    let mut shifted = model.m.clone();
    for (i, step) in steps.iter().enumerate() {
        shifted[(i, i)] += step.clone().recip();
    }
    let factor = Factor::new(model.set, shifted)?;
    let mut pair = search.start();
    while search.iterations < limit && !search.is_done() {
        search.iterations += 1;
        let Pair { z, y } = pair;
        let ascent = factor.solve(&vector::sum(&model.gradient(&z), &y));
        pair = slice_prox(
            model,
            stepped(&vector::difference(&z, &ascent), &steps, &y),
            &steps,
        )?;
        search.offer(&pair);
    }
    Some(())
}
