//! The checks of a run. A check's allowance for rounding is an estimate, so a narrow failure is measured again with
//! more bits before it is believed. So is an undecided check, where the precision may rise.

use rug::Float;

use super::Run;
use crate::options::Precision;
use crate::paper::checks::{Check, Verdict};

impl Run {
    /// Every check at this step, with those of the start.
    pub fn checks(&self) -> Vec<Check> {
        self.confirmed(self.unconfirmed())
    }

    /// The checks that fail at this step; none if the options turn the checks off. It is quicker than [`Run::checks`].
    pub fn violations(&self) -> Vec<Check> {
        let mut checks = self.doubts();
        checks.retain(|check| check.verdict == Verdict::Fails);
        checks
    }

    /// The checks that fail or are undecided.
    pub(crate) fn doubts(&self) -> Vec<Check> {
        if !self.options.checks {
            return Vec::new();
        }
        let mut checks = self.confirmed(each!(self.state, iterate => iterate.doubts(&self.eps())));
        checks.retain(|check| matches!(check.verdict, Verdict::Fails | Verdict::Undecided));
        checks
    }

    fn unconfirmed(&self) -> Vec<Check> {
        each!(self.state, iterate => iterate.checks(&self.eps()))
    }

    fn confirmed(&self, checks: Vec<Check>) -> Vec<Check> {
        let narrow = each!(self.state, iterate => iterate.here.blur()).sqrt() * -16_i8;
        let is_narrow = |check: &Check| match check.verdict {
            Verdict::Fails => {
                check.is_measured() && check.margin().is_some_and(|margin| margin > narrow)
            }
            Verdict::Undecided => self.options.precision == Precision::Auto,
            _ => false,
        };
        if !checks.iter().any(is_narrow) {
            return checks;
        }
        let finer = self
            .raised()
            .map(|run| run.unconfirmed())
            .unwrap_or_default();
        let confirm = |check: Check| match finer.iter().find(|other| other.name == check.name) {
            Some(other) if is_narrow(&check) => settled(check, other),
            _ => check,
        };
        checks.into_iter().map(confirm).collect()
    }
}

/// A failure stands if more bits leave it about as wide. One that was rounding shrinks with that.
fn settled(coarse: Check, finer: &Check) -> Check {
    let margins: Option<(Float, Float)> = finer.margin().zip(coarse.margin());
    match finer.verdict {
        _ if coarse.verdict == Verdict::Undecided => finer.clone(),
        Verdict::Fails if margins.is_some_and(|(fine, coarse)| fine * 16 < coarse) => coarse,
        Verdict::Fails => finer.clone().with(Verdict::Holds, ""),
        _ => finer.clone(),
    }
}
