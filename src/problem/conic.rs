//! The template rewritten over four cones.

use rug::Rational;

use super::Affine;

/// Minimise `<c,x> + <x, P x>/2 + offset`, subject to `equalities(x) = 0` and each block.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Conic {
    pub(crate) c: Vec<Rational>,
    /// P is the linear part, with both triangles.
    pub(crate) quadratic: Affine,
    pub(crate) offset: Rational,
    pub(crate) equalities: Affine,
    pub(crate) blocks: Vec<Block>,
}

/// The constraint that `map(x)` lies in `cone`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Block {
    pub(crate) cone: Cone,
    pub(crate) map: Affine,
}

/// The cones, with the layouts of the set kinds of the same names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cone {
    Nonnegative,
    Lorentz,
    Exp,
    /// Packed matrices of this size.
    Psd(usize),
}

/// Multipliers of a [`Conic`] problem: `c + P tangent = E' equalities + sum of A' blocks`, with each of `blocks` in the
/// dual cone. In a proof of infeasibility the left side is zero.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Dual {
    pub(crate) equalities: Vec<Rational>,
    pub(crate) blocks: Vec<Vec<Rational>>,
    /// The point at which the quadratic is replaced by its tangent; zero in a proof of infeasibility.
    pub(crate) tangent: Vec<Rational>,
}

/// What a search found for a [`Conic`] problem.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Finding {
    /// A feasible point and feasible multipliers.
    Optimal { x: Vec<Rational>, dual: Dual },
    /// Multipliers whose bound on the zero objective is positive.
    Infeasible(Dual),
    /// A feasible point, and a feasible direction along which the objective falls.
    Unbounded {
        x: Vec<Rational>,
        ray: Vec<Rational>,
    },
}
