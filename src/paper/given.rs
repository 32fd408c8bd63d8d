//! States that no step of this run produced: those of another run, and those at a given iterate.

use std::sync::Arc;

use rug::Float;

use super::algorithm1::model;
use super::iterate::{Iterate, SavedIterate};
use super::state::{LastStep, Phase, State};
use super::theory::distance::inexactness;
use crate::num::{Real, vector};

impl<T: Real> State<T> {
    /// The iterate and history of `other`, on this state's path and at its precision.
    pub(super) fn at_state<U: Real>(&self, other: &State<U>) -> Self {
        let last = other.last.as_ref().map(|last| LastStep {
            from: Arc::new(self.now.to_saved(&last.from.saved())),
            is_short: last.is_short,
            gap: last.gap.clone(),
            allowance: last.allowance.clone(),
            iterations: last.iterations,
        });
        let from = last.as_ref().map_or(&self.now, |last| &last.from);
        Self {
            k: other.k,
            now: Arc::new(from.to_saved(&other.now.saved())),
            last,
            phase: other.phase.clone(),
            gamma: other.gamma.clone(),
        }
    }

    /// The state at step `k` and this iterate, with no history.
    pub(super) fn at_iterate(&self, k: usize, iterate: &SavedIterate) -> Self {
        Self {
            k,
            now: Arc::new(self.now.to_saved(iterate)),
            last: None,
            phase: Phase::new(self.schedule().method.is_single_phase(), k, &iterate.t),
            gamma: None,
        }
    }

    /// The state from which the last step began, if this run took it.
    pub(super) fn before(&self) -> Option<Self> {
        let last = self.last.as_ref().filter(|_| self.now.warm.is_some())?;
        Some(Self {
            k: self.k - 1,
            now: Arc::clone(&last.from),
            last: None,
            phase: match last.is_short {
                true => self.phase.clone(),
                false => Phase::Centring,
            },
            gamma: None,
        })
    }

    /// This state, had its step ended at `iterate`.
    pub(crate) fn moved_to(&self, iterate: &SavedIterate) -> Self {
        let now = self.now.to_saved(iterate);
        let measured = |last: &LastStep<T>| LastStep {
            is_short: last.is_short,
            ..measured_step(&last.from, &now, &now.t.like(0.0))
        };
        Self {
            k: self.k,
            last: self.last.as_ref().map(measured),
            now: Arc::new(now),
            phase: self.phase.clone(),
            gamma: None,
        }
    }

    /// The state after someone else's step to `iterate`, whose model may be off by `slack` in the local norm.
    pub(crate) fn stepped_to(&self, iterate: &SavedIterate, is_short: bool, slack: &Float) -> Self {
        let now = self.now.to_saved(iterate);
        Self {
            k: self.k + 1,
            last: Some(match is_short {
                true => measured_step(&self.now, &now, slack),
                false => unmeasured_step(&self.now),
            }),
            now: Arc::new(now),
            phase: match is_short && self.is_following() {
                true => self.phase.clone(),
                false => Phase::new(is_short, self.k, &self.now.t),
            },
            gamma: None,
        }
    }
}

fn unmeasured_step<T: Real>(from: &Arc<Iterate<T>>) -> LastStep<T> {
    LastStep {
        from: Arc::clone(from),
        is_short: false,
        gap: from.t.like(f64::NAN),
        allowance: from.t.like(0.0),
        iterations: 0,
    }
}

/// The short step from `from` to `to`. Its model gap is less all that the rounding of the two points could explain, and
/// is found by solving the model again, so it holds for any inner solver.
fn measured_step<T: Real>(from: &Arc<Iterate<T>>, to: &Iterate<T>, slack: &Float) -> LastStep<T> {
    let (shift, schedule) = (&to.algorithm.shift, &to.algorithm.schedule);
    let (t, x, allowed) = (&to.t, &from.base, schedule.parameters.model_gap());
    let best = x
        .local
        .minimise(&model(x, shift, t, &(allowed.clone() >> 24), None));
    let error = inexactness(&best.gap.to_float());
    let rounding = (from.x_rounding() + to.x_rounding()) * 16.0_f64 + slack;
    let distance = x.local.norm(&vector::difference(&to.x, &best.z)).to_float();
    let mut gap = Real::max(distance.clone() - &error - &rounding, t.like(0.0)).square() / 2.0_f64;

    // The model's value, up to a constant; `None` outside dom g.
    let value = |z: &[T]| {
        let d = vector::difference(z, &x.x);
        let slope = |v: &[T]| vector::dot(v, &d, t.prec()).to_float();
        let smooth = slope(&x.local.gradient()) + x.distance(z).square() / 2.0_f64 - slope(shift);
        Some(smooth + x.geometry.objective(z)?.to_float() / t)
    };
    if let (Some(value), Some(least)) = (value(&to.x), value(&best.z)) {
        // Rounding x changes G by up to `|c + y| . |x|` times its unit, and at a kink the model by that over t.
        let terms = [x.geometry.c(), &best.warm.y]
            .into_iter()
            .flat_map(|v| v.iter().zip(&*to.x));
        let objective = to.objective.clone().map_or(t.like(0.0), Float::abs);
        let size = terms.fold(objective, |sum, (v, x)| {
            sum + (v.clone() * x).abs().to_float()
        });
        let lost = ((size * 16.0_f64 / t) >> to.x_bits) + (distance + &rounding) * &rounding;
        gap = Real::max(gap, value - least - lost);
    }
    let is_known = error <= schedule.negligible() || gap > allowed;
    LastStep {
        is_short: true,
        gap: if is_known { gap } else { t.like(f64::NAN) },
        allowance: rounding.square(),
        ..unmeasured_step(from)
    }
}
