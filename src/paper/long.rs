//! One long step along the ordinary central path. It carries no guarantee.
//!
//! When t falls, the model keeps the Hessian's old weight, which makes its minimiser the tangent of the path. Steps at
//! fixed t then return to the path.

use super::geometry::{Step, Subproblem, Warm};
use super::point::Point;
use crate::num::{Real, vector};

/// The factor by which t falls, where it does not adapt.
pub(super) const FALL: f64 = 0.25;
/// A step at fixed t that is smaller than this is taken whole.
pub(crate) const WHOLE: f64 = 0.5;

/// A step that was damped to stay inside the set.
pub(crate) struct LongStep<T: Real> {
    pub(crate) point: Point<T>,
    /// The factor by which t fell.
    pub(crate) fall: f64,
    /// The size of the whole step, as [`Local::reach`](super::geometry::Local::reach) measures it.
    pub(crate) size: f64,
    /// The whole step.
    pub(crate) step: Step<T>,
}

/// Whether a step of this size at fixed t ends near enough to the path for t to fall by the factor `fall`.
pub(crate) fn is_centred(size: f64, fall: f64) -> bool {
    size * size < fall / 2.0 && size < WHOLE
}

/// The model for the parameter `fall t`, with the Hessian weighted for `t`.
pub(crate) fn tangent_model<'a, T: Real>(
    c: &[T],
    t: &T,
    fall: f64,
    warm: Option<&'a Warm<T>>,
) -> Subproblem<'a, T> {
    Subproblem {
        pull: t.like(fall),
        linear: vector::scaled(&t.clone().recip(), c),
        t: t.clone(),
        tolerance: t.like(fall * fall / 128.0),
        warm,
    }
}

/// The step from `point` that minimises a [`tangent_model`].
pub(crate) fn step<T: Real>(point: &Point<T>, model: &Subproblem<T>) -> Option<LongStep<T>> {
    let (step, fall) = (point.local.minimise(model), model.pull.to_f64());
    let direction = vector::difference(&step.z, &point.x);
    let along = |length: f64| point.along(&direction, &model.t.like(length).to_float());
    let values = point.local.eigenvalues_along(&direction);
    let size = values.as_ref().map_or_else(
        || point.local.reach(&direction).to_f64(),
        |values| vector::max_abs(values, 0),
    );
    // The tangent stops at this share of the way to the boundary.
    let share = 1.0 - fall / 3.0;
    let length = match (fall < 1.0, &values) {
        (false, _) if size < WHOLE => 1.0,
        (false, Some(values)) => least_along(values),
        (false, None) => 1.0 / (1.0 + size),
        (true, Some(values)) => (share / (-values[0]).max(1e-9)).min(1.0),
        (true, None) => (0..64)
            .map(|cuts| 0.75f64.powi(cuts))
            .find(|length| along(length / share).is_some())?,
    };
    Some(LongStep {
        point: if length < 1.0 {
            along(length)
        } else {
            Point::new(&point.geometry, &step.z)
        }?,
        fall: 1.0 - length * (1.0 - fall),
        size,
        step,
    })
}

/// The length, at most 1, that most lowers the barrier along a Newton step whose relative eigenvalues are these.
fn least_along(values: &[f64]) -> f64 {
    let falls = |length: f64| {
        let slope = |value: &f64| value - value * value - value / (1.0 + length * value);
        1.0 + length * values[0] > 0.0 && values.iter().map(slope).sum::<f64>() < 0.0
    };
    if falls(1.0) {
        return 1.0;
    }
    let first = (2.0 / values[0].abs()).min(1.0);
    let steps = (1..30).map(|halvings| first * 0.5f64.powi(halvings));
    steps.fold(0.0, |length, step| {
        if falls(length + step) {
            length + step
        } else {
            length
        }
    })
}
