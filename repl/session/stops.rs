//! The breakpoints and the watches.

use crate::expression::{Expression, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// Stops where it is true.
    Break,
    /// Stops where it differs from the step before.
    Change,
    /// A real number, which differs at every step. It is only shown.
    Show,
}

#[derive(Clone)]
pub struct Stop {
    pub number: usize,
    pub kind: Kind,
    pub expression: Expression,
}

#[derive(Clone, Default)]
pub struct Stops {
    pub list: Vec<Stop>,
    pub made: usize,
    /// Whether `run` has stopped once at a start whose checks fail.
    pub has_refused_start: bool,
}

/// The values that a change is measured from.
pub type Watched = Vec<Value>;

impl Stop {
    pub fn title(&self) -> String {
        let kind = if self.kind == Kind::Break {
            "breakpoint"
        } else {
            "watch"
        };
        format!("{kind} {}", self.number)
    }

    pub fn row(&self) -> [String; 2] {
        let text = &self.expression.text;
        let effect = match self.kind {
            Kind::Break => format!("stops when {text}"),
            Kind::Change => format!("stops when {text} changes"),
            Kind::Show => format!("shows {text}"),
        };
        [format!("{}:", self.title()), effect]
    }
}
