//! The run-time checks: each claim of the theory, tested on the run itself.

pub(crate) mod check;
mod checker;
mod lemmas;
#[rustfmt::skip]
mod rules;
mod start;
mod step;

use rug::Float;

use super::iterate::Effort;
use super::state::State;
use crate::num::Real;
use crate::options::Options;
use check::{Check, Verdict};
use checker::Checker;

/// Every check, at the working precision.
pub(super) fn all<T: Real>(state: &State<T>, eps: &Float, options: &Options) -> Vec<Check> {
    let full = Checker::new(state, Effort::Full, eps);
    [
        full.start_checks(options),
        full.step_checks(),
        full.lemma_checks(),
    ]
    .concat()
}

/// The checks of Algorithm 1's initialisation.
pub(super) fn of_start<T: Real>(state: &State<T>, eps: &Float, options: &Options) -> Vec<Check> {
    Checker::new(state, Effort::Full, eps).start_checks(options)
}

/// The checks of this step, with those of the start at the start. Central points are found roughly, and again in full
/// unless all is clearly well; if it is, the lemmas are left out.
pub(super) fn screened<T: Real>(state: &State<T>, eps: &Float, options: &Options) -> Vec<Check> {
    let [screen, full] =
        [Effort::Screen, Effort::Full].map(|effort| Checker::new(state, effort, eps));
    let is_well = |check: &Check| check.verdict != Verdict::Fails;
    let mut checks = screen.step_checks();
    if !(checks.iter().all(|check| check.is_clear && is_well(check))
        && screen.lemma_checks().iter().all(is_well))
    {
        checks = [full.step_checks(), full.lemma_checks()].concat();
    }
    if state.k == 0 {
        checks.splice(..0, full.start_checks(options));
    }
    checks
}
