//! Certificates, and their exact checker. Nothing here shares numerics with the solver.

mod evidence;

use rug::Rational;

pub(crate) use evidence::{Evidence, Multiplier, Multipliers, Point};

use crate::problem::Problem;

/// Evidence about one problem, which can be checked in exact arithmetic.
#[derive(Clone, Debug, PartialEq)]
pub struct Certificate {
    pub(crate) evidence: Evidence,
}

/// What a certificate proves. Values are in the problem's own sense, and include its constant term.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Conclusion {
    /// Bounds on the optimum.
    #[non_exhaustive]
    Bounds {
        /// The optimum is at least this.
        lower: Option<Rational>,
        /// The optimum is at most this.
        upper: Option<Rational>,
        /// `(radius, bound)`: no feasible point with `|x| <= radius` has a better objective than `bound`.
        within_radius: Option<(Rational, Rational)>,
    },
    /// No point is feasible.
    Infeasible,
    /// The objective has no bound on the feasible points.
    Unbounded,
}

impl Certificate {
    /// Checks `evidence` and makes it a certificate, or says why it proves nothing.
    pub(crate) fn seal(
        _problem: &Problem,
        _evidence: Evidence,
    ) -> Result<(Self, Conclusion), String> {
        Err("the checker is not built".into())
    }
}
