//! Copies of the session in which something has another value, for `sweep`, `argmax` and `compare`.

use std::rc::Rc;

use proxpath::Rational;
use proxpath::algebra::{Array, Shape, Tree};
use proxpath::text::parse_number;

use super::settings::{self, Effect, name_of};
use super::state::Session;
use super::subject::{Edit, Subject};
use super::vocabulary::{self, Need};
use crate::expression::{Expression, Value, ascii};
use crate::line::{self, Fault, Outcome, Piece};
use crate::terminal::interrupt;

/// What is varied.
pub enum Parameter {
    Setting(String),
    /// An entry of c.
    Cost(Tree),
    /// A name of `let`, or a new one.
    Name(String),
}

impl Session {
    /// A name that is no setting must be one of `let`, or be in one of the expressions.
    pub(super) fn parameter(
        &self,
        source: Piece,
        expressions: &[Expression],
    ) -> Outcome<Parameter> {
        let name = ascii(source.text);
        match settings::find(&name) {
            _ if self.lets.has(&name) => Ok(Parameter::Name(name)),
            _ if name.starts_with("c[") => Ok(Parameter::Cost(Expression::one(source)?.tree)),
            Ok(flag) if settings::effect(name_of(&flag)) == Effect::Observes => {
                Err(source.fault(format!("the iterates do not depend on {name}")))
            }
            Ok(flag) => Ok(Parameter::Setting(name_of(&flag).into())),
            Err(_) if vocabulary::all().any(|known| known == name) => Err(source
                .fault(format!(
                    "{name} follows from the settings, and cannot be chosen"
                ))
                .hint("`set` lists the settings")),
            Err(_)
                if expressions
                    .iter()
                    .any(|expression| expression.names().contains(&name.as_str())) =>
            {
                Ok(Parameter::Name(name))
            }
            Err(fault) => Err(fault.at(&source.place())),
        }
    }

    /// The text of a value, which for a number may be computed.
    pub(super) fn value_for(&mut self, parameter: &Parameter, source: Piece) -> Outcome<String> {
        match parameter {
            Parameter::Setting(name) => self.setting_value(name, source),
            _ => Ok(proxpath::text::exact(&self.number(source)?)),
        }
    }

    /// A copy whose run, if it has a problem, is yet to start.
    pub(super) fn unstarted(&self) -> Self {
        let mut copy = self.clone();
        copy.adopt(self.subject.clone());
        copy
    }

    /// Gives a parameter of such a copy a value. The lines of a typed problem are read again with it.
    pub(super) fn vary(&mut self, parameter: &Parameter, value: &str) -> Outcome<()> {
        let number = || {
            Ok::<Array<Rational>, Fault>(Array {
                shape: Shape::Scalar,
                entries: vec![parse_number(value)?],
            })
        };
        let subject = match parameter {
            Parameter::Setting(name) => {
                self.settings.set(name, value)?;
                match settings::effect(name) {
                    Effect::Reads => Some(self.subject_as_set()?),
                    _ => self.subject.clone(),
                }
            }
            Parameter::Cost(part) => {
                let edit = Edit {
                    line: format!("set c {value}"),
                    costs: Some((part.clone(), number()?)),
                    data: self.lets.data(),
                };
                Subject::edited(Some(self.subject()?), [edit.into()])?
            }
            Parameter::Name(name) => {
                self.name_exactly(name, number()?);
                let with_value = |edit: &Rc<Edit>| {
                    let mut edit = Edit::clone(edit);
                    edit.data
                        .entry(name.clone())
                        .and_modify(|old| *old = self.lets.exact[name].clone());
                    Rc::new(edit)
                };
                match &self.subject {
                    // The fault of an earlier line has no place in this one.
                    Some(subject) => subject
                        .remade(subject.edits.iter().map(with_value))
                        .map_err(|fault| Fault::new(fault.message))?,
                    None => None,
                }
            }
        };
        self.adopt(subject);
        Ok(())
    }

    fn need_of(&self, expression: &Expression) -> Need {
        let (all, present) = (expression.names(), expression.present_names());
        let elsewhere = (all.len() > present.len()).then_some(Need::Start);
        let needs = present.into_iter().map(|name| self.scope().need(name));
        needs.chain(elsewhere).max().unwrap_or(Need::Settings)
    }

    /// Starts such a copy, and takes it to step k, as far as the expressions need either.
    pub(super) fn reach(&mut self, k: usize, expressions: &[Expression]) -> Outcome<()> {
        let need = expressions.iter().map(|it| self.need_of(it)).max();
        if self.subject.is_some() && need > Some(Need::Settings) {
            self.start_if_pending()?;
            let k = if need == Some(Need::Step) { k } else { 0 };
            self.timeline_mut()?.go_to(k)?;
        }
        if interrupt::is_raised() {
            Err(line::interrupted())
        } else {
            Ok(())
        }
    }

    /// The expressions at step k of the run that has this value of the parameter. If there is no such step, those that
    /// need it are undefined.
    pub(super) fn values_with(
        &self,
        parameter: &Parameter,
        value: &str,
        k: usize,
        expressions: &[Expression],
    ) -> Outcome<(Vec<Value>, Self)> {
        let mut copy = self.unstarted();
        let reached = (copy.vary(parameter, value)).and_then(|()| copy.reach(k, expressions));
        let has_started = copy.now().is_ok();
        let value = |expression: &Expression| match &reached {
            Err(_) if interrupt::is_raised() => Err(line::interrupted()),
            Err(fault) if !has_started || copy.need_of(expression) == Need::Step => {
                Ok(Value::Undefined(fault.message.clone()))
            }
            _ => expression.value(&copy.scope()),
        };
        Ok((expressions.iter().map(value).collect::<Outcome<_>>()?, copy))
    }
}
