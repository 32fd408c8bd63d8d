//! A word of the REPL.

use super::state::Session;
use crate::line::{self, Fault, Outcome, Piece};

pub struct Word {
    /// Its name, then its other spellings.
    pub names: &'static [&'static str],
    pub arguments: &'static str,
    pub about: &'static str,
    /// What `help` adds for this word alone.
    pub details: &'static str,
    /// Lines that work after `example polygon` and `step 10`.
    pub examples: &'static [&'static str],
    pub takes: Takes,
    pub action: fn(&mut Session, Piece) -> Outcome<String>,
}

/// What a word's action is given.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    /// Its arguments, once the run of a changed problem has started.
    Run,
    /// Its arguments alone.
    Arguments,
    /// The whole line, with the word.
    Line,
}

pub fn named(words: &'static [Word], name: &str) -> Outcome<&'static Word> {
    let found = words.iter().find(|word| word.names.contains(&name));
    found.ok_or_else(|| line::unknown("command", name, words.iter().map(Word::name), "help"))
}

impl Word {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn usage(&self) -> String {
        format!("{} {}", self.name(), self.arguments)
            .trim_end()
            .into()
    }

    pub fn is_replayed(&self) -> bool {
        !matches!(self.name(), "save" | "help" | "quit")
    }

    /// A fault of this word, with an example if it points at the arguments and has no better hint.
    pub fn explained(&self, fault: Fault, rest: Piece) -> Fault {
        match fault {
            Fault {
                hint: None,
                place: Some(_),
                ..
            } if rest.is_empty() => fault.hint(format!("as in `{}`", self.examples[0])),
            _ => fault,
        }
    }
}
