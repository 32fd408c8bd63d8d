//! A claim of the paper, and its witnesses.

use rug::Float;

/// One claim of arXiv 1603.01681, first revision.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Claim {
    /// Where the paper makes it.
    pub source: &'static str,
    /// What it says.
    pub statement: &'static str,
    /// Whether it is true. This is what Coq proves; [`Claim::is_reproduced`] says whether the numbers agree.
    pub holds: bool,
    /// The number of the erratum that concerns it. A true claim has one if its proof or its notation is at fault.
    pub erratum: Option<u32>,
    /// What the erratum changes; empty without one.
    pub correction: &'static str,
    /// The full names of the Coq theorems. The first settles the claim.
    pub theorems: &'static [&'static str],
    /// The counterexample to a false claim; the closest case met for a true one.
    pub witnesses: Vec<Witness>,
}

impl Claim {
    /// Whether every witness came out as the verdict needs.
    pub fn is_reproduced(&self) -> bool {
        !self.witnesses.is_empty() && self.witnesses.iter().all(Witness::is_met)
    }
}

/// Two numbers computed in floating point, of which the first should be the smaller.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The problem, the method and the step.
    pub setting: String,
    /// The name and value of the smaller.
    pub smaller: (&'static str, Float),
    /// The name and value of the larger.
    pub larger: (&'static str, Float),
}

impl Witness {
    /// Whether the two are in that order.
    pub fn is_met(&self) -> bool {
        self.smaller.1 < self.larger.1
    }

    pub(super) fn new(
        setting: impl Into<String>,
        smaller: (&'static str, Float),
        larger: (&'static str, Float),
    ) -> Self {
        Self {
            setting: setting.into(),
            smaller,
            larger,
        }
    }
}
