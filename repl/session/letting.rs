//! `let`, and the exact values that other words take.

use proxpath::Rational;
use proxpath::algebra::{Array, Shape, constant, definition};
use proxpath::text::parse_number;

use super::state::Session;
use super::vocabulary;
use crate::expression::{Expression, Scope, Value, unhyphenated};
use crate::line::{Fault, Outcome, Piece};
use crate::terminal;

impl Session {
    pub(super) fn define(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            let names = self.lets.exact.keys().chain(self.lets.rounded.keys());
            let lines = names
                .map(|name| self.named_value(name))
                .collect::<Outcome<Vec<_>>>()?;
            return Ok(if lines.is_empty() {
                "nothing has been named".into()
            } else {
                lines.join("\n")
            });
        }
        let (name, tree) = definition(&unhyphenated(rest.text), rest.start)?;
        let (head, source) = rest.split(|c| c == '=');
        if name == "x"
            || self
                .scope()
                .variable(&name)
                .is_some_and(|_| self.subject().is_ok_and(|subject| subject.is_typed()))
        {
            return Err(head
                .fault(format!("{name} is a variable"))
                .hint("choose another name"));
        }
        match constant(&tree, &self.lets.exact) {
            Ok(value) => self.name_exactly(&name, value),
            Err(inexact) => {
                // Some functions, such as `eye`, are only those of a problem.
                let is_foreign = |fault: &Fault| {
                    fault.message.starts_with("unknown function") && fault.place != inexact.place
                };
                let value = self.defined(source).map_err(|fault| {
                    if is_foreign(&fault) {
                        inexact.clone()
                    } else {
                        fault
                    }
                })?;
                self.lets.exact.remove(&name);
                self.lets.rounded.insert(name.clone(), value.into());
            }
        }
        let hiding = vocabulary::all()
            .any(|known| known == name)
            .then(|| format!("\nthis hides the built-in {name}, which is now ${name}"));
        Ok(self.named_value(&name)? + &hiding.unwrap_or_default())
    }

    pub(super) fn name_exactly(&mut self, name: &str, value: Array<Rational>) {
        self.lets.rounded.remove(name);
        self.lets.exact.insert(name.into(), value.into());
    }

    fn named_value(&self, name: &str) -> Outcome<String> {
        Ok(self
            .scope()
            .name(name)?
            .named(name, self.settings.digits(), terminal::columns()))
    }

    /// The value of an expression at this step, which must have one.
    fn defined(&mut self, source: Piece) -> Outcome<Value> {
        self.start_if_pending()?;
        match Expression::one(source)?.value(&self.scope())? {
            Value::Undefined(why) => self
                .now()
                .and(Err(source.fault(format!("this has no value: {why}")))),
            value => Ok(value),
        }
    }

    /// The value of an expression: exact if it is made of typed numbers, and otherwise with all the digits that it has.
    pub(super) fn numbers(&mut self, source: Piece) -> Outcome<Array<Rational>> {
        if let Ok(number) = parse_number(source.text) {
            return Ok(Array {
                shape: Shape::Scalar,
                entries: vec![number],
            });
        } else if let Ok(exact) = constant(&Expression::one(source)?.tree, &self.lets.exact) {
            return Ok(exact);
        }
        let value = self.defined(source)?;
        value.decimals().ok_or_else(|| {
            source.fault(format!(
                "expected a number, and this is {}",
                value.inline(6, 20)
            ))
        })
    }

    pub(super) fn number(&mut self, source: Piece) -> Outcome<Rational> {
        match self.numbers(source)? {
            Array {
                shape: Shape::Scalar,
                mut entries,
            } => Ok(entries.remove(0)),
            other => Err(source.fault(format!("expected a number, and this is {}", other.shape))),
        }
    }
}
