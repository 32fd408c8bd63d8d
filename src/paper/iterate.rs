//! The state of a run, and the step from one state to the next.

use std::sync::Arc;

use rug::Float;

use super::central::inexactness;
use super::geometry::Step;
use super::plan::{Course, Plan};
use super::point::Point;
use super::start::residual;
use super::station::Station;
use crate::num::{Real, vector};
use crate::options::Method;
use crate::paper::theory::{one_minus, schedule, start};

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
}

/// Whether t is falling.
#[derive(Clone)]
pub(crate) enum Stage {
    /// t stays where it is until the iterate is near the path.
    Centring,
    /// t has been falling since this step, at which it had this value.
    Following { since: usize, t: Float },
}

/// What is known of the step that led to an iterate.
#[derive(Clone)]
pub(crate) struct Stride {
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
pub(crate) struct Iterate<T: Real> {
    pub(crate) k: usize,
    pub(crate) here: Arc<Station<T>>,
    /// Where the last step began.
    pub(crate) last: Option<(Arc<Station<T>>, Stride)>,
    pub(crate) stage: Stage,
    /// Lemma 4's gamma, where a subgradient at the iterate gave one.
    pub(crate) gamma: Option<Float>,
}

impl<T: Real> Iterate<T> {
    pub(crate) fn first(course: Course<T>) -> Self {
        let course = Arc::new(course);
        let Course { plan, origin, .. } = &*course;
        let here = Station::new(&course, plan.t0.clone(), origin.point.clone(), None);
        let is_near =
            plan.is_single_phase() || plan.gamma <= start::handover_residual(&plan.parameters.beta);
        Self {
            k: 0,
            here: Arc::new(here),
            last: None,
            stage: if is_near {
                Stage::Following {
                    since: 0,
                    t: plan.t0.clone(),
                }
            } else {
                Stage::Centring
            },
            gamma: is_near.then(|| plan.gamma.clone()),
        }
    }

    pub(crate) fn course(&self) -> &Arc<Course<T>> {
        &self.here.course
    }

    pub(crate) fn plan(&self) -> &Plan {
        &self.here.course.plan
    }

    /// The next state, unless its [rounding](Station::rounding) is above `limit`.
    pub(crate) fn next(&self, limit: &Float) -> Result<Self, Halt> {
        let point = self.here.point().ok_or(Halt::Outside)?;
        let next = match (self.plan().method, &self.stage) {
            (Method::Long, _) => self.long_step(point),
            (_, Stage::Centring) => self.centring_step(point),
            _ if self.plan().sigma <= 0.0 => return Err(Halt::NoDescent),
            _ => self.short_step(point),
        };
        next.filter(|next| next.is_trustworthy(limit))
            .ok_or(Halt::OutOfPrecision(self.here.t.prec()))
    }

    /// Algorithm 1, steps 11 and 12: lower t, then take one full prox-Newton step.
    fn short_step(&self, point: &Point<T>) -> Option<Self> {
        let t = one_minus(&self.plan().sigma) * &self.here.t;
        let step = self.prox_newton(point, &t);
        let stride = self.stride(&step, true);
        let here = Station::reached(self.course(), t, &step.z, point, Some(step.warm));
        (here.t < self.here.t).then(|| self.then(here, stride, self.stage.clone()))
    }

    /// The first phase of `two-phase`: a damped step at the same t, or a full one if that ends near the path.
    fn centring_step(&self, point: &Point<T>) -> Option<Self> {
        let t = &self.here.t;
        let step = self.prox_newton(point, t);
        let stride = self.stride(&step, false);
        let limit = start::handover_residual(&self.plan().parameters.beta);
        let full = (point.distance(&step.z) < 1.0)
            .then(|| Point::new(&point.geometry, &step.z))
            .flatten();
        let full = full
            .map(|z| (z.dual_norm(&residual(&z, &step.warm.y, t)), z))
            .filter(|(gamma, _)| *gamma <= limit);
        let (gamma, next, stage) = match full {
            Some((gamma, z)) => (
                Some(gamma),
                z,
                Stage::Following {
                    since: self.k + 1,
                    t: t.clone(),
                },
            ),
            None => (None, point.damped(&step.z)?, Stage::Centring),
        };
        let here = Station::new(self.course(), t.clone(), next, Some(step.warm));
        Some(Self {
            gamma,
            ..self.then(here, stride, stage)
        })
    }

    pub(super) fn prox_newton(&self, point: &Point<T>, t: &Float) -> Step<T> {
        let tolerance = self.plan().parameters.model_gap();
        self.course()
            .path
            .step(point, t, &tolerance, self.here.warm.as_ref())
    }

    pub(super) fn stride(&self, step: &Step<T>, is_short: bool) -> Stride {
        let is_exact = self.plan().parameters.delta == 0.0;
        let allowance = self.here.rounding().clone() * if is_exact { 16.0 } else { 0.0 };
        Stride {
            is_short,
            gap: step.gap.to_float(),
            allowance,
            iterations: step.iterations,
        }
    }

    /// The state after a step to `here`.
    pub(super) fn then(&self, here: Station<T>, stride: Stride, stage: Stage) -> Self {
        Self {
            k: self.k + 1,
            here: Arc::new(here),
            last: Some((Arc::clone(&self.here), stride)),
            stage,
            gamma: None,
        }
    }

    /// Whether rounding is small here. G matters only beside `t psi`, so it may lose more.
    fn is_trustworthy(&self, limit: &Float) -> bool {
        let is_finite = self.last.iter().all(|(_, stride)| stride.gap.is_finite());
        is_finite && self.here.rounding() <= limit && self.here.drift() <= limit.clone() << 8
    }

    /// Whether the last step is less exact than it was asked to be. One that should be exact may be off by `limit`.
    pub(crate) fn falls_short(&self, limit: &Float) -> bool {
        let (tolerance, has_exact_step) = (
            self.plan().parameters.model_gap(),
            self.here.base.geometry.has_exact_step(),
        );
        self.last.iter().any(|(_, stride)| {
            match tolerance == 0.0 || (has_exact_step && stride.iterations == 0) {
                true => inexactness(&stride.gap) > *limit,
                false => stride.gap > tolerance,
            }
        })
    }

    /// The last step, if the lemmas apply to it.
    pub(crate) fn short_stride(&self) -> Option<&(Arc<Station<T>>, Stride)> {
        self.last.as_ref().filter(|(_, stride)| stride.is_short)
    }

    /// The local length of the last step.
    pub(crate) fn step_norm(&self) -> Option<Float> {
        let (from, _) = self.last.as_ref()?;
        Some(
            from.base
                .local
                .norm(&vector::difference(&self.here.x, &from.x))
                .to_float(),
        )
    }

    /// The condition number of the Hessian at `station`.
    pub(crate) fn condition(station: &Station<T>) -> Option<Float> {
        let spectrum = station.point()?.local.spectrum();
        let least = spectrum.first().filter(|least| **least > 0.0)?;
        Some(spectrum.last()?.to_float() / least.to_float())
    }

    /// Section 4.7's bound on the iterations that FISTA needs for the last step.
    pub(crate) fn fista_bound(&self) -> Option<f64> {
        let condition = Self::condition(&self.last.as_ref()?.0)?;
        Some(schedule::fista_bound(&self.plan().parameters, &condition))
            .filter(|bound| bound.is_finite())
    }
}
