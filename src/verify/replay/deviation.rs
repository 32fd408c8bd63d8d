//! A bad step beside the method's.

use rug::Float;

use super::report::Deviation;
use crate::num::{Real, vector};
use crate::paper::algorithm1::model;
use crate::paper::iterate::SavedIterate;
use crate::paper::point::Point;
use crate::paper::run::{Run, each};
use crate::paper::state::State;

/// How many entries are named.
const WORST: usize = 3;

/// The exact step from `before`, against the trace's step to `now`. Its t is the trace's, unless that is at fault.
pub(super) fn deviation(before: &Run, now: &SavedIterate, is_t_wrong: bool) -> Option<Deviation> {
    let t = match is_t_wrong {
        true => (1.0 - before.schedule().sigma.clone()) * before.t(),
        false => now.t.clone(),
    };
    each!(before, state => compare(state, t, &now.x))
}

fn compare<T: Real>(before: &State<T>, t: Float, given: &[Float]) -> Option<Deviation> {
    let (x, parameters) = (before.now.point()?, &before.schedule().parameters);
    let shift = &before.now.algorithm.shift;
    let exact = x
        .local
        .minimise(&model(x, shift, &t, &(parameters.model_gap() >> 24), None));
    let miss = vector::difference(&vector::convert(given, t.prec()), &exact.z);
    // The square of the distance is the sum of these.
    let shares = miss
        .iter()
        .zip(hessian_product(x, &miss)?)
        .map(|(miss, image)| (image * miss).to_float());
    let mut shares: Vec<_> = shares.enumerate().collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    let least = shares.first()?.1.clone().abs() >> 20;
    let worst = shares
        .into_iter()
        .take(WORST)
        .filter(|(_, share)| *share > least);
    exact.gap.is_finite().then(|| Deviation {
        t,
        x: exact.z.iter().map(T::to_float).collect(),
        distance: x.local.norm(&miss).to_float(),
        delta: parameters.delta.clone(),
        worst: worst.map(|(i, _)| (i, given[i].clone())).collect(),
    })
}

/// `f''(x) v` to two thirds of the digits, by a central difference: not every geometry assembles its Hessian.
pub(super) fn hessian_product<T: Real>(x: &Point<T>, v: &[T]) -> Option<Vec<T>> {
    let length = x.local.norm(v).to_float();
    if length == 0.0 {
        return Some(vector::zeros(v.len(), length.prec()));
    }
    let h = length.clone().recip() >> (length.prec() / 3);
    let (ahead, behind) = (x.along(v, &h)?, x.along(v, &-h.clone())?);
    let change = vector::difference(&ahead.local.gradient(), &behind.local.gradient());
    Some(vector::scaled(&x.round(&(h.recip() / 2u8)), &change))
}
