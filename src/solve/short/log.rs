//! What the steps of a solve have met so far.

use std::collections::BTreeMap;

use crate::engine::Cause;
use crate::paper::checks::check::{Check, Verdict};
use crate::paper::run::{Run, each};

/// The most failures of one check that an answer lists.
const LISTED: usize = 100;

#[derive(Default)]
pub(super) struct Log {
    pub(super) violations: Vec<Check>,
    failures: BTreeMap<&'static str, usize>,
    pub(super) first_undecided: Option<Check>,
    pub(super) inner_iterations: usize,
    pub(super) fista_bound: Option<u64>,
}

impl Log {
    /// Records a step with its checks, and gives its first failure.
    pub(super) fn add(&mut self, run: &Run, checks: &[Check]) -> Option<Check> {
        let iterations = each!(run, state => state.last.as_ref().map_or(0, |last| last.iterations));
        self.inner_iterations += iterations;
        if iterations > 0
            && let Some(bound) = each!(run, state => state.fista_bound())
        {
            self.fista_bound = Some(self.fista_bound.unwrap_or(0).saturating_add(bound as u64));
        }
        let with = |verdict| {
            checks
                .iter()
                .filter(move |check| check.verdict == verdict)
                .cloned()
        };
        self.first_undecided = self
            .first_undecided
            .take()
            .or(with(Verdict::Undecided).next());
        for check in with(Verdict::Fails) {
            let count = self.failures.entry(check.name).or_default();
            *count += 1;
            self.violations.extend((*count <= LISTED).then_some(check));
        }
        with(Verdict::Fails).next()
    }

    pub(super) fn cause_without_proof(&self) -> Cause {
        match self.violations.is_empty() {
            true => Cause::Stalled,
            false => Cause::Violation,
        }
    }

    pub(super) fn with_failures(&self, reason: String) -> String {
        let names: Vec<_> = self.failures.keys().copied().collect();
        match names.is_empty() {
            true => reason,
            false => format!("{reason}; checks that failed: {}", names.join(", ")),
        }
    }
}
