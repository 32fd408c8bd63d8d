//! The checks of one step: the invariants on which Theorems 2 and 3 rest.

use std::sync::Arc;

use super::rules::{BIG_DELTA, DELTA, GAP, INTERIOR, K_MAX, LAMBDA, LAMBDA_PRINTED, NEIGHBOURHOOD};
use super::{Absent, Check, Checker, Sides, Verdict, exactly, found, given};
use crate::num::Real;
use crate::options::Method;
use crate::paper::iterate::{Iterate, Stage, Stride};
use crate::paper::measure::Estimate;
use crate::paper::station::{Effort, Fault, Station};

const NO_PSI: &str = "psi has no meaning at this m";

impl<T: Real> Checker<'_, T> {
    pub(super) fn step_checks(&self) -> Vec<Check> {
        let (state, plan, effort) = (self.state, self.state.plan(), self.effort);
        let lambda = if plan.method == Method::Printed {
            &LAMBDA_PRINTED
        } else {
            &LAMBDA
        };
        vec![
            self.interior(),
            self.check(&BIG_DELTA, || {
                self.stride()?;
                Ok((
                    found(state.big_delta(effort))?,
                    plan.parameters.c_beta.clone(),
                ))
            }),
            self.check(lambda, || {
                self.stride()?;
                Ok((found(state.lambda_before(effort))?, plan.lambda_bound()))
            }),
            self.check(&DELTA, || self.model_gap()),
            self.check(&NEIGHBOURHOOD, || {
                self.following()?;
                Ok((
                    found(state.here.lambda(effort))?,
                    plan.parameters.beta.clone(),
                ))
            }),
            self.gap(),
            self.check(&K_MAX, || self.steps_needed()),
        ]
    }

    pub(super) fn following(&self) -> Result<(), Absent> {
        given(
            matches!(self.state.stage, Stage::Following { .. }),
            "the second phase has not begun",
        )
    }

    /// The last step, if it was one of Algorithm 1's.
    pub(super) fn stride(&self) -> Result<&(Arc<Station<T>>, Stride), Absent> {
        self.following()?;
        self.state
            .short_stride()
            .ok_or(Absent::NotApplicable("no short step has been taken"))
    }

    fn interior(&self) -> Check {
        let (verdict, advice) = match self.state.here.fault {
            None => (Verdict::Holds, ""),
            Some(Fault::OutsideSet) => (
                Verdict::Fails,
                "it is outside the set, where only a step that starts far from the path can end: keep t0 above its bound",
            ),
            Some(Fault::OutsideDomain) => (
                Verdict::Fails,
                "it is outside dom g: end each step with a prox",
            ),
            Some(Fault::OffSlice) => (
                Verdict::Fails,
                "it misses the equalities: keep each step on them",
            ),
        };
        Check::plain(&INTERIOR, self.state.k, verdict, advice)
    }

    fn model_gap(&self) -> Sides {
        let (_, stride) = self.stride()?;
        let gap = Estimate {
            value: stride.gap.clone(),
            error: stride.allowance.clone(),
        };
        Ok((gap, self.state.plan().parameters.model_gap()))
    }

    /// It holds if an upper bound on the gap is within `t psi`, and fails if a lower bound is not.
    fn gap(&self) -> Check {
        let here = &self.state.here;
        let mut is_open = false;
        let check = self.check(&GAP, || {
            self.stride()?;
            given(here.fault.is_none(), "the iterate is not feasible")?;
            let bound = self
                .state
                .gap_bound()
                .ok_or(Absent::NotApplicable(NO_PSI))?;
            let rounding = Estimate::rounded(&self.state.plan().nu.clone().sqrt(), &here.blur())
                .error
                * &here.t;
            let is_within = |gap: &rug::Float| gap.clone() + &rounding <= bound;
            let mut bounds = found(here.gap(self.effort))?;
            if !is_within(&bounds.1) && self.effort == Effort::Full {
                bounds = here.tight_gap().unwrap_or(bounds);
            }
            let is_beyond = bounds.0.clone() - &rounding > bound;
            is_open = !is_within(&bounds.1) && !is_beyond;
            Ok((
                exactly(if is_beyond { &bounds.0 } else { &bounds.1 }),
                bound,
            ))
        });
        match is_open {
            true => Check {
                is_clear: false,
                ..check.with(
                    Verdict::Undecided,
                    "the bounds on G* at hand are too far apart",
                )
            },
            false => check,
        }
    }

    /// The fewest steps that the run can end in, against k_max.
    fn steps_needed(&self) -> Sides {
        let Iterate { k, here, .. } = self.state;
        self.stride()?;
        let k_max = self
            .state
            .k_max(self.eps)
            .ok_or(Absent::NotApplicable(NO_PSI))?;
        // Each step rounds t once more.
        let eps = (here.t.epsilon() * (4 * k) + 1.0) * self.eps;
        let is_done = self.state.gap_bound().is_some_and(|gap| gap <= eps);
        given(!is_done || k_max >= *k, "the stop rule has been met")?;
        Ok((
            exactly(&(k_max.like(0.0) + (k + usize::from(!is_done)))),
            k_max,
        ))
    }
}
