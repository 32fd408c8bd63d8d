//! A file of statements.

use std::ops::Range;

use super::draft::Draft;
use super::expression::{Budget, Data};
use super::fault::{Fault, Outcome};
use super::statement::{Statement, VARIABLE, Words, definition, is_statement};
use crate::error::{Error, Result};
use crate::format::text::{Source, printable};
use crate::format::{Loaded, Written};
use crate::problem::{Body, Problem};

/// A file that proxpath writes starts with this, and the version of its format.
const HEADER: &str = "# proxpath problem, version ";
const VERSION: &str = "1";
/// The characters of a line that a message quotes on each side of the start of its fault.
const CONTEXT: usize = 34;

/// Whether a text starts with a statement, and declares a variable. An LP file may do the first.
pub(in crate::format) fn opens(text: &str) -> bool {
    let mut lines = text.lines().map(Words::of);
    lines
        .clone()
        .find(|line| !line.text.is_empty())
        .is_some_and(is_statement)
        && lines.any(|line| {
            line.after(VARIABLE)
                .is_some_and(|rest| rest.text.starts_with(char::is_alphabetic))
        })
}

impl Draft {
    /// The problem in a file of statements. It may also hold `let` lines.
    ///
    /// # Errors
    ///
    /// At the first line that is malformed or is not convex.
    pub fn read(source: &Source) -> Result<Self> {
        let first = source.text().lines().next().unwrap_or_default();
        if let Some(version) = first
            .trim()
            .strip_prefix(HEADER)
            .filter(|version| *version != VERSION)
        {
            return Err(source.error(
                1,
                format!(
                    "this problem has version {version}, and this proxpath reads version {VERSION}"
                ),
            ));
        }
        let (text, budget) = (uncommented(source.text()), Budget::for_text(source.text()));
        let mut reader = Reader {
            draft: Self::default(),
            data: Data::new(),
            is_under_subject_to: false,
        };
        for place in statements(&text) {
            let read = reader.read(&text[place.clone()], &budget);
            read.map_err(|fault| located(source, place.start, fault))?;
        }
        Ok(reader.draft)
    }

    pub(in crate::format) fn load(source: &Source) -> Result<Loaded> {
        let loaded = Self::read(source)?.loaded();
        loaded.map_err(|error| source.error(None, error.to_string()))
    }
}

struct Reader {
    draft: Draft,
    data: Data,
    /// Whether an indented line is one more constraint.
    is_under_subject_to: bool,
}

impl Reader {
    fn read(&mut self, text: &str, budget: &Budget) -> Outcome<()> {
        let line = Words::of(text);
        let statement = match line.after_subject_to() {
            _ if self.is_under_subject_to && line.start > 0 && !is_statement(line) => {
                Statement::constraints(line)?
            }
            rest => {
                self.is_under_subject_to = rest.is_some();
                match line.after(&["let"]) {
                    Some(rest) => return self.define(rest, budget),
                    None if rest.is_some_and(|rest| rest.text.is_empty()) => return Ok(()),
                    None => Statement::read(line)?,
                }
            }
        };
        self.draft.take(statement, &self.data, budget)
    }

    fn define(&mut self, rest: Words, budget: &Budget) -> Outcome<()> {
        let (name, tree) = definition(rest.text, rest.start)?;
        let scope = self.draft.scope(&self.data, budget);
        if scope.variables.named(&name).is_some() {
            return Err(Fault::new(format!("{name} is already a variable"))
                .at(&(rest.start..rest.start + 1)));
        }
        let value = scope.constant(&tree)?;
        self.data.insert(name, value.into());
        Ok(())
    }
}

/// The text with spaces for its comments, so that each byte keeps its place.
fn uncommented(text: &str) -> String {
    let line = |line: &str| {
        let kept = line.split('#').next().unwrap_or(line);
        format!("{kept}{}\n", " ".repeat(line.len() - kept.len()))
    };
    text.split('\n').map(line).collect()
}

/// The bytes of each statement. One goes on while a bracket is open, or after a comma or an operator.
fn statements(text: &str) -> Vec<Range<usize>> {
    let (mut all, mut open, mut end) = (Vec::<Range<usize>>::new(), 0usize, 0);
    let mut goes_on = false;
    for line in text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        if line.trim().is_empty() {
            continue;
        }
        match all.last_mut() {
            Some(last) if goes_on && !is_statement(Words::of(line)) => last.end = end,
            _ => {
                all.push(start..end);
                open = 0;
            }
        }
        open = (open + line.matches(['(', '[']).count())
            .saturating_sub(line.matches([')', ']']).count());
        goes_on = open > 0 || line.trim_end().ends_with([',', '+', '-', '*', '=']);
    }
    all
}

/// The fault of the statement at byte `start`, with its line quoted and a caret under the cause.
fn located(source: &Source, start: usize, fault: Fault) -> Error {
    let (text, place) = (source.text(), fault.place.unwrap_or_default());
    let (before, after) = text.split_at(start + place.start);
    let number = before.matches('\n').count() + 1;
    let before = before.rsplit('\n').next().unwrap_or_default();
    let after = after.split('\n').next().unwrap_or_default();
    let shown = |text: &str| printable(&text.replace('\t', " "));
    let lead = match before.char_indices().rev().nth(CONTEXT) {
        Some((at, _)) => format!("...{}", shown(&before[at..])),
        None => shown(before),
    };
    let (tail, dots) = after
        .char_indices()
        .nth(CONTEXT)
        .map_or((after, ""), |(at, _)| (&after[..at], "..."));
    let marks = shown(&tail[..place.len().min(tail.len())])
        .chars()
        .count()
        .max(1);
    let hint = fault.hint.map(|hint| format!("\n  {}", printable(&hint)));
    Error::Input {
        file: printable(source.name()),
        line: Some(number),
        remedy: None,
        cause: format!(
            "{}\n  {lead}{}{dots}\n  {}{}{}",
            printable(&fault.message),
            shown(tail),
            " ".repeat(lead.chars().count()),
            "^".repeat(marks),
            hint.unwrap_or_default()
        ),
    }
}

pub(in crate::format) fn write(problem: &Problem) -> Result<Written> {
    let listing = Draft::of(problem)?.listing();
    let change = match *problem.body {
        Body::Matrix(_) => {
            Some("the variables are the entries of X on and below its diagonal, row by row")
        }
        _ if !problem.names().is_empty() && listing.variables.labels() != problem.names() => {
            Some("the variables are the vector x, since not all their names are plain words")
        }
        _ => None,
    };
    Ok(Written {
        text: format!("{HEADER}{VERSION}\n{}\n", listing.whole()),
        changes: Vec::from_iter(change.map(String::from)),
    })
}
