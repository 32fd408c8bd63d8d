//! The checks of one step: the invariants on which Theorems 2 and 3 rest.

use super::check::{Check, Verdict};
use super::checker::{Absent, Checker, Sides, exactly, found, given};
use super::rules::{BIG_DELTA, DELTA, GAP, INTERIOR, K_MAX, LAMBDA, LAMBDA_PRINTED, NEIGHBOURHOOD};
use crate::num::Real;
use crate::options::Method;
use crate::paper::iterate::{Effort, Fault};
use crate::paper::measure::Estimate;

const NO_PSI: Absent = Absent::NotApplicable("psi has no meaning at this m");

impl<T: Real> Checker<'_, T> {
    pub(super) fn step_checks(&self) -> Vec<Check> {
        let (state, parameters, effort) = (self.state, &self.schedule.parameters, self.effort);
        let ninth = parameters.q.like(9.0).recip();
        let (lambda, lambda_bound) = match self.schedule.method {
            Method::Printed => (&LAMBDA_PRINTED, ninth),
            _ => (&LAMBDA, Real::max(ninth, parameters.q.clone())),
        };
        vec![
            self.interior(),
            self.check(&BIG_DELTA, || {
                self.short_step()?;
                Ok((found(state.big_delta(effort))?, parameters.c_beta.clone()))
            }),
            self.check(lambda, || {
                self.short_step()?;
                Ok((found(state.lambda_before(effort))?, lambda_bound))
            }),
            self.check(&DELTA, || {
                let last = self.short_step()?;
                let (value, error) = (last.gap.clone(), last.allowance.clone());
                Ok((Estimate { value, error }, parameters.model_gap()))
            }),
            self.check(&NEIGHBOURHOOD, || {
                self.following()?;
                Ok((found(state.now.lambda(effort))?, parameters.beta.clone()))
            }),
            self.gap(),
            self.check(&K_MAX, || self.steps_needed()),
        ]
    }

    fn interior(&self) -> Check {
        let advice = match self.state.now.fault {
            None => return Check::plain(&INTERIOR, self.state.k, Verdict::Holds, ""),
            Some(Fault::OutsideSet) => {
                "it is outside the set, where only a step that starts far from the path can end: keep t0 above its bound"
            }
            Some(Fault::OutsideDomain) => "it is outside dom g: end each step with a prox",
            Some(Fault::OffSlice) => "it misses the equalities: keep each step on them",
        };
        Check::plain(&INTERIOR, self.state.k, Verdict::Fails, advice)
    }

    /// It holds if an upper bound on the gap is within `t psi`, and fails if a lower bound is not.
    fn gap(&self) -> Check {
        let now = &self.state.now;
        let mut is_open = false;
        let mut check = self.check(&GAP, || {
            self.short_step()?;
            given(now.fault.is_none(), "the iterate is not feasible")?;
            let bound = self.state.gap_bound().ok_or(NO_PSI)?;
            let root_nu = self.schedule.nu.clone().sqrt();
            let rounding = Estimate::rounded(&root_nu, &now.x_rounding()).error * &now.t;
            let is_within = |gap: &rug::Float| gap.clone() + &rounding <= bound;
            let (mut lower, mut upper) = found(now.gap(self.effort))?;
            if !is_within(&upper) && self.effort == Effort::Full {
                (lower, upper) = now.tight_gap().unwrap_or((lower, upper));
            }
            let is_beyond = lower.clone() - &rounding > bound;
            is_open = !is_within(&upper) && !is_beyond;
            Ok((exactly(if is_beyond { &lower } else { &upper }), bound))
        });
        if is_open {
            check = check.with(
                Verdict::Undecided,
                "the bounds on G* at hand are too far apart",
            );
            check.is_clear = false;
        }
        check
    }

    /// The fewest steps that the run can end in, against k_max.
    fn steps_needed(&self) -> Sides {
        self.short_step()?;
        let (k, k_max) = (self.state.k, self.state.k_max(self.eps).ok_or(NO_PSI)?);
        // Each step rounds t once more.
        let eps = (self.state.now.t.epsilon() * (4 * k) + 1.0) * self.eps;
        let is_done = self.state.gap_bound().is_some_and(|gap| gap <= eps);
        given(!is_done || k_max >= k, "the stop rule has been met")?;
        let fewest = k_max.like(0.0) + (k + usize::from(!is_done));
        Ok((exactly(&fewest), k_max))
    }
}
