//! What a certificate holds: points and multipliers, in exact rationals. All of it is about the minimisation.

use rug::{Integer, Rational};

use super::exact::height;

/// The evidence for one claim.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Evidence {
    /// A feasible point bounds the minimum from above; multipliers bound it from below.
    Bounds {
        point: Option<Point>,
        multipliers: Option<Multipliers>,
        /// With a radius R the multipliers may leave a residual r in their equation. They then bound only the minimum
        /// over `|x| <= R`, and lose `R |r|`.
        radius: Option<Rational>,
    },
    /// Multipliers that give a positive lower bound on the zero function, over the set and the domain of g. The
    /// multipliers of the finite terms are zero.
    Infeasible(Multipliers),
    /// A feasible point, and a feasible direction along which the objective falls without end.
    Unbounded { point: Point, ray: Point },
}

impl Evidence {
    /// Whether a point or the multipliers stand for others near them.
    pub(crate) fn is_nearby(&self) -> bool {
        let (point, multipliers) = self.sides();
        matches!(
            point,
            Some(Point::Vector {
                nearby: Some(_),
                ..
            })
        ) || matches!(
            multipliers.map(Multipliers::last),
            Some(Multipliers::Vector {
                nearby: Some(_),
                ..
            })
        )
    }

    /// Whether the multipliers hold only at the end of a chain of faces.
    pub(crate) fn has_faces(&self) -> bool {
        matches!(self.sides().1, Some(Multipliers::OnFaces { .. }))
    }

    /// The feasible point and the multipliers, where there are any.
    pub(crate) fn sides(&self) -> (Option<&Point>, Option<&Multipliers>) {
        match self {
            Self::Bounds {
                point, multipliers, ..
            } => (point.as_ref(), multipliers.as_ref()),
            Self::Infeasible(multipliers) => (None, Some(multipliers)),
            Self::Unbounded { point, .. } => (Some(point), None),
        }
    }

    /// Whether it is bounds from a matrix and a slack. Any other evidence about a matrix variable is about its vector form.
    pub(crate) fn is_about_matrix(&self) -> bool {
        matches!(
            self,
            Self::Bounds {
                point: None | Some(Point::Gram { .. } | Point::Dense(_)),
                multipliers: None | Some(Multipliers::Slack { .. }),
                ..
            }
        )
    }

    /// The bits of the longest number that can come under a square root.
    pub(super) fn height(&self) -> u32 {
        let of_point = |point: &Point| match point {
            Point::Vector { x, .. } => height(x),
            _ => 0,
        };
        let of_multipliers = |multipliers: &Multipliers| match multipliers.last() {
            Multipliers::Vector { pieces, .. } => height(pieces.iter().flat_map(|piece| &piece.z)),
            _ => 0,
        };
        match self {
            Self::Bounds {
                point, multipliers, ..
            } => (point.as_ref().map_or(0, of_point))
                .max(multipliers.as_ref().map_or(0, of_multipliers)),
            Self::Infeasible(multipliers) => of_multipliers(multipliers),
            Self::Unbounded { ray, .. } => of_point(ray),
        }
    }
}

/// A value of the variable, or a direction.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Point {
    Vector {
        x: Vec<Rational>,
        /// One list for each piece of the template, empty except for `nuclear`: there, the packed W1 then the packed W2
        /// with `[W1 U; U' W2]` positive semidefinite, which bound the norm of U by `(tr W1 + tr W2) / 2`.
        witnesses: Vec<Vec<Rational>>,
        /// With this, the point that counts is not x but one near it.
        nearby: Option<Nearby>,
    },
    /// Off its unit diagonal, `X_ij = <rows[i], rows[j]> / 4^shift`. No row is longer than `2^shift`.
    Gram { rows: Vec<Vec<Integer>>, shift: u32 },
    /// The whole of X, packed.
    Dense(Vec<Rational>),
}

/// Lagrange multipliers.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Multipliers {
    /// With `u = A x + b` for each piece h, and the equalities a piece like the others: if `c = sum of A' z`, then the
    /// objective is at least the sum of `inf over u of (<z,u> + h(u)) - <z,b>`. So a cone's z lies in its dual cone.
    Vector {
        equalities: Vec<Rational>,
        /// One for each piece of the template.
        pieces: Vec<Multiplier>,
        /// With this, the multipliers that count are near these. The unknowns are the equalities' multipliers, and then
        /// each piece's z, or for `quadratic` its witness.
        nearby: Option<Nearby>,
    },
    /// Vector multipliers for the problem with more equalities: each of `faces` adds those of the faces that it exposes.
    OnFaces { faces: Vec<Self>, last: Box<Self> },
    /// For a matrix variable. The objective is at least the infimum of `objective(X) - <S,X> - <y, A(X) - b>`, over the
    /// symmetric X whose entries each lie in the range that the equalities and g allow them.
    Slack {
        /// The positive semidefinite S, as its nonzero entries `(i, j, value)` with `i >= j`.
        slack: Vec<(usize, usize, Rational)>,
        /// y, with one entry for each equality; or with none, if all are zero.
        equalities: Vec<Rational>,
    },
}

impl Multipliers {
    /// Those that give the bound: the end of a chain of faces, or else these.
    pub(crate) fn last(&self) -> &Self {
        match self {
            Self::OnFaces { last, .. } => last,
            _ => self,
        }
    }
}

/// The multiplier of one piece.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Multiplier {
    /// As long as u. For a packed matrix the off-diagonal entries are doubled.
    pub(crate) z: Vec<Rational>,
    /// Empty except for two kinds. For `quadratic`, the w with `z = -P w`. For `psd_interval`, the multiplier Z2 of the
    /// upper bound: both Z2 and `z + Z2` are positive semidefinite.
    pub(crate) witness: Vec<Rational>,
}

/// Evidence that some exact solution of a system of equations lies near a vector that just misses them.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Nearby {
    /// How far each unknown may move.
    pub(crate) radii: Vec<Rational>,
    /// Further equations of a point, which follow the equalities: `(piece, row, value)` says that this entry of the
    /// piece's u is `value`. They are sorted.
    pub(crate) pinned: Vec<(usize, usize, Rational)>,
    /// Each equation that follows from those in `order`, with their coefficients.
    pub(crate) dependent: Vec<(usize, Vec<(usize, Rational)>)>,
    /// The other equations, in an order that keeps the checker's factor sparse.
    pub(crate) order: Vec<usize>,
}
