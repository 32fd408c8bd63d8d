//! `explain`: a quantity's formula with the present numbers in it, and what a check says.

use proxpath::{Check, Quantity, Run};

use super::{Session, names};
use crate::expression::{Scope, Value, ascii};
use crate::line::{Fault, Outcome, Piece};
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
        let name = ascii(rest.text);
        let checks = self.now().map(Run::checks).unwrap_or_default();
        let quantity = Quantity::named(&name).map(|quantity| self.explain_quantity(quantity));
        let own = names::OWN.iter().find(|(own, _)| *own == name);
        let check = checks.iter().find(|check| check.name == name);
        let parts: Vec<_> = (quantity.transpose()?.into_iter())
            .chain(own.map(|(name, meaning)| heading(name, meaning)))
            .chain(check.map(|check| self.explain_check(check)))
            .collect();
        if parts.is_empty() {
            let known = names::all().chain(checks.iter().map(|check| check.name));
            return Err(Fault::unknown("name", rest.text, known, "help names").at(&rest.place()));
        }
        Ok(parts.join("\n\n"))
    }

    fn explain_quantity(&self, quantity: &'static Quantity) -> Outcome<String> {
        let value = self.scope().name(quantity.name)?;
        let formula = self.now().map_or("", |run| run.formula(quantity));
        let numbers = filled(formula, |name| match self.scope().name(name) {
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
        section(&format!("the check {}", check.name), check.statement, rows)
    }

    fn named(&self, name: &str) -> Outcome<String> {
        Ok(format!(
            "{name} = {}",
            self.scope().name(name)?.inline(self.settings.digits(), 40)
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
