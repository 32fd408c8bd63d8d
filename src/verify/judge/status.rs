//! A claimed status against what is proved.

use super::enclosure::Enclosure;
use super::finding::{Finding, Outcome};
use super::judgement::Fault;
use super::tolerance::Tolerance;
use crate::format::PeerStatus;
use crate::problem::Sense;
use crate::solve::{Answer, Status};

/// What is proved about a problem.
pub(super) struct Facts<'a> {
    pub(super) oracle: &'a Answer,
    pub(super) sense: Sense,
    /// Whether there is an improving ray, if that was settled apart from the oracle's solve.
    pub(super) ray: Option<bool>,
}

impl Facts<'_> {
    /// The test of the status, unless the tests of the answer's value or its point settle it.
    pub(super) fn test(
        &self,
        claim: PeerStatus,
        has_value: bool,
        tolerance: Tolerance,
    ) -> Option<Finding> {
        use PeerStatus::{
            DualInfeasible, Feasible, Infeasible, InfeasibleOrUnbounded, Optimal, Unbounded,
            Unknown,
        };
        let oracle = self.oracle;
        let (reached, limit) = match self.sense {
            Sense::Min => (oracle.upper.is_some(), oracle.lower.is_some()),
            Sense::Max => (oracle.lower.is_some(), oracle.upper.is_some()),
        };
        let proved = |status| oracle.proved && oracle.status == status;
        let bounds = || Enclosure::of(oracle, tolerance).describe();
        let rule = |holds: bool, fact: &str| {
            let link = if holds { "and" } else { "but" };
            Outcome::failing_if(!holds, Fault::Status).because(format!(
                "the answer says {}, {link} a certificate shows that {fact}",
                claim.name().replace('_', " ")
            ))
        };
        let open = |why: &str| {
            Outcome::Open.because(format!(
                "the status could be neither proved nor refuted: {why}"
            ))
        };
        Some(match (claim, self.ray) {
            (Unknown, _) => Outcome::Open.because("the solver gave up, and claims nothing"),
            (Feasible, _) if has_value => return None,
            (DualInfeasible, Some(true)) => rule(
                true,
                "the constraints allow a ray that improves the objective",
            ),
            (DualInfeasible, Some(false)) => rule(
                false,
                "the constraints allow no ray that improves the objective",
            ),
            (DualInfeasible, None) if proved(Status::Infeasible) => {
                open("no point is feasible, which leaves open whether the dual is")
            }
            _ if proved(Status::Infeasible) => rule(
                matches!(claim, Infeasible | InfeasibleOrUnbounded),
                "no point is feasible",
            ),
            (Feasible, _) => Outcome::Open.because("the answer gives no point"),
            _ if proved(Status::Unbounded) => rule(
                matches!(claim, Unbounded | DualInfeasible | InfeasibleOrUnbounded),
                "the problem is feasible and unbounded",
            ),
            (Infeasible, _) if reached => rule(false, "there is a feasible point"),
            (Unbounded | DualInfeasible, _) if limit => rule(false, &bounds()),
            (InfeasibleOrUnbounded, _) if reached && limit => rule(false, &bounds()),
            (Optimal, _) if has_value => return None,
            (Optimal, _) if reached && limit => rule(true, "the problem is feasible and bounded"),
            _ => open(&oracle.reason),
        })
    }
}
