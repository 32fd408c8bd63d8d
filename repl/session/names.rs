//! What the names in an expression mean: the library's quantities and checks, and a few of the session's own.

use proxpath::{Check, Constants, Float, MatrixSolution, Model, Quantity, Run, Verdict};

use super::Session;
use crate::expression::{Scope, Value};
use crate::line::{Fault, Outcome};

/// The bits that a typed number has beyond those that can be shown.
const GUARD_BITS: u32 = 64;

/// The names that are not the library's, and their meanings.
pub const OWN: &[(&str, &str)] = &[
    ("violation", "whether a check fails at this step"),
    ("bits", "the precision of this step"),
    (
        "K",
        "clustering: the block of X that stands for the affinities",
    ),
    (
        "labels",
        "the side, part or cluster of each node, rounded from X",
    ),
    (
        "cut",
        "the weight of that cut, or those clusters' disagreement",
    ),
];

pub fn all() -> impl Iterator<Item = &'static str> {
    let library = Quantity::all().iter().map(|quantity| quantity.name);
    library.chain(OWN.iter().map(|(name, _)| *name))
}

/// The names at one state of a run, or before there is one.
pub struct Names<'a> {
    session: &'a Session,
    state: Option<&'a Run>,
}

impl Session {
    pub(super) fn scope(&self) -> Names<'_> {
        Names {
            session: self,
            state: self.now().ok(),
        }
    }

    pub(super) fn scope_at<'a>(&'a self, state: &'a Run) -> Names<'a> {
        Names {
            session: self,
            state: Some(state),
        }
    }
}

pub fn check_named(state: &Run, name: &str) -> Outcome<Check> {
    let checks = state.checks();
    let found = checks.iter().find(|check| check.name == name).cloned();
    found.ok_or_else(|| {
        Fault::unknown(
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

    fn own(&self, state: &Run, name: &str) -> Option<Value> {
        let rounded = || MatrixSolution::new(state.problem(), self.quantity(state, "x").entries());
        match name {
            "violation" => Some(Value::Truth(!state.violations().is_empty())),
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

    /// The method's constants need no problem.
    fn constant(&self, name: &str) -> Option<Value> {
        let options = self.session.settings.options().ok()?;
        let digits = self.session.settings.digits() as u32;
        let pick: fn(Constants) -> Float = match name {
            "beta" => |constants| constants.beta,
            "q" => |constants| constants.q,
            "delta" => |constants| constants.delta,
            "c_beta" => |constants| constants.c_beta,
            _ => return None,
        };
        Some(Value::Number(pick(
            Constants::new(options.method, options.beta.as_ref(), None, digits).ok()?,
        )))
    }
}

fn no_run() -> Value {
    Value::Undefined("there is no run".into())
}

impl Scope for Names<'_> {
    fn bits(&self) -> u32 {
        let shown = self.session.settings.digits() as u32 * 10 / 3;
        shown.max(self.state.map_or(0, Run::bits)) + GUARD_BITS
    }

    fn name(&self, name: &str) -> Outcome<Value> {
        let quantity = Quantity::named(name);
        if quantity.is_none() && !OWN.iter().any(|(own, _)| *own == name) {
            return Err(Fault::unknown("name", name, all(), "help names"));
        }
        Ok(match (self.state, quantity) {
            (None, _) => self.constant(name).unwrap_or_else(no_run),
            (Some(state), Some(quantity)) => self.quantity(state, quantity.name),
            (Some(state), None) => self
                .own(state, name)
                .unwrap_or_else(|| Value::Undefined("this problem has none".into())),
        })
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
        let check = check_named(state, name)?;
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
