//! One entry of the set or of g.

use std::collections::HashSet;

use rug::Rational;

use super::SparseMatrix;
use super::number::{Checked, Number, check_entries, scalar, vector};
use crate::format::rules;
use crate::problem::{Affine, Kind, Piece, packed};

/// A set or a convex function of a vector u, for [`Builder::set`](super::Builder::set) or
/// [`Builder::term`](super::Builder::term). The kinds are those of a JSON problem.
///
/// u is x, unless [`Entry::on`], [`Entry::of`], [`Entry::plus`] or [`Entry::center`] says otherwise. A fault in an entry
/// is reported when the problem is built.
#[derive(Clone, Debug)]
#[must_use]
pub struct Entry {
    /// Sizes that follow from the length of u are still 0.
    kind: Checked<Kind>,
    argument: Argument,
    shift: Option<Checked<Vec<Rational>>>,
}

/// The linear part of u.
#[derive(Clone, Debug)]
enum Argument {
    All,
    On(Vec<usize>),
    Of(SparseMatrix),
}

/// The two places of an entry.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Set,
    G,
}

impl Entry {
    fn new(kind: impl FnOnce() -> Checked<Kind>) -> Self {
        Self {
            kind: kind(),
            argument: Argument::All,
            shift: None,
        }
    }

    /// `u >= 0`.
    pub fn nonnegative() -> Self {
        Self::new(|| Ok(Kind::Nonnegative))
    }

    /// `lower <= u <= upper`, the kind `box`.
    pub fn between(lower: &[impl Number], upper: &[impl Number]) -> Self {
        Self::new(|| {
            let (lower, upper) = (vector("lower", lower)?, vector("upper", upper)?);
            rules::check_order(&lower, &upper)?;
            Ok(Kind::Box { lower, upper })
        })
    }

    /// `|u| <= radius`.
    pub fn ball(radius: impl Number) -> Self {
        Self::new(|| size("the radius", radius).map(|radius| Kind::Ball { radius }))
    }

    /// `u0 >= |(u1, ...)|`.
    pub fn lorentz() -> Self {
        Self::new(|| Ok(Kind::Lorentz))
    }

    /// The closure of `u1 exp(u0/u1) <= u2`, `u1 > 0`. Only in the set.
    pub fn exp() -> Self {
        Self::new(|| Ok(Kind::Exp))
    }

    /// `u0^alpha u1^(1 - alpha) >= |u2|` with `u0, u1 >= 0`, where `0 < alpha < 1`. Only in the set.
    pub fn power(alpha: impl Number) -> Self {
        Self::new(|| scalar("alpha", alpha).and_then(rules::power))
    }

    /// A positive semidefinite matrix. In the set, u is its lower triangle, row by row and unscaled. In g, u is the
    /// whole matrix.
    pub fn psd() -> Self {
        Self::new(|| Ok(Kind::Psd { size: 0 }))
    }

    /// A matrix between 0 and `upper`. Both are lower triangles, row by row. Only in the set.
    pub fn psd_interval(upper: &[impl Number]) -> Self {
        Self::new(|| vector("upper", upper).map(|upper| Kind::PsdInterval { size: 0, upper }))
    }

    /// `u >= 0`, with sum 1. Only in g, like all that follow.
    pub fn simplex() -> Self {
        Self::new(|| Ok(Kind::Simplex))
    }

    /// The sum of `weights[i] |u_i|`.
    pub fn l1(weights: &[impl Number]) -> Self {
        Self::new(|| {
            let weights = vector("weights", weights)?.into_iter().map(rules::size);
            let weights = weights.collect::<Checked<_>>()?;
            Ok(Kind::L1 { weights })
        })
    }

    /// `weight |u|`.
    pub fn l2(weight: impl Number) -> Self {
        Self::new(|| size("the weight", weight).map(|weight| Kind::L2 { weight }))
    }

    /// `weight max |u_i|`.
    pub fn linf(weight: impl Number) -> Self {
        Self::new(|| size("the weight", weight).map(|weight| Kind::Linf { weight }))
    }

    /// `weight` times the nuclear norm of u, read row by row as a matrix with this many rows.
    pub fn nuclear(weight: impl Number, rows: usize) -> Self {
        Self::new(|| size("the weight", weight).map(|weight| Kind::Nuclear { weight, rows }))
    }

    /// `<u, P u> / 2`, where P is positive semidefinite. `p` is the whole matrix, or its upper triangle alone. Mirrored
    /// entries may differ by rounding, up to 1e-11 of the largest entry; their mean is then taken, exactly.
    pub fn quadratic(p: SparseMatrix) -> Self {
        Self::new(|| p.symmetric().map(|p| Kind::Quadratic { p }))
    }

    /// `weight |u|^2 / 2`. With [`Entry::of`] and [`Entry::center`], this is least squares.
    pub fn squares(weight: impl Number) -> Self {
        Self::new(|| size("the weight", weight).map(|weight| Kind::Squares { weight }))
    }

    /// Makes u the variables with these indices, counted from 0.
    pub fn on(self, indices: impl IntoIterator<Item = usize>) -> Self {
        let argument = Argument::On(indices.into_iter().collect());
        Self { argument, ..self }
    }

    /// Makes u the product `A x`. Of the terms of g, only [`Entry::squares`] can take one.
    pub fn of(self, a: SparseMatrix) -> Self {
        let argument = Argument::Of(a);
        Self { argument, ..self }
    }

    /// Adds `b` to u, in place of any earlier shift.
    pub fn plus(self, b: &[impl Number]) -> Self {
        let shift = Some(vector("b", b));
        Self { shift, ..self }
    }

    /// Takes `center` from u, in place of any earlier shift.
    pub fn center(self, center: &[impl Number]) -> Self {
        let negated = |values: Vec<Rational>| values.into_iter().map(|value| -value).collect();
        let shift = Some(vector("center", center).map(negated));
        Self { shift, ..self }
    }

    /// The entry as a piece of a problem with `n` variables. A quadratic is not yet tested for convexity.
    pub(super) fn piece(self, place: Place, n: usize) -> Checked<Piece> {
        let kind = self.kind?;
        let needs_variables = place == Place::G && !matches!(kind, Kind::Squares { .. });
        let mut map = self.argument.map(n, needs_variables)?;
        if let Some(shift) = self.shift.transpose()? {
            check_entries("the shift", shift.len(), map.rows, "row")?;
            map = map.plus(shift);
        }
        let kind = fitted(kind, place, map.rows)?;
        Ok(Piece { kind, map })
    }
}

impl Argument {
    fn map(self, n: usize, needs_variables: bool) -> Checked<Affine> {
        match self {
            Self::All => Ok(Affine::selection(0..n)),
            Self::Of(a) if !needs_variables => a.acting_on("A", n, "variable"),
            Self::Of(_) => Err("this term of g acts on variables, not on a product A x".into()),
            Self::On(on) => {
                on.iter()
                    .try_for_each(|&j| rules::variable(j, n).map(drop))?;
                if needs_variables && HashSet::<_>::from_iter(&on).len() < on.len() {
                    return Err(rules::LISTED_TWICE.into());
                }
                Ok(Affine::selection(on))
            }
        }
    }
}

/// The kind, with its sizes, for a u of this length in this place.
pub(super) fn fitted(mut kind: Kind, place: Place, length: usize) -> Checked<Kind> {
    let name = kind.name();
    let needs_barrier = matches!(
        kind,
        Kind::Exp | Kind::Power { .. } | Kind::PsdInterval { .. }
    );
    let is_term = !kind.is_indicator() || kind == Kind::Simplex;
    match place {
        Place::G if needs_barrier => {
            return Err(format!("`{name}` has no prox; put it in the set"));
        }
        Place::Set if is_term => return Err(format!("`{name}` has no barrier; put it in g")),
        _ => rules::check_length(name, length)?,
    }
    let fits = |name, found| check_entries(name, found, length, "row");
    match &mut kind {
        Kind::Box { lower, upper } => fits("lower", lower.len()).and(fits("upper", upper.len()))?,
        Kind::L1 { weights } => fits("weights", weights.len())?,
        Kind::Quadratic { p } => fits("the diagonal of P", p.rows)?,
        Kind::Nuclear { rows, .. } => *rows = rules::rows(*rows, length)?,
        Kind::Psd { .. } if place == Place::G => {
            return rules::side(length).map(|size| Kind::PsdSquare { size });
        }
        Kind::Psd { size } => *size = triangle(name, length)?,
        Kind::PsdInterval { size, upper } => {
            fits("upper", upper.len())?;
            *size = triangle(name, length)?;
        }
        _ => {}
    }
    Ok(kind)
}

/// The number of rows of the matrix whose triangle has this length.
fn triangle(name: &str, length: usize) -> Checked<usize> {
    match packed::position(length) {
        (size, 0) => Ok(size),
        _ => Err(rules::misfit(
            name,
            "a triangle, of length n (n + 1) / 2",
            length,
        )),
    }
}

fn size(name: &str, number: impl Number) -> Checked<Rational> {
    scalar(name, number).and_then(rules::size)
}
