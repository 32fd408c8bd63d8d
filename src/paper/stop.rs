//! When a run ends (Lemma 8, Theorem 3).

use rug::Float;

use super::state::{Phase, State};
use super::theory::schedule::{self, Schedule};
use crate::num::Real;
use crate::options::Method;

/// Why a run ends by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    /// `c0 = 0`.
    OptimalStart,
    /// `t psi <= eps`.
    StopRule,
    /// The printed loop has used up its k_max steps.
    LoopLimit,
    /// There is no stop rule, and t is as small as that of `two-phase` asks.
    SmallT,
}

impl Ending {
    pub(crate) fn reason(self) -> &'static str {
        match self {
            Self::OptimalStart => "c0 = 0 up to rounding, so the start meets the accuracy",
            Self::StopRule => "the stop rule t psi <= eps is met",
            Self::LoopLimit => {
                "the printed k_max steps are used up before t psi <= eps (erratum 4)"
            }
            Self::SmallT => {
                "t is small enough for a run on the ordinary path, which proves nothing of this one"
            }
        }
    }
}

impl<T: Real> State<T> {
    /// Lemma 8's bound on `G(x) - G*`, where it applies.
    pub(crate) fn gap_bound(&self) -> Option<Float> {
        let applies = self.schedule().has_stop_rule() && self.short_step().is_some();
        applies.then(|| self.now.t.clone() * &self.schedule().psi)
    }

    /// Theorem 3's bound on k, for the accuracy `eps`.
    pub(crate) fn k_max(&self, eps: &Float) -> Option<Float> {
        let Schedule {
            method, psi, sigma, ..
        } = self.schedule();
        let Phase::Following { since, t } = &self.phase else {
            return None;
        };
        let k_max = match method {
            Method::Printed => schedule::k_max_printed,
            _ => schedule::k_max,
        };
        // A low precision cannot even count the steps.
        let t = Float::with_val(t.prec().max(u64::BITS), t);
        (self.schedule().has_stop_rule() && *sigma > 0.0)
            .then(|| k_max(&t, psi, eps, sigma) + *since)
    }

    /// Why the run ends here, if it does.
    pub(crate) fn ending(&self, eps: &Float) -> Option<Ending> {
        let (algorithm, t) = (&self.now.algorithm, &self.now.t);
        let Schedule {
            method,
            parameters,
            nu,
            ..
        } = self.schedule();
        let is_at_start = self.now.x == algorithm.start.x0.x;
        if self.now.fault.is_some() || (self.k > 0 && !self.is_following()) {
            None
        } else if is_at_start && algorithm.start.flat_gap().is_some_and(|gap| gap <= *eps) {
            Some(Ending::OptimalStart)
        } else if self.k == 0 {
            None
        } else if !self.schedule().has_stop_rule() {
            (schedule::psi(parameters, nu, &nu.like(0.0)) * t <= *eps).then_some(Ending::SmallT)
        } else if self.short_step().is_some() && algorithm.terminates(t, eps) {
            Some(Ending::StopRule)
        } else {
            let is_used_up = *method == Method::Printed && self.k_max(eps)? <= self.k;
            is_used_up.then_some(Ending::LoopLimit)
        }
    }
}
