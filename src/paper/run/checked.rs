//! The checks of a run. One fails only if it would in exact arithmetic. Its allowance for rounding is an estimate, so a
//! failure is measured again with more bits, and its step is taken again with more bits, before it is believed.

use std::iter::once;

use super::Run;
use super::precision::next_bits;
use crate::options::{Method, Precision};
use crate::paper::checks;
use crate::paper::checks::check::{Check, Verdict};

/// What a check says in place of a failure that more bits mend.
const SPOILT: &str = "rounding has spoilt this iterate, and with more bits the check does not fail; raise the precision";
/// What it says after a step that the run's inner solver did not finish. Its model gap is only bounded from above.
const UNSOLVED: &str = "the inner solver has not shown this step to be within delta, so the lemmas need not apply to it; try another inner solver, or scale the variables of each term alike";

impl Check {
    pub(crate) fn is_unsolved(&self) -> bool {
        self.advice == UNSOLVED
    }

    pub(crate) fn is_spoilt(&self) -> bool {
        self.advice == SPOILT
    }
}

impl Run {
    /// Every check at this step, with those of the start.
    pub fn checks(&self) -> Vec<Check> {
        self.confirmed(self.unconfirmed())
    }

    /// The checks that fail at this step; none if the options turn the checks off. It is quicker than [`Run::checks`].
    pub fn violations(&self) -> Vec<Check> {
        self.screened().into_iter().filter(Check::fails).collect()
    }

    /// The checks of this step, measured no more closely than their verdicts need.
    pub(crate) fn screened(&self) -> Vec<Check> {
        match self.options.checks {
            true => self.confirmed(self.rough()),
            false => Vec::new(),
        }
    }

    /// This start or step made again with more bits, if that mends a check. The second try has all the bits that the
    /// lengths of the data can call for.
    pub(crate) fn mended(&self) -> Option<Self> {
        let failures = |run: &Self| {
            let mut checks = run.rough();
            run.measure_again(&mut checks, false);
            // A start from which no central point is found is as suspect as one that fails.
            let is_open = |check: &Check| self.k() == 0 && check.verdict == Verdict::Undecided;
            checks
                .iter()
                .filter(|check| check.fails() || is_open(check))
                .count()
        };
        let here = Some(failures(self)).filter(|here| *here > 0)?;
        let (next, most) = (next_bits(self.bits()), self.setup.useful_bits());
        let tries = once(next).chain((most > next).then(|| most.next_multiple_of(128)));
        // Some checks of a start may fail at any precision, as under `printed`.
        let allowed = if self.k() == 0 { here - 1 } else { 0 };
        let mut finer = tries.filter_map(|bits| self.retaken(bits));
        finer.find(|finer| failures(finer) <= allowed && !self.deadline.has_passed())
    }

    fn rough(&self) -> Vec<Check> {
        each!(self, state => checks::screened(state, &self.eps(), &self.options))
    }

    fn unconfirmed(&self) -> Vec<Check> {
        each!(self, state => checks::all(state, &self.eps(), &self.options))
    }

    /// Whether the theorems say that no check of a step can fail.
    fn is_covered(&self) -> bool {
        let start = || each!(self, state => checks::of_start(state, &self.eps(), &self.options));
        self.method() != Method::Printed
            && self.overrides().is_empty()
            && !start().iter().any(Check::fails)
    }

    fn confirmed(&self, mut checks: Vec<Check>) -> Vec<Check> {
        let any_fails = |checks: &[Check]| checks.iter().any(Check::fails);
        let is_unexpected = any_fails(&checks) && (self.k() == 0 || self.is_covered());
        self.measure_again(&mut checks, is_unexpected);
        let mended = (is_unexpected && any_fails(&checks)).then(|| self.mended());
        let finer = mended.flatten().map(|run| run.unconfirmed());
        let is_unsolved = each!(self, state => state.now.warm.is_some())
            && checks
                .iter()
                .any(|check| check.name == "delta" && check.fails());
        for check in checks.iter_mut().filter(|check| check.fails()) {
            let stands = |other: &Check| other.name == check.name && other.fails();
            if self.deadline.has_passed() {
                *check = check.clone().with(Verdict::Undecided, "interrupted");
            } else if finer
                .as_ref()
                .is_some_and(|finer| !finer.iter().any(stands))
            {
                *check = check.clone().with(Verdict::Undecided, SPOILT);
            } else if is_unsolved && check.step > 0 {
                *check = check.clone().with(Verdict::Undecided, UNSOLVED);
            } else if (check.step > 0 || check.is_measured()) && !self.overrides().is_empty() {
                check.advice = self.overrides().join(", and ");
            }
        }
        checks
    }

    /// Measures with more bits the checks that fail narrowly or unexpectedly; and the undecided ones, if the precision may
    /// rise.
    fn measure_again(&self, checks: &mut [Check], is_unexpected: bool) {
        let narrow = each!(self, state => state.now.x_rounding()).sqrt() * -16_i8;
        let is_narrow = |check: &Check| check.margin().is_some_and(|margin| margin > narrow);
        let is_suspect = |check: &Check| match check.verdict {
            Verdict::Fails => check.is_measured() && (is_unexpected || is_narrow(check)),
            Verdict::Undecided => self.options.precision == Precision::Auto,
            _ => false,
        };
        let finer = checks.iter().any(is_suspect).then(|| self.raised());
        for finer in finer.flatten().map_or(Vec::new(), |run| run.unconfirmed()) {
            let Some(check) = checks
                .iter_mut()
                .find(|check| check.name == finer.name && is_suspect(check))
            else {
                continue;
            };
            // A failure stands if more bits leave it about as wide. One that was rounding shrinks with that.
            let is_as_wide = (finer.margin().zip(check.margin()))
                .is_some_and(|(fine, coarse)| fine * 16 < coarse);
            match check.fails() && finer.fails() {
                true if is_as_wide => {}
                true if is_narrow(check) => *check = finer.with(Verdict::Holds, ""),
                _ => *check = finer,
            }
        }
    }
}
