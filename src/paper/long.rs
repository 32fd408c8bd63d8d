//! Long steps along the tangent of the ordinary central path, for watching. They carry no guarantee.

use rug::Float;

use super::algorithm1::model;
use super::geometry::{Step, Subproblem, Warm};
use super::point::Point;
use crate::num::{Real, vector};

/// The share by which a full tangent step lowers t.
const DROP: f64 = 0.75;
/// A step goes at most this share of the way to the boundary.
const TO_BOUNDARY: f64 = 0.875;

/// Where a long step ends.
pub(super) struct LongStep<T: Real> {
    pub(super) t: Float,
    pub(super) x: Point<T>,
    pub(super) step: Step<T>,
    pub(super) is_centred: bool,
}

/// A tangent step if `x` is near the path, and otherwise a step toward it.
pub(super) fn step<T: Real>(
    t: &Float,
    x: &Point<T>,
    is_centred: bool,
    tolerance: &Float,
    warm: Option<&Warm<T>>,
) -> Option<LongStep<T>> {
    let model = model(x, &[], t, tolerance, warm);
    match is_centred {
        true => tangent_step(t, x, model),
        false => corrector_step(t, x, &model),
    }
}

/// The prox-Newton step for a lower t, with the Hessian scaled by the ratio of the two, is the path's tangent.
fn tangent_step<T: Real>(t: &Float, x: &Point<T>, model: Subproblem<T>) -> Option<LongStep<T>> {
    let step = x.local.minimise(&Subproblem {
        pull: model.t.like(1.0 - DROP),
        ..model
    });
    let direction = vector::difference(&step.z, &x.x);
    let mut shares = (0..u64::BITS as i32).map(|shortenings| t.like(0.75_f64.powi(shortenings)));
    let is_inside = |share: &Float| {
        x.along(&direction, &(share.clone() / TO_BOUNDARY))
            .is_some()
    };
    let share = shares.find(is_inside)?;
    Some(LongStep {
        x: x.along(&direction, &share)?,
        t: (1.0 - share * DROP) * t,
        step,
        is_centred: false,
    })
}

fn corrector_step<T: Real>(t: &Float, x: &Point<T>, model: &Subproblem<T>) -> Option<LongStep<T>> {
    let step = x.local.minimise(model);
    let direction = vector::difference(&step.z, &x.x);
    let reach = x.local.reach(&direction).to_float();
    let is_centred = reach <= 0.375;
    Some(LongStep {
        t: t.clone(),
        x: match is_centred {
            true => Point::new(&x.geometry, &step.z)?,
            false => x.along(&direction, &(reach + 1.0_f64).recip())?,
        },
        step,
        is_centred,
    })
}
