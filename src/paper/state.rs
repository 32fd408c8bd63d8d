//! The state of a run: Algorithm 1's iterate, with the history that the lemmas speak of.

use std::sync::Arc;

use rug::Float;

use super::algorithm1::Algorithm1;
use super::geometry::{Step, Subproblem};
use super::iterate::Iterate;
use super::theory::distance::inexactness;
use super::theory::schedule::Schedule;
use super::theory::start::handover_residual;
use super::{long, two_phase};
use crate::num::Real;
use crate::options::Method;

/// Why a run cannot take its next step.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Halt {
    /// The iterate is not inside the set.
    #[error("the iterate is outside the set, where the barrier has no Newton step")]
    Outside,
    /// The schedule does not lower t.
    #[error("c_beta is not positive at this beta, so t does not fall; lower beta")]
    NoDescent,
    /// Rounding would spoil the step. No lemma has failed.
    #[error(
        "out of precision: at {0} bits, rounding would spoil the next step; raise the precision, or use auto"
    )]
    OutOfPrecision(u32),
    /// The step was given up half a second after an interrupt.
    #[error("interrupted")]
    Interrupted,
}

/// Whether t is falling.
#[derive(Clone)]
pub(crate) enum Phase {
    /// t stays where it is until the iterate is near the path.
    Centring,
    /// t has been falling since this step, at which it had this value.
    Following { since: usize, t: Float },
}

impl Phase {
    /// The phase at step `k` and `t`.
    pub(crate) fn new(is_near_path: bool, k: usize, t: &Float) -> Self {
        match is_near_path {
            true => Self::Following {
                since: k,
                t: t.clone(),
            },
            false => Self::Centring,
        }
    }
}

/// The step that led to an iterate.
#[derive(Clone)]
pub(crate) struct LastStep<T: Real> {
    pub(crate) from: Arc<Iterate<T>>,
    /// Whether it was one of Algorithm 1's, to which the lemmas apply.
    pub(crate) is_short: bool,
    /// Its model gap.
    pub(crate) gap: Float,
    /// The model gap that counts as zero.
    pub(crate) allowance: Float,
    /// The iterations of the inner solver.
    pub(crate) iterations: usize,
}

/// The state of a run after k steps.
#[derive(Clone)]
pub(crate) struct State<T: Real> {
    pub(crate) k: usize,
    pub(crate) now: Arc<Iterate<T>>,
    pub(crate) last: Option<LastStep<T>>,
    pub(crate) phase: Phase,
    /// Lemma 4's gamma, where a subgradient at the iterate gave one.
    pub(crate) gamma: Option<Float>,
}

impl<T: Real> Algorithm1<T> {
    /// Lemma 4's residual at x0, `|1 - eta| |zeta0|*`.
    pub(super) fn gamma(&self) -> Float {
        self.start.x0.dual_norm(&self.zeta0) * (self.eta.clone() - 1.0_f64).abs()
    }
}

impl<T: Real> State<T> {
    pub(crate) fn first(algorithm: Algorithm1<T>) -> Self {
        let (schedule, gamma) = (&algorithm.schedule, algorithm.gamma());
        let is_near = schedule.method.is_single_phase()
            || gamma <= handover_residual(&schedule.parameters.beta);
        Self {
            k: 0,
            phase: Phase::new(is_near, 0, &schedule.t0),
            now: Arc::new(Iterate::first(&Arc::new(algorithm))),
            last: None,
            gamma: is_near.then_some(gamma),
        }
    }

    pub(crate) fn schedule(&self) -> &Schedule {
        &self.now.algorithm.schedule
    }

    pub(crate) fn is_following(&self) -> bool {
        matches!(self.phase, Phase::Following { .. })
    }

    /// The last step, if the lemmas apply to it.
    pub(crate) fn short_step(&self) -> Option<&LastStep<T>> {
        self.last.as_ref().filter(|last| last.is_short)
    }

    /// The next state, unless its [rounding](Iterate::rounding) is above `limit`.
    pub(super) fn next(&self, limit: &Float) -> Result<Self, Halt> {
        let Iterate { algorithm, t, .. } = &*self.now;
        let (x, warm) = (
            self.now.point().ok_or(Halt::Outside)?,
            self.now.warm.as_ref(),
        );
        let Schedule {
            method,
            parameters,
            sigma,
            ..
        } = self.schedule();
        let (k, lost) = (self.k + 1, || Halt::OutOfPrecision(t.prec()));
        let next = if *method == Method::Long {
            let fall = if self.is_following() { long::FALL } else { 1.0 };
            let model = Subproblem {
                tolerance: x.round(&parameters.model_gap()),
                ..long::tangent_model(x.geometry.c(), &x.round(t), fall, warm)
            };
            let long = long::step(x, &model).ok_or_else(lost)?;
            let t = t.clone() * long.fall;
            let phase = Phase::new(
                fall == 1.0 && long::is_centred(long.size, long::FALL),
                k,
                &t,
            );
            self.then(
                Iterate::new(algorithm, t, long.point),
                long.step,
                false,
                phase,
            )
        } else if !self.is_following() {
            let (x, step, gamma) =
                two_phase::centring_step(parameters, t, x, warm).ok_or_else(lost)?;
            let phase = Phase::new(gamma.is_some(), k, t);
            Self {
                gamma,
                ..self.then(Iterate::new(algorithm, t.clone(), x), step, false, phase)
            }
        } else if *sigma <= 0.0 {
            return Err(Halt::NoDescent);
        } else {
            let (t, step) = algorithm.step(t, x, warm);
            self.then(self.now.to(t, &step.z), step, true, self.phase.clone())
        };
        next.is_trustworthy(limit).then_some(next).ok_or_else(lost)
    }

    /// The state after `step`, which ends at `now`.
    fn then(&self, mut now: Iterate<T>, step: Step<T>, is_short: bool, phase: Phase) -> Self {
        let is_exact = self.schedule().parameters.delta == 0.0;
        now.warm = Some(step.warm);
        Self {
            k: self.k + 1,
            now: Arc::new(now),
            last: Some(LastStep {
                from: Arc::clone(&self.now),
                is_short,
                gap: step.gap.to_float(),
                allowance: self.now.rounding().clone() * if is_exact { 16.0 } else { 0.0 },
                iterations: step.iterations,
            }),
            phase,
            gamma: None,
        }
    }

    /// Whether rounding is small here, and has let t fall. G matters only beside `t psi`, so it may lose more.
    fn is_trustworthy(&self, limit: &Float) -> bool {
        let now = &self.now;
        let is_sound =
            |last: &LastStep<T>| last.gap.is_finite() && (!last.is_short || now.t < last.from.t);
        self.last.iter().all(is_sound)
            && now.rounding() <= limit
            && now.drift() <= limit.clone() << 8
    }

    /// Whether the last step is less exact than it was asked to be. One that should be exact may be off by `limit`.
    pub(super) fn is_inexact(&self, limit: &Float) -> bool {
        let tolerance = self.schedule().parameters.model_gap();
        let has_exact_step = self.now.base.geometry.has_exact_step();
        self.last.iter().any(|last| {
            match tolerance == 0.0 || (has_exact_step && last.iterations == 0) {
                true => inexactness(&last.gap) > *limit,
                false => last.gap > tolerance,
            }
        })
    }
}
