//! The points of a central path: the minimisers of `f - <shift, .> + G/t`. With no shift it is the ordinary path.

use rug::Float;

use super::algorithm1::model;
use super::geometry::Warm;
use super::point::Point;
use super::theory::distance::{inexactness, newton_error};
use crate::num::Real;

/// The most prox-Newton steps that the search for a central point takes.
const SEARCH_STEPS: usize = 300;

/// A point close to a central point.
pub(crate) struct Central<T: Real> {
    pub(crate) point: Point<T>,
    /// A bound on the local distance to the central point, rounding apart.
    pub(crate) error: Float,
    /// The first step of the search, and a bound on its distance from the exact step.
    pub(crate) first: (Vec<T>, Float),
}

/// The central point at `t`, by prox-Newton steps from `from`: within `target`, or as near as the precision allows.
pub(super) fn search<T: Real>(
    from: &Point<T>,
    shift: &[T],
    t: &Float,
    target: &Float,
    warm: Option<&Warm<T>>,
) -> Option<Central<T>> {
    let tolerance = (target.clone() / 4.0_f64).square() / 2.0_f64;
    let rounding = from.local.resolution().to_float();
    let (mut point, mut warm) = (from.clone(), warm.cloned());
    let (mut first, mut last) = (None, t.like(f64::INFINITY));
    let mut best: Option<Central<T>> = None;
    for _ in (0..SEARCH_STEPS).take_while(|_| !from.geometry.is_overdue()) {
        if let Some(warm) = &mut warm {
            warm.direction.fill(T::zero(from.geometry.bits()));
        }
        let step = point
            .local
            .minimise(&model(&point, shift, t, &tolerance, warm.as_ref()));
        let (delta, d) = (inexactness(&step.gap.to_float()), point.distance(&step.z));
        let first = first.get_or_insert_with(|| (step.z.clone(), delta.clone()));
        let longest = d.clone() + &delta;
        if !longest.is_finite() || (delta > 0.125 && d <= delta) {
            return None;
        } else if longest > 0.25 {
            point = point.damped(&step.z)?;
        } else {
            point = Point::new(&point.geometry, &step.z)?;
            let error = newton_error(&delta, &longest);
            let is_over = error <= *target || error <= rounding || d <= delta || d >= last * 0.9;
            // At the limit of the precision, the inner solver's last step can be worse than the one before.
            if best.as_ref().is_none_or(|best| error < best.error) {
                best = Some(Central {
                    point: point.clone(),
                    error,
                    first: first.clone(),
                });
            }
            if is_over {
                return best;
            }
            last = d;
        }
        warm = Some(step.warm);
    }
    None
}

/// The ordinary central point at `end`, by halving t from `t`, at which `from` is near the path.
pub(super) fn follow<T: Real>(
    from: &Point<T>,
    t: &Float,
    end: &Float,
    target: &Float,
) -> Option<Central<T>> {
    let (mut point, mut t) = (from.clone(), t.clone() / 2.0_f64);
    while t > *end {
        point = search(&point, &[], &t, &t.like(0.0625), None)?.point;
        t /= 2.0;
    }
    search(&point, &[], end, target, None)
}
