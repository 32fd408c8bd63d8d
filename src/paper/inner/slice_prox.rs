//! The prox of h restricted to the slice.
//!
//! With `E z + b = 0` for the slice and S for the steps, it is the plain prox at `v + S E' lambda`, for the multipliers
//! that put the result on the slice. They minimise a smooth convex function whose gradient is `E z + b`, and Newton's
//! method on it solves the equalities on the active face of h. The result is a true prox point, so it lies in dom h and
//! its kinks are exact.

use super::line_search::line_search;
use super::model::{Model, Pair, stepped};
use crate::num::{Cholesky, Matrix, Op, Real, vector};

const ITERATIONS: usize = 60;
/// The first weight of the identity that is added to the Jacobian, which is singular where h pins entries.
const DAMPING: f64 = 1e-4;
/// How many units of rounding an equality may be off by.
const SLACK: f64 = 8.0;

/// The prox of h plus the slice's indicator; `None` if no point on the slice was found.
///
/// The search begins at `v`, and a part of `v` along `S E'` changes only how long it takes.
pub(super) fn slice_prox<T: Real>(model: &Model<T>, mut v: Vec<T>, steps: &[T]) -> Option<Pair<T>> {
    let (equalities, bits) = (&model.set.equalities, model.bits);
    let mut pair = model.prox(&v, steps);
    let mut damping = T::from_f64(DAMPING, bits);
    for _ in 0..ITERATIONS {
        let miss = equalities.apply(&pair.z);
        if is_rounding(model, &miss, &v, &pair.z) {
            return Some(pair);
        } else if model.deadline.has_passed() {
            break;
        }
        let ascent = curvature(model, &v, steps, &damping)?.solve(&miss);
        let normal = equalities.transposed(&ascent, v.len());
        let (length, found) = line_search(&-vector::dot(&miss, &ascent, bits), |length| {
            let v = stepped(&v, steps, &vector::scaled(&-length.clone(), &normal));
            let pair = model.prox(&v, steps);
            (
                -vector::dot(&equalities.apply(&pair.z), &ascent, bits),
                (v, pair),
            )
        })?;
        (v, pair) = found;
        damping = match length < 1.0 {
            true => (damping * 100.0).min(T::from_f64(DAMPING, bits)),
            false => (damping.clone() * DAMPING).max(damping.epsilon().sqrt()),
        };
    }
    None
}

/// Whether rounding in the prox from `v` to `z` explains how far z misses the equalities.
fn is_rounding<T: Real>(model: &Model<T>, miss: &[T], v: &[T], z: &[T]) -> bool {
    if miss.is_empty() {
        return true;
    }
    let size = |i: usize| v[i].clone().abs() + z[i].clone().abs() + model.x[i].clone().abs();
    let sizes = model.uniform((0..v.len()).map(size).collect());
    let mut allowed = vector::zeros::<T>(miss.len(), model.bits);
    for (i, j, value) in &model.set.equalities.linear {
        allowed[*i].add_product(&value.clone().abs(), &sizes[*j]);
    }
    miss.iter()
        .zip(allowed)
        .all(|(miss, allowed)| miss.clone().abs() <= allowed * miss.epsilon() * SLACK)
}

/// The factor of `E (J + damping I) S E'`, where J is the Jacobian of the prox at `v`.
fn curvature<T: Real>(model: &Model<T>, v: &[T], steps: &[T], damping: &T) -> Option<Cholesky<T>> {
    let e = model.set.equalities.dense(v.len());
    let mut weighted = e.clone();
    for (on, jacobian) in model.jacobians(v, steps) {
        let block = Matrix::from_fn(e.nrows(), on.len(), |i, k| e[(i, on[k])].clone());
        let image = T::product(&block, Op::Plain, &jacobian, Op::Plain);
        for (k, &j) in on.iter().enumerate() {
            (0..e.nrows()).for_each(|i| weighted[(i, j)].clone_from(&image[(i, k)]));
        }
    }
    let weighted = Matrix::from_fn(e.nrows(), e.ncols(), |i, j| {
        (e[(i, j)].clone() * damping + &weighted[(i, j)]) * &steps[j]
    });
    let mut curvature = T::product(&weighted, Op::Plain, &e, Op::Transposed);
    for i in 0..e.nrows() {
        curvature[(i, i)] *= damping.epsilon() * (SLACK * v.len() as f64) + 1.0;
    }
    Cholesky::new(&curvature)
}
