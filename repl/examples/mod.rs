//! The built-in problems: the paper's applications, and a witness for each of its errata.

mod list;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use proxpath::text::Source;
use proxpath::{Custom, Model, Result};

pub use list::EXAMPLES;

use crate::arguments::{self, MethodArguments};

pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    /// Lines of the REPL that show what it is for.
    pub to_try: &'static [&'static str],
    /// The name and text of its file.
    file: (&'static str, &'static str),
    pub model: Option<Model>,
    /// The flags that it is run with, unless others are given.
    pub flags: &'static [(&'static str, &'static str)],
    /// The file's problem under a barrier that no file can spell.
    pub custom: Option<fn() -> Custom>,
}

impl Example {
    pub fn source(&self) -> Source {
        Source::new(self.file.0, self.file.1)
    }

    pub fn settings(&self) -> Result<MethodArguments> {
        let flags = self
            .flags
            .iter()
            .map(|(name, value)| format!("--{name}={value}"));
        arguments::parse(&flags.collect::<Vec<_>>())
    }
}

pub fn find(name: &str) -> Option<&'static Example> {
    EXAMPLES.iter().find(|example| example.name == name)
}

/// The parser of `--example`.
pub fn parser() -> impl TypedValueParser<Value = &'static Example> {
    let names = EXAMPLES.iter();
    let names = names.map(|example| PossibleValue::new(example.name).help(example.about));
    PossibleValuesParser::new(names).try_map(|name| find(&name).ok_or("unknown example"))
}
