//! The run-time checks: each claim of the theory, tested on the run itself.

mod check;
mod lemmas;
mod rules;
mod start;
mod step;

use rug::Float;

pub(crate) use check::brief;
pub use check::{Check, Verdict};

use super::iterate::Iterate;
use super::measure::Estimate;
use super::station::Effort;
use crate::num::Real;
use crate::options::Method;
use rules::Rule;

/// Why a check has no value.
enum Absent {
    NotApplicable(&'static str),
    /// The search for a central point failed.
    NotFound,
}

/// A value and its bound.
type Sides = Result<(Estimate, Float), Absent>;

/// The checks of one state, at one effort.
struct Checker<'a, T: Real> {
    state: &'a Iterate<T>,
    effort: Effort,
    eps: &'a Float,
}

impl<T: Real> Iterate<T> {
    /// Every check, at the working precision.
    pub(crate) fn checks(&self, eps: &Float) -> Vec<Check> {
        let checker = Checker {
            state: self,
            effort: Effort::Full,
            eps,
        };
        [
            checker.start_checks(),
            checker.step_checks(),
            checker.lemma_checks(),
        ]
        .concat()
    }

    /// The checks that fail or are undecided; those of the start only at the start. Central points are found roughly,
    /// and again in full unless all is clearly well.
    pub(crate) fn doubts(&self, eps: &Float) -> Vec<Check> {
        let screen = Checker {
            state: self,
            effort: Effort::Screen,
            eps,
        };
        let full = Checker {
            effort: Effort::Full,
            ..screen
        };
        let mut checks = if self.k == 0 {
            full.start_checks()
        } else {
            Vec::new()
        };
        let is_well = |check: &Check| check.verdict != Verdict::Fails;
        if !(screen
            .step_checks()
            .iter()
            .all(|check| check.is_clear && is_well(check))
            && screen.lemma_checks().iter().all(is_well))
        {
            checks.extend([full.step_checks(), full.lemma_checks()].concat());
        }
        checks.retain(|check| matches!(check.verdict, Verdict::Fails | Verdict::Undecided));
        checks
    }
}

impl<T: Real> Checker<'_, T> {
    /// The check of `rule`, whose sides are only worked out if the method has a theory.
    fn check(&self, rule: &Rule, sides: impl FnOnce() -> Sides) -> Check {
        let (k, plan) = (self.state.k, self.state.plan());
        let sides = match plan.method {
            Method::Long => Err(Absent::NotApplicable(
                "`long` rests on its certificate, not on the lemmas",
            )),
            _ => sides(),
        };
        match sides {
            Ok((value, bound)) => Check::compare(rule, k, &value, &bound, &plan.negligible()),
            Err(Absent::NotApplicable(why)) => Check::plain(rule, k, Verdict::NotApplicable, why),
            Err(Absent::NotFound) => Check::plain(
                rule,
                k,
                Verdict::Undecided,
                "the central point was not found from this iterate",
            ),
        }
    }
}

/// Goes on only if a hypothesis holds.
fn given(hypothesis: bool, otherwise: &'static str) -> Result<(), Absent> {
    if hypothesis {
        Ok(())
    } else {
        Err(Absent::NotApplicable(otherwise))
    }
}

fn found<V>(measured: Option<V>) -> Result<V, Absent> {
    measured.ok_or(Absent::NotFound)
}

/// The sides of a claim whose bound is measured too.
fn between(value: Estimate, bound: Estimate) -> Sides {
    Ok((
        Estimate {
            error: value.error + bound.error,
            value: value.value,
        },
        bound.value,
    ))
}

fn exactly(value: &Float) -> Estimate {
    Estimate {
        value: value.clone(),
        error: value.like(0.0),
    }
}
