//! `explain`: a quantity's formula with the present numbers in it, and what a check says.

use proxpath::{Check, Options, Problem, Quantity, Run};

use super::glossary;
use super::state::Session;
use super::vocabulary::{self, Need};
use crate::examples::EXAMPLES;
use crate::expression::{Scope, Value, ascii, canonical};
use crate::line::{self, Outcome, Piece};
use crate::results::checks::verdict;
use crate::terminal::table::{table, wrapped};
use crate::terminal::{self, style::Style};

/// The digits of a number inside a formula.
const FORMULA_DIGITS: usize = 6;

impl Session {
    pub(super) fn explain(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            return Err(rest.fault("a name is missing"));
        }
        let (name, typed) = (canonical(rest.text), ascii(rest.text));
        let wording = self.now().cloned().or_else(|_| self.run_for_wording())?;
        let checks = wording.checks();
        let declared = self
            .scope()
            .is_declared(&typed)
            .then(|| match self.lets.has(&typed) {
                true => heading(&typed, "a value that `let` has named"),
                false => heading(
                    &typed,
                    "a variable of the problem; `show` prints where it stands",
                ),
            });
        let quantity =
            Quantity::named(&name).map(|quantity| self.explain_quantity(quantity, &wording));
        let added = vocabulary::added()
            .find(|(added, _)| *added == name)
            .map(|(name, meaning)| self.explain_added(name, meaning));
        let check = checks.iter().find(|check| check.name == name);
        let parts: Vec<_> = (declared.into_iter().chain(quantity.transpose()?))
            .chain(added.transpose()?)
            .chain(check.map(|check| self.explain_check(check)))
            .collect();
        if !parts.is_empty() {
            return Ok(parts.join("\n\n"));
        }
        let known = vocabulary::all().chain(checks.iter().map(|check| check.name));
        glossary::explained(rest.text)?
            .ok_or_else(|| line::unknown("name", rest.text, known, "help names").at(&rest.place()))
    }

    /// The formulas and the checks are worded by a run, so where there is none, one on any problem lends its words.
    pub(super) fn run_for_wording(&self) -> Outcome<Run> {
        let mut options = Options::default();
        options.method = self.settings.options()?.method;
        Ok(Run::start(
            &Problem::parse(EXAMPLES[0].source().text())?,
            &options,
        )?)
    }

    fn explain_added(&self, name: &'static str, meaning: &str) -> Outcome<String> {
        let value = match self.scope().need(&format!("${name}")) {
            Need::Settings => self.built_in(name)?.inline(self.settings.digits(), 0),
            _ => String::new(),
        };
        Ok(section(name, meaning, [("value", value)]).trim_end().into())
    }

    fn built_in(&self, name: &str) -> Outcome<Value> {
        self.scope().name(&format!("${name}"))
    }

    fn explain_quantity(&self, quantity: &'static Quantity, wording: &Run) -> Outcome<String> {
        let value = self.built_in(quantity.name)?;
        let formula = wording.formula(quantity);
        let numbers = filled(formula, |name| match self.built_in(name) {
            Ok(Value::Number(number)) if number < 0 => {
                format!("({})", Value::Number(number).inline(FORMULA_DIGITS, 0))
            }
            Ok(number @ Value::Number(_)) => number.inline(FORMULA_DIGITS, 0),
            _ => name.into(),
        });
        let symbols = filled(formula, str::to_owned);
        let rows = [
            (
                "numbers",
                if numbers == symbols {
                    String::new()
                } else {
                    numbers
                },
            ),
            (
                "value",
                value.inline(self.settings.digits(), terminal::columns() * 2 / 3),
            ),
            (
                "bound",
                quantity
                    .bound
                    .map(|bound| self.named(bound))
                    .transpose()?
                    .unwrap_or_default(),
            ),
            ("from", quantity.source.into()),
            ("Coq", quantity.theorem.into()),
            ("erratum", quantity.erratum.unwrap_or_default().into()),
        ];
        Ok(section(
            quantity.name,
            quantity.meaning,
            [("formula", symbols)].into_iter().chain(rows),
        ))
    }

    fn explain_check(&self, check: &Check) -> String {
        let shown = |number: &proxpath::Float| {
            Value::Number(number.clone()).inline(self.settings.digits(), 0)
        };
        let sides = check.value.as_ref().zip(check.bound.as_ref());
        let numbers = sides
            .map(|(value, bound)| format!("{} {} {}", shown(value), check.relation, shown(bound)));
        let rows = [
            ("numbers", numbers.unwrap_or_default()),
            ("verdict", verdict(check.verdict)),
            (
                "note",
                if check.verdict == proxpath::Verdict::Holds {
                    String::new()
                } else {
                    check.advice.clone()
                },
            ),
            ("from", check.source.into()),
            ("Coq", check.theorem.into()),
        ];
        // With no run, the numbers and the verdict would be those of another problem.
        let rows = rows
            .into_iter()
            .skip(if self.now().is_ok() { 0 } else { 3 });
        section(&format!("the check {}", check.name), check.statement, rows)
    }

    fn named(&self, name: &str) -> Outcome<String> {
        Ok(format!(
            "{name} = {}",
            self.built_in(name)?.inline(self.settings.digits(), 40)
        ))
    }
}

fn heading(name: &str, meaning: &str) -> String {
    wrapped(&format!("{}: {meaning}", Style::Heading.paint(name)))
}

/// A heading, and the rows that have something to say.
fn section(
    name: &str,
    meaning: &str,
    rows: impl IntoIterator<Item = (&'static str, String)>,
) -> String {
    let rows = rows.into_iter().filter(|(_, text)| !text.is_empty());
    let rows: Vec<_> = rows
        .map(|(label, text)| [format!("  {label}"), text])
        .collect();
    format!("{}\n{}", heading(name, meaning), table(&rows))
}

/// The formula with each `{name}` replaced.
fn filled(formula: &str, text_of: impl Fn(&str) -> String) -> String {
    let piece = |piece: &str| match piece.split_once('}') {
        Some((name, after)) => text_of(name) + after,
        None => piece.into(),
    };
    formula.split('{').map(piece).collect()
}
