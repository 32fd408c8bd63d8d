//! The paper's template, for a vector variable.

use rug::Rational;

use super::Affine;

/// Minimise `<c,x>` plus the sum of the `g` pieces, subject to `equalities(x) = 0` and every `set` piece.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Template {
    pub(crate) c: Vec<Rational>,
    pub(crate) equalities: Affine,
    /// The constraints that have a barrier.
    pub(crate) set: Vec<Piece>,
    /// The terms that go through a prox. Each map is `x[on] - center`, with no index twice, except that of
    /// [`Kind::Squares`], which may be any.
    pub(crate) g: Vec<Piece>,
}

impl Template {
    /// The set's pieces, then g's.
    pub(crate) fn pieces(&self) -> impl Iterator<Item = &Piece> {
        self.set.iter().chain(&self.g)
    }
}

/// A closed convex function of `u = map(x)`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Piece {
    pub(crate) kind: Kind,
    pub(crate) map: Affine,
}

/// A set, which stands for its indicator, or a finite convex function. Weights and radii are not negative.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Kind {
    /// `u >= 0`.
    Nonnegative,
    /// `lower <= u <= upper`, where `lower <= upper`.
    Box {
        lower: Vec<Rational>,
        upper: Vec<Rational>,
    },
    /// `|u| <= radius`.
    Ball { radius: Rational },
    /// `u0 >= |(u1, ...)|`.
    Lorentz,
    /// The closure of `u1 exp(u0/u1) <= u2`, `u1 > 0`. Only in the set.
    Exp,
    /// `u0^alpha u1^(1 - alpha) >= |u2|` and `u0, u1 >= 0`, where `0 < alpha < 1`. Only in the set.
    Power { alpha: Rational },
    /// u is a [packed](super::packed) positive semidefinite matrix. Only in the set.
    Psd { size: usize },
    /// u is a packed matrix between 0 and the packed matrix `upper`. Only in the set.
    PsdInterval { size: usize, upper: Vec<Rational> },
    /// u, row by row, is a symmetric positive semidefinite matrix. Only in g, like all that follow.
    PsdSquare { size: usize },
    /// `u >= 0`, with sum 1.
    Simplex,
    /// The sum of `weights[i] |u_i|`.
    L1 { weights: Vec<Rational> },
    /// `weight |u|`.
    L2 { weight: Rational },
    /// `weight max |u_i|`.
    Linf { weight: Rational },
    /// `weight` times the sum of the singular values of u, read row by row as a matrix with `rows` rows.
    Nuclear { weight: Rational, rows: usize },
    /// `<u, P u> / 2`. P is the linear part of `p`, with both triangles; it is positive semidefinite.
    Quadratic { p: Affine },
    /// `weight |u|^2 / 2`.
    Squares { weight: Rational },
}

impl Kind {
    /// The name in a JSON problem.
    pub(crate) fn name(&self) -> &'static str {
        match self {
            Self::Nonnegative => "nonnegative",
            Self::Box { .. } => "box",
            Self::Ball { .. } => "ball",
            Self::Lorentz => "lorentz",
            Self::Exp => "exp",
            Self::Power { .. } => "power",
            Self::Psd { .. } | Self::PsdSquare { .. } => "psd",
            Self::PsdInterval { .. } => "psd_interval",
            Self::Simplex => "simplex",
            Self::L1 { .. } => "l1",
            Self::L2 { .. } => "l2",
            Self::Linf { .. } => "linf",
            Self::Nuclear { .. } => "nuclear",
            Self::Quadratic { .. } => "quadratic",
            Self::Squares { .. } => "squares",
        }
    }

    /// Whether this is a set rather than a finite function.
    pub(crate) fn is_indicator(&self) -> bool {
        !matches!(
            self,
            Self::L1 { .. }
                | Self::L2 { .. }
                | Self::Linf { .. }
                | Self::Nuclear { .. }
                | Self::Quadratic { .. }
                | Self::Squares { .. }
        )
    }
}
