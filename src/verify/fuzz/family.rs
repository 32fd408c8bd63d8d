//! The families of generated problems.

use std::fmt;

use crate::format::Format;

/// A kind of generated problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Linear rows, boxes and equalities.
    Lp,
    /// The same, with a convex quadratic objective that is often singular.
    Qp,
    /// Second-order cones and balls, with linear rows.
    Socp,
    /// Linear matrix inequalities, with linear rows.
    Sdp,
    /// The semidefinite relaxation of Max-Cut, with weights of both signs.
    MaxCut,
    /// The kinds of set and of term in g that `Power` and `Squares` do not have, mixed.
    Composite,
    /// Power cones, with linear rows.
    Power,
    /// A least-squares term, with linear rows.
    Squares,
    /// The `matrix` form: equalities, a norm and bounds on the entries of a semidefinite matrix.
    Matrix,
    /// Cones with no common point, though the least loosening gives them one.
    Weak,
    /// Cones whose optimum no multipliers come near: there is a duality gap.
    Gap,
}

impl Family {
    /// Every family.
    pub const ALL: &[Self] = &[
        Self::Lp,
        Self::Qp,
        Self::Socp,
        Self::Sdp,
        Self::MaxCut,
        Self::Composite,
        Self::Power,
        Self::Squares,
        Self::Matrix,
        Self::Weak,
        Self::Gap,
    ];

    /// Those that are taken unless others are named. The list never grows, since it decides what a seed gives.
    pub(super) const DEFAULT: &[Self] = Self::ALL.split_at(6).0;

    /// Its name in reports, and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lp => "lp",
            Self::Qp => "qp",
            Self::Socp => "socp",
            Self::Sdp => "sdp",
            Self::MaxCut => "maxcut",
            Self::Composite => "composite",
            Self::Power => "power",
            Self::Squares => "squares",
            Self::Matrix => "matrix",
            Self::Weak => "weak",
            Self::Gap => "gap",
        }
    }

    /// Whether the format holds every problem of the family with no added variable.
    pub fn fits(self, format: Format) -> bool {
        match format {
            Format::Json => true,
            Format::Mps | Format::FreeMps | Format::Lp => matches!(self, Self::Lp | Self::Qp),
            Format::Sdpa | Format::SdpaDense => {
                matches!(
                    self,
                    Self::Lp | Self::Socp | Self::Sdp | Self::MaxCut | Self::Weak | Self::Gap
                )
            }
            Format::Cbf => !matches!(
                self,
                Self::Qp | Self::Composite | Self::Squares | Self::Matrix
            ),
            Format::Graph | Format::MatrixMarket | Format::Csv => self == Self::MaxCut,
            Format::Metis | Format::EdgeList | Format::FixedMps | Format::Algebra => false,
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
