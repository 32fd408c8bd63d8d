//! Seeded problems whose answers are known exactly.

use super::family::Family;
use crate::error::{Error, Result};
use crate::format::Format;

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
    /// The families, taken in turn. Default: the first six.
    pub families: Vec<Family>,
    /// The format that the problems must suit. SDPA's has no equalities, no constant and no maximisation.
    pub format: Format,
    /// The most variables, nodes, or rows of a matrix variable. Default: 8.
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
            families: Family::DEFAULT.into(),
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
