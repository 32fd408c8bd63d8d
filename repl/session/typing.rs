//! `variable`, `minimize`, `maximize`, `subject to`, `set c`, `show`, `write` and `new`: the words about the problem itself.

use proxpath::Rational;
use proxpath::algebra::{Array, Tree};
use proxpath::text::printable;

use super::state::Session;
use super::subject::{Edit, Subject};
use crate::line::{Outcome, Piece};
use crate::terminal::style::Style;
use crate::terminal::table::wrapped;

const CUSTOM_BARRIER: &str =
    "this example's run has a barrier of its own, which no statement can spell";

impl Session {
    /// Takes a whole line of algebra.
    pub(super) fn state(&mut self, line: Piece) -> Outcome<String> {
        let stated = self.edit(format!("{:1$}{2}", "", line.start, line.text), None);
        stated.map_err(
            |fault| match fault.message.contains("already has a variable") {
                true => fault.hint("`show` prints the problem, and `new` starts an empty one"),
                false => fault,
            },
        )
    }

    pub(super) fn edit(
        &mut self,
        line: String,
        costs: Option<(Tree, Array<Rational>)>,
    ) -> Outcome<String> {
        let edit = Edit {
            line,
            costs,
            data: self.lets.data(),
        };
        let after = Subject::edited(self.subject.as_ref(), [edit.into()])?;
        let mut lines = Vec::new();
        if let Ok(before) = self.input() {
            if before.has_custom_barrier() {
                lines.push(format!(
                    "note: {CUSTOM_BARRIER}; the changed problem has the usual one"
                ));
            } else if before.loaded.problem.model().is_some() {
                lines.push("note: x is now the lower triangle of X, row by row, and large sizes are much slower".into());
            }
        }
        if self.k().is_some_and(|k| k > 0) {
            lines.push("the run starts again".into());
        }
        self.adopt(after);
        lines.push(printable(&self.input()?.loaded.summary));
        Ok(wrapped(&lines.join("\n")))
    }

    /// Takes back the last line that changed the problem, if there is one.
    pub(super) fn undo_edit(&mut self) -> Outcome<Option<String>> {
        let Some(subject) = self.subject.clone() else {
            return Ok(None);
        };
        let Some((last, earlier)) = subject.edits.split_last() else {
            return Ok(None);
        };
        self.adopt(subject.remade(earlier.iter().cloned())?);
        let summary = self
            .input()
            .map_or("no problem is left", |input| &input.loaded.summary);
        Ok(Some(format!(
            "took back `{}`\n{}",
            printable(last.line.trim()),
            wrapped(&printable(summary))
        )))
    }

    pub(super) fn start_anew(&mut self, rest: Piece) -> Outcome<String> {
        rest.nothing()?;
        self.settings.leave_problem()?;
        self.adopt(None);
        Ok("the problem is empty; begin with `variable`".into())
    }

    pub(super) fn show(&mut self, rest: Piece) -> Outcome<String> {
        rest.after("problem").nothing()?;
        let subject = self.subject()?;
        let mut text = subject.draft()?.show();
        if subject.input.has_custom_barrier() {
            text += &format!("\n# {CUSTOM_BARRIER}");
        }
        let painted = |line: &str| match line.find('#') {
            Some(at) => format!("{}{}", &line[..at], Style::Faint.paint(&line[at..])),
            None => line.into(),
        };
        Ok(text.lines().map(painted).collect::<Vec<_>>().join("\n"))
    }

    pub(super) fn write(&mut self, rest: Piece) -> Outcome<String> {
        let (input, path) = (self.input()?, rest.path()?);
        let written = input.loaded.problem.save(self.output(&path)?)?;
        let notes = written.changes.iter().map(String::as_str);
        let notes = notes.chain(input.has_custom_barrier().then_some(CUSTOM_BARRIER));
        let notes: String = notes
            .map(|note| format!("\n{}", wrapped(&format!("note: {note}"))))
            .collect();
        Ok(format!("wrote {}{notes}", printable(&path)))
    }
}
