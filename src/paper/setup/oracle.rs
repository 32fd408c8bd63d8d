//! What the set-up cannot find out by itself.

use rug::Rational;

use crate::error::Error;
use crate::problem::{Problem, Template};

/// Answers the questions that take a solve, by a method that needs no start.
pub(crate) trait Oracle {
    /// A point strictly inside the set and on the equalities, or why none is found.
    fn interior(&self, template: &Template) -> Result<Vec<Rational>, String>;

    /// Whether the set is found to be bounded.
    fn is_bounded(&self, template: &Template) -> bool;

    /// Whether the problem is proved to have no feasible point.
    fn is_infeasible(&self, problem: &Problem) -> bool;
}

/// For problems that raise no such question.
pub(crate) struct NoOracle;

impl Oracle for NoOracle {
    fn interior(&self, _: &Template) -> Result<Vec<Rational>, String> {
        Err("no point inside the set is known".into())
    }

    fn is_bounded(&self, _: &Template) -> bool {
        false
    }

    fn is_infeasible(&self, _: &Problem) -> bool {
        false
    }
}

/// Why no run starts.
pub(crate) enum Refusal {
    /// The input is at fault.
    Input(Error),
    /// The problem has no start, or none was found.
    NoStart(String),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Input(error)
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::Input(error) => error,
            Refusal::NoStart(why) => Self::Usage(why),
        }
    }
}
