//! The first phase of the paper's baseline, which Algorithm 1 does without.

use rug::Float;

use super::algorithm1::model;
use super::geometry::{Step, Warm};
use super::point::Point;
use super::theory::parameters::Parameters;
use super::theory::start::handover_residual;
use crate::num::Real;

/// A damped prox-Newton step at a fixed t; or a full one if that ends near the path, with Lemma 4's gamma there.
pub(super) fn centring_step<T: Real>(
    parameters: &Parameters<Float>,
    t: &Float,
    x: &Point<T>,
    warm: Option<&Warm<T>>,
) -> Option<(Point<T>, Step<T>, Option<Float>)> {
    let step = x
        .local
        .minimise(&model(x, &[], t, &parameters.model_gap(), warm));
    if x.distance(&step.z) < 1.0
        && let Some(z) = Point::new(&x.geometry, &step.z)
    {
        let gamma = z.dual_norm(&z.residual(&step.warm.y, t));
        if gamma <= handover_residual(&parameters.beta) {
            return Some((z, step, Some(gamma)));
        }
    }
    Some((x.damped(&step.z)?, step, None))
}
