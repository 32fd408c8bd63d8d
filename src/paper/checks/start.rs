//! The checks of Algorithm 1's initialisation.

use rug::Float;

use super::rules::{BETA, ETA, ETA_SHIFT, ETA_SIGN, KAPPA, LEMMA5, M0, T0};
use super::{Absent, Check, Checker, Sides, Verdict, exactly, given};
use crate::num::Real;
use crate::paper::measure::Estimate;
use crate::paper::station::Station;
use crate::paper::theory::{beta_limit, start};

impl<T: Real> Checker<'_, T> {
    pub(super) fn start_checks(&self) -> Vec<Check> {
        let (course, plan) = (self.state.course(), self.state.plan());
        let (beta, n) = (&plan.parameters.beta, start::n_nu(&plan.nu));
        let first = Station::new(course, plan.t0.clone(), course.origin.point.clone(), None);
        let rounding = first.rounding();
        let rounded = |value: &Float| Estimate::rounded(value, rounding);
        let shift = |m: &Float| {
            Estimate::rounded(m, &(n.clone() * rounding * (plan.eta.clone().abs() + 1.0)))
        };
        let check = |rule, sides: Sides| {
            self.check(rule, || {
                given(
                    plan.is_single_phase(),
                    "`two-phase` asks nothing of its start",
                )
                .and(sides)
            })
        };
        let t0 = plan.t0_bound().ok_or(Absent::NotApplicable(
            "no t0 is safe while kappa is above its bound",
        ));
        let t0 = t0.map(|bound| {
            (
                Estimate {
                    error: shift(&n.like(0.0)).error * &plan.t0,
                    value: plan.t0.clone(),
                },
                bound,
            )
        });
        // The first of eta's conditions that fails. At eta = 1 the last of them is the bound on t0.
        let mut eta = vec![check(
            &ETA,
            Ok((rounded(&plan.gamma), start::residual_limit(beta))),
        )];
        if plan.eta != 1.0 {
            let m = start::m_hat(&plan.nu, &plan.eta, &plan.kappa, &plan.c0, &plan.t0);
            eta.insert(0, check(&ETA_SIGN, Ok((exactly(&plan.eta), n.like(0.0)))));
            eta.push(check(&ETA_SHIFT, Ok((shift(&m), start::m_limit(beta)))));
        }
        eta.sort_by_key(|check| {
            (
                check.verdict != Verdict::Fails,
                check.is_clear,
                check.statement != ETA.statement,
            )
        });
        let mut checks = vec![
            self.beta(),
            check(
                &KAPPA,
                Ok((rounded(&plan.kappa), start::kappa_bound(beta, &plan.nu))),
            ),
            eta.swap_remove(0),
            check(&T0, t0),
            check(&M0, Ok((shift(&plan.m0), n.like(0.5)))),
            check(
                &LEMMA5,
                given(plan.kappa < 0.5, "it needs kappa < 1/2")
                    .map(|()| (shift(&plan.m0), plan.m.clone())),
            ),
        ];
        checks.iter_mut().for_each(|check| check.step = 0);
        checks
    }

    fn beta(&self) -> Check {
        let plan = self.state.plan();
        let limit = Float::with_val(plan.nu.prec(), beta_limit(plan.method));
        let check = self.check(&BETA, || Ok((exactly(&plan.parameters.beta), limit)));
        match check.verdict {
            Verdict::Holds if !plan.beta_is_in_range => check.with(Verdict::Fails, BETA.advice),
            _ => check,
        }
    }
}
