//! When a run ends (Lemma 8, Theorem 3).

use rug::Float;

use super::iterate::{Iterate, Stage};
use crate::num::Real;
use crate::options::Method;
use crate::paper::theory::schedule;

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

impl<T: Real> Iterate<T> {
    /// Lemma 8's bound on `G(x) - G*`, where it applies.
    pub(crate) fn gap_bound(&self) -> Option<Float> {
        let plan = self.plan();
        (plan.psi_is_meaningful() && self.short_stride().is_some())
            .then(|| self.here.t.clone() * &plan.psi)
    }

    /// Theorem 3's bound on k, for the accuracy `eps`.
    pub(crate) fn k_max(&self, eps: &Float) -> Option<Float> {
        let plan = self.plan();
        let Stage::Following { since, t } = &self.stage else {
            return None;
        };
        let k_max = if plan.method == Method::Printed {
            schedule::k_max_printed
        } else {
            schedule::k_max
        };
        // A low precision cannot even count the steps.
        let t = Float::with_val(t.prec().max(u64::BITS), t);
        (plan.psi_is_meaningful() && plan.sigma > 0.0)
            .then(|| k_max(&t, &plan.psi, eps, &plan.sigma) + *since)
    }

    /// Why the run ends here, if it does.
    pub(crate) fn ending(&self, eps: &Float) -> Option<Ending> {
        let (plan, here) = (self.plan(), &self.here);
        let is_at_start = here.x == self.course().origin.point.x;
        if here.fault.is_some() || (self.k > 0 && matches!(self.stage, Stage::Centring)) {
            None
        } else if is_at_start && plan.first_gap.as_ref().is_some_and(|gap| gap <= eps) {
            Some(Ending::OptimalStart)
        } else if self.gap_bound().is_some_and(|gap| gap <= *eps) {
            Some(Ending::StopRule)
        } else if plan.method == Method::Printed
            && self
                .k_max(eps)
                .is_some_and(|k_max| k_max <= self.k && self.k > 0)
        {
            Some(Ending::LoopLimit)
        } else {
            let is_small =
                schedule::psi(&plan.parameters, &plan.nu, &plan.m.like(0.0)) * &here.t <= *eps;
            (is_small && self.k > 0 && !plan.psi_is_meaningful()).then_some(Ending::SmallT)
        }
    }
}
