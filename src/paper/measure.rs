//! The distances that the lemmas speak of, measured. Each is `None` where a central point is not found.

use rug::Float;

use super::central::{self, Central};
use super::iterate::{Effort, Iterate};
use super::state::State;
use super::theory::start::n_nu;
use super::theory::{one_minus, schedule};
use crate::num::{Real, vector};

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

impl<T: Real> Iterate<T> {
    /// The distance from `central` to `y`, in the norm at `central`, where `y` is known to within `y_error`.
    fn distance(&self, central: &Central<T>, y: &[T], y_error: Float) -> Estimate {
        let value = central.point.distance(y);
        let error = (y_error + self.rounding()) * ROUNDING_MARGIN + &central.error;
        Estimate {
            error: error * (value.clone() + 1.0_f64).square(),
            value,
        }
    }

    fn distance_between(&self, central: &Central<T>, other: &Central<T>) -> Estimate {
        self.distance(central, &other.point.x, other.error.clone() / 2.0)
    }

    /// `lambda = |x - x*_t|`.
    pub(crate) fn lambda(&self, effort: Effort) -> Option<Estimate> {
        Some(self.distance(self.central(effort)?, &self.x, self.x_rounding()))
    }

    /// `|x - x-bar*_t|` (Lemma 3).
    pub(crate) fn plain_lambda(&self, effort: Effort) -> Option<Estimate> {
        Some(self.distance(self.plain_central(effort)?, &self.x, self.x_rounding()))
    }

    /// `|x*_t - x-bar*_t|` (Lemma 2).
    pub(crate) fn path_distance(&self, effort: Effort) -> Option<Estimate> {
        Some(self.distance_between(self.plain_central(effort)?, self.central(effort)?))
    }

    /// Lemma 1's two sides, `|z - z'|^2` and `<z - z', eta zeta0>`, for the steps from x toward the two paths.
    pub(crate) fn cocoercivity(&self, effort: Effort) -> Option<(Estimate, Float)> {
        let (shift, bits) = (&self.algorithm.shift, self.t.prec());
        let (shifted, first) = &self.central(effort)?.first;
        let (plain, second) = &self.plain_central(effort)?.first;
        let change = vector::difference(shifted, plain);
        let length = self.base.local.norm(&change).to_float();
        let lost = (length.clone() + 1.0) * self.rounding() * ROUNDING_MARGIN + first + second;
        // Rounding also takes the steps off the slice, across which the shift may be long.
        let across =
            (vector::norm(shift, bits) * vector::norm(plain, bits)).to_float() * self.t.epsilon();
        let error = (length.clone() * 2.0 + &lost + self.base.dual_norm(shift)) * lost
            + across * ROUNDING_MARGIN;
        let value = length.square();
        Some((
            Estimate { value, error },
            vector::dot(&change, shift, bits).to_float(),
        ))
    }

    /// Bounds below and above on `G(x) - G*`, from the ordinary central point at t.
    pub(crate) fn gap(&self, effort: Effort) -> Option<(Float, Float)> {
        self.gap_from(self.plain_central(effort)?, &self.t)
    }

    /// Tighter bounds, from a central point much further down the path.
    pub(crate) fn tight_gap(&self) -> Option<(Float, Float)> {
        let (t, target) = (self.t.clone() >> 8, self.algorithm.schedule.negligible());
        self.gap_from(&central::follow(&self.base, &self.t, &t, &target)?, &t)
    }

    /// A point within e of the ordinary central point at t is within `t (nu + (e + sqrt nu) e/(1 - e))` of G*. This nu is
    /// the barrier's, whichever the run takes.
    fn gap_from(&self, central: &Central<T>, t: &Float) -> Option<(Float, Float)> {
        let (geometry, e) = (&self.base.geometry, &central.error);
        let nu = t.like(geometry.nu());
        let excess = self.objective.clone()? - geometry.objective(&central.point.x)?.to_float();
        let rest = ((nu.clone().sqrt() + e) * e / one_minus(e) + nu) * t;
        Some((excess.clone(), excess + rest))
    }

    /// A length within which all points lie that are better than the ordinary central point at t. They are within n of it
    /// in its local norm (Nesterov's Theorem 4.2.5); twice that allows for the error of the search.
    pub(crate) fn sublevel_radius(&self) -> Option<Float> {
        let central = self
            .plain_central(Effort::Full)
            .filter(|central| central.error < 1e-6)?;
        let (x, n) = (&central.point, n_nu(&self.t.like(self.base.geometry.nu())));
        let spectrum = x.local.spectrum();
        let lost = spectrum.last()?.to_float() * self.t.epsilon() * x.x.len() * ROUNDING_MARGIN;
        let least = Some(spectrum[0].to_float() - lost).filter(|least| *least > 0.0)?;
        Some(n * 2.0 / least.sqrt() + vector::norm(&x.x, self.t.prec()).to_float())
    }

    /// The condition number of the Hessian.
    pub(crate) fn condition(&self) -> Option<Float> {
        let spectrum = self.point()?.local.spectrum();
        let least = spectrum.first().filter(|least| **least > 0.0)?;
        Some(spectrum.last()?.to_float() / least.to_float())
    }
}

impl<T: Real> State<T> {
    /// The distance from the last iterate to the new central point.
    pub(crate) fn lambda_before(&self, effort: Effort) -> Option<Estimate> {
        let (from, now) = (&self.last.as_ref()?.from, &self.now);
        Some(now.distance(now.central(effort)?, &from.x, from.x_rounding()))
    }

    /// `Delta`: how far the central point moved in the last step, in the norm at the newer one.
    pub(crate) fn big_delta(&self, effort: Effort) -> Option<Estimate> {
        let (from, now) = (&self.last.as_ref()?.from, &self.now);
        Some(now.distance_between(now.central(effort)?, from.central(effort)?))
    }

    /// The local length of the last step.
    pub(crate) fn step_norm(&self) -> Option<Float> {
        let from = &self.last.as_ref()?.from;
        Some(
            from.base
                .local
                .norm(&vector::difference(&self.now.x, &from.x))
                .to_float(),
        )
    }

    /// Section 4.7's bound on the iterations that FISTA needs for the last step.
    pub(crate) fn fista_bound(&self) -> Option<f64> {
        let condition = self.last.as_ref()?.from.condition()?;
        Some(schedule::fista_bound(
            &self.schedule().parameters,
            &condition,
        ))
        .filter(|bound| bound.is_finite())
    }
}
