//! What a search can find for a conic problem.

use rug::Rational;

use crate::certificate::piece_value;
use crate::problem::conic::{Block, Dual, Finding};

#[derive(Clone, Debug)]
pub(super) enum Outcome {
    /// A feasible point and feasible multipliers, as far as they were found.
    Bounds(Option<Vec<Rational>>, Option<Dual>),
    /// Multipliers whose bound on the zero objective is positive.
    Infeasible(Dual),
    /// A feasible point, and a feasible direction along which the objective falls.
    Unbounded(Vec<Rational>, Vec<Rational>),
    /// A feasible direction along which the objective falls. There may be no feasible point to follow it from.
    Ray(Vec<Rational>),
}

impl Outcome {
    pub(super) const NOTHING: Self = Self::Bounds(None, None);
}

impl From<Finding> for Outcome {
    fn from(finding: Finding) -> Self {
        match finding {
            Finding::Optimal { x, dual } => Self::Bounds(Some(x), Some(dual)),
            Finding::Infeasible(dual) => Self::Infeasible(dual),
            Finding::Unbounded { x, ray } => Self::Unbounded(x, ray),
        }
    }
}

/// Whether each of `slacks` lies in its block's cone, exactly.
pub(super) fn in_cones(blocks: &[Block], slacks: impl IntoIterator<Item = Vec<Rational>>) -> bool {
    blocks
        .iter()
        .zip(slacks)
        .all(|(block, s)| piece_value(&block.cone.kind(), &s, &[], 0).is_ok())
}

/// Whether each of `multipliers` lies in the dual of its block's cone, exactly.
pub(super) fn in_dual_cones(blocks: &[Block], multipliers: &[Vec<Rational>]) -> bool {
    in_cones(
        blocks,
        blocks
            .iter()
            .zip(multipliers)
            .map(|(block, z)| block.cone.mirror(z.len()).apply(z)),
    )
}
