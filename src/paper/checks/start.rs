//! The checks of Algorithm 1's initialisation.

use rug::Float;

use super::check::{Check, Verdict};
use super::checker::{Absent, Checker, Sides, exactly, given};
use super::rules::{BETA, ETA, ETA_SHIFT, ETA_SIGN, KAPPA, LEMMA5, M0, T0};
use crate::num::Real;
use crate::options::Options;
use crate::paper::algorithm1::Algorithm1;
use crate::paper::iterate::Iterate;
use crate::paper::measure::Estimate;
use crate::paper::theory::parameters::beta_limit;
use crate::paper::theory::schedule::Schedule;
use crate::paper::theory::start::{kappa_bound, m_hat, m_limit, n_nu, residual_limit, t0_bound};

impl<T: Real> Checker<'_, T> {
    pub(super) fn start_checks(&self, options: &Options) -> Vec<Check> {
        let algorithm = &self.state.now.algorithm;
        let Algorithm1 { c0, eta, m0, .. } = &**algorithm;
        let Schedule { nu, m, t0, .. } = self.schedule;
        let (beta, kappa) = (&self.schedule.parameters.beta, &algorithm.start.kappa);
        let rounding = Iterate::first(algorithm).rounding().clone();
        let rounded = |value: &Float| Estimate::rounded(value, &rounding);
        let shift_rounding = n_nu(nu) * &rounding * (eta.clone().abs() + 1.0);
        let shift = |m: &Float| Estimate::rounded(m, &shift_rounding);
        let check = |rule, sides: Sides| {
            let is_single_phase = self.schedule.method.is_single_phase();
            self.check(rule, || {
                given(is_single_phase, "`two-phase` asks nothing of its start").and(sides)
            })
        };

        let t0_sides = match *kappa < kappa_bound(beta, nu) {
            true => {
                let (value, error) = (t0.clone(), shift(&nu.like(0.0)).error * t0);
                Ok((Estimate { value, error }, t0_bound(beta, nu, kappa, c0)))
            }
            false => Err(Absent::NotApplicable(
                "no t0 is safe while kappa is above its bound",
            )),
        };
        // The first of eta's conditions that fails. At eta = 1 the last of them is the bound on t0.
        let mut of_eta = vec![check(
            &ETA,
            Ok((rounded(&algorithm.gamma()), residual_limit(beta))),
        )];
        if *eta != 1.0 {
            let m = m_hat(nu, eta, kappa, c0, t0);
            of_eta.insert(0, check(&ETA_SIGN, Ok((exactly(eta), nu.like(0.0)))));
            of_eta.push(check(&ETA_SHIFT, Ok((shift(&m), m_limit(beta)))));
        }
        of_eta.sort_by_key(|check| {
            let is_other = check.statement != ETA.statement;
            (check.verdict != Verdict::Fails, check.is_clear, is_other)
        });
        let lemma5 = given(*kappa < 0.5, "it needs kappa < 1/2").map(|()| (shift(m0), m.clone()));
        let checks = [
            self.beta(options),
            check(&KAPPA, Ok((rounded(kappa), kappa_bound(beta, nu)))),
            of_eta.swap_remove(0),
            check(&T0, t0_sides),
            check(&M0, Ok((shift(m0), nu.like(0.5)))),
            check(&LEMMA5, lemma5),
        ];
        checks.map(|check| Check { step: 0, ..check }).into()
    }

    /// It is decided exactly.
    fn beta(&self, options: &Options) -> Check {
        let (beta, limit) = (
            &self.schedule.parameters.beta,
            beta_limit(self.schedule.method),
        );
        let check = self.check(&BETA, || {
            Ok((exactly(beta), Float::with_val(beta.prec(), &limit)))
        });
        match (check.verdict, &options.beta) {
            (Verdict::Holds, Some(beta)) if *beta > limit => {
                check.with(Verdict::Fails, BETA.advice)
            }
            _ => check,
        }
    }
}
