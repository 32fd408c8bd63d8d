//! What each kind of piece is worth to a multiplier.

use rug::Rational;

use super::Multiplier;
use super::exact::{
    Checked, dot, is_in_exp_cone, is_in_power_cone, is_within, is_zero, norm_above, require,
    require_len, require_semidefinite,
};
use super::primal::{corner, require_member, require_packed};
use crate::problem::{Affine, Kind, packed};

/// A lower bound on `<z,u> + h(u)` over all u. z is as long as u.
pub(crate) fn piece_floor(kind: &Kind, multiplier: &Multiplier, bits: u32) -> Checked<Rational> {
    let Multiplier { z, witness } = multiplier;
    let sizes = || z.iter().map(|entry| entry.clone().abs());
    let small = |holds| require(holds, "its dual norm exceeds the weight");
    // For a cone or a norm the bound is zero, once z is admitted.
    let admitted = match kind {
        Kind::Box { lower, upper } => {
            let ends = z.iter().zip(lower.iter().zip(upper));
            let least = ends.map(|(z, (low, high))| z * if z.is_negative() { high } else { low });
            return Ok(least.map(Rational::from).sum());
        }
        Kind::Ball { radius } => return Ok(-norm_above(radius, z, bits)),
        Kind::Simplex => return Ok(z.iter().min().cloned().unwrap_or_default()),
        Kind::PsdInterval { size, upper } => return interval_floor(*size, upper, z, witness),
        Kind::Quadratic { p } => return quadratic_floor(p, z, witness),
        Kind::Squares { weight } if weight.is_positive() => return Ok(-dot(z, z) / weight / 2),
        Kind::Squares { .. } => require(is_zero(z), "z is not zero, and the weight is"),
        Kind::Nonnegative | Kind::Lorentz => require_member(kind, z),
        Kind::Exp => require(is_in_dual_exp_cone(z), "it lies outside the dual cone"),
        Kind::Power { alpha } => require(
            is_in_dual_power_cone(alpha, z),
            "it lies outside the dual cone",
        ),
        Kind::Psd { size } => require_doubled("the matrix", *size, z),
        Kind::PsdSquare { size } => {
            let sum = |(i, j): (usize, usize)| (&z[i * size + j] + &z[j * size + i]).into();
            let symmetric: Vec<_> = packed::positions(*size).map(sum).collect();
            require_packed("the symmetric part", *size, &symmetric)
        }
        Kind::L1 { weights } => small(sizes().zip(weights).all(|(size, w)| size <= *w)),
        Kind::L2 { weight } => small(is_within(z, weight)),
        Kind::Linf { weight } => small(sizes().sum::<Rational>() <= *weight),
        Kind::Nuclear { weight, rows } => {
            let size = rows + z.len().checked_div(*rows).unwrap_or(0);
            let entries = (0..size).map(|i| (i, i, weight)).chain(corner(z, *rows));
            require_semidefinite("[wI Z; Z' wI]", size, entries)
        }
    };
    admitted.map(|()| Rational::new())
}

/// The dual cone is the closure of `-z0 exp(z1/z0 - 1) <= z2`, `z0 < 0`: a linear image of the cone itself.
fn is_in_dual_exp_cone(z: &[Rational]) -> bool {
    matches!(z, [z0, z1, z2] if is_in_exp_cone(&(z0 - z1).into(), &(-z0).into(), z2))
}

/// The dual cone holds the z for which `(z0 / alpha, z1 / (1 - alpha), z2)` is in the cone itself.
fn is_in_dual_power_cone(alpha: &Rational, z: &[Rational]) -> bool {
    let [z0, z1, z2] = z else { return false };
    is_in_power_cone(alpha, &(z0 / alpha).into(), &(z1 / (1 - alpha.clone())), z2)
}

/// Succeeds if the packed matrix, whose off-diagonal entries are doubled, is positive semidefinite.
fn require_doubled(what: &str, size: usize, matrix: &[Rational]) -> Checked<()> {
    require_len(what, matrix, packed::len(size))?;
    let doubled = |i| matrix[packed::index(i, i)].clone() << 1;
    let diagonal: Vec<Rational> = (0..size).map(doubled).collect();
    let entries = packed::positions(size).zip(matrix);
    let entries = entries.map(|((i, j), value)| (i, j, if i == j { &diagonal[i] } else { value }));
    require_semidefinite(what, size, entries)
}

/// `<z,u> = <z + Z2, u> + <Z2, U - u> - <Z2, U>`, and the first two terms are not negative.
fn interval_floor(
    size: usize,
    upper: &[Rational],
    z: &[Rational],
    z2: &[Rational],
) -> Checked<Rational> {
    require_doubled("the witness", size, z2)?;
    let sum: Vec<_> = z.iter().zip(z2).map(|(a, b)| (a + b).into()).collect();
    require_doubled("z plus the witness", size, &sum)?;
    Ok(-dot(z2, upper))
}

/// With `z = -P w`, `<z,u> + <u, P u>/2 = <u - w, P (u - w)>/2 + <z,w>/2`.
fn quadratic_floor(p: &Affine, z: &[Rational], w: &[Rational]) -> Checked<Rational> {
    require_len("the witness", w, z.len())?;
    let matches = p.apply_linear(w).into_iter().zip(z).all(|(a, b)| -a == *b);
    require(matches, "z is not -P times the witness")?;
    let entries = p.linear.iter().map(|(i, j, value)| (*i, *j, value));
    require_semidefinite("P", p.rows, entries)?;
    Ok(dot(z, w) / 2)
}
