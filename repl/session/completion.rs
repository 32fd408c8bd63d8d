//! What the line editor asks about the words.

use super::help::values;
use super::settings::{self, name_of};
use super::state::Session;
use super::vocabulary;
use super::word::{self, Word};
use super::words::WORDS;
use crate::examples::EXAMPLES;
use crate::expression::FUNCTIONS;

/// The arguments of the word that is called so.
pub fn usage(name: &str) -> Option<&'static str> {
    word::named(WORDS, name).ok().map(|word| word.arguments)
}

impl Session {
    /// What may follow these words of a line; `None` where that is a file.
    pub fn completions(&self, before: &[&str]) -> Option<Vec<String>> {
        let owned = |names: &[&str]| {
            names
                .iter()
                .map(|name| (*name).to_owned())
                .collect::<Vec<_>>()
        };
        let commands = || {
            WORDS
                .iter()
                .map(|word| word.name().to_owned())
                .collect::<Vec<_>>()
        };
        let Some((first, rest)) = before.split_first() else {
            return Some(commands());
        };
        let checks = self.now().map(|run| run.checks()).unwrap_or_default();
        let names: Vec<_> = vocabulary::all()
            .chain(checks.iter().map(|check| check.name))
            .collect();
        let functions = FUNCTIONS
            .iter()
            .map(|function| format!("{}(", function.name));
        let terms = [owned(&names), functions.collect(), self.declared_names()].concat();
        let setting_names = || {
            settings::all()
                .iter()
                .map(|flag| name_of(flag).to_owned())
                .collect::<Vec<_>>()
        };
        let [of_problems, sets] = proxpath::algebra::vocabulary();
        let calls = of_problems.iter().chain(sets).filter_map(|(usage, _)| {
            usage
                .split_inclusive('(')
                .next()
                .filter(|stem| stem.ends_with('('))
        });
        let algebra = [calls.map(str::to_owned).collect(), self.declared_names()].concat();
        let precisions = owned(&["auto", "f64", "128", "256"]);
        Some(
            match (word::named(WORDS, first).map_or("print", Word::name), rest) {
                ("load" | "save" | "certify" | "write" | "phases" | "replay", _) => return None,
                (
                    "set",
                    ["x0" | "trace" | "certificate" | "solution" | "checkpoint" | "resume"],
                ) => return None,
                ("example", []) => EXAMPLES.iter().map(|example| example.name.into()).collect(),
                ("set" | "sweep", []) | ("help", ["set"]) | ("argmax" | "argmin", [.., "over"]) => {
                    setting_names()
                }
                ("sweep", [_]) => owned(&["from", "in"]),
                ("subject", []) => owned(&["to"]),
                ("subject", [.., "by"]) => owned(&["prox"]),
                ("minimize" | "maximize" | "subject", _) => algebra,
                ("precision", []) | ("set", ["precision"]) => precisions,
                ("set", [name]) => settings::find(name)
                    .map(|flag| values(&flag))
                    .unwrap_or_default(),
                ("help", []) => [commands(), owned(&["names", "functions", "algebra"])].concat(),
                ("compare", [] | [_]) => [
                    precisions,
                    values(&settings::find("method").ok()?),
                    setting_names(),
                ]
                .concat(),
                ("break", []) => owned(&["when", "on violation", "at"]),
                ("run", []) => owned(&["back"]),
                ("checks", []) => owned(&["all"]),
                ("explain", []) => owned(&names),
                ("plot", []) => [terms, owned(&["path", "clusters", "sweep"])].concat(),
                (
                    "print" | "break" | "watch" | "plot" | "set" | "compare" | "let" | "table"
                    | "sweep" | "argmax" | "argmin",
                    _,
                ) => terms,
                _ => Vec::new(),
            },
        )
    }
}
