//! `print`, `checks` and `where`: the words that look at the present step.

use proxpath::text::printable;
use proxpath::{Check, Verdict};

use super::names::NO_RUN;
use super::state::Session;
use crate::expression::{Expression, Scope, Value};
use crate::line::{Outcome, Piece};
use crate::results::{checks, counted};
use crate::terminal::table::{packed, table, wrapped};
use crate::terminal::{self, style::Style};

/// The digits of the line that says where the run stands.
const BRIEF_DIGITS: usize = 6;

impl Session {
    pub(super) fn print(&mut self, rest: Piece) -> Outcome<String> {
        let mut lines = Vec::new();
        for expression in Expression::list(rest)? {
            let value = expression.value(&self.scope())?;
            if matches!(&value, Value::Undefined(why) if why == NO_RUN) {
                self.now()?;
            }
            lines.push(value.named(
                &expression.text,
                self.settings.digits(),
                terminal::columns(),
            ));
        }
        Ok(lines.join("\n"))
    }

    pub(super) fn checks(&mut self, rest: Piece) -> Outcome<String> {
        let everything = rest.text == "all";
        rest.after("all").nothing()?;
        let applies = |check: &Check| everything || check.verdict != Verdict::NotApplicable;
        let (shown, hidden): (Vec<_>, Vec<_>) = self.now()?.checks().into_iter().partition(applies);
        let mut lines = vec![checks::as_table(&shown)];
        if !hidden.is_empty() {
            let names: Vec<_> = hidden.iter().map(|check| check.name).collect();
            lines.push(wrapped(&format!(
                "not applicable at this step: {}",
                names.join(", ")
            )));
        }
        Ok(lines.join("\n"))
    }

    pub(super) fn whereabouts(&mut self, rest: Piece) -> Outcome<String> {
        rest.nothing()?;
        let timeline = self.timeline()?;
        let (count, spacing, bytes) = timeline.load();
        let mut lines = vec![self.place()?];
        lines.extend(
            timeline
                .changes()
                .map(|(k, line)| format!("changed at k = {k}: {}", printable(line))),
        );
        lines.push(format!(
            "history: {}, {} apart, in {} of {} MB",
            counted(count, "checkpoint"),
            counted(spacing, "step"),
            bytes.div_ceil(1_000_000),
            self.settings.budget() / 1_000_000
        ));
        Ok(lines.join("\n"))
    }

    /// Where the run stands, each check that fails there, and the watches.
    pub(super) fn place(&self) -> Outcome<String> {
        self.describe(true)
    }

    pub(super) fn describe(&self, tells_failures: bool) -> Outcome<String> {
        let now = self.now()?;
        let mut parts = vec![format!("k = {}", now.k())];
        for name in ["t", "objective"] {
            if let value @ Value::Number(_) = self.scope().name(&format!("${name}"))? {
                parts.push(format!("{name} = {}", value.inline(BRIEF_DIGITS, 0)));
            }
        }
        let checks = if now.options().checks {
            now.checks()
        } else {
            Vec::new()
        };
        parts.push(checks::summary(&checks));
        let mut lines = vec![packed(parts, "   ", terminal::columns())];
        // The start's checks are reported once, at the start; after that the summary names them.
        let is_told = |check: &&Check| {
            tells_failures && check.verdict == Verdict::Fails && check.step == now.k()
        };
        let row = |check: &Check| {
            let mut check = check.clone();
            // The advice is about this program's settings; a trace has its diagnosis instead.
            if self.traced.is_some() {
                check.advice.clear();
            }
            [Style::Bad.paint("violation:"), check.to_string()]
        };
        lines.extend(
            checks
                .iter()
                .filter(is_told)
                .map(|check| table(&[row(check)])),
        );
        lines.extend(self.watches(now)?.iter().map(|watch| format!("  {watch}")));
        Ok(lines.join("\n"))
    }
}
