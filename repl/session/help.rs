//! `help`.

use proxpath::Quantity;

use super::settings::{self, name_of};
use super::state::Session;
use super::vocabulary;
use super::word::{self, Word};
use crate::expression::FUNCTIONS;
use crate::line::{Outcome, Piece};
use crate::terminal::style::Style;
use crate::terminal::table::{table, wrapped};

pub const GREETING: &str = "
  example box    load a problem (`example` lists more, `load FILE` reads yours)
  variable x[3]  or type one: then `minimize ...`, `subject to ...` and `show`
  step           take one step of the method
  checks         see each lemma at work
  help           list every word; Tab completes, Ctrl-D leaves";

impl Session {
    pub(super) fn help(&mut self, words: &'static [Word], rest: Piece) -> Outcome<String> {
        let (topic, detail) = rest.first_word();
        let rows: Vec<[String; 2]> = match topic.text {
            "" => words
                .iter()
                .map(|word| [word.usage(), word.about.into()])
                .collect(),
            "names" => {
                let library = Quantity::all()
                    .iter()
                    .map(|quantity| (quantity.name, quantity.meaning));
                library
                    .chain(vocabulary::added())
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
            "algebra" => return Ok(algebra()),
            "set" if !detail.is_empty() => return setting(detail),
            name if Quantity::named(name).is_some() => return self.explain(topic),
            name => {
                return word::named(words, name)
                    .map(page)
                    .map_err(|fault| fault.at(&topic.place()));
            }
        };
        let more = if topic.is_empty() {
            "\n\nMore: `help WORD`, `help algebra`, `help names`, `help functions`."
        } else {
            ""
        };
        Ok(table(&rows) + more)
    }
}

/// What a problem may be made of.
fn algebra() -> String {
    let section = |(title, entries): (&str, &[(&str, &str)])| {
        let rows: Vec<_> = entries
            .iter()
            .map(|(usage, about)| [format!("  {usage}"), (*about).into()])
            .collect();
        format!("{}\n{}", Style::Heading.paint(title), table(&rows))
    };
    let sections: Vec<_> = ["Functions", "Constraints"]
        .into_iter()
        .zip(proxpath::algebra::vocabulary())
        .map(section)
        .collect();
    let operators = "Operators: + - * / ^, and ' to transpose. `*` after a matrix is the matrix product, as `@` always is. \
                     Indices count from 0, and x[1:3] is x[1] and x[2].";
    format!("{}\n\n{}", sections.join("\n\n"), wrapped(operators))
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

pub fn values(flag: &clap::Arg) -> Vec<String> {
    match settings::is_switch(flag) {
        true => vec!["on".into(), "off".into()],
        false => flag
            .get_possible_values()
            .iter()
            .map(|value| value.get_name().into())
            .collect(),
    }
}
