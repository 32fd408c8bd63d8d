//! The outcomes of the tests of an answer, and the verdict that they add up to.

use super::judgement::{Fault, Ruling};

/// The outcome of one test of an answer.
pub(super) struct Finding {
    pub(super) outcome: Outcome,
    pub(super) sentence: String,
    /// If the test fails, the number of printed digits that can explain it.
    pub(super) rounding: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Holds,
    Open,
    Fails(Fault),
}

impl Outcome {
    pub(super) fn failing_if(fails: bool, fault: Fault) -> Self {
        if fails {
            Self::Fails(fault)
        } else {
            Self::Holds
        }
    }

    pub(super) fn because(self, sentence: impl Into<String>) -> Finding {
        Finding {
            outcome: self,
            sentence: sentence.into(),
            rounding: None,
        }
    }
}

/// The verdict, the fault, the reason, and whether rounding explains every failure. It excuses them only in a file
/// that `cuts` its numbers, since the solver's own point is then unknown.
pub(super) fn weigh(findings: &[Finding], cuts: bool) -> (Ruling, Option<Fault>, String, bool) {
    let those = |wanted: fn(Outcome) -> bool| {
        findings
            .iter()
            .filter(move |finding| wanted(finding.outcome))
    };
    let said = |wanted| {
        those(wanted)
            .map(|finding| &*finding.sentence)
            .collect::<Vec<_>>()
            .join("; ")
    };
    let fails = |outcome| matches!(outcome, Outcome::Fails(_));
    let fault = findings.iter().find_map(|finding| match finding.outcome {
        Outcome::Fails(fault) => Some(fault),
        _ => None,
    });
    let rounding = those(fails).map(|finding| finding.rounding).min().flatten();
    match (fault, rounding) {
        (Some(_), Some(digits)) => {
            let reason = format!(
                "{}; printing to only {digits} digits can explain that, so print more",
                said(fails)
            );
            if cuts {
                (Ruling::Undecided, None, reason, true)
            } else {
                (Ruling::Refuted, fault, reason, true)
            }
        }
        (Some(_), None) => (Ruling::Refuted, fault, said(fails), false),
        _ if those(|outcome| outcome == Outcome::Open).next().is_some() => (
            Ruling::Undecided,
            None,
            said(|outcome| outcome == Outcome::Open),
            false,
        ),
        _ => (Ruling::Confirmed, None, said(|_| true), false),
    }
}
