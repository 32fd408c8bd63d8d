//! A central path: its prox-Newton step, and its points.

use rug::Float;

use super::geometry::{Step, Subproblem, Warm};
use super::point::Point;
use crate::num::{Real, vector};
use crate::paper::theory::distance::newton_error;

/// The most prox-Newton steps that the search for a central point takes.
const SEARCH_STEPS: usize = 300;

/// The minimisers of `f - <shift, .> + G/t`. Without a shift it is the ordinary central path.
pub(crate) struct Path<T> {
    /// `eta zeta0`.
    pub(crate) shift: Option<Vec<T>>,
}

/// A point close to a central point.
pub(crate) struct Central<T: Real> {
    pub(crate) point: Point<T>,
    /// A bound on the local distance to the central point, rounding apart.
    pub(crate) error: Float,
    /// The first step of the search, and a bound on its distance from the exact step.
    pub(crate) first: (Vec<T>, Float),
}

/// A step is within `sqrt(2 gap)` of the exact one, since the model is strongly convex (Section 4.2).
pub(crate) fn inexactness(gap: &Float) -> Float {
    (gap.clone().abs() * 2.0_f64).sqrt()
}

impl<T: Real> Path<T> {
    pub(crate) const PLAIN: Self = Self { shift: None };

    /// The model of Algorithm 1's step from `point`, to be solved to a gap of `tolerance`.
    pub(crate) fn model<'a>(
        &self,
        point: &Point<T>,
        t: &Float,
        tolerance: &Float,
        warm: Option<&'a Warm<T>>,
    ) -> Subproblem<'a, T> {
        let t = point.round(t);
        let mut linear: Vec<T> = point.geometry.c().iter().map(|c| c.clone() / &t).collect();
        linear
            .iter_mut()
            .zip(self.shift.iter().flatten())
            .for_each(|(entry, shift)| *entry -= shift);
        Subproblem {
            pull: t.like(1.0),
            linear,
            t,
            tolerance: point.round(tolerance),
            warm,
        }
    }

    /// The prox-Newton step from `point`.
    pub(crate) fn step(
        &self,
        point: &Point<T>,
        t: &Float,
        tolerance: &Float,
        warm: Option<&Warm<T>>,
    ) -> Step<T> {
        point.local.minimise(&self.model(point, t, tolerance, warm))
    }

    /// The model's value at `z`, up to a constant; `None` outside dom g.
    pub(crate) fn model_value(&self, point: &Point<T>, t: &Float, z: &[T]) -> Option<Float> {
        let d = vector::difference(z, &point.x);
        let slope = |v: &[T]| vector::dot(v, &d, point.geometry.bits()).to_float();
        let mut value = slope(&point.local.gradient()) + point.distance(z).square() / 2.0_f64;
        self.shift.iter().for_each(|shift| value -= slope(shift));
        Some(value + point.geometry.objective(z)?.to_float() / t)
    }

    /// The central point at `t`, by prox-Newton steps from `from`: within `target`, or as near as the precision allows.
    pub(crate) fn point(
        &self,
        from: &Point<T>,
        t: &Float,
        target: &Float,
        warm: Option<&Warm<T>>,
    ) -> Option<Central<T>> {
        let tolerance = (target.clone() / 4.0_f64).square() / 2.0_f64;
        let rounding = from.local.resolution().to_float();
        let (mut point, mut warm) = (from.clone(), warm.cloned());
        let (mut first, mut last) = (None, t.like(f64::INFINITY));
        for _ in 0..SEARCH_STEPS {
            warm.iter_mut()
                .for_each(|warm| warm.direction.fill(T::zero(from.geometry.bits())));
            let step = self.step(&point, t, &tolerance, warm.as_ref());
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
                if error <= *target || error <= rounding || d <= delta || d >= last * 0.9 {
                    return Some(Central {
                        point,
                        error,
                        first: first.clone(),
                    });
                }
                last = d;
            }
            warm = Some(step.warm);
        }
        None
    }

    /// The central point at `end`, by halving t from `t`, at which `from` is near the path.
    pub(crate) fn follow(
        &self,
        from: &Point<T>,
        t: &Float,
        end: &Float,
        target: &Float,
    ) -> Option<Central<T>> {
        let (mut point, mut t) = (from.clone(), t.clone() / 2.0_f64);
        while t > *end {
            point = self.point(&point, &t, &t.like(0.0625), None)?.point;
            t /= 2.0;
        }
        self.point(&point, end, target, None)
    }
}
