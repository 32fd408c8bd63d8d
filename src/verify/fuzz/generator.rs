//! Seeded problems whose answers are known exactly.

use std::fmt;

use rug::Rational;

use super::Family;
use super::plant::{self, Dice};
use crate::error::{Error, Result};
use crate::format::Format;
use crate::format::text::{Rounding, decimal, exact};
use crate::problem::{Problem, Sense};
use crate::solve::{Answer, Status};

const MOST_VARIABLES: usize = 200;
const MOST_DIGITS: u32 = 30;

/// An endless list of problems. Start from [`Generator::default`] and assign the fields that differ.
///
/// The three dials that count digits are limits. Each is on in one problem out of three, at a level from 1 to its limit.
///
/// ```
/// use proxpath::fuzz::{Family, Generator, Truth};
///
/// let mut generator = Generator::default();
/// (generator.families, generator.infeasible, generator.unbounded) = (vec![Family::Lp], 100, 0);
/// assert_eq!(generator.problem(7)?.truth, Truth::Infeasible);
/// # Ok::<(), proxpath::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Generator {
    /// The same seed and settings give the same problems on every machine.
    pub seed: u64,
    /// The families, taken in turn. Default: all.
    pub families: Vec<Family>,
    /// The format that the problems must suit. SDPA's has no equalities, no constant and no maximisation.
    pub format: Format,
    /// The most variables, or nodes. Default: 8.
    pub size: usize,
    /// Rows are parallel, and slacks, multipliers and curvatures are zero, to this many digits. Default: 4.
    pub conditioning: u32,
    /// Variables and constraints are scaled by powers of ten up to this, either way. Default: 3.
    pub scaling: u32,
    /// The set is as thin as 10 to the minus this, and so is the margin of infeasibility or unboundedness. A
    /// degenerate problem may have no interior at all. Default: 4.
    pub thinness: u32,
    /// The percentage of problems with repeated constraints, no strict complementarity, or many optima. Default: 25.
    pub degeneracy: u32,
    /// The percentage of problems with no feasible point. Default: 10.
    pub infeasible: u32,
    /// The percentage of unbounded problems. Default: 10.
    pub unbounded: u32,
}

impl Default for Generator {
    fn default() -> Self {
        Self {
            seed: 0,
            families: Family::ALL.into(),
            format: Format::Json,
            size: 8,
            conditioning: 4,
            scaling: 3,
            thinness: 4,
            degeneracy: 25,
            infeasible: 10,
            unbounded: 10,
        }
    }
}

impl Generator {
    /// The problem at this place in the list.
    ///
    /// # Errors
    ///
    /// If a setting is out of range, or the format cannot hold one of the families.
    pub fn problem(&self, index: u64) -> Result<Planted> {
        self.validate()?;
        let family = self.families[(index % self.families.len() as u64) as usize];
        let mut dice = Dice::new(self, family, index);
        let (problem, truth) = match family {
            Family::MaxCut => plant::graph(&mut dice),
            _ => plant::vector(family, &mut dice),
        };
        Ok(Planted {
            problem,
            truth,
            family,
            dials: dice.describe(),
        })
    }

    pub(super) fn validate(&self) -> Result<()> {
        let misfit = self
            .families
            .iter()
            .find(|family| !family.fits(self.format));
        let cause = if let Some(family) = misfit {
            let held = Family::ALL.iter().filter(|family| family.fits(self.format));
            let held: Vec<_> = held.map(|family| family.name()).collect();
            format!(
                "the {} format cannot hold the {family} family; it holds {}",
                self.format,
                held.join(", ")
            )
        } else if self.families.is_empty() {
            "there must be at least one family".into()
        } else if !(2..=MOST_VARIABLES).contains(&self.size) {
            format!("the size must be from 2 to {MOST_VARIABLES}")
        } else if self.conditioning.max(self.scaling).max(self.thinness) > MOST_DIGITS {
            format!("conditioning, scaling and thinness count digits, from 0 to {MOST_DIGITS}")
        } else if self
            .degeneracy
            .max(self.infeasible.saturating_add(self.unbounded))
            > 100
        {
            "degeneracy is at most 100 percent, and so are infeasible and unbounded together".into()
        } else {
            return Ok(());
        };
        Err(Error::Usage(cause))
    }
}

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
