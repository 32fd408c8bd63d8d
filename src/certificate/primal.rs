//! What each kind of piece is worth at a point, and along a ray.

use rug::Rational;

use super::exact::{
    Checked, dot, is_in_exp_cone, is_in_power_cone, is_nonnegative, is_within, is_zero, norm_above,
    require, require_len, require_semidefinite,
};
use crate::problem::{Affine, Kind, packed};

/// An upper bound on `h(u)`: zero for a set that holds u. It is exact but for `l2`, which is rounded up by less than
/// `2^-bits`, and `nuclear`, which is as good as its witness.
pub(crate) fn piece_value(
    kind: &Kind,
    u: &[Rational],
    witness: &[Rational],
    bits: u32,
) -> Checked<Rational> {
    let sizes = || u.iter().map(|entry| entry.clone().abs());
    match kind {
        Kind::L1 { weights } => Ok(sizes().zip(weights).map(|(size, w)| size * w).sum()),
        Kind::L2 { weight } => Ok(norm_above(weight, u, bits)),
        Kind::Linf { weight } => Ok(sizes().max().unwrap_or_default() * weight),
        Kind::Nuclear { weight, rows } => Ok(nuclear_above(u, *rows, witness)? * weight),
        Kind::Quadratic { p } => Ok(dot(u, &p.apply_linear(u)) / 2),
        Kind::Squares { weight } => Ok(dot(u, u) * weight / 2),
        set => require_member(set, u).map(|()| Rational::new()),
    }
}

/// A slope s with `h(u + t d) <= h(u) + t s` for every u and every `t >= 0`.
pub(super) fn piece_slope(
    kind: &Kind,
    d: &Affine,
    witness: &[Rational],
    bits: u32,
) -> Checked<Rational> {
    if let Kind::Psd { size } = kind {
        return require_sparse(*size, &d.constant).map(|()| Rational::new());
    }
    let d = &d.dense_constant();
    let flat = match kind {
        Kind::Box { .. } | Kind::Ball { .. } | Kind::PsdInterval { .. } | Kind::Simplex => {
            require(is_zero(d), "it leaves this bounded set")
        }
        Kind::Quadratic { p } => require(is_zero(&p.apply_linear(d)), "the quadratic grows"),
        Kind::Squares { weight } => require(weight.is_zero() || is_zero(d), "the squares grow"),
        cone_or_norm => return piece_value(cone_or_norm, d, witness, bits),
    };
    flat.map(|()| Rational::new())
}

/// Succeeds if u is in the domain of the piece.
pub(super) fn require_member(kind: &Kind, u: &[Rational]) -> Checked<()> {
    let inside = match kind {
        Kind::Nonnegative => is_nonnegative(u),
        Kind::Box { lower, upper } => {
            (u.iter().zip(lower).zip(upper)).all(|((u, lower), upper)| lower <= u && u <= upper)
        }
        Kind::Ball { radius } => is_within(u, radius),
        Kind::Lorentz => (u.split_first()).is_none_or(|(head, tail)| is_within(tail, head)),
        Kind::Exp => matches!(u, [u0, u1, u2] if is_in_exp_cone(u0, u1, u2)),
        Kind::Power { alpha } => matches!(u, [u0, u1, u2] if is_in_power_cone(alpha, u0, u1, u2)),
        Kind::Simplex => is_nonnegative(u) && u.iter().sum::<Rational>() == 1,
        Kind::Psd { size } => return require_packed("the matrix", *size, u),
        Kind::PsdInterval { size, upper } => {
            require_packed("the matrix", *size, u)?;
            let gap: Vec<_> = upper.iter().zip(u).map(|(a, b)| (a - b).into()).collect();
            return require_packed("U less the matrix", *size, &gap);
        }
        Kind::PsdSquare { size } => {
            let at = |i, j| &u[i * size + j];
            let symmetric = packed::positions(*size).all(|(i, j)| at(i, j) == at(j, i));
            require(symmetric, "the matrix is not symmetric")?;
            let entries = packed::positions(*size).map(|(i, j)| (i, j, at(i, j)));
            return require_semidefinite("the matrix", *size, entries);
        }
        Kind::L1 { .. }
        | Kind::L2 { .. }
        | Kind::Linf { .. }
        | Kind::Nuclear { .. }
        | Kind::Quadratic { .. }
        | Kind::Squares { .. } => true,
    };
    require(inside, "it lies outside")
}

/// Succeeds if the packed matrix is positive semidefinite.
pub(super) fn require_packed(what: &str, size: usize, matrix: &[Rational]) -> Checked<()> {
    require_len(what, matrix, packed::len(size))?;
    let entries = packed::positions(size).zip(matrix);
    require_semidefinite(what, size, entries.map(|((i, j), value)| (i, j, value)))
}

/// Succeeds if the packed matrix with these nonzero entries is positive semidefinite.
pub(super) fn require_sparse(size: usize, matrix: &[(usize, Rational)]) -> Checked<()> {
    let entries = matrix.iter().map(|(place, value)| {
        let (i, j) = packed::position(*place);
        (i, j, value)
    });
    require_semidefinite("the matrix", size, entries)
}

/// `(tr W1 + tr W2) / 2`, which bounds the nuclear norm of U when `[W1 U; U' W2]` is positive semidefinite.
fn nuclear_above(u: &[Rational], rows: usize, witness: &[Rational]) -> Checked<Rational> {
    let columns = u.len().checked_div(rows).unwrap_or(0);
    let expected = packed::len(rows) + packed::len(columns);
    require_len("the witness", witness, expected)?;
    let places = packed::positions(rows)
        .chain(packed::positions(columns).map(|(i, j)| (rows + i, rows + j)));
    let blocks: Vec<_> = places.zip(witness).map(|((i, j), w)| (i, j, w)).collect();
    let trace: Rational = blocks.iter().filter(|e| e.0 == e.1).map(|e| e.2).sum();
    let entries = blocks.into_iter().chain(corner(u, rows));
    require_semidefinite("[W1 U; U' W2]", rows + columns, entries)?;
    Ok(trace / 2)
}

/// The entries of U' in `[* U; U' *]`, where u holds the `rows` rows of U.
pub(super) fn corner(
    u: &[Rational],
    rows: usize,
) -> impl Iterator<Item = (usize, usize, &Rational)> {
    let columns = u.len().checked_div(rows).unwrap_or(0).max(1);
    (u.iter().enumerate()).map(move |(k, value)| (rows + k % columns, k / columns, value))
}
