//! The run-time checks as text.

use proxpath::{Check, Float, Verdict};

use super::{counted, numbers};
use crate::terminal::{style::Style, table::table};

pub fn verdict(verdict: Verdict) -> String {
    match verdict {
        Verdict::Holds => Style::Good.paint("holds"),
        Verdict::Fails => Style::Bad.paint("FAILS"),
        Verdict::NotApplicable => Style::Faint.paint("n/a"),
        _ => Style::Doubtful.paint("undecided"),
    }
}

pub fn as_table(checks: &[Check]) -> String {
    let number = |value: Option<&Float>, digits| {
        value.map_or("-".into(), |value| numbers::float(value, digits))
    };
    let row = |check: &Check| {
        let bound = check
            .bound
            .as_ref()
            .map(|bound| format!("{} {}", check.relation, numbers::float(bound, 6)));
        [
            check.name.into(),
            number(check.value.as_ref(), 6),
            bound.unwrap_or_else(|| "-".into()),
            match check.margin() {
                // A claim that is tight holds to within rounding.
                Some(margin) if margin < 0 && check.verdict == Verdict::Holds => "~0".into(),
                margin => number(margin.as_ref(), 3),
            },
            verdict(check.verdict),
            check.source.into(),
        ]
    };
    let heading = ["check", "value", "bound", "margin", "verdict", "from"]
        .map(|word| Style::Heading.paint(word));
    table(
        &[heading]
            .into_iter()
            .chain(checks.iter().map(row))
            .collect::<Vec<_>>(),
    )
}

/// "14 checks hold", or the names of those that do not.
pub fn summary(checks: &[Check]) -> String {
    let names = |verdict| {
        let matching = checks.iter().filter(|check| check.verdict == verdict);
        matching.map(|check| check.name).collect::<Vec<_>>()
    };
    match (
        names(Verdict::Fails),
        names(Verdict::Undecided),
        names(Verdict::Holds).len(),
    ) {
        (failed, _, _) if !failed.is_empty() => {
            Style::Bad.paint(&format!("failing: {}", failed.join(", ")))
        }
        (_, open, _) if !open.is_empty() => {
            Style::Doubtful.paint(&format!("undecided: {}", open.join(", ")))
        }
        (_, _, 0) => "checks are off".into(),
        (_, _, 1) => Style::Good.paint("1 check holds"),
        (_, _, count) => Style::Good.paint(&format!("{count} checks hold")),
    }
}

/// The first failure of each check, and the number of steps at which it failed.
#[derive(Default)]
pub struct Tally(Vec<(Check, usize)>);

impl Tally {
    pub fn add(&mut self, failures: impl IntoIterator<Item = Check>) {
        for failure in failures {
            match self
                .0
                .iter_mut()
                .find(|(first, _)| first.name == failure.name)
            {
                Some((_, count)) => *count += 1,
                None => self.0.push((failure, 1)),
            }
        }
    }

    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.0.iter().map(|(first, count)| {
            format!(
                "{} ({}) failed at {}, from k = {}",
                first.name,
                first.source,
                counted(*count, "step"),
                first.step
            )
        })
    }
}
