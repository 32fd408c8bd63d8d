//! The proved bounds on an optimum, as something that approx's assertions can compare with a number.

use std::fmt;

use approx::{AbsDiffEq, RelativeEq, UlpsEq};
use rug::float::Round;
use rug::{Float, Rational};

use crate::error::{Error, Result};
use crate::options::{Accuracy, Options};
use crate::problem::{Problem, Sense};
use crate::solve::{Status, solve};

/// More than an `f64` holds.
const DIGITS: u32 = 20;

/// An interval that provably holds a problem's optimum. It equals each `f64` inside it, and is approximately equal to
/// those that are close to it by [`approx`]'s measures.
///
/// A minimum is `+inf` if the problem is infeasible and `-inf` if it is unbounded; a maximum, the other way round.
///
/// ```
/// use approx::{assert_relative_eq, assert_relative_ne};
/// use proxpath::{Problem, fuzz::Enclosure};
///
/// let problem = Problem::parse(r#"{"c": [1, 1], "set": [{"kind": "ball", "radius": 1}]}"#)?;
/// let optimum = Enclosure::of(&problem)?;
/// assert_relative_eq!(optimum, -1.414213, max_relative = 1e-6);
/// assert_relative_ne!(optimum, -1.414, max_relative = 1e-6);
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Enclosure {
    lower: f64,
    upper: f64,
}

impl Enclosure {
    /// Solves the problem to 20 digits, and rounds the bounds outward.
    ///
    /// # Errors
    ///
    /// If proxpath cannot prove that much, so that no assertion passes for want of a bound.
    pub fn of(problem: &Problem) -> Result<Self> {
        let options = Options {
            accuracy: Accuracy::Digits(DIGITS),
            ..Options::default()
        };
        let answer = solve(problem, &options)?;
        let worst = if problem.sense() == Sense::Min {
            f64::INFINITY
        } else {
            f64::NEG_INFINITY
        };
        let rounded = |bound: &Rational, round| {
            Float::with_val_round(f64::MANTISSA_DIGITS, bound, round)
                .0
                .to_f64_round(round)
        };
        let (lower, upper) = match (answer.status, &answer.lower, &answer.upper) {
            (Status::Infeasible, ..) => (worst, worst),
            (Status::Unbounded, ..) => (-worst, -worst),
            (Status::Optimal, Some(lower), Some(upper)) => {
                (rounded(lower, Round::Down), rounded(upper, Round::Up))
            }
            _ => {
                return Err(Error::Limit(format!(
                    "the optimum could not be enclosed: {}",
                    answer.reason
                )));
            }
        };
        Ok(Self { lower, upper })
    }

    /// The optimum is at least this.
    pub fn lower(&self) -> f64 {
        self.lower
    }

    /// The optimum is at most this.
    pub fn upper(&self) -> f64 {
        self.upper
    }

    fn nearest(&self, value: f64) -> f64 {
        value.clamp(self.lower, self.upper)
    }
}

impl fmt::Debug for Enclosure {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "[{:?}, {:?}]", self.lower, self.upper)
    }
}

impl PartialEq<f64> for Enclosure {
    fn eq(&self, value: &f64) -> bool {
        self.nearest(*value) == *value
    }
}

impl AbsDiffEq<f64> for Enclosure {
    type Epsilon = f64;

    fn default_epsilon() -> f64 {
        f64::default_epsilon()
    }

    fn abs_diff_eq(&self, value: &f64, epsilon: f64) -> bool {
        self == value || self.nearest(*value).abs_diff_eq(value, epsilon)
    }
}

impl RelativeEq<f64> for Enclosure {
    fn default_max_relative() -> f64 {
        f64::default_max_relative()
    }

    fn relative_eq(&self, value: &f64, epsilon: f64, max_relative: f64) -> bool {
        self.nearest(*value)
            .relative_eq(value, epsilon, max_relative)
    }
}

impl UlpsEq<f64> for Enclosure {
    fn default_max_ulps() -> u32 {
        f64::default_max_ulps()
    }

    fn ulps_eq(&self, value: &f64, epsilon: f64, max_ulps: u32) -> bool {
        self == value || self.nearest(*value).ulps_eq(value, epsilon, max_ulps)
    }
}
