//! `help`, and what the line editor asks about the words.

use proxpath::Quantity;

use super::settings::{self, name_of};
use super::words::{self, WORDS, Word};
use super::{Session, names};
use crate::examples::EXAMPLES;
use crate::expression::FUNCTIONS;
use crate::line::{Outcome, Piece};
use crate::terminal::style::Style;
use crate::terminal::table::{table, wrapped};

pub const GREETING: &str = "
  example box    load a problem (`example` lists more, `load FILE` reads yours)
  step           take one step of the method
  checks         see each lemma at work
  help           list every word; Tab completes, Ctrl-D leaves";

impl Session {
    pub(super) fn help(&mut self, rest: Piece) -> Outcome<String> {
        let (topic, detail) = rest.first_word();
        let rows: Vec<[String; 2]> = match topic.text {
            "" => WORDS
                .iter()
                .map(|word| [word.usage(), word.about.into()])
                .collect(),
            "names" => {
                let library = Quantity::all()
                    .iter()
                    .map(|quantity| (quantity.name, quantity.meaning));
                library
                    .chain(names::OWN.iter().copied())
                    .map(|(name, meaning)| [name.into(), meaning.into()])
                    .collect()
            }
            "functions" => FUNCTIONS
                .iter()
                .map(|function| {
                    [
                        format!("{}({})", function.name, function.arguments),
                        function.about.into(),
                    ]
                })
                .collect(),
            "set" if !detail.is_empty() => return setting(detail),
            name if Quantity::named(name).is_some() => return self.explain(topic),
            name => {
                return words::named(name)
                    .map(page)
                    .map_err(|fault| fault.at(&topic.place()));
            }
        };
        let more = if topic.is_empty() {
            "\n\nMore: `help WORD`, `help names`, `help functions`."
        } else {
            ""
        };
        Ok(table(&rows) + more)
    }
}

fn page(word: &Word) -> String {
    let mut lines = vec![format!(
        "{}: {}",
        Style::Heading.paint(&word.usage()),
        word.about
    )];
    lines.extend((!word.details.is_empty()).then(|| word.details.into()));
    lines.extend((word.names.len() > 1).then(|| format!("Also: {}.", word.names[1..].join(", "))));
    let text: Vec<_> = lines.iter().map(|line| wrapped(line)).collect();
    format!(
        "{}\nFor example:\n  {}",
        text.join("\n"),
        word.examples.join("\n  ")
    )
}

fn setting(name: Piece) -> Outcome<String> {
    let flag = settings::find(name.text).map_err(|fault| fault.at(&name.place()))?;
    let placeholder = flag
        .get_value_names()
        .and_then(<[_]>::first)
        .map(ToString::to_string);
    let values = Some(values(&flag).join("|")).filter(|values| !values.is_empty());
    let usage = format!(
        "set {} {}",
        name_of(&flag),
        values.or(placeholder).unwrap_or_default()
    );
    let about = flag.get_help().map(ToString::to_string).unwrap_or_default();
    Ok(format!(
        "{}\n{}",
        Style::Heading.paint(&usage),
        wrapped(&about)
    ))
}

fn values(flag: &clap::Arg) -> Vec<String> {
    match settings::is_switch(flag) {
        true => vec!["on".into(), "off".into()],
        false => flag
            .get_possible_values()
            .iter()
            .map(|value| value.get_name().into())
            .collect(),
    }
}

/// The arguments of the word that is called so.
pub fn usage(name: &str) -> Option<&'static str> {
    words::named(name).ok().map(|word| word.arguments)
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
        let names: Vec<_> = names::all()
            .chain(checks.iter().map(|check| check.name))
            .collect();
        let functions = FUNCTIONS
            .iter()
            .map(|function| format!("{}(", function.name));
        let terms = [owned(&names), functions.collect()].concat();
        let precisions = owned(&["auto", "f64", "128", "256"]);
        Some(
            match (words::named(first).map_or("print", Word::name), rest) {
                ("load" | "save" | "certify", _) => return None,
                (
                    "set",
                    ["x0" | "trace" | "certificate" | "solution" | "checkpoint" | "resume"],
                ) => return None,
                ("example", []) => EXAMPLES.iter().map(|example| example.name.into()).collect(),
                ("set", []) | ("help", ["set"]) => settings::all()
                    .iter()
                    .map(|flag| name_of(flag).into())
                    .collect(),
                ("precision", []) | ("set", ["precision"]) => precisions,
                ("set", [name]) => settings::find(name)
                    .map(|flag| values(&flag))
                    .unwrap_or_default(),
                ("help", []) => [commands(), owned(&["names", "functions"])].concat(),
                ("compare", [] | [_]) => {
                    [precisions, values(&settings::find("method").ok()?)].concat()
                }
                ("break", []) => owned(&["when", "on violation", "at"]),
                ("run", []) => owned(&["back"]),
                ("checks", []) => owned(&["all"]),
                ("explain", []) => owned(&names),
                ("plot", []) => [terms, owned(&["path", "clusters"])].concat(),
                ("print" | "break" | "watch" | "plot" | "set" | "compare", _) => terms,
                _ => Vec::new(),
            },
        )
    }
}
