//! What the names in an expression mean: the library's quantities and checks, and a few of the session's own.

use proxpath::algebra::{Array, Tree};
use proxpath::{Check, Float, MatrixSolution, Model, Quantity, Run, Verdict};

use super::constants::{EXTREMES, OF_THE_METHOD, constant};
use super::state::Session;
use super::timeline::Timeline;
use super::vocabulary::{Need, OF_THE_START, all};
use crate::expression::{FUNCTIONS, Scope, Value, canonical, value};
use crate::line::{self, Outcome};

/// The bits that a typed number has beyond those that can be shown.
const GUARD_BITS: u32 = 64;

pub const NO_RUN: &str = "there is no run";

/// The names at one state of a run, or before there is one.
pub struct Names<'a> {
    session: &'a Session,
    /// The run that the state belongs to.
    timeline: Option<&'a Timeline>,
    state: Option<&'a Run>,
}

impl Session {
    /// The names of `let`, and those of the variables.
    pub(super) fn declared_names(&self) -> Vec<String> {
        let subject = self
            .subject
            .as_ref()
            .filter(|subject| subject.input.loaded.problem.model().is_none());
        let variables = subject.and_then(|subject| Some(subject.draft().ok()?.names()));
        let lets = self
            .lets
            .exact
            .keys()
            .chain(self.lets.rounded.keys())
            .cloned();
        lets.chain(variables.unwrap_or_default()).collect()
    }

    pub(super) fn scope(&self) -> Names<'_> {
        Names {
            session: self,
            timeline: self.timeline().ok(),
            state: self.now().ok(),
        }
    }

    pub(super) fn scope_at<'a>(&'a self, state: &'a Run) -> Names<'a> {
        Names {
            state: Some(state),
            ..self.scope()
        }
    }
}

pub fn check_named(state: &Run, name: &str) -> Outcome<Check> {
    let checks = state.checks();
    let found = checks.iter().find(|check| check.name == name).cloned();
    found.ok_or_else(|| {
        line::unknown(
            "check",
            name,
            checks.iter().map(|check| check.name),
            "checks all",
        )
    })
}

impl Names<'_> {
    fn counts(&self, counts: &[usize]) -> Value {
        Value::Vector(
            counts
                .iter()
                .map(|count| Float::with_val(self.bits(), *count))
                .collect(),
        )
    }

    fn quantity(&self, state: &Run, name: &str) -> Value {
        match state.value(name) {
            Ok(proxpath::Value::Scalar(number)) => Value::Number(number),
            Ok(proxpath::Value::Vector(entries)) => Value::Vector(entries),
            Ok(proxpath::Value::Matrix(matrix)) if !matrix.is_empty() => {
                Value::Matrix(matrix.ncols(), matrix.transpose().iter().cloned().collect())
            }
            Ok(proxpath::Value::Indices(indices)) => self.counts(&indices),
            Ok(_) => Value::Undefined("it has no entries to show".into()),
            Err(why) => Value::Undefined(why.to_string()),
        }
    }

    fn of_session(&self, state: &Run, name: &str) -> Option<Value> {
        let rounded = || {
            MatrixSolution::new(state.problem(), self.quantity(state, "x").entries())
                .filter(|solution| !solution.labels.is_empty())
        };
        match name {
            "violation" => Some(Value::Truth(!state.violations().is_empty())),
            "failing" => {
                let checks = state.checks();
                let failing: Vec<_> = checks
                    .iter()
                    .filter(|check| check.verdict == Verdict::Fails)
                    .map(|check| check.name)
                    .collect();
                Some(match failing.is_empty() {
                    true => Value::Undefined("no check fails here".into()),
                    false => Value::Text(failing.join(" ")),
                })
            }
            "bits" => Some(Value::Number(Float::with_val(self.bits(), state.bits()))),
            "labels" => Some(self.counts(&rounded()?.labels)),
            "cut" => Some(Value::Number(Float::with_val(
                self.bits(),
                rounded()?.value,
            ))),
            _ => (state.problem().model() == Some(Model::Cluster)).then(|| {
                let (x, half) = (self.quantity(state, "x"), state.problem().size() / 2);
                let rows = x.entries().chunks(2 * half).take(half);
                Value::Matrix(half, rows.flat_map(|row| &row[half..]).cloned().collect())
            }),
        }
    }

    /// The place in x of each entry of the variable that this name means here, if it means one.
    pub fn variable(&self, name: &str) -> Option<Array<usize>> {
        let subject = self.session.subject.as_ref()?;
        let is_hidden = name == "x"
            || !subject.is_typed() && (self.session.lets.has(name) || is_built_in(name));
        if is_hidden || name.starts_with('$') || subject.input.loaded.problem.model().is_some() {
            return None;
        }
        subject.draft().ok()?.columns(name)
    }

    /// Whether a variable or a name of `let` stands in front of any built-in one.
    pub fn is_declared(&self, name: &str) -> bool {
        self.session.lets.has(name) || self.variable(name).is_some()
    }

    /// What must be at hand for a name, a function or `@` to have its value.
    pub fn need(&self, name: &str) -> Need {
        let listed = canonical(name);
        let is_function = FUNCTIONS
            .iter()
            .any(|function| function.name == name && function.is_pure());
        match listed.as_str() {
            _ if self.variable(name).is_some() => Need::Step,
            _ if self.session.lets.has(name) || is_function => Need::Settings,
            name if OF_THE_METHOD.contains(&name)
                || EXTREMES.iter().any(|(extreme, _)| *extreme == name) =>
            {
                Need::Settings
            }
            name if OF_THE_START.contains(&name) => Need::Start,
            _ => Need::Step,
        }
    }

    fn built_in(&self, name: &str) -> Outcome<Value> {
        let (session, is_extreme) = (
            self.session,
            EXTREMES.iter().any(|(extreme, _)| *extreme == name),
        );
        if name == "c" && session.subject.is_some() {
            let costs = session.subject()?.draft()?.costs();
            return Ok(Value::of(&costs, |cost| Float::with_val(self.bits(), cost)));
        }
        let Some((timeline, state)) = self.timeline.zip(self.state).filter(|_| !is_extreme) else {
            let is_known =
                session.subject.is_none() || self.need(&format!("${name}")) == Need::Settings;
            return Ok(is_known
                .then(|| constant(&session.settings, name))
                .flatten()
                .unwrap_or_else(no_run));
        };
        let step = |k: usize| Value::Number(Float::with_val(self.bits(), k));
        let undefined = |why: &str| Value::Undefined(why.into());
        Ok(match name {
            "end" => step(timeline.end()?),
            "first_failure" if !state.options().checks => undefined("the checks are off"),
            "first_failure" => timeline
                .first_failure()?
                .map_or_else(|| undefined("no check fails in this run"), step),
            "expected" if state.k() == 0 => undefined("no step leads here"),
            "expected" => {
                let next = timeline
                    .state_at(state.k() - 1)?
                    .and_then(|last| last.step().map_err(|halt| halt.to_string()));
                next.map_or_else(Value::Undefined, |next| self.quantity(&next, "x"))
            }
            _ if Quantity::named(name).is_some() => self.quantity(state, name),
            _ => self
                .of_session(state, name)
                .unwrap_or_else(|| undefined("this problem has none")),
        })
    }

    /// The value of an expression at step k of a run.
    fn within(&self, timeline: &Timeline, k: usize, tree: &Tree) -> Outcome<Value> {
        match timeline.state_at(k)? {
            Ok(state) => value(
                tree,
                &Names {
                    session: self.session,
                    timeline: Some(timeline),
                    state: Some(&state),
                },
            ),
            Err(why) => Ok(Value::Undefined(why)),
        }
    }
}

fn is_built_in(name: &str) -> bool {
    let listed = canonical(name);
    all().any(|known| known == listed)
}

fn no_run() -> Value {
    Value::Undefined(NO_RUN.into())
}

impl Scope for Names<'_> {
    fn bits(&self) -> u32 {
        let shown = self.session.settings.digits() as u32 * 10 / 3;
        shown.max(self.state.map_or(0, Run::bits)) + GUARD_BITS
    }

    fn name(&self, name: &str) -> Outcome<Value> {
        let lets = &self.session.lets;
        if let Some(columns) = self.variable(name) {
            let x = self.state.map(Run::x);
            Ok(x.map_or_else(no_run, |x| Value::of(&columns, |column| x[*column].clone())))
        } else if let Some(exact) = lets.exact.get(name) {
            Ok(Value::of(exact, |entry| {
                Float::with_val(self.bits(), entry)
            }))
        } else if let Some(value) = lets.rounded.get(name) {
            Ok(Value::clone(value))
        } else if is_built_in(name) {
            self.built_in(&canonical(name))
        } else {
            let declared = self.session.declared_names();
            let known = declared
                .iter()
                .map(String::as_str)
                .chain(all().map(|name| -> &str { name }));
            Err(line::unknown("name", name, known, "help names"))
        }
    }

    fn at_step(&self, k: usize, tree: &Tree) -> Outcome<Value> {
        self.timeline
            .map_or(Ok(no_run()), |timeline| self.within(timeline, k, tree))
    }

    fn in_reference(&self, tree: &Tree) -> Outcome<Value> {
        match self.session.traced.as_ref().zip(self.state) {
            Some((traced, state)) => self.within(&traced.reference, state.k(), tree),
            None => Ok(Value::Undefined("no trace is loaded".into())),
        }
    }

    fn local_norm(&self, direction: &[Float], dual: bool) -> Value {
        let norm = |state: &Run| {
            if dual {
                state.dual_norm(direction)
            } else {
                state.norm(direction)
            }
        };
        let value =
            |state| norm(state).map_or_else(|why| Value::Undefined(why.to_string()), Value::Number);
        self.state.map_or_else(no_run, value)
    }

    fn check(&self, name: &str, part: &str) -> Outcome<Value> {
        let Some(state) = self.state else {
            return Ok(no_run());
        };
        let check = check_named(state, name.trim_start_matches('$'))?;
        let number = match part {
            "failed" => return Ok(Value::Truth(check.verdict == Verdict::Fails)),
            "value" => check.value.clone(),
            "bound" => check.bound.clone(),
            _ => check.margin(),
        };
        Ok(number.map_or_else(
            || Value::Undefined(format!("the check {name} has no {part} here")),
            Value::Number,
        ))
    }
}
