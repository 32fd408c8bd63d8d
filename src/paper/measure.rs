//! The distances that the lemmas speak of, measured. Each is `None` where a central point is not found.

use rug::Float;

use super::central::{Central, Path};
use super::iterate::Iterate;
use super::station::{Effort, Station};
use crate::num::{Real, vector};
use crate::paper::theory::one_minus;

/// An estimate of rounding is multiplied by this before it is trusted as a bound.
const ROUNDING_MARGIN: f64 = 4.0;

/// A number that is within `error` of `value`.
#[derive(Clone)]
pub(crate) struct Estimate {
    pub(crate) value: Float,
    pub(crate) error: Float,
}

impl Estimate {
    /// A number that only rounding of this relative size has changed.
    pub(crate) fn rounded(value: &Float, rounding: &Float) -> Self {
        Self {
            error: (value.clone().abs() + 1.0) * rounding * ROUNDING_MARGIN,
            value: value.clone(),
        }
    }

    pub(crate) fn upper(&self) -> Float {
        self.value.clone() + &self.error
    }

    /// The image under a function that rises from zero up to `upper()`, and is convex or concave there.
    pub(crate) fn map(&self, rising: impl Fn(&Float) -> Float) -> Self {
        let value = rising(&self.value);
        let lower = Real::max(self.value.clone() - &self.error, value.like(0.0));
        Self {
            error: Real::max(
                rising(&self.upper()) - &value,
                value.clone() - rising(&lower),
            ),
            value,
        }
    }
}

impl<T: Real> Station<T> {
    /// The distance from `central` to `y`, in the norm at `central`, where `y` is known to within `blur`.
    fn distance(&self, central: &Central<T>, y: &[T], blur: Float) -> Estimate {
        let value = central.point.distance(y);
        let error = (blur + self.rounding()) * ROUNDING_MARGIN + &central.error;
        Estimate {
            error: error * (value.clone() + 1.0_f64).square(),
            value,
        }
    }

    /// `lambda = |x - x*_t|`.
    pub(crate) fn lambda(&self, effort: Effort) -> Option<Estimate> {
        Some(self.distance(self.central(effort)?, &self.x, self.blur()))
    }

    /// `|x - x-bar*_t|` (Lemma 3).
    pub(crate) fn plain_lambda(&self, effort: Effort) -> Option<Estimate> {
        Some(self.distance(self.plain_central(effort)?, &self.x, self.blur()))
    }

    /// `|x*_t - x-bar*_t|` (Lemma 2).
    pub(crate) fn path_distance(&self, effort: Effort) -> Option<Estimate> {
        let shifted = self.central(effort)?;
        Some(self.distance(
            self.plain_central(effort)?,
            &shifted.point.x,
            shifted.error.clone() / 2.0,
        ))
    }

    /// Lemma 1's two sides, `|z - z'|^2` and `<z - z', eta zeta0>`, for the steps from x toward the two paths.
    pub(crate) fn cocoercivity(&self, effort: Effort) -> Option<(Estimate, Float)> {
        let shift = self.course.path.shift.as_ref()?;
        let ((shifted, first), (plain, second)) = (
            &self.central(effort)?.first,
            &self.plain_central(effort)?.first,
        );
        let change = vector::difference(shifted, plain);
        let length = self.base.local.norm(&change).to_float();
        let blur = (length.clone() + 1.0) * self.rounding() * ROUNDING_MARGIN + first + second;
        // Rounding also takes the steps off the slice, across which the shift may be long.
        let bits = self.t.prec();
        let across =
            (vector::norm(shift, bits) * vector::norm(plain, bits)).to_float() * self.t.epsilon();
        let error = (length.clone() * 2.0 + &blur + self.base.dual_norm(shift)) * blur
            + across * ROUNDING_MARGIN;
        Some((
            Estimate {
                value: length.square(),
                error,
            },
            vector::dot(&change, shift, self.t.prec()).to_float(),
        ))
    }

    /// Bounds below and above on `G(x) - G*`, from the ordinary central point at t.
    pub(crate) fn gap(&self, effort: Effort) -> Option<(Float, Float)> {
        self.gap_from(self.plain_central(effort)?, &self.t)
    }

    /// Tighter bounds, from a central point much further down the path.
    pub(crate) fn tight_gap(&self) -> Option<(Float, Float)> {
        let t = self.t.clone() >> 8;
        let target = self.course.plan.negligible();
        self.gap_from(&Path::PLAIN.follow(&self.base, &self.t, &t, &target)?, &t)
    }

    /// A point within e of the ordinary central point at t is within `t (nu + (e + sqrt nu) e/(1 - e))` of G*.
    fn gap_from(&self, central: &Central<T>, t: &Float) -> Option<(Float, Float)> {
        let (nu, e) = (&self.course.plan.nu, &central.error);
        let excess = self.objective.clone()?
            - central
                .point
                .geometry
                .objective(&central.point.x)?
                .to_float();
        let rest = ((nu.clone().sqrt() + e) * e / one_minus(e) + nu) * t;
        Some((excess.clone(), excess + rest))
    }
}

impl<T: Real> Iterate<T> {
    /// The distance from the last iterate to the new central point.
    pub(crate) fn lambda_before(&self, effort: Effort) -> Option<Estimate> {
        let (from, _) = self.last.as_ref()?;
        Some(
            self.here
                .distance(self.here.central(effort)?, &from.x, from.blur()),
        )
    }

    /// `Delta`: how far the central point moved in the last step, in the norm at the newer one.
    pub(crate) fn big_delta(&self, effort: Effort) -> Option<Estimate> {
        let old = self.last.as_ref()?.0.central(effort)?;
        Some(self.here.distance(
            self.here.central(effort)?,
            &old.point.x,
            old.error.clone() / 2.0,
        ))
    }
}
