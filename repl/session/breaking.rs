//! `break`, `watch` and `delete`: what stops a run, and what is shown when it stops.

use proxpath::Run;

use super::state::Session;
use super::stops::{Kind, Stop, Watched};
use crate::expression::{Expression, Value};
use crate::line::{Fault, Outcome, Piece};
use crate::terminal::{self, table::table};

impl Session {
    pub(super) fn add_break(&mut self, rest: Piece) -> Outcome<String> {
        let mut condition = rest;
        while let ("when" | "on" | "if" | "at" | "any", after) =
            (condition.first_word().0.text, condition.first_word().1)
        {
            condition = after;
        }
        let expression = match condition.count() {
            _ if rest.is_empty() => return Ok(self.list_stops()),
            Ok(k) => Expression::fixed(&format!("$k == {k}")),
            Err(_) => Expression::one(condition)?,
        };
        expression.value(&self.scope())?;
        if !expression.is_condition() {
            return Err(condition
                .fault("expected a condition")
                .hint("as in `break when lambda > beta/2`"));
        }
        Ok(self.add(Kind::Break, expression))
    }

    pub(super) fn watch(&mut self, rest: Piece) -> Outcome<String> {
        if rest.is_empty() {
            return Ok(self.list_stops());
        }
        let mut lines = Vec::new();
        for expression in Expression::list(rest)? {
            expression.value(&self.scope())?;
            let kind = if expression.is_discrete() {
                Kind::Change
            } else {
                Kind::Show
            };
            lines.push(self.add(kind, expression));
        }
        if let Ok(now) = self.now() {
            lines.extend(self.watches(now)?);
        }
        Ok(lines.join("\n"))
    }

    pub(super) fn delete(&mut self, rest: Piece) -> Outcome<String> {
        let number = if rest.is_empty() {
            None
        } else {
            Some(rest.count()?)
        };
        let before = self.stops.list.len();
        self.stops
            .list
            .retain(|stop| number.is_some_and(|number| number != stop.number));
        if number.is_some() && self.stops.list.len() == before {
            return Err(rest
                .fault("no breakpoint or watch has this number")
                .hint("`break` lists them"));
        }
        Ok(self.list_stops())
    }

    fn add(&mut self, kind: Kind, expression: Expression) -> String {
        self.stops.made += 1;
        let stop = Stop {
            number: self.stops.made,
            kind,
            expression,
        };
        let line = stop.row().join(" ");
        self.stops.list.push(stop);
        line
    }

    fn list_stops(&self) -> String {
        match self.stops.list.is_empty() {
            true => "there are no breakpoints and no watches".into(),
            false => table(&self.stops.list.iter().map(Stop::row).collect::<Vec<_>>()),
        }
    }

    fn stops_of(&self, kinds: &'static [Kind]) -> impl Iterator<Item = &Stop> {
        self.stops
            .list
            .iter()
            .filter(|stop| kinds.contains(&stop.kind))
    }

    /// A fault here lies in an earlier line, so it names that and points nowhere.
    fn value_of(&self, stop: &Stop, state: &Run) -> Outcome<Value> {
        stop.expression
            .value(&self.scope_at(state))
            .map_err(|fault| {
                let message = format!(
                    "{}, `{}`: {}",
                    stop.title(),
                    stop.expression.text,
                    fault.message
                );
                Fault::new(message).hint(format!("`delete {}` removes it", stop.number))
            })
    }

    /// Each watch as `name = value`.
    pub(super) fn watches(&self, state: &Run) -> Outcome<Vec<String>> {
        let shown = |stop: &Stop| {
            let value = self
                .value_of(stop, state)?
                .inline(self.settings.digits(), terminal::columns() * 2 / 3);
            Ok(format!("{} = {value}", stop.expression.text))
        };
        self.stops_of(&[Kind::Change, Kind::Show])
            .map(shown)
            .collect()
    }

    pub(super) fn watched(&self, state: &Run) -> Outcome<Watched> {
        self.stops_of(&[Kind::Change])
            .map(|stop| self.value_of(stop, state))
            .collect()
    }

    /// Why a run stops at `state`, if it does. `watched` moves on from the step before to this one.
    pub(super) fn stop_at(&self, state: &Run, watched: &mut Watched) -> Outcome<Option<String>> {
        let before = std::mem::replace(watched, self.watched(state)?);
        for stop in self.stops_of(&[Kind::Break]) {
            if self.value_of(stop, state)? == Value::Truth(true) {
                return Ok(Some(format!("{}: {}", stop.title(), stop.expression.text)));
            }
        }
        let mut pairs = self
            .stops_of(&[Kind::Change])
            .zip(before.iter().zip(&*watched));
        Ok(pairs
            .find(|(_, (old, new))| old != new)
            .map(|(stop, (old, new))| {
                let [old, new] = [old, new].map(|value| value.inline(self.settings.digits(), 24));
                format!(
                    "{}: {} went from {old} to {new}",
                    stop.title(),
                    stop.expression.text
                )
            }))
    }
}
