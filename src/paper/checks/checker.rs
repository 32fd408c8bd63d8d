//! What all checks share: a check is a value and a bound, where its hypotheses hold.

use rug::Float;

use super::check::{Check, Verdict};
use super::rules::Rule;
use crate::num::Real;
use crate::options::Method;
use crate::paper::iterate::Effort;
use crate::paper::measure::Estimate;
use crate::paper::state::{LastStep, State};
use crate::paper::theory::schedule::Schedule;

/// Why a check has no value.
pub(super) enum Absent {
    NotApplicable(&'static str),
    /// The search for a central point failed.
    NotFound,
}

/// A value and its bound.
pub(super) type Sides = Result<(Estimate, Float), Absent>;

/// The checks of one state, at one effort.
pub(super) struct Checker<'a, T: Real> {
    pub(super) state: &'a State<T>,
    pub(super) schedule: &'a Schedule,
    pub(super) effort: Effort,
    pub(super) eps: &'a Float,
}

impl<'a, T: Real> Checker<'a, T> {
    pub(super) fn new(state: &'a State<T>, effort: Effort, eps: &'a Float) -> Self {
        let schedule = state.schedule();
        Self {
            state,
            schedule,
            effort,
            eps,
        }
    }

    pub(super) fn following(&self) -> Result<(), Absent> {
        given(self.state.is_following(), "the second phase has not begun")
    }

    /// The last step, if it was one of Algorithm 1's.
    pub(super) fn short_step(&self) -> Result<&LastStep<T>, Absent> {
        self.following()?;
        let none = Absent::NotApplicable("no short step has been taken");
        self.state.short_step().ok_or(none)
    }

    /// The check of `rule`, whose sides are only worked out if the method has a theory.
    pub(super) fn check(&self, rule: &Rule, sides: impl FnOnce() -> Sides) -> Check {
        let k = self.state.k;
        let sides = match self.schedule.method {
            Method::Long => Err(Absent::NotApplicable(
                "`long` rests on its certificate, not on the lemmas",
            )),
            _ => sides(),
        };
        match sides {
            Ok((value, bound)) => {
                Check::compare(rule, k, &value, &bound, &self.schedule.negligible())
            }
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
pub(super) fn given(hypothesis: bool, otherwise: &'static str) -> Result<(), Absent> {
    hypothesis
        .then_some(())
        .ok_or(Absent::NotApplicable(otherwise))
}

pub(super) fn found<V>(measured: Option<V>) -> Result<V, Absent> {
    measured.ok_or(Absent::NotFound)
}

/// The sides of a claim whose bound is measured too.
pub(super) fn between(value: Estimate, bound: Estimate) -> Sides {
    let error = value.error + bound.error;
    Ok((Estimate { error, ..value }, bound.value))
}

pub(super) fn exactly(value: &Float) -> Estimate {
    Estimate {
        value: value.clone(),
        error: value.like(0.0),
    }
}
