//! The kinds of line that a problem is made of.

use super::fault::{Fault, Outcome};
use super::syntax::{Node, Tree, is_name_character, parse};
use crate::problem::Sense;

pub(super) enum Statement {
    /// Each `name` or `name[sizes]`, and whether the matrices among them are symmetric.
    Variables(Vec<Tree>, bool),
    Objective(Sense, Tree),
    /// The constraints, and whether they go into g.
    Constraints(Vec<Tree>, bool),
}

/// A part of a line, with no space at either end, and the byte at which it starts.
#[derive(Clone, Copy)]
pub(super) struct Words<'a> {
    pub(super) text: &'a str,
    pub(super) start: usize,
}

impl<'a> Words<'a> {
    /// A line without its comment.
    pub(super) fn of(line: &'a str) -> Self {
        Self {
            text: line.split('#').next().unwrap_or(line).trim_end(),
            start: 0,
        }
        .skip(0)
    }

    fn skip(self, bytes: usize) -> Self {
        let text = self.text[bytes..].trim_start();
        Self {
            text,
            start: self.start + self.text.len() - text.len(),
        }
    }

    /// What follows, if the first word is one of these.
    pub(super) fn after(self, words: &[&str]) -> Option<Self> {
        let is_first = |word: &&&str| {
            self.text
                .strip_prefix(**word)
                .is_some_and(|rest| !rest.starts_with(is_name_character))
        };
        words
            .iter()
            .find(is_first)
            .map(|word| self.skip(word.len()))
    }

    /// What comes before, if the last word is this one.
    fn before(self, word: &str) -> Option<Self> {
        let text = self
            .text
            .strip_suffix(word)
            .filter(|rest| rest.ends_with(char::is_whitespace))?;
        Some(Self {
            text: text.trim_end(),
            ..self
        })
    }

    fn trees(self) -> Outcome<Vec<Tree>> {
        parse(self.text, self.start)
    }

    /// What follows `subject to`.
    pub(super) fn after_subject_to(self) -> Option<Self> {
        let long = self
            .after(&["subject"])
            .and_then(|rest| rest.after(&["to"]));
        long.or_else(|| self.after(&["s.t."]))
    }
}

pub(super) const VARIABLE: &[&str] = &["variable", "variables"];
const MINIMIZE: &[&str] = &["minimize", "minimise"];
const MAXIMIZE: &[&str] = &["maximize", "maximise"];

impl Statement {
    pub(super) fn read(line: Words) -> Outcome<Self> {
        let objective = |sense, rest: Words| Ok(Self::Objective(sense, one(rest.trees()?)?));
        if let Some(rest) = line.after(VARIABLE) {
            let symmetric = rest.before("symmetric").or_else(|| {
                rest.after(&["symmetric"])
                    .filter(|rest| rest.text.starts_with(is_name_character))
            });
            Ok(Self::Variables(
                symmetric.unwrap_or(rest).trees()?,
                symmetric.is_some(),
            ))
        } else if let Some(rest) = line.after(MINIMIZE) {
            objective(Sense::Min, rest)
        } else if let Some(rest) = line.after(MAXIMIZE) {
            objective(Sense::Max, rest)
        } else if let Some(rest) = line.after_subject_to() {
            Self::constraints(rest)
        } else {
            let word = line.text.split_whitespace().next().unwrap_or_default();
            let fault =
                Fault::new("expected `variable`, `minimize`, `maximize`, `subject to` or `let`");
            Err(fault.at(&(line.start..line.start + word.len())))
        }
    }

    /// What follows `subject to`.
    pub(super) fn constraints(rest: Words) -> Outcome<Self> {
        let by = |word| rest.before(word)?.before("by");
        let trees = by("prox").or(by("barrier")).unwrap_or(rest).trees()?;
        Ok(Self::Constraints(trees, by("prox").is_some()))
    }
}

/// Whether a line starts as a statement does.
pub(super) fn is_statement(line: Words) -> bool {
    let mut starts = [VARIABLE, MINIMIZE, MAXIMIZE, &["let"]].into_iter();
    starts.any(|words| line.after(words).is_some()) || line.after_subject_to().is_some()
}

fn one(mut trees: Vec<Tree>) -> Outcome<Tree> {
    match trees.get(1) {
        Some(second) => Err(Fault::new("expected one expression").at(&second.place)),
        None => Ok(trees.remove(0)),
    }
}

/// The name and the expression of `name = expression`, which lies at byte `start` of its line.
pub fn definition(text: &str, start: usize) -> Result<(String, Tree), Fault> {
    let expected = |length: usize| {
        Fault::new("expected a name, `=` and a value")
            .at(&(start..start + length))
            .hint("as in `let a = 1/3`")
    };
    let (name, value) = text.split_once('=').ok_or_else(|| expected(text.len()))?;
    match one(parse(name, start)?)?.node {
        Node::Name(defined) if !defined.starts_with('$') => {
            Ok((defined, one(parse(value, start + name.len() + 1)?)?))
        }
        _ => Err(expected(name.trim_end().len())),
    }
}
