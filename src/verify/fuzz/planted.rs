//! A problem whose answer is known exactly.

use std::fmt;

use rug::Rational;

use super::family::Family;
use crate::format::text::{Rounding, decimal, exact};
use crate::problem::{Problem, Sense};
use crate::solve::{Answer, Status};

/// A problem, and the answer that it was built around.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Planted {
    /// The problem. All its numbers are finite decimals.
    pub problem: Problem,
    /// Its answer.
    pub truth: Truth,
    /// Its family.
    pub family: Family,
    /// The dials that are on, such as `scaling 2, degenerate`, or `plain`.
    pub dials: String,
}

/// The answer to a planted problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Truth {
    /// This optimum is reached, in the problem's own sense.
    Optimal(Rational),
    /// No point is feasible.
    Infeasible,
    /// The objective has no bound on the feasible points.
    Unbounded,
}

impl fmt::Display for Truth {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Optimal(optimum) => write!(formatter, "optimal at {}", exact(optimum)),
            Self::Infeasible => formatter.write_str("infeasible"),
            Self::Unbounded => formatter.write_str("unbounded"),
        }
    }
}

impl Planted {
    /// What is false in a result of [`solve`](crate::solve), if anything.
    pub fn contradiction(&self, answer: &Answer) -> Option<String> {
        let (reached, limit) = match self.problem.sense() {
            Sense::Min => (&answer.upper, &answer.lower),
            Sense::Max => (&answer.lower, &answer.upper),
        };
        let (status, bounds_hold) = match &self.truth {
            Truth::Infeasible => (Status::Infeasible, reached.is_none()),
            Truth::Unbounded => (Status::Unbounded, limit.is_none()),
            Truth::Optimal(optimum) => {
                let holds = answer.lower.iter().all(|lower| lower <= optimum)
                    && answer.upper.iter().all(|upper| optimum <= upper)
                    && answer.objective_exact.iter().all(|value| value == optimum);
                (Status::Optimal, holds)
            }
        };
        let decided =
            [Status::Optimal, Status::Infeasible, Status::Unbounded].contains(&answer.status);
        let shown = |bound: &Option<Rational>, rounding| {
            bound
                .as_ref()
                .map_or("none".into(), |bound| decimal(bound, 20, rounding))
        };
        (!bounds_hold || decided && answer.status != status).then(|| {
            format!(
                "proxpath says {:?}, with bounds {} and {}, but the problem was planted to be {}",
                answer.status,
                shown(&answer.lower, Rounding::Down),
                shown(&answer.upper, Rounding::Up),
                self.truth
            )
        })
    }
}
